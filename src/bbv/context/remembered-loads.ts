/**
 * Loads that need not be repeated, or at least not tested again. A remembered value holds no register for this: once its
 * last name dies only its facts are left, and it is loaded again into the same `Value`.
 * Calls forget everything, and versions all but what load-facts.ts keeps.
 */
import type { Types } from '../../runtime/view';
import { Value } from './value';

const CAPACITY = 12;

export interface RememberedLoad {
  /** A Property, a field or a scope's index: see regions.ts. */
  readonly subject: number;
  /** The cell that it is in: a value, or the reference of a constant, or 0 if the Property itself holds it. */
  readonly holder: Value | number;
  readonly value: Value;
}

function identify(holder: Value | undefined): Value | number {
  return holder === undefined ? 0 : (holder.constant?.payload ?? holder);
}

export class RememberedLoads {
  entries: RememberedLoad[] = [];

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
    if (this.entries.length >= CAPACITY) this.entries.shift();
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
    if (this.entries.length > 0) this.entries = [];
  }

  private drop(isDropped: (entry: RememberedLoad) => boolean): void {
    this.entries = this.entries.filter((entry) => !isDropped(entry));
  }
}
