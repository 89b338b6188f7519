/**
 * Builds SSA from structured code in one pass.
 *
 * The builder knows the current value of every local. Each edge remembers the locals as they were, and binding a label
 * gives it a parameter for each local on which its edges disagree. A loop's header takes a parameter for every mutable
 * local, and those that come back unchanged become aliases of the value on entry. A label is bound after every forward
 * edge to it, so blocks come out in reverse postorder. While no path reaches the current point, nothing is emitted.
 */
import { NO_VALUE, type Block, type Constant, type Edge, type IrFunction, type Operand, type ValueId } from './ir';
import { computeLiveness } from './liveness';
import { Workspace } from './multimap';
import { Effect, hasEffect, Op, OPS } from './ops';
import { resolveAlias, simplify } from './simplify';

/** Every function's constants start with these. */
export const FIXED_CONSTANTS: readonly Constant[] = [
  { kind: 'undefined' },
  { kind: 'null' },
  { kind: 'hole' },
  { kind: 'none' },
  { kind: 'boolean', value: false },
  { kind: 'boolean', value: true },
];
export const UNDEFINED: Operand = ~0;
export const NULL: Operand = ~1;
export const HOLE: Operand = ~2;
export const NONE: Operand = ~3;
export const FALSE: Operand = ~4;
export const TRUE: Operand = ~5;

export const NO_SLOTS: readonly never[] = [];
/** The IR is kept, and half of its lists are empty. They are all this one, so only `appended` may add to a list. */
export const EMPTY: never[] = [];

function appended<T>(list: T[], item: T): T[] {
  if (list.length === 0) return [item];
  list.push(item);
  return list;
}

/** A variable whose values are SSA values. */
export type Local = number & { readonly brand: 'Local' };

export function newBlock(): Block {
  return {
    id: -1,
    parameters: EMPTY,
    instructions: [],
    edges: EMPTY,
    handler: undefined,
    isJoin: false,
    isLoopHeader: false,
    loopDepth: 0,
    live: NO_SLOTS,
  };
}

interface Arrival {
  readonly edge: Edge;
  readonly locals: readonly Operand[];
}

/** A place to jump to. Every jump to it passes the same number of values. */
export class Label {
  readonly block = newBlock();
  readonly arrivals: Arrival[] = [];
  /** Of a loop's header: the local that each parameter stands for. */
  readonly carried: Local[] = [];

  constructor(readonly localCount: number) {}
}

const enum Mark {
  None,
  MayBeHole,
  Optional,
}

export class Builder {
  /** The source offset given to the instructions that follow. */
  position = 0;
  /** Where the instructions that follow throw to. */
  handler: Label | undefined = undefined;
  /** Locals form a stack: set this back to release the newer ones. */
  localCount = 0;

  private readonly blocks: Block[] = [];
  private readonly constants: Constant[] = FIXED_CONSTANTS.slice();
  /** By an int32, a string or an identity. */
  private readonly known = new Map<number | string | object, Operand>();
  /** What each value stands for: itself, unless it is a parameter that proved needless. */
  readonly aliases: Operand[] = [];
  /** By value. */
  private readonly marks: Mark[] = [];
  private readonly mutable: boolean[] = [];
  private locals: Operand[] = [];
  private localsAreShared = false;
  private block: Block | undefined = undefined;
  /** The handler's edge of the current block carries the locals below this, and is stale once one is written. */
  private guardedLocalCount = 0;
  private guardIsStale = false;

  constructor() {
    this.start(newBlock());
  }

  get isReachable(): boolean {
    return this.block !== undefined;
  }

  /** Adds a parameter to the entry block. */
  parameter(): Operand {
    return this.addParameter(this.blocks[0]);
  }

  constant(constant: Constant): Operand {
    return ~(this.constants.push(constant) - 1);
  }

  int32(value: number): Operand {
    let operand = this.known.get(value);
    if (operand === undefined) this.known.set(value, (operand = this.constant({ kind: 'int32', value })));
    return operand;
  }

  float64(value: number): Operand {
    return this.constant({ kind: 'float64', value });
  }

  string(value: string): Operand {
    let operand = this.known.get(value);
    if (operand === undefined) this.known.set(value, (operand = this.constant({ kind: 'string', value })));
    return operand;
  }

  boolean(value: boolean): Operand {
    return value ? TRUE : FALSE;
  }

