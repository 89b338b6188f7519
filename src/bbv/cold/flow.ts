/** How cold code is entered, goes from block to block, and hands its frame to the versioner. */
import { Alu, at, Condition, JUMP_SIZE, Reg } from '../../asm';
import { NO_SLOT, Parameter, type Block, type Edge } from '../../ir/ir';
import { Tag } from '../../runtime/tags';
import { FIRST_ARGUMENT, Generic, RECEIVER_REGISTERS, SCRATCH, slotAddress } from '../backend/x64/conventions';
import { Expect, type Compiler } from '../compiler';
import { Tier } from '../functions/compiled-function';
import type { Outcome } from '../functions/inline-frame';
import { countRun, leaveTier } from '../functions/tiers';
import type { Reason } from '../tables/reasons';
import { argumentCountAddress, box, describeFrame, emitColdPrologue, passOperands, restoreStackPointer } from './frame';

/** Cold code has only the generic entry point. */
export function startColdFunction(compiler: Compiler): void {
  const { asm, code } = compiler;
  const { fn } = compiler.frame;
  const { blocks, slots, readsArguments } = fn.ir;
  const { parameters } = blocks[0];
  emitColdPrologue(compiler);
  for (let index = 0; index < parameters.length; index++) {
    const slot = slots[parameters[index]];
    if (slot === NO_SLOT) continue;
    if (index === Parameter.Callee) box(compiler, Generic.Callee, Tag.Object);
    if (index >= Parameter.First) {
      asm.mov64(SCRATCH, code.tagBits(Tag.Undefined));
      asm.aluImm32(Alu.Cmp, Generic.Count, index - Parameter.First);
      asm.cmov64(Condition.Above, SCRATCH, at(Reg.rbp, FIRST_ARGUMENT + 8 * (index - Parameter.First)));
    }
    asm.store64(slotAddress(slot), RECEIVER_REGISTERS[index] ?? SCRATCH);
  }
  if (readsArguments) {
    box(compiler, Generic.Count, Tag.Int32);
    asm.store64(argumentCountAddress(fn), Generic.Count);
  }
  countRun(compiler, fn);
  compiler.log?.startVersion(undefined);
  enterColdBlock(compiler, blocks[0]);
}

function enterColdBlock(compiler: Compiler, block: Block): void {
  const { frame, log, options } = compiler;
  const { fn } = frame;
  compiler.block = block;
  compiler.index = 0;
  compiler.isCold = true;
  if (fn.tier !== Tier.Cold) return warmUp(compiler, block.instructions[0], true, 0);
  if (!block.isJoin) return notePassing(compiler, block);
  const point = frame.pointAt(block.instructions[0]);
  if (point.count > 0) {
    log?.noteJump(point.versions[0].context);
    return compiler.linker.finishWithJump(point.versions[0].address);
  }
  const resumption = compiler.here(warmUp);
  point.versions = [{ context: resumption.context, address: compiler.startSegment(resumption), isSettled: true }];
  point.count = 1;
  if (options.counting) fn.blocks.push(point);
  log?.startVersion(point, resumption.context);
  if (compiler.listing.wantsNotes) compiler.listing.note(`block ${block.id}, cold`);
  if (!block.isLoopHeader) return;
  compiler.safePoints.add(point.versions[0].address);
  const stub = compiler.newStub(compiler.here(warmUp));
  stub.jumpEnd = compiler.code.outlined.jump(stub.address);
  countRun(compiler, fn, stub.jumpEnd - JUMP_SIZE);
}

/** A block with one way in needs no version, but those who watch the compiler count it as having one. */
function notePassing({ listing, log, options, frame }: Compiler, block: Block): void {
  if (listing.wantsNotes) listing.note(`block ${block.id}, cold`);
  if (!options.counting && log === undefined) return;
  const point = frame.pointAt(block.instructions[0]);
  if (point.count++ === 0 && options.counting) frame.fn.blocks.push(point);
  log?.startVersion(point);
}

/** The second stop lets the versioner see the frame's values. */
const warmUp: Outcome = (compiler) => {
  compiler.context = compiler.registers.context = describeFrame(compiler.frame.fn, compiler.block);
  compiler.stopAt(compiler.here(leaveTier, true, Tier.Cold));
};

export const takeColdEdge: Outcome = (compiler, _instruction, taken) => {
  const edge = compiler.block.edges[taken ? 0 : 1];
  if (edge.operands.length > 0) passOperands(compiler, edge, 0);
  enterColdBlock(compiler, edge.target);
};

/** Takes the first edge when the condition holds. */
export function branchColdly(compiler: Compiler, reason: Reason, condition: Condition): void {
  compiler.branch(reason, condition, Expect.Neither, takeColdEdge);
}

/** The outcome of every call in cold code. It is needed only if the call throws. */
export const landColdly: Outcome = (compiler) => {
  const handler = compiler.block.handler as Edge;
  const slot = compiler.frame.fn.ir.slots[handler.target.parameters[0]];
  restoreStackPointer(compiler);
  passOperands(compiler, handler, 1);
  if (slot !== NO_SLOT) compiler.asm.store64(slotAddress(slot), Generic.Result);
  enterColdBlock(compiler, handler.target);
};
