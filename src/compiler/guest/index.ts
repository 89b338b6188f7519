/** The compiler as a guest's script. It has one session at a time, and leaves its exports in a global for the build. */
import { libraryDecoder } from '../../ir';
import type { Library } from '../../ir/ir';
import { Kind, type FrameMapper } from '../../runtime/view';
import { CALL_NAMES, type CompilerCalls, type Datum } from '../calls';
import { GuestExport, type ThrownRecord } from '../guest-exports';
import { createSession } from '../session';
import { checkPattern, Client, now, viewOf } from './client';

const STACK_FRAMES = 40;
const CACHED_NUMERALS = 1024;

/** Decoding the functions that a run uses costs no more than faulting in their pages would, and keeps the image small. */
let newLibrary: () => Library;
let client: Client | undefined;
let session: CompilerCalls | undefined;

function open(options: string, heap: number, code: number, stackSize: number, saved: number, savedWords: number): void {
  const precompiled = savedWords > 0 ? viewOf<Int32Array>(Kind.ForeignInt32, saved, savedWords) : undefined;
  client = new Client(heap, code, stackSize);
  session = createSession(client, { library: newLibrary(), precompiled, now }, options);
}

function describe(thrown: unknown): string {
  const { name, message, stack = '' } = thrown instanceof Error ? thrown : new Error(String(thrown));
  return JSON.stringify({ name, message, stack } satisfies ThrownRecord);
}

function callOf(name: keyof CompilerCalls): (...data: Datum[]) => unknown {
  return (a, b, c, d, e, f, g, h) => (session![name] as (...data: Datum[]) => unknown)(a, b, c, d, e, f, g, h);
}

const own: Record<Exclude<GuestExport, GuestExport.FirstCall>, unknown> = {
  [GuestExport.BeforeRun]: () => session!.beforeRun(),
  // C compares the event's bits with those of an int32.
  [GuestExport.AfterRun]: (stop: number) => session!.afterRun(stop) | 0,
  [GuestExport.FrameMap]: (offset: number) => (client!.frameMapper as FrameMapper)(offset),
  [GuestExport.LoadLibrary]: (bytes: Uint8Array) => void (newLibrary = libraryDecoder(bytes, undefined, checkPattern)),
  [GuestExport.Open]: open,
  [GuestExport.Close]: () => void (client = session = undefined),
  [GuestExport.NewBytes]: (length: number) => new Uint8Array(length),
  [GuestExport.Describe]: describe,
};

// The library keeps the text of each small number. Made now, they lie together in the image.
for (let number = 0; number < CACHED_NUMERALS; number++) String(number);
Object.assign(Error, { stackTraceLimit: STACK_FRAMES });
// eslint-disable-next-line no-restricted-globals -- This file runs only as a guest.
Object.assign(globalThis, { compilerExports: [...Object.values(own), ...CALL_NAMES.map(callOf)] });
