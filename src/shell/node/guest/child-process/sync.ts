/** The ways of starting a child that wait for its end. */
import { adopt, Buffer } from '../buffer';
import { errorFrom, invalidValue, wrongType } from '../errors';
import { standardStream } from '../process';
import { bytesOf, isObject } from '../types';
import { hostOptionsOf, requestOf, shellOptionsOf, stdioOf, type Request } from './arguments';

type Output = Buffer | string | null;

interface Outcome {
  readonly error?: Error;
  readonly status: number | null;
  readonly stdout: Output;
  readonly stderr: Output;
}

function inputOf(input: unknown, encoding: unknown): Uint8Array | undefined {
  if (!input) return undefined;
  if (typeof input === 'string') return Buffer.from(input, encoding === 'buffer' ? undefined : encoding);
  if (ArrayBuffer.isView(input)) return bytesOf(input);
  throw wrongType('options.stdio[0]', 'of type string or an instance of Buffer, TypedArray, or DataView', input);
}

function run({ file, args, options }: Request): Outcome {
  const { encoding, timeout, killSignal, maxBuffer } = options;
  const stdio = stdioOf(options.stdio);
  if (stdio.some(isObject)) throw invalidValue('stdio', stdio.find(isObject));
  const limits = { timeout, killSignal, ...(maxBuffer !== undefined && { maxBuffer }) };
  const hostOptions = { ...hostOptionsOf(options), ...limits, stdio, input: inputOf(options.input, encoding) };
  const { error, status, signal, output: given, pid } = engine.ask('spawnNow', file, args, hostOptions);
  const isDecoded = encoding && encoding !== 'buffer';
  const output = given && given.map((bytes) => bytes && (isDecoded ? adopt(bytes).toString(encoding) : adopt(bytes)));
  const outcome = { status, signal, output, pid, stdout: output && output[1], stderr: output && output[2] };
  return error ? { error: errorFrom(error), ...outcome } : outcome;
}

export function spawnSync(file: unknown, args?: unknown, options?: unknown): Outcome {
  return run(requestOf(file, args, options));
}

export function execFileSync(file: unknown, args?: unknown, options?: unknown): Output {
  const request = requestOf(file, args, options ?? undefined);
  const outcome = run(request);
  const { error, status, stdout, stderr } = outcome;
  if (!request.options.stdio && stderr?.length) standardStream(2).write(stderr);
  if (error === undefined && status === 0) return stdout;
  const command = [request.options.argv0 || request.file, ...request.args].join(' ');
  throw Object.assign(error ?? new Error(`Command failed: ${command}${stderr?.length ? `\n${stderr}` : ''}`), outcome);
}

export function execSync(command: unknown, options?: unknown): Output {
  return execFileSync(command, [], shellOptionsOf(command, options));
}
