/** Emits a graph whose blocks have been laid out and whose registers have been allocated. */
import { Alu, at, Condition, indexed, JUMP_SIZE, negated, Reg } from '../../../../asm';
import { CODE_SIZE, registerHolding, slotHolding, type FrameMap, type Types } from '../../../../runtime/view';
import { VALUE_SIZE } from '../../../context';
import type { InlineFrame } from '../../../functions';
import { COUNTED_EVENTS } from '../../../tables';
import { ExitKind } from '../../exit-table';
import type { Block, Graph } from '../../graph';
import { Ask, FIRST_SLOT, Low, type Callee, type Move, type Node, type Question } from '../../nodes';
import { stackArgumentsOf, targetOf } from '../call-sequences';
import type { Emitter } from '../code-space';
import { Generic, HEAP, SCRATCH } from '../conventions';
import { frameFlagsOf, holdingOfTypes, NOTHING } from '../frame-maps';
import { bump } from '../memory';
import { WayOut } from './departures';
import { Instructions } from './instructions';
import { movedAs, Places, valueAt, type GraphTools } from './places';
import { Questions } from './questions';

const LOOP_ALIGNMENT = 64;
const TABLE_ENTRY_SHIFT = 2;
const TABLE_ENTRY_SIZE = 1 << TABLE_ENTRY_SHIFT;
const UNPLACED = -1;

/** Who is told of the ways out of the code that is emitted. */
export interface DepartureKeeper {
  /** Gives the address of the code for a way that has been taken, or for an exception. */
  serve(way: WayOut): number;
  makeLanding(way: WayOut): number;
  /** A jump may be written at this return address. */
  addCall(callEnd: number, way: WayOut): void;
}

export class GraphEmitter {
  /** With room for the arguments of its calls. */
  readonly frameSlots: number;
  private readonly asm: Emitter;
  private readonly places: Places;
  private readonly questions: Questions;
  private readonly instructions: Instructions;
  /** By the block's id. */
  private readonly addresses: Int32Array;
  private readonly jumps: { readonly end: number; readonly target: Block }[] = [];

  constructor(
    private readonly tools: GraphTools,
    private readonly graph: Graph,
    private readonly frame: InlineFrame,
    private readonly keeper: DepartureKeeper,
  ) {
    this.asm = tools.code.inline;
    this.places = new Places(tools.code);
    this.questions = new Questions(tools, this.places);
    this.instructions = new Instructions(tools, this.places, this.questions);
    this.addresses = new Int32Array(graph.blockCount).fill(UNPLACED);
    let outgoing = 0;
    for (const { nodes } of graph.layout) {
      for (const { op, callee, inputs } of nodes) {
        if (op === Low.Call) outgoing = Math.max(outgoing, stackArgumentsOf(callee as Callee, inputs.length));
        else if (op === Low.ChosenArgument) outgoing = Math.max(outgoing, inputs.length - 1);
      }
    }
    this.frameSlots = (graph.slotCount + outgoing + 1) & -2;
  }

  /** Code that is entered at a loop takes over the hot code's frame. Gives its address. */
  emit(isEntryPoint: boolean): number {
    const { asm, tools } = this;
    const start = asm.position;
    if (isEntryPoint) tools.frames.emitPrologue(this.frameSlots, 0, false);
    else this.restoreStack();
    const blocks = this.graph.layout.filter((block, index) => index === 0 || skip(block) === block);
    const aligned = new Set<Block['loop']>();
    blocks.forEach((block, index) => {
      const { loop } = block;
      tools.segments.pad();
      if (loop?.isInnermost && !aligned.has(loop) && loop.header.frequency > 4 * loop.preheader.frequency) {
        aligned.add(loop);
        tools.code.align(LOOP_ALIGNMENT);
      }
      this.emitBlock(block, blocks[index + 1]);
    });
    tools.segments.pad();
    for (const { end, target } of this.jumps) asm.retarget(end, this.addresses[target.id]);
    return start;
  }

