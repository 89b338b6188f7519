/**
 * Checks what the versioner relies on. Besides the shape of each block, it runs the slots forwards: every operand must
 * be in its slot, and every edge to a block must leave the same values there. That also proves that definitions dominate.
 */
import {
  NO_SLOT,
  NO_VALUE,
  Parameter,
  type Block,
  type Edge,
  type Instruction,
  type IrFunction,
  type Operand,
  type Slot,
} from './ir';
import { OPS, VARIADIC, type OpForm } from './ops';

const EDGE_COUNTS: Partial<Record<OpForm, number>> = { exit: 0, jump: 1, test: 2, attempt: 2 };

/** The value in each occupied slot. */
type Slots = Map<Slot, number>;

class Verifier {
  private readonly entries = new Map<Block, Slots>();
  private readonly defined = new Set<number>();
  private block: Block;

  constructor(private readonly ir: IrFunction) {
    this.block = ir.blocks[0];
  }

  run(): void {
    const { blocks } = this.ir;
    this.check(this.block.parameters.length >= Parameter.First, 'the entry lacks its parameters');
    blocks.forEach((block, id) => this.check(block.id === id, 'a block has the wrong id'));
    const predecessors = blocks.map((): number[] => []);
    for (const { id, edges, handler } of blocks)
      for (const edge of [...edges, handler]) if (edge) predecessors[edge.target.id].push(id);
    this.check(predecessors[0].length === 0, 'an edge leads to the entry');
    this.entries.set(this.block, new Map());
    for (const block of blocks) {
      this.block = block;
      const sources = predecessors[block.id];
      this.check(block.isJoin || sources.length <= 1, 'a join is not marked');
      this.check(block.isLoopHeader === sources.some((id) => id >= block.id), 'a loop header is marked wrongly');
      this.check(this.entries.has(block), 'no earlier block leads here');
      this.visitBlock(new Map(this.entries.get(block)));
    }
  }

  private check(condition: boolean, problem: string): void {
    if (!condition) throw new Error(`Invalid IR in b${this.block.id}: ${problem}`);
  }

  private use(slots: Slots, operands: readonly Operand[]): void {
    for (const operand of operands) {
      if (operand < 0) this.check(~operand < this.ir.constants.length, 'a constant is missing');
      else this.check(slots.get(this.ir.slots[operand]) === operand, `v${operand} is not in its slot`);
    }
  }

  private define(slots: Slots, value: number): void {
    this.check(!this.defined.has(value), `v${value} is defined twice`);
    this.defined.add(value);
    const slot = this.ir.slots[value];
    if (slot === NO_SLOT) return;
    this.check(slot < this.ir.slotCount && !slots.has(slot), `v${value} has no free slot`);
    slots.set(slot, value);
  }

  private checkForm({ op, operands, result }: Instruction, isLast: boolean): void {
    const { name, form, operandCount } = OPS[op];
    this.check(
      operandCount === VARIADIC || operandCount === operands.length,
      `${name} has ${operands.length} operands`,
    );
    this.check((result !== NO_VALUE) === (form === 'value' || form === 'attempt'), `${name} has the wrong result`);
    this.check(EDGE_COUNTS[form] === (isLast ? this.block.edges.length : undefined), `${name} is out of place`);
  }

  private visitBlock(slots: Slots): void {
    const { parameters, instructions, edges, handler } = this.block;
    for (const parameter of parameters) this.define(slots, parameter);
    this.check(instructions.length > 0, 'it is empty');
    for (const instruction of instructions) {
      const isLast = instruction === instructions.at(-1);
      this.checkForm(instruction, isLast);
      this.use(slots, instruction.operands);
      if (handler !== undefined && (isLast || instruction === instructions[0])) {
        const unneeded = [...slots.keys()].filter((slot) => !handler.target.live.includes(slot));
        this.follow(new Map(slots), { ...handler, dead: unneeded }, 1);
      }
      if (isLast) break;
      if (instruction.result !== NO_VALUE) this.define(slots, instruction.result);
      for (const slot of instruction.dead) this.check(slots.delete(slot), `slot ${slot} dies twice`);
    }
    const { result } = instructions.at(-1)!;
    edges.forEach((edge, index) => {
      const leaving = new Map(slots);
      if (index === 0 && result !== NO_VALUE) this.define(leaving, result);
      this.follow(leaving, edge, 0);
    });
  }

  private follow(slots: Slots, { target, operands, dead }: Edge, implicitCount: number): void {
    this.check(this.ir.blocks[target.id] === target, 'an edge leaves the function');
    this.check(
      operands.length + implicitCount === target.parameters.length,
      `the edge to b${target.id} has the wrong arity`,
    );
    this.use(slots, operands);
    for (const slot of dead) slots.delete(slot);
    const expected = this.entries.get(target) ?? slots;
    this.entries.set(target, expected);
    const agrees = expected.size === slots.size && [...slots].every(([slot, value]) => expected.get(slot) === value);
    this.check(agrees, `the edges to b${target.id} disagree on what is live`);
  }
}

/** Throws if the IR is malformed. */
export function verifyFunction(ir: IrFunction): void {
  new Verifier(ir).run();
}
