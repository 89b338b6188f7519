/**
 * Allocates registers over the whole graph, by a linear scan that gives each value a second chance (Traub, Holloway and
 * Smith). A value that loses its register is split there: it is stored, once, and takes a register again at a later use.
 *
 * The scan follows the layout, so the busiest way into a block says where its values are, and the other ways pay for the
 * moves. A loop's header is met before its back edge. So if that edge has to load or store, the scan is run again with the
 * header holding in registers what the back edge did.
 */
import { Types } from '../../runtime/view';
import {
  FIRST_SLOT,
  Low,
  NO_ADDRESS,
  type Block,
  type Graph,
  type Move,
  type Node,
  type RegisterFile,
} from '../backend';
import { NOWHERE } from '../context';
import { Holdings } from './holdings';
import { Distance, Liveness } from './liveness';
import { forEachNode } from './structure';

/** Where the live values of a block are at its start, in the order of its `LiveIn`. */
interface Start {
  readonly registers: number[];
  readonly slots: number[];
}

const MAX_SCANS = 3;

class Scan {
  /** By the header: where its busiest back edge had its values. */
  readonly latches = new Map<Block, Start & { readonly frequency: number }>();
  hasCostlyBackEdge = false;
  private readonly starts: (Start | undefined)[];
  private readonly held: Holdings;
  private readonly next: Int32Array;
  /** By the node's id: the register that it last had, or that a call or a loop would like it in. */
  private readonly hints: Int8Array;
  /** Those in which the loop in hand starts its values. */
  private reserved = 0;
  private locked = 0;
  private moves: Move[] = [];

  constructor(
    private readonly graph: Graph,
    private readonly file: RegisterFile,
    private readonly liveness: Liveness,
    /** By the node's id: the phi that it goes on to be, if any. */
    private readonly heirs: readonly (Node | undefined)[],
    private readonly earlier: Scan['latches'] | undefined,
  ) {
    this.starts = graph.blocks.map(() => undefined);
    this.held = new Holdings(graph.nodeCount);
    this.next = liveness.next;
    this.hints = new Int8Array(graph.nodeCount).fill(NOWHERE);
    forEachNode(graph, (node) => {
      if (node.op === Low.Phi) node.place = NOWHERE;
      if (node.callee !== undefined)
        node.inputs.forEach(({ id }, position) => (this.hints[id] = file.argumentRegister(node, position)));
    });
  }

  run(): void {
    for (const block of this.graph.layout) {
      this.enter(block);
      for (const node of block.nodes) this.visit(node);
      this.visit(block.end);
      for (const successor of block.successors) this.leaveFor(block, successor);
    }
    this.graph.slotCount = this.held.slotCount;
  }

  private enter(block: Block): void {
    const { held, liveness } = this;
    const start = this.starts[block.position] as Start;
    held.clear();
    liveness.scan(block);
    liveness.liveIn[block.position].values.forEach((value, index) =>
      held.put(value, start.registers[index], start.slots[index]),
    );
    this.reserved = 0;
    for (const register of (block.loop && this.starts[block.loop.header.position]?.registers) ?? [])
      if (register !== NOWHERE) this.reserved |= 1 << register;
  }

  private visit(node: Node): void {
    const { held, next, file } = this;
    const { inputs, departure } = node;
    const { after } = this.liveness;
    const clobbered = file.clobbers(node);
    this.locked = 0;
    for (let index = 0; index < inputs.length; index++) next[inputs[index].id] = after.pop() as number;
    for (const { id } of departure?.values ?? []) next[id] = after.pop() as number;
    next[node.id] = after.pop() as number;
    if (node.callee === undefined && clobbered === 0) this.loadInputs(node);
    const hasValue = node.types !== Types.None || node.op === Low.Switch;
    const fixed = node.op === Low.Parameter ? node.detail : file.resultRegister(node);
    node.place = !hasValue ? NOWHERE : fixed !== NOWHERE ? fixed : this.chooseForResult(node);
    node.places = inputs.map((input) => held.placeOf(input));
    if (clobbered !== 0) this.clobber(node, clobbered);
    if (departure !== undefined) departure.places = departure.values.map((value) => held.placeOf(value));
    for (const input of inputs) this.releaseIfDead(input);
    for (const value of departure?.values ?? []) this.releaseIfDead(value);
    if (node.op === Low.Allocate || node.op === Low.Call || node.op === Low.CallHelper) node.roots = held.list();
    if (hasValue && next[node.id] !== Distance.Dead) held.putAt(node, node.place);
    node.moves = this.moves.length === 0 ? undefined : this.moves.splice(0);
  }

  private releaseIfDead(value: Node): void {
    if (value.constant === undefined && this.next[value.id] === Distance.Dead) this.held.release(value);
  }