  private emitBlock(block: Block, next: Block | undefined): void {
    const { onOptimisedCode } = this.tools.hooks;
    this.addresses[block.id] = this.asm.position;
    onOptimisedCode?.(block);
    for (const node of block.nodes) {
      onOptimisedCode?.(node);
      for (const move of node.moves ?? []) this.move([move]);
      this.emitNode(node);
    }
    const { end } = block;
    onOptimisedCode?.(end);
    if (end.op === Low.Jump) this.move(end.moves ?? []);
    else for (const move of end.moves ?? []) this.move([move]);
    this.emitEnd(block, next);
  }

  private move(moves: readonly Move[]): void {
    const { transfer } = this.tools;
    for (const { value, from, to, types } of moves) {
      const taken = types === value.types ? movedAs(value) : types;
      if (to < FIRST_SLOT) transfer.toRegister(valueAt(value, from), to, taken);
      else transfer.toSlot(valueAt(value, from), to - FIRST_SLOT, taken);
    }
    transfer.run();
  }

  private emitNode(node: Node): void {
    const { code, exits, safePoints, segments } = this.tools;
    switch (node.op) {
      case Low.Parameter:
        return;
      case Low.Allocate:
        return exits.recordFrameMap(bump(code, node.place, node.detail), this.frameMapOf(node));
      case Low.Guard:
        return node.test!.ask === Ask.IsMinusZero
          ? this.guardSign(node)
          : this.departUnless(this.questions.ask(node), node);
      case Low.Count:
        return code.countEvent(COUNTED_EVENTS[node.detail]);
      case Low.SafePoint:
        segments.pad();
        return safePoints.add(this.asm.position);
      case Low.Call:
      case Low.CallHelper:
      case Low.CallMathematics:
        return this.call(node);
      default:
        this.instructions.emit(node);
        if (node.departure !== undefined) this.departUnless(Condition.NoOverflow, node);
    }
  }

  private emitEnd(block: Block, next: Block | undefined): void {
    const { asm, tools, places } = this;
    const { end } = block;
    const [first, second] = block.successors.map(skip);
    if (end.op === Low.Jump) {
      this.jump(first, next);
    } else if (end.op === Low.Branch) {
      const holds = this.questions.ask(end);
      const isTurned =
        first === next || (second !== next && block.successors[1].frequency > block.successors[0].frequency);
      const jumpEnd = tools.code.branch((end.test as Question).reason, isTurned ? negated(holds) : holds, 0);
      this.jumps.push({ end: jumpEnd, target: isTurned ? second : first });
      this.jump(isTurned ? first : second, next);
    } else if (end.op === Low.Switch) {
      this.emitSwitch(block);
    } else if (end.op === Low.Return) {
      tools.registers.boxInto(Generic.Result, places.value(end, 0));
      tools.frames.emitEpilogue();
    } else if (end.op === Low.Throw) {
      this.call(end);
    } else {
      const way = this.newWayOut(end);
      way.jumpEnd = asm.jump(way.address);
    }
  }

  private jump(target: Block, next: Block | undefined): void {
    if (target !== next) this.jumps.push({ end: this.asm.jump(0), target });
  }

  /** An entry counts from its own end, as a jump does. */
  private emitSwitch({ end, cases, successors }: Block): void {
    const { asm } = this;
    const { outlined } = this.tools.code;
    outlined.reserve(TABLE_ENTRY_SIZE * cases!.length);
    const start = outlined.position;
    for (const index of cases as number[]) {
      outlined.word(0);
      this.jumps.push({ end: outlined.position, target: skip(successors[index]) });
    }
    this.tools.hooks.onData?.(start, outlined.position, `a jump table of ${cases!.length} cases`);
    // The allocation gives a switch a register of its own.
    const index = this.places.wordIn(end, 0);
    asm.lea64(SCRATCH, indexed(HEAP, index, TABLE_ENTRY_SHIFT, start + TABLE_ENTRY_SIZE - CODE_SIZE));
    asm.movsx32(end.place, at(SCRATCH, -TABLE_ENTRY_SIZE));
    asm.alu64(Alu.Add, SCRATCH, end.place);
    asm.jumpIndirect(SCRATCH);
  }

