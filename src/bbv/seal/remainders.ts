/**
 * A stub in inlined code would need a generic copy of all the rest of that code. Instead it calls the *remainder*: an entry
 * into the middle of the function's one generic copy, which takes the frame's live values and gives the function's result.
 */
import { Types } from '../../runtime/view';
import { GENERAL_REGISTERS } from '../backend/x64';
import { isOneType, Value } from '../context';
import { UNKNOWN_COUNT, type Entry, type InlineFrame, type MergePoint, type Spot } from '../functions';
import { returned } from '../ops';
import type { SealParts } from './parts';

export interface Remainder extends Spot {
  /** The name of each of its entry's inputs. */
  readonly names: readonly number[];
}

function rootFrameOf({ fn, argumentCount }: InlineFrame): InlineFrame {
  return fn.rootFrame(fn.ir.readsArguments ? argumentCount : UNKNOWN_COUNT);
}

export class Remainders {
  readonly byEntry = new Map<Entry, Remainder>();
  /** By their places, and then by the types of their inputs, which spares the caller from boxing them. */
  private readonly entries = new Map<MergePoint, Map<string, Entry>>();

  constructor(private readonly parts: SealParts) {}

  /** Ends the path in a call that finishes the innermost frame. False if its values do not fit in registers. */
  finishByCall(): boolean {
    const { cursor, backend } = this.parts;
    const { frame, context } = cursor;
    const names = [...context.names.keys()].filter((name) => name >= frame.base && context.names[name] !== undefined);
    if (names.length > GENERAL_REGISTERS.length) return false;
    const values = names.map((name) => context.names[name] as Value);
    const entry = this.entryFor(
      names.map((name) => name - frame.base),
      values.map(({ types }) => (isOneType(types) ? types : Types.Any)),
    );
    context.keeping(values, () => {
      cursor.abandonCallee();
      backend.calls.callEntry(entry, values, returned(cursor, frame.fn));
    });
    return true;
  }

  private entryFor(names: readonly number[], types: readonly Types[]): Entry {
    const { cursor, backend } = this.parts;
    const frame = rootFrameOf(cursor.frame);
    const point = frame.pointAt(cursor.instruction);
    const entries = this.entries.get(point) ?? new Map<string, Entry>();
    this.entries.set(point, entries);
    const key = types.join();
    if (!entries.has(key)) {
      const inputs = types.map((each) => new Value(each));
      const entry = backend.links.newEntry(frame.fn, inputs);
      entries.set(key, entry);
      this.byEntry.set(entry, { frame, block: cursor.block, index: cursor.index, names });
    }
    return entries.get(key) as Entry;
  }
}
