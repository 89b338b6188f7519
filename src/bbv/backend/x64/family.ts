/** What each family of low-level ops emits with. */
import type { Cursor } from '../../functions';
import type { CodeSpace, Emitter } from './code-space';
import type { Exits } from './exits';
import type { Registers } from './registers';
import type { StoppedGuest } from './stopped-guest';
import type { Tests } from './tests';
import type { Transfer } from './transfer';

export type Tools = Omit<Family, 'asm'>;

export abstract class Family {
  readonly asm: Emitter;
  readonly code!: CodeSpace;
  readonly registers!: Registers;
  readonly transfer!: Transfer;
  readonly exits!: Exits;
  readonly tests!: Tests;
  readonly guest!: StoppedGuest;
  readonly cursor!: Cursor;

  constructor(tools: Tools) {
    this.asm = tools.code.inline;
    Object.assign(this, tools);
  }
}
