/**
 * A forward analysis of one function, to a fixed point: the set of types that each slot may hold at each place. Sets
 * are joined where paths meet and cut by tests, and a branch that no type can take is left out.
 */
import { NO_SLOT, NO_VALUE, Parameter } from '../../ir/ir';
import type { Block, Edge, Instruction, IrFunction, Operand } from '../../ir/ir';
import { Op, OPS } from '../../ir/ops';
import { Types } from '../../runtime/tags';
import { resultTypes, setOf, setOfConstant, TypeSet, typesOperand } from './abstract-ops';

/** A `TypeSet` for each slot, then one for each of the function's parameters, which outlive their slots. */
export type FlowState = Uint16Array;

/** The ways in which a call returns: each with its result, and with what its tests showed of its arguments. */
export type Summary = readonly { readonly result: TypeSet; readonly inputs: readonly TypeSet[] }[];

/** The summary of a library function for these arguments, or undefined if it is opaque. */
export type Summariser = (libraryFunction: number, inputs: readonly TypeSet[]) => Summary | undefined;

export class Flow {
  /** The state before each block's first instruction, and before each instruction that follows a call. */
  readonly states = new Map<Instruction, FlowState>();
  private readonly returns = new Map<Block, Summary[number]>();
  private readonly isPending: boolean[];
  private readonly parameters: readonly Operand[];

  /** `inputs` has the types of the callee, `this`, `new.target` and the arguments. Those past its end are `rest`. */
  constructor(
    private readonly ir: IrFunction,
    inputs: readonly TypeSet[],
    rest: TypeSet,
    private readonly summarise: Summariser,
  ) {
    this.parameters = ir.blocks[0].parameters;
    this.isPending = ir.blocks.map(() => false);
    const entry = new Uint16Array(ir.slotCount + this.parameters.length);
    this.parameters.forEach((parameter, index) => {
      this.assign(entry, parameter, (entry[ir.slotCount + index] = inputs[index] ?? rest));
    });
    this.join(ir.blocks[0], entry);
    // Blocks are in reverse postorder, so only a loop needs another sweep.
    while (this.isPending.includes(true)) {
      for (const block of ir.blocks) if (this.isPending[block.id]) this.visit(block);
    }
  }

  get summary(): Summary {
    return [...this.returns.values()];
  }

  private visit(block: Block): void {
    this.isPending[block.id] = false;
    const { instructions, handler } = block;
    const state = (this.states.get(instructions[0]) as FlowState).slice();
    if (handler !== undefined) this.follow(handler, state.slice(), [TypeSet.Any]);
    for (let index = 0; index < instructions.length - 1; index++) {
      const instruction = instructions[index];
      const isCall = instruction.op === Op.callLibrary;
      const result = isCall ? this.call(state, instruction, TypeSet.Any) : setOf(resultTypes(this.ir, instruction));
      if (result === TypeSet.Empty) return;
      this.assign(state, instruction.result, result);
      if (isCall || result === TypeSet.Any) this.states.set(instructions[index + 1], state.slice());
    }
    this.leave(block, state, instructions[instructions.length - 1]);
  }

  private leave(block: Block, state: FlowState, last: Instruction): void {
    if (last.op === Op.return) {
      const inputs = Array.from(state.subarray(this.ir.slotCount + Parameter.First));
      this.returns.set(block, { result: this.read(state, last.operands[0]), inputs });
    }
    block.edges.forEach((edge, index) => {
      const branched = state.slice();
      if (this.mayTake(branched, last, index === 0)) this.follow(edge, branched, []);
    });
  }

  /** Whether a block's last instruction can have this outcome. If so, the state learns what that shows. */
  private mayTake(state: FlowState, instruction: Instruction, taken: boolean): boolean {
    const { op, operands } = instruction;
    const excluded = taken ? TypeSet.False : TypeSet.True;
    if (op === Op.testLibrary) return this.call(state, instruction, ~excluded) !== TypeSet.Empty;
    if (op === Op.isTrue) return this.refine(state, operands[0], ~excluded);
    const tested =
      op === Op.isHole ? Types.Hole : op === Op.hasType ? typesOperand(this.ir, instruction, 1) : undefined;
    if (tested !== undefined) return this.refine(state, operands[0], taken ? setOf(tested) : ~setOf(tested));
    if (!taken) return true;
    if (op === Op.identical) {
      const common = this.read(state, operands[0]) & this.read(state, operands[1]);
      return operands.every((operand) => this.refine(state, operand, common));
    }
    if (OPS[op].form === 'attempt') this.assign(state, instruction.result, setOf(resultTypes(this.ir, instruction)));
    return true;
  }

  /** Gives the results, among those wanted, that a library call can have, and refines its arguments to match. */
  private call(state: FlowState, { immediate, operands }: Instruction, wanted: TypeSet): TypeSet {
    const inputs = operands.map((operand) => this.read(state, operand));
    const ways = this.summarise(immediate, inputs)?.filter(({ result }) => (result & wanted) !== 0);
    if (ways === undefined) return TypeSet.Any;
    operands.forEach((operand, index) => {
      const passed = ways.reduce<number>((union, way) => union | (way.inputs[index] ?? TypeSet.Any), TypeSet.Empty);
      this.refine(state, operand, passed);
    });
    return ways.reduce<number>((union, { result }) => union | result, TypeSet.Empty);
  }

  private follow({ target, operands }: Edge, state: FlowState, leading: readonly TypeSet[]): void {
    const passed = [...leading, ...operands.map((operand) => this.read(state, operand))];
    passed.forEach((set, index) => this.assign(state, target.parameters[index], set));
    this.join(target, state);
  }

  private join(block: Block, state: FlowState): void {
    const known = this.states.get(block.instructions[0]);
    if (known === undefined) {
      this.states.set(block.instructions[0], state);
      this.isPending[block.id] = true;
      return;
    }
    for (let index = 0; index < state.length; index++) {
      if ((state[index] & ~known[index]) !== 0) this.isPending[block.id] = true;
      known[index] |= state[index];
    }
  }

  private read(state: FlowState, operand: Operand): TypeSet {
    return operand < 0 ? setOfConstant(this.ir.constants[~operand]) : state[this.ir.slots[operand]];
  }

  private assign(state: FlowState, value: Operand, set: TypeSet): void {
    if (value !== NO_VALUE && this.ir.slots[value] !== NO_SLOT) state[this.ir.slots[value]] = set;
  }

  /** False if no type is left. */
  private refine(state: FlowState, operand: Operand, allowed: TypeSet): boolean {
    const left = this.read(state, operand) & allowed;
    if (operand >= 0) this.assign(state, operand, left);
    const parameter = this.parameters.indexOf(operand);
    if (parameter >= 0) state[this.ir.slotCount + parameter] = left;
    return left !== TypeSet.Empty;
  }
}
