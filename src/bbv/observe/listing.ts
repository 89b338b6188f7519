/** Keeps each piece of code for listings, with notes on its instructions, versions and data if they are wanted. */
import { OPS } from '../../ir/ops';
import { Node, type Block } from '../backend';
import { describeContext, type CodeSpace } from '../backend/x64';
import type { Hooks } from '../exits';
import { Tier, type CompiledFunction, type Cursor, type MergePoint } from '../functions';
import { printGraph, printHeading, printNode } from '../optimiser';
import type { CodePiece, DataNote, Observer, PrintedGraph } from './records';

export class Listing {
  /** The ids of functions, in the order of their lowering. */
  readonly lowered: number[] = [];
  readonly pieces: CodePiece[] = [];
  /** With `wantsNotes`: the bytes of each piece, before any patch. */
  readonly emitted: Uint8Array[] = [];
  readonly graphs: PrintedGraph[] = [];
  readonly hooks: Hooks = { onLower: ({ id }) => this.lowered.push(id) };
  private readonly data: DataNote[] = [];
  private readonly notes: { offset: number; text: string }[] = [];

  constructor(
    private readonly cursor: Cursor,
    private readonly code: CodeSpace,
    private readonly observer: Observer,
  ) {
    if (observer.wantsGraphs)
      this.hooks.onPass = ({ id }, pass, graph) => this.graphs.push({ functionId: id, pass, lines: printGraph(graph) });
    if (!observer.wantsNotes) return;
    this.hooks.onData = (start, end, text) => this.data.push({ start, end, text });
    this.hooks.onInstruction = () => this.noteInstruction();
    this.hooks.onOptimisedCode = (subject) => this.noteOptimised(subject);
    this.hooks.onEntry = () => this.isCold || this.note(`entry: ${describeContext(cursor.context)}`);
    this.hooks.onVersion = (point, context) => this.noteVersion(point, context !== undefined);
  }

  addPiece({ id }: CompiledFunction, start: number, end: number, outlined: boolean): void {
    const notes = outlined ? [] : this.notes.splice(0);
    const data = outlined ? this.data.splice(0) : [];
    this.pieces.push({ functionId: id, start, end, outlined, notes, data });
    if (this.observer.wantsNotes) this.emitted.push(this.code.inline.bytes.slice(start, end));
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

  private noteOptimised(subject: Block | Node): void {
    this.noteStep(subject instanceof Node ? ` ${printNode(subject)}` : `optimised ${printHeading(subject)}`);
  }

  private noteInstruction(): void {
    const { frame, instruction } = this.cursor;
    this.noteStep(` ${OPS[instruction.op].name}${frame.parent === undefined ? '' : ` in ${frame.fn.template.name}`}`);
  }

  private noteStep(text: string): void {
    const last = this.notes.at(-1);
    // An instruction that emitted nothing needs no note.
    if (last?.offset === this.code.inline.position && last.text.startsWith(' ')) this.notes.pop();
    this.note(text);
  }
}
