/** The reasons for which emitted code returns to the host. Each is found by the address after its `call`. */
import { IntList } from '../../ir/int-list';
import { GRANULE_SHIFT, NO_REF, OWNERS_START, type FrameMap, type Ref } from '../../runtime/view';
import type { PatchPoint } from '../bets';
import { EMPTY_CONTEXT } from '../context';
import {
  NO_ROW,
  Resumption,
  UNKNOWN_COUNT,
  type CompiledFunction,
  type Entry,
  type FunctionTable,
  type Outcome,
  type OwnedCode,
  type Signature,
  type Spot,
  type Tier,
} from '../functions';
import type { Destination } from './graph';

export const enum ExitKind {
  Stub,
  /** A call of an entry point that has no code, or old code. */
  Link,
  /** A call of an unknown function that has no entry point for it. */
  FirstCall,
  /** A function has used up the runs that its tier allowed it. */
  Promotion,
  /** An entry of a jump table that has no code. */
  Case,
  /** Something that the second pass has asked to be told of. */
  Errand,
  Service,
  Throw,
  StackOverflow,
  /** Cold code called what is no function. */
  NotCallable,
  /** The function that the host called has returned. */
  Done,
  /** With `verify`: a value is not what its context says. */
  WrongFact,
}

export class Stub implements Destination {
  readonly kind = ExitKind.Stub;
  /** The end of the jump or branch that leads here. */
  jumpEnd = 0;
  /** The branch's condition, or undefined for a jump. */
  condition: number | undefined = undefined;
  /** Of a branch: the stub of the jump that follows it, until that is compiled. */
  twin: Stub | undefined = undefined;
  isCompiled = false;
  /** The patch point that was overwritten with a jump here, if any. */
  replaces: PatchPoint | undefined = undefined;
  /** Its own address, until it has code. */
  entrance: number;
  /** The ends of the jumps to it from optimised code. */
  followers: number[] | undefined = undefined;

  constructor(
    readonly resumption: Resumption,
    readonly address: number,
  ) {
    this.entrance = address;
  }

  follow(jumpEnd: number): void {
    if (!this.isCompiled) (this.followers ??= []).push(jumpEnd);
  }
}

export interface Errand {
  readonly kind: ExitKind.Errand;
  /** Gives the code offset at which to go on. */
  run(): number;
}

export interface Promotion {
  readonly kind: ExitKind.Promotion;
  readonly fn: CompiledFunction;
  readonly tier: Tier;
  /** Where to go on. */
  readonly leaveAt: number;
}

export interface SwitchTable {
  readonly kind: ExitKind.Case;
  readonly resumption: Resumption;
  /** Of this exit, and of the table. */
  readonly address: number;
  readonly start: number;
  readonly indexRegister: number;
}

type RequestForEntry = { readonly kind: ExitKind.Link; readonly entry: Entry } | { readonly kind: ExitKind.FirstCall };
export type RequestForCode = Stub | SwitchTable | Promotion | Errand | RequestForEntry;

export type Exit =
  | RequestForCode
  | { readonly kind: ExitKind.Service; readonly name: string; readonly argumentCount: number }
  | { readonly kind: ExitKind.WrongFact; readonly description: string }
  | { readonly kind: ExitKind.Throw | ExitKind.StackOverflow | ExitKind.NotCallable | ExitKind.Done };

/** The frame of a call in optimised code is not as its resumption's context says. */
export interface OptimisedCall {
  readonly frameMap: FrameMap;
  /** Gives the address of code that makes it so, and throws again from there. */
  makeLanding(): number;
}

/** What is known at a return address: enough to unwind through it and to name its frames. */
export class CallRecord {
  /** The code that goes from here to the exception handler, once one has been needed. */
  landing = 0;

  constructor(
    readonly resumption: Resumption,
    /** The entry point that a direct call goes to, or the signature of a call through a table. */
    readonly target: Entry | Signature | undefined,
    readonly optimised?: OptimisedCall,
  ) {}
}

/** The records of the precompiled library, which are decoded as they are met. */
export interface SavedRecords {
  exitAt(offset: number): Exit | undefined;
  callAt(offset: number): CallRecord | undefined;
  targetAt(offset: number): Entry | undefined;
  frameMapAt(offset: number): FrameMap | undefined;
}

/** The code region starts with this many bytes for the library's inline code. */
export const LIBRARY_AREA_SIZE = 32 << 20;

function remember<T>(table: Map<number, T>, key: number, found: T | undefined): T | undefined {
  if (found !== undefined) table.set(key, found);
  return found;
}

/** What a row is of. It is the low part of the row's key, under the code offset. */
const enum Sort {
  Exit,
  Call,
  FrameMap,
  Bits = 2,
}

const enum Column {
  Key,
  /** The rows of one granule are chained, and so are those of one owner, and the free ones. */
  NextInGranule,
  NextOfOwner,
  /** Of a cold call, which has no record until one is asked for. */
  Block,
  Index,
  Count,
}

/** A cold call has only its entry, if that. */
type RowRecord = Exit | CallRecord | FrameMap | Entry | undefined;

export const COLD_CAUGHT: Outcome = { kind: 'coldCaught' };

/** The index, in the words of the code region, of the owner of the code at an offset. The first row is in the next word. */
export function ownerWordOf(offset: number): number {
  return (OWNERS_START >> 2) + 2 * (offset >> GRANULE_SHIFT);
}

