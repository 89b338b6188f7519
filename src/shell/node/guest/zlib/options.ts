import { bytesOf, isObject } from '../types';

export const KINDS = [
  'Deflate',
  'Inflate',
  'Gzip',
  'Gunzip',
  'DeflateRaw',
  'InflateRaw',
  'Unzip',
  'BrotliCompress',
  'BrotliDecompress',
];

const NUMBERS = ['flush', 'finishFlush', 'chunkSize', 'windowBits', 'level', 'memLevel', 'strategy', 'maxOutputLength'];

/** Those that concern the compressor, and not the stream around it. The host checks them. */
export function hostOptionsOf(options: unknown): Members {
  if (!isObject(options)) return {};
  const { dictionary, params } = options;
  const known: Members = {};
  for (const name of NUMBERS) if (options[name] !== undefined) known[name] = options[name];
  if (dictionary !== undefined) known.dictionary = ArrayBuffer.isView(dictionary) ? bytesOf(dictionary) : dictionary;
  if (params) known.params = { ...params };
  return known;
}
