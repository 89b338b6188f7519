/**
 * What is kept of one source between runs. As bytes it is a header, and then the record of each function that has been
 * lowered: see ../binary. Whoever stores it must see that it comes back whole, to the same build, for the same text.
 */
import { decodeHeader, encodeHeader, joinBytes } from '../binary/file';
import { decodeTextPortably, type DecodeText } from '../binary/text';
import type { ModuleEntries } from '../module-entries';
import type { Outline } from '../outline';

/** What must be known of a source before any of it runs. */
export interface Summary {
  readonly top: Outline;
  readonly module?: { readonly entries: ReturnType<ModuleEntries['toData']>; readonly hasAwait: boolean };
}

export interface EarlyError {
  readonly message: string;
  readonly position: number;
}

interface Header {
  readonly outcome: Summary | EarlyError | undefined;
  readonly linkage: string;
  /** The id of each function that has a record, and the record's size. */
  readonly sizes: readonly (readonly [number, number])[];
  readonly runs: readonly (readonly [number, number])[];
}

export class CacheEntry {
  /** It has learnt something since it was read. */
  isChanged = false;
  private known: Summary | EarlyError | undefined = undefined;
  private linkage = '';
  private readonly records = new Map<number, Uint8Array>();
  /** By function id, for those that have left the cold tier. */
  private runs = new Map<number, number>();

  /** Without bytes, it starts empty. */
  constructor(
    bytes?: Uint8Array,
    readonly decodeText: DecodeText = decodeTextPortably,
  ) {
    if (bytes === undefined) return;
    const { header, end } = decodeHeader<Header>(bytes, decodeText);
    this.known = header.outcome;
    this.linkage = header.linkage;
    this.runs = new Map(header.runs);
    let offset = end;
    for (const row of header.sizes) this.records.set(row[0], bytes.subarray(offset, (offset += row[1])));
  }

  /** What parsing and analysis came to. */
  get outcome(): Summary | EarlyError | undefined {
    return this.known;
  }

  set outcome(outcome: Summary | EarlyError) {
    this.known = outcome;
    this.isChanged = true;
  }

  /** A module's IR depends on the variables that its imports lead to. Drops the records that were made for others. */
  linkAs(linkage: string): void {
    if (linkage === this.linkage) return;
    this.linkage = linkage;
    this.records.clear();
    this.isChanged = true;
  }

  recordOf(functionId: number): Uint8Array | undefined {
    return this.records.get(functionId);
  }

  addRecord(functionId: number, record: Uint8Array): void {
    this.records.set(functionId, record);
    this.isChanged = true;
  }

  runsOf(functionId: number): number | undefined {
    return this.runs.get(functionId);
  }

  /** Keeps a bound with room to spare, so that runs which differ a little do not each rewrite the entry. */
  noteRuns(functionId: number, count: number): void {
    if (count <= (this.runs.get(functionId) ?? 0)) return;
    this.runs.set(functionId, 2 * count);
    this.isChanged = true;
  }

  toBytes(): Uint8Array {
    const sizes = Array.from(this.records, ([id, { length }]) => [id, length] as const);
    const header: Header = { outcome: this.known, linkage: this.linkage, sizes, runs: [...this.runs] };
    return joinBytes([encodeHeader(header), ...this.records.values()]);
  }
}
