/**
 * Loads that need not be repeated, or at least not tested again. A remembered value holds no register for this, unless a
 * loop has hoisted it: once its last name dies only its facts are left, and it is loaded again into the same `Value`.
 * Calls forget everything, and versions all but what load-facts.ts keeps.
 */
import { FIELDS, type Types } from '../../runtime/view';
import { entryOffset } from './boxed';
import { Value } from './value';

const CAPACITY = 12;

export interface RememberedLoad {
  /** What a store must name to change it: a Property, or a negative number for a field or a scope's index. */
  readonly subject: number;
  /** The cell that it is in: a value, or the reference of a constant, or 0 if the Property itself holds it. */
  readonly holder: Value | number;
  readonly value: Value;
}

export function fieldSubject(field: number): number {
  return ~(2 * field);
}

export function variableSubject(index: number): number {
  return ~(2 * index + 1);
}

/** Where in its cell the subject of `fieldSubject` or `variableSubject` is. */
export function offsetOfSubject(subject: number): number {
  const index = ~subject >> 1;
  return (~subject & 1) === 0 ? FIELDS[index].offset : entryOffset(index);
}

function identify(holder: Value | undefined): Value | number {
  return holder === undefined ? 0 : (holder.constant?.payload ?? holder);
}

export class RememberedLoads {
  entries: RememberedLoad[] = [];

  constructor(private readonly context: { freeSlot(value: Value): void }) {}

  find(subject: number, holder: Value | undefined): Value | undefined {
    return this.findIn(subject, identify(holder));
  }

  private findIn(subject: number, identity: Value | number): Value | undefined {
    for (const entry of this.entries) if (entry.subject === subject && entry.holder === identity) return entry.value;
    return undefined;
  }

  /** This context's value for a load of a version's, whose values must have their partners. */
  counterpart({ subject, holder }: RememberedLoad): Value | undefined {
    if (typeof holder === 'number') return this.findIn(subject, holder);
    return holder.partner && this.find(subject, holder.partner);
  }

  add(subject: number, holder: Value | undefined, value: Value): void {
    const identity = identify(holder);
    if (this.findIn(subject, identity) !== undefined)
      this.drop((entry) => entry.subject === subject && entry.holder === identity);
    if (this.entries.length >= CAPACITY) {
      const oldest = this.entries.find((entry) => !entry.value.isHoisted);
      this.drop((entry) => entry === oldest);
    }
    this.entries.push({ subject, holder: identity, value });
  }

  /** Any holder may be the one that was stored to. */
  forget(subject: number): void {
    if (this.entries.length > 0) this.drop((entry) => entry.subject === subject);
  }

  /** The same after a store of one type. A value of that type has it still, whether or not it was the one replaced. */
  forgetAllButType(subject: number, types: Types): void {
    const alike = this.entries.filter((entry) => entry.subject === subject && entry.value.types === types);
    this.forget(subject);
    for (const { holder, value } of alike)
      this.entries.push({ subject, holder, value: Value.from(value.origin, types) });
  }

  clear(): void {
    if (this.entries.length > 0) this.drop(() => true);
  }

  private drop(isDropped: (entry: RememberedLoad) => boolean): void {
    this.entries = this.entries.filter((entry) => {
      if (!isDropped(entry)) return true;
      const { value } = entry;
      // It may be an operand of the instruction in hand, so its register is taken only when one is needed.
      value.isHoisted = false;
      if (value.uses === 0) this.context.freeSlot(value);
      return false;
    });
  }
}
