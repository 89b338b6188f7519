/** The rounds that compile generic code: from a stub or a landing place of trained code, and from an entry. */
import { Parameter, type Library } from '../../ir/ir';
import { Op } from '../../ir/ops';
import type { Stub } from '../backend';
import { Context, Lattice } from '../context';
import {
  Arrival,
  UNKNOWN_COUNT,
  type Entry,
  type InlineFrame,
  type OpOutcome,
  type Outcome,
  type Resumption,
} from '../functions';
import { learn, materialiseAll, type AllParts, type OpGenerator } from '../ops';
import { genericGenerators, genericParts, isStraight } from './generic-ops';
import { Meetings } from './meetings';
import type { SealParts } from './parts';
import { Remainders } from './remainders';

/** In inlined library code these need no branch and little code, so they are no reason to call the remainder. */
const SHORT_OPS = new Set([
  ...[
    Op.jump,
    Op.return,
    Op.callLibrary,
    Op.loadStatic,
    Op.isConstant,
    Op.isHot,
    Op.guessType,
    Op.guessShape,
    Op.guessBrand,
  ],
  ...[Op.tryLoadProperty, Op.tryLoadOwn, Op.tryLoadGlobal, Op.storesProperty, Op.storesOwn, Op.definesProperty],
]);

export class GenericRounds {
  readonly meetings: Meetings;
  private readonly remainders: Remainders;
  private readonly generic: AllParts;
  private readonly generators: OpGenerator<AllParts>[];
  /** Inlined frames that have had too many values for a remainder, and so have generic code of their own. */
  private readonly bulkyFrames = new Set<InlineFrame>();
  /** Whether the path has come from trained code, and has yet to meet others. */
  private isStray = false;

  constructor(
    private readonly parts: SealParts,
    library: Library,
  ) {
    const lattice = new Lattice(parts.switches.on['type-sets']);
    this.meetings = new Meetings(parts, lattice);
    this.remainders = new Remainders(parts);
    this.generic = genericParts(parts, lattice);
    this.generators = genericGenerators(library);
  }

  compileEntry(entry: Entry): void {
    const { cursor, backend, functions } = this.parts;
    const { fn, inputs } = entry;
    const { ir } = functions.lower(fn);
    const remainder = this.remainders.byEntry.get(entry);
    const count = ir.readsArguments && inputs ? inputs.length - Parameter.First : UNKNOWN_COUNT;
    backend.links.openEntry(entry, undefined);
    cursor.begin(
      remainder ?? { frame: fn.rootFrame(count), block: ir.blocks[0], index: 0 },
      new Context(),
      undefined,
      false,
    );
    if (remainder === undefined) backend.frames.enter(inputs);
    else backend.frames.enterMidway(inputs ?? [], remainder.names);
    // No guest has made this call.
    for (const value of cursor.context.names) if (value !== undefined) value.seen = value.constant;
    backend.exits.startSegment(cursor.here({ kind: 'functionStart' }), false);
    this.meetings.meet(true);
    this.isStray = false;
    this.finish();
  }

  /** Gives the address of the code. `isGeneric` says that generic code leads here. */
  resume(resumption: Resumption, stub: Stub | undefined, isGeneric: boolean): number {
    const { cursor, backend, contexts } = this.parts;
    const { links } = backend;
    const { outcome } = resumption;
    if (stub !== undefined) stub.isCompiled = true;
    links.open(resumption.frame.root, stub);
    cursor.begin(resumption, contexts.thaw(resumption.context), resumption.trail, false);
    links.connect(resumption);
    // What follows a failed guard or a throw has other ways in.
    this.isStray = !isGeneric || resumption.frame.parent !== undefined || outcome.kind === 'caught';
    if (!this.meetings.resumesStage(stub)) this.learn(outcome);
    this.finish();
    return links.destination;
  }

  private learn(outcome: Outcome): void {
    if (outcome.kind !== 'undo') return learn(this.generic, outcome as OpOutcome);
    this.parts.backend.ints.undo(outcome);
    this.learn(outcome.then);
  }

  private finish(): void {
    const { cursor, backend } = this.parts;
    if (cursor.isRunning) materialiseAll(this.generic, cursor.context.names);
    while (cursor.isRunning) {
      if (cursor.arrival === Arrival.None) this.step();
      else this.arrive();
    }
    backend.values.dropTemporaries();
    backend.links.close();
  }

  /** Trained code may leave at any instruction, so in its functions every arrival gets a version that all can share. */
  private arrive(): void {
    const { cursor } = this.parts;
    const { frame, block, index } = cursor;
    cursor.settleArrival();
    const isJoin = index === 0 && block.isJoin;
    const isShared = this.isStray || (!frame.fn.isLibrary && frame.fn.inlineBytes > 0);
    this.meetings.meet(frame.parent === undefined ? isJoin || isShared : isJoin && this.bulkyFrames.has(frame));
    if (frame.parent === undefined) this.isStray = false;
  }

  private isShort(op: Op): boolean {
    const { frame } = this.parts.cursor;
    if (!frame.isInlinedLibrary) return op === Op.jump || op === Op.return;
    return SHORT_OPS.has(op) || isStraight(frame.fn, this.parts);
  }

  private step(): void {
    const { cursor, backend } = this.parts;
    const { frame, instruction } = cursor;
    const { op } = instruction;
    backend.values.dropTemporaries();
    if (frame.parent !== undefined && !this.isShort(op)) {
      if (this.remainders.finishByCall()) return;
      this.bulkyFrames.add(frame);
    }
    this.generators[op](this.generic, instruction);
    cursor.endInstruction();
  }
}
