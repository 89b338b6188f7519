/**
 * A forward analysis of one function, to a fixed point: an estimate for each slot at each place. Estimates are joined
 * where paths meet and cut by tests, and a branch that no value can take is left out.
 */
import { NO_SLOT, NO_VALUE, Parameter } from '../../ir/ir';
import type { Block, Edge, Instruction, IrFunction, Operand } from '../../ir/ir';
import { Effect, hasEffect, Op, OPS } from '../../ir/ops';
import { Types } from '../../runtime/view';
import type { AbstractOps } from './abstract-ops';
import { Estimate, estimateOf, join, joinInto, restrict } from './estimates';

/** An estimate for each slot, then one for each of the function's parameters, which outlive their slots. */
type FlowState = Int32Array;

/** One way in which a call returns: the estimate of its result, then what its tests showed of each argument. */
export type Way = Int32Array;

export type Summariser = (call: Instruction, inputs: readonly Estimate[]) => readonly Way[];

/** These throw unless their first operand is a function. */
const CALLS_OF_VALUES = [Op.call, Op.callWithList, Op.callForwarding];

export class Flow {
  /** The state before each block's first instruction, and before each instruction that follows a call. */
  readonly states = new Map<Instruction, FlowState>();
  readonly returns = new Map<Block, Way>();
  private readonly isPending: boolean[];
  private readonly parameters: readonly Operand[];

  /** `inputs` are for the callee, `this`, `new.target` and the arguments. Those past its end are `rest`. */
  constructor(
    private readonly ir: IrFunction,
    inputs: readonly Estimate[],
    rest: Estimate,
    private readonly ops: AbstractOps,
    private readonly summarise: Summariser,
  ) {
    this.parameters = ir.blocks[0].parameters;
    this.isPending = ir.blocks.map(() => false);
    const entry = new Int32Array(ir.slotCount + this.parameters.length);
    this.parameters.forEach((parameter, index) => {
      this.assign(entry, parameter, (entry[ir.slotCount + index] = inputs[index] ?? rest));
    });
    this.enter(ir.blocks[0], entry);
    // Blocks are in reverse postorder, so only a loop needs another sweep.
    while (this.isPending.includes(true)) {
      for (const block of ir.blocks) if (this.isPending[block.id]) this.visit(block);
    }
  }

  private visit(block: Block): void {
    this.isPending[block.id] = false;
    const { instructions, handler } = block;
    const state = (this.states.get(instructions[0]) as FlowState).slice();
    if (handler !== undefined) this.follow(handler, state.slice(), [Estimate.Any]);
    for (let index = 0; index < instructions.length - 1; index++) {
      const instruction = instructions[index];
      const result = this.evaluate(state, instruction);
      if (result === Estimate.Empty) return;
      this.assign(state, instruction.result, result);
      if (hasEffect(instruction.op, Effect.Calls)) this.states.set(instructions[index + 1], state.slice());
    }
    this.leave(block, state, instructions[instructions.length - 1]);
  }

  private evaluate(state: FlowState, instruction: Instruction): Estimate {
    const { op, operands } = instruction;
    if (op === Op.callLibrary) return this.call(state, instruction, Estimate.Any);
    if (CALLS_OF_VALUES.includes(op) && !this.refine(state, operands[0], estimateOf(Types.Object)))
      return Estimate.Empty;
    return this.ops.result(this.ir, instruction, this.readAll(state, operands));
  }

  private leave(block: Block, state: FlowState, last: Instruction): void {
    if (last.op === Op.return) {
      const inputs = state.subarray(this.ir.slotCount + Parameter.First);
      this.returns.set(block, Int32Array.of(this.read(state, last.operands[0]), ...inputs));
    }
    block.edges.forEach((edge, index) => {
      const branched = state.slice();
      if (last.op === Op.jump || this.mayTake(branched, last, index === 0)) this.follow(edge, branched, []);
    });
  }

  /** Whether a block's last instruction can have this outcome. If so, the state learns what that shows. */
  private mayTake(state: FlowState, instruction: Instruction, taken: boolean): boolean {
    const { op, operands } = instruction;
    if (op === Op.testLibrary)
      return this.call(state, instruction, taken ? ~Estimate.False : ~Estimate.True) !== Estimate.Empty;
    const inputs = this.readAll(state, operands);
    const required = this.ops.requirement(instruction, inputs, taken);
    if (!required?.every((allowed, index) => this.refine(state, operands[index], allowed))) return false;
    if (taken && OPS[op].form === 'attempt')
      this.assign(state, instruction.result, this.ops.result(this.ir, instruction, inputs));
    return true;
  }

  /** Gives the results, among those wanted, that a library call can have, and refines its arguments to match. */
  private call(state: FlowState, instruction: Instruction, wanted: Estimate): Estimate {
    const { operands } = instruction;
    const ways = this.summarise(instruction, this.readAll(state, operands)).filter(
      (way) => restrict(way[0], wanted) !== Estimate.Empty,
    );
    const joinAt = (position: number): Estimate =>
      ways.reduce<Estimate>((joined, way) => join(joined, way[position] ?? Estimate.Any), Estimate.Empty);
    return operands.every((operand, index) => this.refine(state, operand, joinAt(1 + index)))
      ? joinAt(0)
      : Estimate.Empty;
  }

  private follow({ target, operands }: Edge, state: FlowState, leading: readonly Estimate[]): void {
    const passed = [...leading, ...this.readAll(state, operands)];
    passed.forEach((estimate, index) => this.assign(state, target.parameters[index], estimate));
    this.enter(target, state);
  }

  private enter(block: Block, state: FlowState): void {
    const known = this.states.get(block.instructions[0]);
    if (known === undefined) this.states.set(block.instructions[0], state);
    if (known === undefined || joinInto(known, state)) this.isPending[block.id] = true;
  }

  private read(state: FlowState, operand: Operand): Estimate {
    return operand < 0 ? this.ops.constants.estimate(this.ir.constants[~operand]) : state[this.ir.slots[operand]];
  }

  private readAll(state: FlowState, operands: readonly Operand[]): Estimate[] {
    return operands.map((operand) => this.read(state, operand));
  }

  private assign(state: FlowState, value: Operand, estimate: Estimate): void {
    if (value !== NO_VALUE && this.ir.slots[value] !== NO_SLOT) state[this.ir.slots[value]] = estimate;
  }

  /** False if nothing is left. */
  private refine(state: FlowState, operand: Operand, allowed: Estimate): boolean {
    const left = restrict(this.read(state, operand), allowed);
    if (operand >= 0) this.assign(state, operand, left);
    const parameter = this.parameters.indexOf(operand);
    if (parameter >= 0) state[this.ir.slotCount + parameter] = left;
    return left !== Estimate.Empty;
  }
}