/** Each by the code offset after its call. Those of code that can be freed are rows, and the rest are in maps. */
export class ExitTable {
  readonly exits = new Map<number, Exit>();
  readonly calls = new Map<number, CallRecord>();
  /** Of the calls that keep no context: those of the allocator and of C. */
  readonly frameMaps = new Map<number, FrameMap>();
  saved: SavedRecords | undefined = undefined;
  private readonly rows = new IntList(1 << 12);
  private readonly records: RowRecord[] = [];
  private firstFree = NO_ROW;

  /** `words` are those of the code region. */
  constructor(
    private readonly words: Int32Array,
    private readonly functions: Pick<FunctionTable, 'codeOf'>,
  ) {}

  addExit(end: number, exit: Exit, owner: OwnedCode | undefined): void {
    if (owner === undefined) this.exits.set(end, exit);
    else this.addRow(end, Sort.Exit, exit, owner);
  }

  addCall(end: number, call: CallRecord, owner: OwnedCode | undefined): void {
    if (owner === undefined) this.calls.set(end, call);
    else this.addRow(end, Sort.Call, call, owner);
  }

  addColdCall(end: number, { block, index }: Spot, target: Entry | undefined, owner: OwnedCode): void {
    const at = this.addRow(end, Sort.Call, target, owner) * Column.Count;
    this.rows.words[at + Column.Block] = block.id;
    this.rows.words[at + Column.Index] = index;
  }

  addFrameMap(end: number, map: FrameMap, owner: OwnedCode | undefined): void {
    if (owner === undefined) this.frameMaps.set(end, map);
    else this.addRow(end, Sort.FrameMap, map, owner);
  }

  exitAt(offset: number): Exit | undefined {
    const row = this.findRow(offset, Sort.Exit);
    if (row !== NO_ROW) return this.records[row] as Exit | undefined;
    return this.exits.get(offset) ?? remember(this.exits, offset, this.saved?.exitAt(offset));
  }

  /** For one that nothing leads to any more. */
  dropExit(offset: number): void {
    const row = this.findRow(offset, Sort.Exit);
    if (row === NO_ROW) this.exits.delete(offset);
    else this.records[row] = undefined;
  }

  allStubs(): Stub[] {
    return [...this.exits.values(), ...this.records].filter((record) => record instanceof Stub);
  }

  callAt(offset: number): CallRecord | undefined {
    const row = this.findRow(offset, Sort.Call);
    if (row === NO_ROW) return this.calls.get(offset) ?? remember(this.calls, offset, this.saved?.callAt(offset));
    const record = this.records[row];
    if (record instanceof CallRecord) return record;
    const { fn } = this.functions.codeOf(this.ownerCellAt(offset - 1));
    const { words } = this.rows;
    const block = fn.ir.blocks[words[row * Column.Count + Column.Block]];
    const index = words[row * Column.Count + Column.Index];
    const call = new Resumption(fn.rootFrame(UNKNOWN_COUNT), undefined, block, index, EMPTY_CONTEXT, COLD_CAUGHT);
    return (this.records[row] = new CallRecord(call, record as Entry | undefined));
  }

  /** It makes no record. */
  targetAt(offset: number): CallRecord['target'] {
    const row = this.findRow(offset, Sort.Call);
    const record = row === NO_ROW ? (this.calls.get(offset) ?? this.saved?.targetAt(offset)) : this.records[row];
    return record instanceof CallRecord ? record.target : (record as Entry | undefined);
  }

  frameMapAt(offset: number): FrameMap | undefined {
    const row = this.findRow(offset, Sort.FrameMap);
    if (row !== NO_ROW) return this.records[row] as FrameMap;
    return this.frameMaps.get(offset) ?? this.saved?.frameMapAt(offset);
  }

  /** NO_REF for code that lasts. */
  ownerCellAt(offset: number): Ref {
    return (this.words[ownerWordOf(offset)] >>> 0) as Ref;
  }

  forget(owner: OwnedCode): void {
    const { words } = this.rows;
    for (let row = owner.lastRow, next = 0; row !== NO_ROW; row = next) {
      next = words[row * Column.Count + Column.NextOfOwner];
      words[row * Column.Count + Column.NextOfOwner] = this.firstFree;
      this.records[(this.firstFree = row)] = undefined;
    }
  }

  private addRow(end: number, sort: Sort, record: RowRecord, owner: OwnedCode): number {
    let row = this.firstFree;
    if (row === NO_ROW) {
      row = this.records.push(record) - 1;
      this.rows.extend(Column.Count);
    } else {
      this.records[row] = record;
      this.firstFree = this.rows.words[row * Column.Count + Column.NextOfOwner];
    }
    const { words } = this.rows;
    const at = row * Column.Count;
    const head = ownerWordOf(end - 1) + 1;
    words[at + Column.Key] = (end << Sort.Bits) | sort;
    words[at + Column.NextInGranule] = this.words[head];
    words[at + Column.NextOfOwner] = owner.lastRow;
    this.words[head] = owner.lastRow = row;
    return row;
  }

  private findRow(end: number, sort: Sort): number {
    // The library's inline code has no owner, and the pages of its part of the table are best left untouched.
    if (end <= LIBRARY_AREA_SIZE || end > OWNERS_START || this.words[ownerWordOf(end - 1)] === NO_REF) return NO_ROW;
    const { words } = this.rows;
    const key = (end << Sort.Bits) | sort;
    let row = this.words[ownerWordOf(end - 1) + 1];
    while (row !== NO_ROW && words[row * Column.Count + Column.Key] !== key)
      row = words[row * Column.Count + Column.NextInGranule];
    return row;
  }
}
