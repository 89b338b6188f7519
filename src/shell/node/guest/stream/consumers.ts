/** https://nodejs.org/api/webstreams.html#utility-consumers */
import { Buffer } from '../buffer';
import { Blob } from '../web/blob';
import { TextDecoder } from '../web/text-coding';

type Source = AsyncIterable<unknown>;

async function blob(stream: Source): Promise<Blob> {
  const chunks: unknown[] = [];
  for await (const chunk of stream) chunks.push(chunk);
  return new Blob(chunks);
}

async function arrayBuffer(stream: Source): Promise<ArrayBuffer> {
  return (await blob(stream)).arrayBuffer();
}

async function buffer(stream: Source): Promise<Buffer> {
  return Buffer.from(await arrayBuffer(stream));
}

async function text(stream: Source): Promise<string> {
  const decoder = new TextDecoder();
  let whole = '';
  for await (const chunk of stream)
    whole += typeof chunk === 'string' ? chunk : decoder.decode(chunk as Uint8Array, { stream: true });
  return whole + decoder.decode();
}

async function json(stream: Source): Promise<unknown> {
  return JSON.parse(await text(stream));
}

export const consumers = { arrayBuffer, blob, buffer, text, json };
