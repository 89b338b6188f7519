/** Hands an observer each piece of code, with notes on its instructions, versions and data if it wants them. */
import type { FunctionTemplate } from '../../ir/ir';
import { OPS } from '../../ir/ops';
import { describeContext, type CodeSpace } from '../backend/x64';
import type { Hooks } from '../exits';
import { Tier, type CompiledFunction, type Cursor, type MergePoint } from '../functions';

/** Bytes that are no instructions. */
interface DataNote {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Offsets are in the code region. */
export interface CodePiece {
  readonly template: FunctionTemplate;
  readonly start: number;
  readonly end: number;
  readonly outlined: boolean;
  /** These three only with `wantsNotes`. */
  readonly notes: readonly { offset: number; text: string }[];
  readonly data: readonly DataNote[];
  /** Its bytes before any patch. */
  readonly emitted: Uint8Array | undefined;
}

export interface JitObserver {
  onLower?(template: FunctionTemplate): void;
  onCode?(piece: CodePiece): void;
  readonly wantsNotes?: boolean;
  /** Count type tests by place, for `Jit.places`. */
  readonly wantsPlaces?: boolean;
  /** Keep `Jit.versionLog`. With `wantsNotes`, it also has the IR instructions. */
  readonly wantsVersions?: boolean;
}

export class Listing {
  readonly hooks: Hooks = { onLower: ({ template }) => this.observer.onLower?.(template) };
  private readonly data: DataNote[] = [];
  private readonly notes: { offset: number; text: string }[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly code: CodeSpace,
    private readonly observer: JitObserver,
  ) {
    if (!observer.wantsNotes) return;
    this.hooks.onData = (start, end, text) => this.data.push({ start, end, text });
    this.hooks.onInstruction = () => this.noteInstruction();
    this.hooks.onEntry = () => this.isCold || this.note(`entry: ${describeContext(cursor.context)}`);
    this.hooks.onVersion = (point, context) => this.noteVersion(point, context !== undefined);
  }

  addPiece({ template }: CompiledFunction, start: number, end: number, outlined: boolean): void {
    const notes = outlined ? [] : this.notes.splice(0);
    const data = outlined ? this.data.splice(0) : [];
    const emitted = this.observer.wantsNotes ? this.code.inline.bytes.slice(start, end) : undefined;
    this.observer.onCode?.({ template, start, end, outlined, notes, data, emitted });
  }

  private get isCold(): boolean {
    return this.cursor.frame.root.tier === Tier.Cold;
  }

  private note(text: string): void {
    this.notes.push({ offset: this.code.inline.position, text });
  }

  private noteVersion({ count }: MergePoint, hasContext: boolean): void {
    const { frame, block, context } = this.cursor;
    const owner = frame.parent === undefined ? '' : ` of ${frame.fn.template.name}`;
    if (this.isCold) this.note(`block ${block.id}, cold`);
    else if (hasContext) this.note(`block ${block.id}${owner}, version ${count}: ${describeContext(context)}`);
  }

  private noteInstruction(): void {
    const { frame, instruction } = this.cursor;
    const last = this.notes.at(-1);
    // An instruction that emitted nothing needs no note.
    if (last?.offset === this.code.inline.position && last.text.startsWith(' ')) this.notes.pop();
    this.note(` ${OPS[instruction.op].name}${frame.parent === undefined ? '' : ` in ${frame.fn.template.name}`}`);
  }
}
