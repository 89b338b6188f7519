/** The contents of a cell that the program has made, but that the code has not allocated: see ops/virtuals.ts. */
import type { Ref, Unit } from '../../runtime/view';
import type { Value } from './value';

export interface VirtualField {
  readonly offset: number;
  readonly unit: Unit;
  /** The Property whose value this is, if any. */
  readonly property: Ref;
  /** Counts as one of its uses. */
  readonly value: Value;
}

export class VirtualCell {
  /** Those that have been stored to. The rest are zero, or in a vector, holes. */
  readonly fields: VirtualField[] = [];

  constructor(
    readonly kind: number,
    readonly bytes: number,
  ) {}

  find(offset: number): Value | undefined {
    return this.fields.find((field) => field.offset === offset)?.value;
  }
}
