/** Finds and loads the Node-API addon that native/ builds. */
import { closeSync, existsSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { UnsupportedPlatform } from './errors';
import type { HeapPolicy } from './machine';
import type { Stop } from './stop';
import type { Ref } from './tags';
import type { FrameMapper } from './view';

export interface GcStatistics {
  readonly collections: number;
  readonly minorCollections: number;
  readonly allocatedBytes: number;
  readonly peakHeapBytes: number;
  readonly maxPauseMs: number;
  readonly totalMs: number;
}

/** Owns a machine's memory: if it is collected, that is unmapped. */
export type Handle = { readonly brand: 'Handle' };

export interface Regions {
  readonly heapAddress: number;
  readonly heap: ArrayBuffer;
  readonly code: ArrayBuffer;
  readonly stack: ArrayBuffer;
  readonly cards: ArrayBuffer;
}

/** Serves a sealed machine, whose `State.hostArguments` has the arguments. Gives a `SealedAnswer`. */
export type Serve = (service: number, argumentCount: number) => number;

export interface Addon {
  /** The name of an extension of x86-64 that the processor lacks, or ''. */
  readonly missingExtension: string;
  /** Without the address space, gives the bytes of it that are needed. */
  create(
    maxHeapBytes: number,
    stackBytes: number,
    seed: number,
    gcStress: number,
    verify: number,
    firstBudgetBytes: number,
    generational: number,
    splitting: number,
    hasReserve: number,
    image: Uint8Array | undefined,
    policy: HeapPolicy,
  ): Handle | number;
  regions(handle: Handle): Regions;
  dispose(handle: Handle, heap: ArrayBuffer, code: ArrayBuffer, stack: ArrayBuffer, cards: ArrayBuffer): void;
  resume(handle: Handle, mayCollect: number, frameMapper: FrameMapper | undefined): Stop;
  recover(handle: Handle): Stop;
  checkHeap(handle: Handle): Stop;
  strike(handle: Handle, instructions: number, allocations: number): void;
  steppedBranches(handle: Handle): number;
  callNative(handle: Handle, index: number): Stop;
  setTimeout(handle: Handle, milliseconds: number): void;
  catchInterrupts(handle: Handle, on: number): void;
  startSampling(handle: Handle, microseconds: number): void;
  setHostPhase(handle: Handle, phase: number): void;
  takeSamples(handle: Handle): Uint8Array;
  fault(handle: Handle): string;
  saveImage(handle: Handle): Uint8Array;
  statistics(handle: Handle): GcStatistics;
  readBigInt(handle: Handle, cell: Ref): bigint;
  newBigInt(handle: Handle, value: bigint): Ref;
  readText(handle: Handle, start: number, end: number, isWide: number): string;
  writeText(handle: Handle, text: string, start: number, length: number, isWide: number): void;
  createSealed(
    maxHeapBytes: number,
    stackBytes: number,
    isForTool: number,
    descriptor: number,
    file: Uint8Array,
  ): Handle | number;
  attachClient(handle: Handle, client: Handle): void;
  callExport(handle: Handle, index: number, argumentCount: number, serve: Serve): number;
  runClient(handle: Handle, mayCollect: number, wasPaused: number, serve: Serve): number;
  copyCode(handle: Handle): void;
  lostBets(handle: Handle): number;
  freezeHeap(handle: Handle, lastingBytes: number): number;
  saveMappableHeap(handle: Handle): Uint8Array;
  addressOf(view: ArrayBufferView): number;
  growHostStack(): void;
  /** Keeps text for standard output, which a timer or a fatal signal writes if nothing else does. False if it is full. */
  holdOutput(text: string): boolean;
  /** Gives errno, or 0. With a patience that is not -1, it drops the text if its reader stalls for so long. */
  flushOutput(patienceMs: number): number;
  isReady(descriptor: number, isForWriting: number, milliseconds: number): number;
  exitAtOnce(code: number): never;
  mapFile(descriptor: number): ArrayBuffer;
  releaseFile(mapping: ArrayBufferLike): void;
}

const ADDON_PATHS = ['build/Release/lazuli.node', 'prebuilds/linux-x64/lazuli.node'];

/** Looks upwards from this code, which is bundled at various depths, as far as the package's root. */
function findAddon(): string {
  for (let directory = __dirname; ; directory = dirname(directory)) {
    const found = ADDON_PATHS.map((path) => `${directory}/${path}`).find(existsSync);
    if (found) return found;
    if (existsSync(`${directory}/package.json`) || directory === dirname(directory)) {
      throw new Error(`The native addon is missing from ${directory}: run "npm run build" there`);
    }
  }
}

/** LAZULI_ADDON names another build to load, such as the one with sanitizers. */
function openAddon(): Addon {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new UnsupportedPlatform(`Lazuli needs x86-64 Linux, and this is ${process.arch} ${process.platform}`);
  }
  // `require` would resolve the path all over again.
  const module = { exports: {} };
  process.dlopen(module, process.env.LAZULI_ADDON || findAddon());
  const addon = module.exports as Addon;
  if (addon.missingExtension !== '') {
    const needs = 'Lazuli needs a processor with AVX, BMI1, BMI2 and LZCNT';
    throw new UnsupportedPlatform(`${needs}, and this one lacks ${addon.missingExtension}`);
  }
  return addon;
}

let openedAddon: Addon | undefined;

export function loadAddon(): Addon {
  return (openedAddon ??= openAddon());
}

/** V8 sees that a worker is to end when a function is entered, and in a loop only after thousands of turns. */
export function afterPause<T>(resume: () => T): T {
  return resume();
}

/** Lets the host's main thread use all of its stack, for the parser's sake. It does nothing in a worker. */
export function growHostStack(): void {
  loadAddon().growHostStack();
}

/** Of a typed array over mapped memory, which never moves. */
export function addressOf(view: Uint8Array | Int32Array): number {
  return loadAddon().addressOf(view);
}

/** Skips Node's teardown, a thirtieth of a short run, unless something may be waiting for that, as a profiler does. */
export function endProcess(code: number): never {
  const { NODE_OPTIONS, NODE_V8_COVERAGE } = process.env;
  const isWatched =
    process.execArgv.length > 0 || NODE_OPTIONS || NODE_V8_COVERAGE || process.listenerCount('exit') > 0;
  if (!isWatched) openedAddon?.exitAtOnce(code);
  process.exit(code);
}

/** See native/output.c. For the main thread alone. */
export function heldOutput(): Pick<Addon, 'holdOutput' | 'flushOutput'> {
  return loadAddon();
}

/** Waits up to so long until a read or a write would not wait, and tells whether that came. A signal cuts it short. */
export function isReadyWithin(descriptor: number, isForWriting: boolean, milliseconds: number): boolean {
  return loadAddon().isReady(descriptor, Number(isForWriting), milliseconds) !== 0;
}

/** A file's bytes, which must not be written to. Only the pages that are used are read. */
export function mapFile(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    return new Uint8Array(loadAddon().mapFile(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** Takes what `mapFile` gave. Its pages stop counting as this process's memory, until they are read again. */
export function releaseFile(file: Uint8Array): void {
  loadAddon().releaseFile(file.buffer);
}
