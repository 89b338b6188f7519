/**
 * The iteration protocol, with its state in SSA values. For an ordinary array the library gives undefined in place of
 * an iterator and steps by index, and versioning then separates the two cases.
 */
import { NULL } from '../builder';
import type { Label, Local } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import type { Lowering, Place } from './context';
import { withCleanup } from './control';
import { quoted } from './descriptions';

export class Iteration {
  /** An object, undefined for an array, or null once it has finished. */
  private readonly iterator: Local;
  private readonly index: Local;
  private readonly next: Operand;

  /** Declares two locals. Errors point at `place`, and without a description they name the value. */
  constructor(
    private readonly cx: Lowering,
    private readonly iterable: Operand,
    private readonly place: Place,
    description: string | undefined,
  ) {
    const { builder } = cx;
    const iterator = cx.at(place).call('openIterator', iterable, quoted(cx, description));
    this.next = cx.call('nextMethodOf', iterator);
    this.iterator = builder.declare(iterator);
    this.index = builder.declare(builder.int32(0));
  }

  /** Goes on if there is another value, and gives a way to read it. */
  step(onDone: Label): () => Operand {
    const { cx, iterable } = this;
    const { builder } = cx;
    const index = builder.read(this.index);
    const result = cx.at(this.place).call('stepIterator', builder.read(this.iterator), this.next);
    const onValue = builder.label();
    cx.test('isIterationDone', [result, iterable, index], onDone, onValue);
    builder.bind(onValue);
    builder.write(this.index, builder.emit(Op.addI32, [index, builder.int32(1)]));
    return () => cx.call('iterationValue', result, iterable, index);
  }

  /** From here on it has no values, and needs no closing. */
  markDone(): void {
    this.cx.builder.write(this.iterator, NULL);
  }

  /** An array of the remaining values. */
  drain(): Operand {
    const { builder } = this.cx;
    const { iterator, next, iterable, index } = this;
    const rest = this.cx
      .at(this.place)
      .call('drainIterator', builder.read(iterator), next, iterable, builder.read(index));
    this.markDone();
    return rest;
  }

  close(name: 'closeIterator' | 'closeIteratorOnThrow' = 'closeIterator'): void {
    const { builder } = this.cx;
    this.cx.at(this.place).call(name, builder.read(this.iterator), this.iterable, builder.read(this.index));
  }

  /** Emits code, and closes the iterator if that is left abruptly. */
  guard<T>(emit: () => T): T {
    let result!: T;
    withCleanup(
      this.cx,
      () => (result = emit()),
      () => this.close(),
      () => this.close('closeIteratorOnThrow'),
    );
    return result;
  }
}
