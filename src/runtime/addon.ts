/** Finds and loads the Node-API addon that native/ builds. */
import { closeSync, existsSync, fstatSync, openSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UnsupportedPlatform } from './errors';
import type { Ref } from './tags';

/** Why the guest, or a helper that the host called, stopped. native/machine.h has the same list. */
export const enum Stop {
  Exit,
  OutOfMemory,
  Timeout,
  Interrupt,
  Fault,
}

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

export interface Addon {
  readonly supportsProcessor: boolean;
  create(
    maxHeapBytes: number,
    stackBytes: number,
    seed: number,
    gcStress: number,
    verify: number,
    firstBudgetBytes: number,
    generational: number,
    splitsShapes: number,
    image?: Uint8Array,
  ): Handle;
  regions(handle: Handle): Regions;
  dispose(handle: Handle, heap: ArrayBuffer, code: ArrayBuffer, stack: ArrayBuffer, cards: ArrayBuffer): void;
  resume(handle: Handle): Stop;
  callNative(handle: Handle, index: number): Stop;
  setTimeout(handle: Handle, milliseconds: number): void;
  catchInterrupts(handle: Handle, on: number): void;
  fault(handle: Handle): string;
  saveImage(handle: Handle): Uint8Array;
  statistics(handle: Handle): GcStatistics;
  readBigInt(handle: Handle, cell: Ref): bigint;
  newBigInt(handle: Handle, value: bigint): Ref;
  growHostStack(): void;
  tuneHost(): void;
  mapFile(descriptor: number, size: number): ArrayBuffer;
}

const ADDON_PATHS = ['build/Release/lazuli.node', 'prebuilds/linux-x64/lazuli.node'];

/** Looks upwards from this code, which is bundled at various depths, as far as the package's root. */
function findAddon(): string {
  for (let directory = __dirname; ; directory = dirname(directory)) {
    const found = ADDON_PATHS.map((path) => join(directory, path)).find(existsSync);
    if (found) return found;
    if (existsSync(join(directory, 'package.json')) || directory === dirname(directory)) {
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
  if (!addon.supportsProcessor) throw new UnsupportedPlatform('Lazuli needs a processor with AVX and BMI2');
  return addon;
}

let openedAddon: Addon | undefined;

export function loadAddon(): Addon {
  return (openedAddon ??= openAddon());
}

/** Lets the host's main thread use all of its stack, for the parser's sake. It does nothing in a worker. */
export function growHostStack(): void {
  loadAddon().growHostStack();
}

/** Sets V8's flags for a short life spent in the compiler. They hold for the whole process, so only the command does. */
export function tuneHost(): void {
  loadAddon().tuneHost();
}

/** A file's bytes, which must not be written to. Only the pages that are used are read. */
export function mapFile(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    return Buffer.from(loadAddon().mapFile(descriptor, fstatSync(descriptor).size));
  } finally {
    closeSync(descriptor);
  }
}
