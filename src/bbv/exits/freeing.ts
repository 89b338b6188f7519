/** Gives back what the owners that the collector has found dead had. It must come before any other work of the compiler. */
import type { Heap } from '../../runtime/view';
import type { ExitTable } from '../backend';
import { LINK_SIZE, type PatternCode, type X64Backend } from '../backend/x64';
import type { BetTable } from '../bets';
import type { FrozenContexts } from '../context';
import { OwnedCode, type CompiledFunction, type FunctionTable, type KeptCells } from '../functions';
import type { RoundHooks } from './hooks';
import type { Unwinder } from './unwinding';

export class Freeing {
  freedBytes = 0;

  constructor(
    private readonly parts: {
      heap: Heap;
      cells: KeptCells;
      functions: FunctionTable;
      contexts: FrozenContexts;
      betTable: BetTable;
      table: ExitTable;
      patterns: PatternCode;
    },
    private readonly x64: Pick<X64Backend, 'code' | 'safePoints'>,
    private readonly unwinder: Unwinder,
    private readonly hooks: RoundHooks,
  ) {}

  freeDead(): void {
    const { heap, cells, functions, betTable, patterns } = this.parts;
    if (!cells.hasDead) return;
    const { code, safePoints } = this.x64;
    this.unwinder.settleLastThrow();
    const freed: OwnedCode[] = [];
    while (cells.hasDead) {
      const cell = cells.takeDead();
      const owner = patterns.free(cell) ? undefined : functions.forget(cell);
      if (owner instanceof OwnedCode) freed.push(this.free(owner));
      else if (owner !== undefined) this.freeFunction(owner);
    }
    this.unwinder.forgetFreedThrower();
    if (freed.length === 0) return;
    betTable.forget(freed);
    safePoints.retain((offset) => !code.isFree(offset));
    heap.callNative('forgetCode');
    this.hooks.onCodeFreed?.();
  }

  private freeFunction(fn: CompiledFunction): void {
    for (const { link } of fn.allEntries) this.parts.table.dropExit(link + LINK_SIZE);
    this.x64.code.freeLinks(fn);
  }

  private free(owned: OwnedCode): OwnedCode {
    owned.isFreed = true;
    this.freedBytes += owned.bytes;
    this.parts.table.forget(owned);
    this.parts.contexts.free(owned.contexts);
    this.x64.code.free(owned);
    return owned;
  }
}
