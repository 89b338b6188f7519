/** Watches Node's heap, where the compiler's data lives. V8 aborts the process when it fills, so a run must end sooner. */
import { OutOfMemoryError } from './errors';

/** Looking is slow, so it waits until about this much may have been taken. Short runs never look. */
const BYTES_BETWEEN_LOOKS = 16 << 20;
const BYTES_PER_STOP = 4096;
/** The least that a syntax tree takes. */
const BYTES_PER_TOKEN = 150;
/** V8 counts these in its limit, but lasting data cannot use them. */
const YOUNG_SPACE_BYTES = 48 << 20;
/** Past this share of the heap, garbage is collected. Unless that gets back to the second share, the run ends. */
const FULL_SHARE = 0.85;
const ROOMY_SHARE = 0.75;

export class HostMemory {
  private unseenBytes = 0;

  /** Throws OutOfMemoryError, as does `admitSource`. */
  noteCompilation(): void {
    this.unseenBytes += BYTES_PER_STOP;
    if (this.unseenBytes > BYTES_BETWEEN_LOOKS) this.look('');
  }

  /** Call it before parsing, which cannot be stopped halfway. */
  admitSource(text: string): void {
    this.unseenBytes += text.length * BYTES_PER_TOKEN;
    if (this.unseenBytes > BYTES_BETWEEN_LOOKS) this.look(text);
  }

  private look(text: string): void {
    if (!fits(text, FULL_SHARE)) {
      collectGarbage();
      if (!fits(text, ROOMY_SHARE)) {
        throw new OutOfMemoryError("Out of memory: the program has more code than fits in Node's heap");
      }
    }
    this.unseenBytes = 0;
  }
}

function fits(text: string, share: number): boolean {
  const heap = (require('node:v8') as typeof import('node:v8')).getHeapStatistics();
  const freeBytes = share * (heap.heap_size_limit - YOUNG_SPACE_BYTES) - heap.used_heap_size;
  return !hasMoreTokens(text, freeBytes / BYTES_PER_TOKEN);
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
