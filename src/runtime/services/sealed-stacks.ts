/** The services behind `stack` in a sealed machine, which has only its tables to tell what a frame is. */
import { CELLS } from '../layout';
import { SealedCall, SealedSection, SealedTrace, type SealedSymbols } from '../sealed-format';
import type { SealedMachine } from '../sealed-machine';
import type { Ref } from '../tags';
import type { Services } from './service';

const WORD_SIZE = 8;
const NONE = -1;

function findRecord(table: Int32Array, key: number): number {
  for (let low = 0, high = table.length >> 1; low < high;) {
    const middle = (low + high) >> 1;
    if (table[2 * middle] === key) return table[2 * middle + 1];
    if (table[2 * middle] < key) low = middle + 1;
    else high = middle;
  }
  return NONE;
}

export function createSealedStackServices(machine: SealedMachine): Services {
  const { file, heap } = machine;
  const [calls, pool] = [file.words(SealedSection.Calls), file.words(SealedSection.Pool)];

  return {
    /** Each is the position of a trace. */
    resolveTrace(call) {
      const cell = call.boxed(0).payload as Ref;
      const traces: number[] = [];
      for (let index = 0; index < heap.read(cell, 'capacity') && traces.length < call.number(1); index++) {
        const record = findRecord(calls, heap.i32[((cell + CELLS.Vector.size) >>> 2) + index]);
        let trace = record === NONE ? NONE : pool[record + SealedCall.Trace];
        for (; trace !== NONE; trace = pool[trace + SealedTrace.Caller]) traces.push(trace);
      }
      return traces;
    },

    /** The library's functions have no lines, and are left out. */
    formatFrames(call) {
      const { functions } = JSON.parse(file.text(SealedSection.Symbols)) as SealedSymbols;
      const cell = call.boxed(0).payload as Ref;
      return Array.from({ length: heap.read(cell, 'capacity') }, (_, index) => {
        const trace = heap.readBoxed(cell + CELLS.Vector.size + WORD_SIZE * index).payload;
        const line = pool[trace + SealedTrace.Line];
        return line === 0
          ? ''
          : `\n    at ${functions[pool[trace + SealedTrace.Function]].replace(/\d+\)$/, `${line})`)}`;
      }).join('');
    },
  };
}