  property(identity: object): Operand {
    let operand = this.known.get(identity);
    if (operand === undefined) this.known.set(identity, (operand = this.constant({ kind: 'property', identity })));
    return operand;
  }

  constantOf(operand: Operand): Constant | undefined {
    return operand < 0 ? this.constants[~operand] : undefined;
  }

  /** Whether the value of a local may be the hole that it was declared with. */
  mayBeHole(operand: Operand): boolean {
    return operand < 0 ? operand === HOLE : this.marks[operand] === Mark.MayBeHole;
  }

  /** A local that is not mutable must not be written in a loop that starts after this. */
  declare(value: Operand, mutable = true): Local {
    const local = this.localCount++ as Local;
    this.mutable[local] = mutable;
    this.write(local, value);
    return local;
  }

  read(local: Local): Operand {
    return this.resolve(this.locals[local] ?? UNDEFINED);
  }

  write(local: Local, value: Operand): void {
    if (this.localsAreShared) {
      this.locals = this.locals.slice(0, this.localCount);
      this.localsAreShared = false;
    }
    this.locals[local] = value;
    if (local < this.guardedLocalCount) this.guardIsStale = true;
  }

  /** Emits a `value` or `effect` op. The result of the latter is undefined. */
  emit(op: Op, operands: Operand[], immediate = 0): Operand {
    if (this.block === undefined) return UNDEFINED;
    const result = OPS[op].form === 'value' ? this.newValue() : NO_VALUE;
    this.append(op, result, operands, immediate);
    return result === NO_VALUE ? UNDEFINED : result;
  }

  /** Lets the call that gave this value be dropped if nothing uses it. */
  optional(value: Operand): Operand {
    if (value >= 0) this.marks[value] = Mark.Optional;
    return value;
  }

  isOptional(value: ValueId): boolean {
    return this.marks[value] === Mark.Optional;
  }

  label(): Label {
    return new Label(this.localCount);
  }

  jump(label: Label, ...values: Operand[]): void {
    if (this.block === undefined) return;
    this.append(Op.jump, NO_VALUE, EMPTY, 0).edges = [this.edgeTo(label, values.length > 0 ? values : EMPTY)];
    this.block = undefined;
  }

  test(op: Op, operands: Operand[], whenTrue: Label, whenFalse: Label, immediate = 0): void {
    if (this.block === undefined) return;
    this.append(op, NO_VALUE, operands, immediate).edges = [this.edgeTo(whenTrue), this.edgeTo(whenFalse)];
    this.block = undefined;
  }

  /** Goes on where the attempt has succeeded. */
  attempt(op: Op, operands: Operand[], onFailure: Label): Operand {
    if (this.block === undefined) return UNDEFINED;
    const result = this.newValue();
    const onSuccess = this.label();
    this.append(op, result, operands, 0).edges = [this.edgeTo(onSuccess), this.edgeTo(onFailure)];
    this.block = undefined;
    this.bind(onSuccess);
    return result;
  }

  /** Emits `return` or `throw`. */
  exit(op: Op, value: Operand, immediate = 0): void {
    if (this.block === undefined) return;
    this.append(op, NO_VALUE, [value], immediate);
    this.block = undefined;
  }

  /** Goes on at a label, falling into it if this point is reachable. Gives the values that the jumps passed. */
  bind(label: Label): Operand[] {
    this.jump(label);
    const { arrivals, block } = label;
    if (arrivals.length === 0) return [];
    this.start(block);
    const passed = arrivals[0].edge.operands;
    const values = arrivals.length === 1 ? passed.splice(0) : passed.map(() => this.addParameter(block));
    this.mergeLocals(label);
    return values;
  }

  /** Binds a label whose jumps pass one value. */
  bindValue(label: Label): Operand {
    return this.bind(label)[0] ?? UNDEFINED;
  }

  /** Binds a label that has been the `handler`, at a point that is not reachable. Gives the exception. */
  bindHandler(label: Label): Operand {
    if (label.arrivals.length === 0) return UNDEFINED;
    this.start(label.block);
    const exception = this.addParameter(label.block);
    this.mergeLocals(label);
    return exception;
  }

  /** Starts a loop. Jump to the label to repeat it, and call `closeLoop` after the last such jump. */
  openLoop(): Label {
    const header = this.label();
    if (this.block === undefined) return header;
    this.jump(header);
    this.start(header.block);
    for (let local = 0 as Local; local < this.localCount; local++) {
      if (!this.mutable[local]) continue;
      const parameter = this.addParameter(header.block);
      if (this.mayBeHole(this.read(local))) this.marks[parameter] = Mark.MayBeHole;
      header.carried.push(local);
      this.write(local, parameter);
    }
    return header;
  }

