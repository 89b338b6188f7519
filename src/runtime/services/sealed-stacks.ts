/** The services behind `stack` in a sealed machine, which has only its tables to tell what a frame is. */
import { CELLS, State } from '../layout';
import { SealedCall, SealedSection, SealedTrace, type SealedSymbols } from '../sealed-format';
import type { SealedMachine } from '../sealed-machine';
import type { Ref } from '../tags';
import type { Services } from './service';

const WORD_SIZE = 8;
const RBP = State.generalRegisters + 5 * WORD_SIZE;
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
  const { file, heap, stack, stackBottom, codeAddress } = machine;
  const [calls, pool] = [file.words(SealedSection.Calls), file.words(SealedSection.Pool)];
  const readStack = (address: number): number => Number(stack.getBigUint64(address - stackBottom, true));

  return {
    /** Each is the position of a trace. */
    captureFrames(call) {
      const traces: number[] = [];
      let record = findRecord(calls, machine.readAddress(State.exitAddress) - codeAddress);
      for (
        let base = machine.readAddress(RBP);
        record !== NONE && traces.length < call.number(0);
        base = readStack(base)
      ) {
        for (let trace = pool[record + SealedCall.Trace]; trace !== NONE; trace = pool[trace + SealedTrace.Caller]) {
          traces.push(trace);
        }
        record = findRecord(calls, readStack(base + WORD_SIZE) - codeAddress);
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
