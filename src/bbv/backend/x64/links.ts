/**
 * Joins new code to the jump or call that asked for it, and turns old code back into stubs.
 *
 * A branch that cannot be predicted is emitted as `jcc stub; jmp twin`. While that is still the last thing in its
 * function's chunk, the side that is taken first can overwrite the `jmp` and fall through, with the `jcc` turned round
 * if need be. So the code comes out in the order in which it first ran, without a pass to lay it out.
 */
import { BRANCH_SIZE, JUMP_SIZE, negated } from '../../../asm';
import { Types } from '../../../runtime/view';
import type { PatchPoint } from '../../bets';
import { Entry, Tier, type CompiledFunction, type EntryMaker, type Inputs, type Resumption } from '../../functions';
import { ExitKind, type Stub } from '../exit-table';
import type { BackendHooks } from '../hooks';
import type { CodeSpace, Emitter } from './code-space';
import { FLOAT_REGISTERS, GENERAL_REGISTERS } from './conventions';
import type { Exits } from './exits';
import type { Segments } from './segments';

function canFallThrough({ resumption, jumpEnd, condition, twin }: Stub): boolean {
  const { position, protectedEnd } = resumption.frame.root.chunk;
  if (condition === undefined) return position === jumpEnd && protectedEnd <= jumpEnd - JUMP_SIZE;
  return twin !== undefined && !twin.isCompiled && position === twin.jumpEnd && position === jumpEnd + JUMP_SIZE;
}

export class Links implements EntryMaker {
  /** Where the guest is to go on after the round. */
  destination = 0;
  /** The stub that started the round, and how its code was joined. */
  private stub: Stub | undefined = undefined;
  private fallsThrough = false;
  private readonly asm: Emitter;

  constructor(
    private readonly code: CodeSpace,
    private readonly segments: Segments,
    private readonly exits: Exits,
    private readonly hooks: BackendHooks,
  ) {
    this.asm = code.inline;
  }

  placeInputs(inputs: Inputs): void {
    let generals = 0;
    let floats = 0;
    for (const input of inputs) {
      if (input === undefined || input.constant) continue;
      input.register = input.types === Types.Float64 ? FLOAT_REGISTERS[floats++] : GENERAL_REGISTERS[generals++];
    }
  }

  newEntry(fn: CompiledFunction, inputs: Inputs | undefined): Entry {
    if (inputs !== undefined) this.placeInputs(inputs);
    const { code } = this;
    const { outlinedOwner } = code;
    if (fn.keeper !== undefined) {
      const entry = new Entry(fn, inputs, (code.patcher.position = code.takeLink(fn)));
      this.exits.emit(code.patcher, { kind: ExitKind.Link, entry });
      return entry;
    }
    code.outlineFor(undefined);
    const entry = new Entry(fn, inputs, code.outlined.position);
    this.exits.emitOutlined({ kind: ExitKind.Link, entry });
    code.outlineFor(outlinedOwner);
    return entry;
  }

  /** Starts a round's code at an entry point, and links the call that ends at `callEnd` to it. */
  openEntry(entry: Entry, callEnd: number | undefined): void {
    const { chunk, tier } = entry.fn;
    this.stub = undefined;
    // Hot code should not run into the end of its chunk in the middle of a loop.
    this.code.open(chunk, tier === Tier.Hot ? chunk.nextSize / 2 : undefined);
    entry.address = this.asm.position;
    entry.isCompiled = true;
    if (callEnd !== undefined) this.linkCall(callEnd, entry);
  }

  /** Starts a round's code in a function, for a stub or for a handler that nothing jumps to. */
  open(fn: CompiledFunction, stub: Stub | undefined): void {
    this.stub = stub;
    this.fallsThrough = stub !== undefined && canFallThrough(stub);
    if (!this.fallsThrough) return this.code.open(fn.chunk);
    const { jumpEnd, condition, twin } = stub as Stub;
    if (condition !== undefined && twin !== undefined) {
      twin.condition = negated(condition);
      twin.jumpEnd = jumpEnd;
      this.asm.patchBranch(jumpEnd - BRANCH_SIZE, twin.condition, twin.address);
    }
    this.hooks.onRetraction?.(fn, JUMP_SIZE);
    this.code.reopen(fn.chunk, fn.chunk.position - JUMP_SIZE);
  }

  /** Starts the first segment. The stub's jump is linked now, since a bet that breaks in this round may overwrite it. */
  connect(resumption: Resumption): void {
    this.destination = this.exits.startSegment(resumption, false);
    const { stub } = this;
    if (stub === undefined) return;
    if (!this.fallsThrough) this.asm.retarget(stub.jumpEnd, this.destination);
    stub.followers?.forEach((jumpEnd) => this.asm.retarget(jumpEnd, this.destination));
    stub.entrance = this.destination;
  }

  close(): void {
    this.segments.pad();
    this.code.close();
  }

  /** If the jump is all that the round has, the stub's own branch goes there instead. */
  jump(address: number): void {
    const { asm, segments, stub } = this;
    if (stub === undefined || !segments.isEmpty(stub.resumption)) return void asm.jump(address);
    const target = segments.start === asm.position ? address : this.code.outlineCounters(segments.start, address);
    const { condition, twin, jumpEnd } = stub;
    if (!this.fallsThrough) {
      asm.retarget(jumpEnd, target);
    } else if (condition !== undefined && twin !== undefined) {
      asm.patchBranch(jumpEnd - BRANCH_SIZE, condition, target);
      twin.condition = undefined;
      twin.jumpEnd = asm.jump(twin.address);
    } else {
      asm.jump(target);
    }
    stub.followers?.forEach((jumpEnd) => asm.retarget(jumpEnd, target));
    this.destination = stub.entrance = target;
  }

  linkCall(callEnd: number, { address }: Entry): void {
    this.asm.retarget(callEnd, address);
  }

  /** Leads the direct calls of a function that can be freed to another address. */
  moveEntry(entry: Entry, address: number): void {
    entry.address = address;
    this.exits.pruneCallers(entry);
    for (const callEnd of entry.callers) this.linkCall(callEnd, entry);
  }

  /** Makes every call of its present code ask for new code. */
  unlinkEntry(entry: Entry): void {
    const { patcher } = this.code;
    entry.isCompiled = false;
    if (entry.fn.keeper !== undefined) {
      return this.moveEntry(entry, entry.link);
    }
    patcher.position = entry.address;
    this.exits.emit(patcher, { kind: ExitKind.Link, entry });
  }

  patch(point: PatchPoint): void {
    // A call that the jump overwrites must never be led elsewhere, which would spoil the jump.
    for (let end = point.address + JUMP_SIZE; end < point.address + 2 * JUMP_SIZE; end++) this.exits.forgetCaller(end);
    this.code.outlineFor(point.owner);
    const stub = this.exits.newStub(point.resumption);
    stub.replaces = point;
    stub.jumpEnd = point.address + JUMP_SIZE;
    this.asm.patchJump(point.address, stub.address);
  }
}
