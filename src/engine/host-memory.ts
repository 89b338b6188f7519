/** Watches Node's heap, where the compiler's data lives. V8 aborts the process when it fills, so a run must end sooner. */
import { OutOfMemoryError } from './errors';

/** Looking is slow, so it waits until about this much may have been taken. Short runs never look. */
const BYTES_BETWEEN_LOOKS = 16 << 20;
/** The estimates can be several times too low, so they may use only this share of what was free at the last look. */
const SHARE_BETWEEN_LOOKS = 1 / 8;
const BYTES_PER_STOP = 4096;
/** The least that a syntax tree takes. */
const BYTES_PER_TOKEN = 150;
/** V8 counts the young generation in its limit, but lasting data cannot use it. Under Node 24 it is this large. */
const MAX_YOUNG_BYTES = 192 << 20;
const MAX_YOUNG_SHARE = 1 / 4;
const OLD_SPACE_FLAG = /--max[-_]old[-_]space[-_]size=(\d+)/g;
/** Past this share of the heap, garbage is collected. Unless that gets back to the second share, the run ends. */
const FULL_SHARE = 0.85;
const ROOMY_SHARE = 0.75;

export class HostMemory {
  private unseenBytes = 0;
  private allowedBytes = BYTES_BETWEEN_LOOKS;

  /** Throws OutOfMemoryError, as does `admitSource`. */
  noteCompilation(): void {
    this.unseenBytes += BYTES_PER_STOP;
    if (this.unseenBytes > this.allowedBytes) this.look('');
  }

  /** Call it before parsing, which cannot be stopped halfway. */
  admitSource(text: string): void {
    this.unseenBytes += text.length * BYTES_PER_TOKEN;
    if (this.unseenBytes > this.allowedBytes) this.look(text);
  }

  private look(text: string): void {
    if (!fits(text, FULL_SHARE)) {
      collectGarbage();
      if (!fits(text, ROOMY_SHARE)) {
        throw new OutOfMemoryError("Out of memory: the program has more code than fits in Node's heap");
      }
    }
    this.unseenBytes = 0;
    this.allowedBytes = Math.min(BYTES_BETWEEN_LOOKS, SHARE_BETWEEN_LOOKS * bytesLeftOf(1));
  }
}

/** V8 does not tell how its limit is divided, so this asks whoever set it, or else errs on the low side. */
function oldSpaceOf(limit: number): number {
  const flags = [process.env.NODE_OPTIONS ?? '', ...process.execArgv].join(' ');
  const { resourceLimits } = require('node:worker_threads') as typeof import('node:worker_threads');
  const megabytes = [...flags.matchAll(OLD_SPACE_FLAG)].at(-1)?.[1] ?? resourceLimits.maxOldGenerationSizeMb;
  const asked = Number(megabytes) * 2 ** 20;
  return asked > 0 && asked < limit ? asked : limit - Math.min(MAX_YOUNG_BYTES, MAX_YOUNG_SHARE * limit);
}

function bytesLeftOf(share: number): number {
  const heap = (require('node:v8') as typeof import('node:v8')).getHeapStatistics();
  return share * oldSpaceOf(heap.heap_size_limit) - heap.used_heap_size;
}

function fits(text: string, share: number): boolean {
  return !hasMoreTokens(text, bytesLeftOf(share) / BYTES_PER_TOKEN);
}

/** A rough count, in which a long string or comment weighs no more than a name. */
function hasMoreTokens(text: string, limit: number): boolean {
  if (text.length <= limit) return false;
  const token = /[\w$]+|"[^"\n]*"|'[^'\n]*'|`[^`]*`|\/\/.*|\/\*[^]*?(?:\*\/|$)|\S/g;
  let count = 0;
  while (count <= limit && token.test(text)) count++;
  return count > limit;
}

/** Node offers the collector only to a context that is made while the flag is on. */
function collectGarbage(): void {
  if (globalThis.gc !== undefined) return void globalThis.gc();
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  const { runInNewContext } = require('node:vm') as typeof import('node:vm');
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  setFlagsFromString('--no-expose-gc');
  collect();
}