  /** The caller is to say where the jump to it ends. */
  private newWayOut(node: Node): { readonly address: number; jumpEnd: number } {
    const { asm, keeper } = this;
    const way = new WayOut(node);
    const exit = { address: 0, jumpEnd: 0 };
    exit.address = this.tools.exits.emitOutlined({ kind: ExitKind.Errand, run: linking(asm, keeper, way, exit) });
    return exit;
  }

  private departUnless(holds: Condition, node: Node): void {
    const way = this.newWayOut(node);
    way.jumpEnd = this.tools.code.branch((node.test as Question).reason, negated(holds), way.address);
  }

  /** A product is seldom zero, so the signs are looked at out of line. */
  private guardSign(node: Node): void {
    const { asm, places } = this;
    const { code } = this.tools;
    if (node.inputs.some((input) => input.constant !== undefined))
      return this.departUnless(this.questions.ask(node), node);
    const way = this.newWayOut(node);
    const product = places.wordIn(node, 0);
    asm.test32(product, product);
    const end = code.branch('minusZeroCheck', Condition.Equal, code.outlined.position);
    code.outlined.mov32(SCRATCH, places.word(node, 1));
    code.outlined.alu32(Alu.Or, SCRATCH, places.word(node, 2));
    code.branch('minusZeroCheck', Condition.NoSign, end, code.outlined);
    way.jumpEnd = code.outlined.jump(way.address);
  }

  private call(node: Node): void {
    const { asm, keeper } = this;
    const { code, exits, segments, sequences } = this.tools;
    const callee = node.callee as Callee;
    segments.pad();
    sequences.emit(
      callee,
      node.inputs.map((_, position) => this.places.value(node, position)),
    );
    if (callee.kind === 'thrower') return exits.recordCall(callee.place);
    if (callee.kind === 'helper') {
      if (node.op === Low.CallHelper) exits.recordFrameMap(asm.position, this.frameMapOf(node));
      return sequences.widenResult(callee.name);
    }
    const way = new WayOut(node);
    const frameMap = this.frameMapOf(node, stackArgumentsOf(callee, node.inputs.length));
    exits.recordCall(way.destination.resumption, targetOf(callee), { frameMap, makeLanding: landing(keeper, way) });
    keeper.addCall(asm.position, way);
    code.chunk.protectedEnd = asm.position + JUMP_SIZE;
    if (callee.kind === 'many') this.restoreStack();
  }

  private restoreStack(): void {
    this.asm.lea64(Reg.rsp, at(Reg.rbp, -VALUE_SIZE * this.frameSlots));
  }

  /** Any int32 may be an address. The collection may come as a call returns, with its result in its register. */
  private frameMapOf({ op, roots = [], types }: Node, stackArguments = 0): FrameMap {
    const map = [frameFlagsOf(this.frame), this.frameSlots - stackArguments];
    const add = (place: number, held: Types, mayBeAddress: boolean): void => {
      const holding = holdingOfTypes(held, mayBeAddress);
      if (holding === NOTHING) return;
      map.push(place < FIRST_SLOT ? registerHolding(place, holding) : slotHolding(place - FIRST_SLOT, holding));
    };
    for (let index = 0; index < roots.length; index += 2) add(roots[index], roots[index + 1], true);
    if (op !== Low.Allocate) add(Generic.Result, types, false);
    return map;
  }
}

/** These two are made here, so that they keep no graph alive. */
function linking(asm: Emitter, keeper: DepartureKeeper, way: WayOut, exit: { jumpEnd: number }): () => number {
  return () => {
    const address = keeper.serve(way);
    asm.retarget(exit.jumpEnd, address);
    return address;
  };
}

function landing(keeper: DepartureKeeper, way: WayOut): () => number {
  return () => keeper.makeLanding(way);
}

/** The block that is really jumped to, past any that do nothing. A loop has a safe point, or else some work. */
function skip(block: Block): Block {
  const { nodes, end, successors, isHeader } = block;
  const isEmpty = nodes.length === 0 && end.op === Low.Jump && !end.moves?.length && !isHeader;
  return isEmpty ? skip(successors[0]) : block;
}