  /** An address must be in registers. Any other input can be read from its slot, and is loaded only to be used again. */
  private loadInputs({ inputs, addressAt }: Node): void {
    const { held } = this;
    for (const input of inputs) if (held.registerOf(input) !== NOWHERE) this.locked |= 1 << held.registerOf(input);
    inputs.forEach((input, position) => {
      if (input.constant !== undefined || held.registerOf(input) !== NOWHERE) return;
      const isAddress = addressAt !== NO_ADDRESS && (position === addressAt || position === addressAt + 1);
      const nextUse = isAddress ? -1 : this.next[input.id];
      const register = nextUse >= Distance.Long ? NOWHERE : this.take(input, nextUse);
      if (register === NOWHERE) return;
      this.move(input, register);
      held.putAt(input, register);
      this.locked |= 1 << register;
    });
  }

  private chooseForResult(node: Node): number {
    const { held, file } = this;
    const wanted = this.wantedBy(node);
    let shared = NOWHERE;
    node.inputs.forEach((input, position) => {
      const register = held.registerOf(input);
      if (register === NOWHERE || this.next[input.id] !== Distance.Dead || !file.bankOf(node.types).includes(register))
        return;
      const isNeeded = node.departure?.values.includes(input) && !file.canRestore(node, position);
      if (!isNeeded && file.mayOverwrite(node, position) && (shared === NOWHERE || register === wanted))
        shared = register;
    });
    const isHeirsFree = this.heirs[node.id] !== undefined && wanted !== NOWHERE && held.isFree(wanted);
    return shared !== NOWHERE && !isHeirsFree ? shared : this.take(node, -1);
  }

  private wantedBy({ id, types }: Node): number {
    const place = this.heirs[id]?.place ?? NOWHERE;
    const wanted = place !== NOWHERE && place < FIRST_SLOT ? place : this.hints[id];
    return this.file.bankOf(types).includes(wanted) ? wanted : NOWHERE;
  }

  private findFree(value: Node, avoided: number): number {
    const wanted = this.wantedBy(value);
    const isFree = (register: number): boolean => this.held.isFree(register) && (avoided & (1 << register)) === 0;
    if (wanted !== NOWHERE && isFree(wanted)) return wanted;
    let found = NOWHERE;
    for (const register of this.file.bankOf(value.types)) {
      if (!isFree(register)) continue;
      if ((this.reserved & (1 << register)) === 0) return register;
      found = register;
    }
    return found;
  }

  /** A free register, or else that of the value which is needed last, if that is later than `nextUse`. */
  private take(value: Node, nextUse: number): number {
    const { held, next } = this;
    const free = this.findFree(value, this.locked);
    if (free !== NOWHERE) return free;
    let victim: Node | undefined;
    for (const register of this.file.bankOf(value.types)) {
      const owner = held.ownerOf(register);
      if (owner === undefined || (this.locked & (1 << register)) !== 0) continue;
      if (victim === undefined || next[owner.id] > next[victim.id]) victim = owner;
    }
    if (victim === undefined || next[victim.id] <= nextUse) return NOWHERE;
    const register = held.registerOf(victim);
    this.evict(victim);
    return register;
  }

  private evict(value: Node): void {
    const { held } = this;
    if (held.slotOf(value) === NOWHERE) {
      const place = FIRST_SLOT + held.freeSlotFor(value);
      this.move(value, place);
      held.putAt(value, place);
    }
    this.hints[value.id] = held.registerOf(value);
    held.releaseRegister(value);
  }

  /** Saves what lives on from the registers that a node overwrites. Its inputs are still there as it starts. */
  private clobber({ departure }: Node, clobbered: number): void {
    const { held } = this;
    for (let register = 0; register < FIRST_SLOT; register++) {
      const value = held.ownerOf(register);
      if (value === undefined || (clobbered & (1 << register)) === 0) continue;
      if (this.next[value.id] === Distance.Dead && !departure?.values.includes(value)) continue;
      const free = this.next[value.id] < Distance.Long ? this.findFree(value, clobbered) : NOWHERE;
      if (free === NOWHERE) {
        this.evict(value);
      } else {
        this.move(value, free);
        held.releaseRegister(value);
        held.putAt(value, free);
      }
    }
  }

  private move(value: Node, to: number, types = value.types): void {
    this.moves.push({ value, from: this.held.placeOf(value), to, types });
  }