  closeLoop({ block, arrivals, carried }: Label): void {
    const parameters = block.parameters.splice(0);
    carried.forEach((local, index) => {
      const parameter = parameters[index];
      const values = arrivals.map(({ locals }) => this.resolve(locals[local] ?? UNDEFINED));
      if (values.every((value) => value === parameter || value === values[0])) {
        this.aliases[parameter] = values[0];
        return;
      }
      block.parameters = appended(block.parameters, parameter);
      arrivals.forEach(({ edge }, arrival) => (edge.operands = appended(edge.operands, values[arrival])));
    });
  }

  finish(work = new Workspace()): IrFunction {
    const blocks = simplify(this.blocks, this, work);
    const ir: IrFunction = {
      blocks,
      constants: this.constants,
      slots: NO_SLOTS,
      slotCount: 0,
      instructionCount: 0,
      readsArguments: false,
      suspends: false,
    };
    let effects = Effect.None;
    for (const { instructions } of blocks) {
      ir.instructionCount += instructions.length;
      for (const { op } of instructions) effects |= OPS[op].effects;
    }
    ir.readsArguments = (effects & Effect.ReadsArguments) !== 0;
    ir.suspends = (effects & Effect.Suspends) !== 0;
    computeLiveness(ir, this.aliases.length, work);
    return ir;
  }

  private resolve(operand: Operand): Operand {
    return resolveAlias(this.aliases, operand);
  }

  private newValue(): ValueId {
    this.marks.push(Mark.None);
    return (this.aliases.push(this.aliases.length) - 1) as ValueId;
  }

  private addParameter(block: Block): ValueId {
    const value = this.newValue();
    block.parameters = appended(block.parameters, value);
    return value;
  }

  private start(block: Block): Block {
    block.id = this.blocks.push(block) - 1;
    return (this.block = block);
  }

  private edgeTo(label: Label, operands: Operand[] = EMPTY): Edge {
    const edge: Edge = { target: label.block, operands, dead: NO_SLOTS };
    label.arrivals.push({ edge, locals: this.locals });
    this.localsAreShared = true;
    return edge;
  }

  private append(op: Op, result: ValueId, operands: Operand[], immediate: number): Block {
    let block = this.block!;
    const isGuarded = this.handler !== undefined || block.handler !== undefined;
    if (isGuarded && hasEffect(op, Effect.Throws)) block = this.guard(block);
    block.instructions.push({ id: 0, op, result, operands, immediate, position: this.position, dead: NO_SLOTS });
    return block;
  }

  /** Gives a block whose handler's edge is right for an instruction that throws now. */
  private guard(block: Block): Block {
    const { handler } = this;
    if (block.handler?.target === handler?.block && !this.guardIsStale) return block;
    if (block.instructions.length > 0) {
      const next = newBlock();
      this.append(Op.jump, NO_VALUE, EMPTY, 0).edges = [{ target: next, operands: EMPTY, dead: NO_SLOTS }];
      block = this.start(next);
    }
    block.handler = handler && this.edgeTo(handler);
    this.guardedLocalCount = handler?.localCount ?? 0;
    this.guardIsStale = false;
    return block;
  }

  private mergeLocals({ arrivals, block }: Label): void {
    const first = arrivals[0].locals;
    this.locals = first as Operand[];
    this.localsAreShared = true;
    if (arrivals.every(({ locals }) => locals === first)) return;
    for (let local = 0 as Local; local < this.localCount; local++) {
      const value = this.read(local);
      let agreeing = 1;
      for (; agreeing < arrivals.length; agreeing++) {
        const other = arrivals[agreeing].locals[local];
        if (other !== value && this.resolve(other ?? UNDEFINED) !== value) break;
      }
      if (agreeing === arrivals.length) continue;
      const parameter = this.addParameter(block);
      for (const { edge, locals } of arrivals) {
        const incoming = this.resolve(locals[local] ?? UNDEFINED);
        if (this.mayBeHole(incoming)) this.marks[parameter] = Mark.MayBeHole;
        edge.operands = appended(edge.operands, incoming);
      }
      this.write(local, parameter);
    }
  }
}
