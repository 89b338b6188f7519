/** Exceptions and stack traces, both from the table of return addresses. Nothing is paid until a throw. */
import { Reg } from '../../asm';
import { NO_SLOT, type Block, type Edge, type FunctionTemplate } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { Types } from '../../runtime/tags';
import type { CallRecord } from '../backend/exit-table';
import { Generic } from '../backend/x64/conventions';
import { landColdly } from '../cold/flow';
import type { Compiler } from '../compiler';
import { Value } from '../context/value';
import { Resumption, type InlineFrame, type Outcome } from '../functions/inline-frame';
import { enterBlock } from '../versioning/choice';

export interface GuestFrame {
  readonly template: FunctionTemplate;
  readonly position: number;
}

export interface MachineFrame {
  /** Its rbp. */
  readonly base: number;
  readonly record: CallRecord;
}

/** The machine frames from one that is stopped at this code offset, up to the host's call. */
export function* machineFrames(compiler: Compiler, base: number, offset: number): Iterable<MachineFrame> {
  const { guest } = compiler;
  for (let record = compiler.callAt(offset); record !== undefined; base = guest.readStack(base)) {
    yield { base, record };
    record = compiler.callAt(guest.returnOffset(base + 8));
  }
}

/** The functions of one machine frame, innermost first. */
export function* inlinedFrames({ resumption }: CallRecord): Iterable<GuestFrame> {
  let { position } = resumption.instruction;
  for (let frame: InlineFrame | undefined = resumption.frame; frame !== undefined; frame = frame.parent) {
    yield { template: frame.fn.template, position };
    if (frame.parent !== undefined) position = frame.call.position;
  }
}

/** The innermost frame of an inlining path that has a handler. */
export function findHandler(
  innermost: InlineFrame,
  innermostBlock: Block,
): { frame: InlineFrame; block: Block } | undefined {
  let block: Block | undefined = innermostBlock;
  for (
    let frame: InlineFrame | undefined = innermost;
    frame !== undefined && block !== undefined;
    frame = frame.parent
  ) {
    if (block.handler !== undefined) return { frame, block };
    block = frame.callBlock;
  }
  return undefined;
}

/** Goes on compiling in the handler that `findHandler` finds. */
export function enterHandler(compiler: Compiler, exception: Value): void {
  const { context } = compiler;
  const { frame, block } = findHandler(compiler.frame, compiler.block) as { frame: InlineFrame; block: Block };
  const { operands, target } = block.handler as Edge;
  for (let { depth } = compiler.frame; depth > frame.depth; depth--) compiler.trail = compiler.trail?.parent;
  compiler.frame = frame;
  exception.uses++;
  const values = [exception, ...operands.map((operand) => compiler.retained(operand))];
  context.truncate(frame.end);
  const live = new Set<number>(target.live);
  for (let slot = 0; slot < frame.fn.ir.slotCount; slot++) if (!live.has(slot)) context.unbind(frame.base + slot);
  values.forEach((value, index) => {
    const slot = frame.fn.ir.slots[target.parameters[index]];
    if (slot !== NO_SLOT) context.bind(frame.base + slot, compiler.withoutLiteral(value));
    context.release(value);
  });
  compiler.block = target;
  compiler.index = 0;
  compiler.isBackEdge = false;
  enterBlock(compiler);
}

export const land: Outcome = (compiler) => {
  const { context, registers } = compiler;
  const exception = new Value(Types.Any);
  context.place(exception, Generic.Result);
  exception.seen = compiler.guest.boxed(Reg.rax);
  context.forgetShapes();
  registers.resizeFrame(context.frameSlots);
  enterHandler(compiler, exception);
};

/** Sets the guest to resume in this frame's handler, if it has one. */
export function catchIn(compiler: Compiler, { base, record }: MachineFrame, exception: Boxed): boolean {
  const { frame, trail, block, index, context, outcome } = record.resumption;
  if (findHandler(frame, block) === undefined) return false;
  compiler.guest.setAddress(Reg.rbp, base);
  compiler.guest.setBoxed(Reg.rax, exception);
  if (record.landing === 0) {
    const landing = outcome === landColdly ? landColdly : land;
    record.landing = compiler.options.timed('compile', () => {
      compiler.code.open(frame.root.chunk);
      return compiler.resume(new Resumption(frame, trail, block, index, context, landing, true, 0));
    });
  }
  compiler.guest.resumeAt(record.landing);
  return true;
}