  private leaveFor(block: Block, target: Block): void {
    const { held } = this;
    const { values } = this.liveness.liveIn[target.position];
    const edge = target.predecessors.indexOf(block);
    const sources = values.map((value) =>
      value.op === Low.Phi && value.block === target ? value.inputs[edge] : value,
    );
    const here = {
      registers: sources.map((each) => held.registerOf(each)),
      slots: sources.map((each) => held.slotOf(each)),
    };
    if (target.predecessors.length === 1 && target.phis.length === 0) return void (this.starts[target.position] = here);
    const { registers, slots } = (this.starts[target.position] ??= this.chooseStart(target, sources, here));
    values.forEach(({ types }, index) => {
      const [source, register, slot] = [sources[index], registers[index], slots[index]];
      if (register !== NOWHERE && register !== here.registers[index]) this.move(source, register, types);
      if (slot !== NOWHERE && slot !== here.slots[index]) this.move(source, FIRST_SLOT + slot, types);
    });
    block.end.moves = this.moves.splice(0);
    if (target.position > block.position || block.frequency <= (this.latches.get(target)?.frequency ?? 0)) return;
    this.latches.set(target, { ...here, frequency: block.frequency });
    const isCommon = block.frequency > target.frequency / 4;
    this.hasCostlyBackEdge ||=
      isCommon && block.end.moves.some(({ from, to }) => from >= FIRST_SLOT || to >= FIRST_SLOT);
  }

  /** Each value stays where it is, if it can. A loop that has been scanned before has its back edge's choice instead. */
  private chooseStart(target: Block, sources: readonly Node[], here: Start): Start {
    const { held, file } = this;
    const { values, distances } = this.liveness.liveIn[target.position];
    const latch = this.earlier?.get(target);
    const start = { registers: values.map(() => NOWHERE), slots: values.map(() => NOWHERE) };
    const isPhi = (index: number): boolean => sources[index] !== values[index];
    const wantsRegister = (index: number): boolean => {
      if (latch !== undefined && !(isPhi(index) && distances[index] < Distance.Long && latch.slots[index] === NOWHERE))
        return latch.registers[index] !== NOWHERE;
      return here.registers[index] !== NOWHERE || (isPhi(index) && distances[index] < Distance.Long);
    };
    const order = values.map((_, index) => index).sort((a, b) => Number(isPhi(a)) - Number(isPhi(b)) || a - b);
    for (const index of order) {
      const [register, slot] = [here.registers[index], here.slots[index]];
      if (wantsRegister(index) && !start.registers.includes(register)) start.registers[index] = register;
      if ((!isPhi(index) || !wantsRegister(index)) && !start.slots.includes(slot)) start.slots[index] = slot;
    }
    for (const index of order.sort((a, b) => distances[a] - distances[b] || a - b)) {
      const value = values[index];
      if (wantsRegister(index) && start.registers[index] === NOWHERE) {
        const free = file.bankOf(value.types).filter((register) => !start.registers.includes(register));
        start.registers[index] = free.includes(this.wantedBy(value)) ? this.wantedBy(value) : (free[0] ?? NOWHERE);
      }
      const isSpilt = !isPhi(index) && latch !== undefined && latch.slots[index] !== NOWHERE;
      if (start.slots[index] === NOWHERE && (start.registers[index] === NOWHERE || isSpilt))
        start.slots[index] = held.slotOutside(start.slots, value);
      if (isPhi(index))
        value.place = start.registers[index] === NOWHERE ? FIRST_SLOT + start.slots[index] : start.registers[index];
      if (start.registers[index] !== NOWHERE && target.isHeader) this.hints[value.id] = start.registers[index];
    }
    return start;
  }
}

/** A value should be made where its phi is, and so should the one that it is made from in place. */
function findHeirs(graph: Graph): (Node | undefined)[] {
  const heirs = new Array<Node | undefined>(graph.nodeCount).fill(undefined);
  const bequeath = (value: Node, phi: Node): void => {
    if (
      heirs[value.id] !== undefined ||
      value === phi ||
      value.constant !== undefined ||
      value.block?.loop !== phi.block!.loop
    )
      return;
    heirs[value.id] = phi;
    if (value.op === Low.Phi && !value.block!.isHeader) value.inputs.forEach((input) => bequeath(input, phi));
    else if (value.op === Low.Int && value.inputs[0].op !== Low.Phi) bequeath(value.inputs[0], phi);
  };
  for (const { phis } of graph.blocks) for (const phi of phis) for (const input of phi.inputs) bequeath(input, phi);
  return heirs;
}

export function allocateRegisters(graph: Graph, file: RegisterFile): void {
  const liveness = new Liveness(graph);
  const heirs = findHeirs(graph);
  let scan: Scan | undefined;
  for (let count = 0; count < MAX_SCANS && scan?.hasCostlyBackEdge !== false; count++) {
    scan = new Scan(graph, file, liveness, heirs, scan?.latches);
    scan.run();
  }
}
