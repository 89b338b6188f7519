/** Exceptions and stack traces, both from the table of return addresses. Nothing is paid until a throw. */
import { Reg } from '../asm';
import { NO_SLOT } from '../ir/ir';
import type { Block, Edge, FunctionTemplate } from '../ir/ir';
import type { Boxed } from '../runtime';
import { Types } from '../runtime/tags';
import { landColdly } from './cold/flow';
import type { Compiler } from './compiler';
import { Generic } from './conventions';
import type { CallRecord } from './exits';
import { Resumption } from './site';
import type { Outcome, Site } from './site';
import { Value } from './value';
import { enterBlock } from './versions';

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
export function* machineFrames(compiler: Compiler, base: number, offset: number): Generator<MachineFrame> {
  const { guest } = compiler;
  for (let record = compiler.callAt(offset); record !== undefined; base = guest.readStack(base)) {
    yield { base, record };
    record = compiler.callAt(guest.returnOffset(base + 8));
  }
}

/** The functions of one machine frame, innermost first. */
export function* inlinedFrames({ resumption }: CallRecord): Generator<GuestFrame> {
  let { position } = resumption.instruction;
  for (let site: Site | undefined = resumption.site; site !== undefined; site = site.parent) {
    yield { template: site.unit.template, position };
    if (site.parent !== undefined) position = site.call.position;
  }
}

/** The innermost frame of an inlining path that has a handler. */
export function findHandler(innermost: Site, innermostBlock: Block): { site: Site; block: Block } | undefined {
  let block: Block | undefined = innermostBlock;
  for (let site: Site | undefined = innermost; site !== undefined && block !== undefined; site = site.parent) {
    if (block.handler !== undefined) return { site, block };
    block = site.callBlock;
  }
  return undefined;
}

/** Goes on compiling in the handler that `findHandler` finds. */
export function enterHandler(compiler: Compiler, exception: Value): void {
  const { context } = compiler;
  const { site, block } = findHandler(compiler.site, compiler.block) as { site: Site; block: Block };
  const { operands, target } = block.handler as Edge;
  for (let { depth } = compiler.site; depth > site.depth; depth--) compiler.trail = compiler.trail?.parent;
  compiler.site = site;
  exception.uses++;
  const values = [exception, ...operands.map((operand) => compiler.retained(operand))];
  context.truncate(site.end);
  const live = new Set<number>(target.live);
  for (let slot = 0; slot < site.unit.ir.slotCount; slot++) if (!live.has(slot)) context.unbind(site.base + slot);
  values.forEach((value, index) => {
    const slot = site.unit.ir.slots[target.parameters[index]];
    if (slot !== NO_SLOT) context.bind(site.base + slot, compiler.withoutLiteral(value));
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
  const { site, trail, block, index, context, outcome } = record.resumption;
  if (findHandler(site, block) === undefined) return false;
  compiler.guest.setAddress(Reg.rbp, base);
  compiler.guest.setBoxed(Reg.rax, exception);
  if (record.landing === 0) {
    const landing = outcome === landColdly ? landColdly : land;
    record.landing = compiler.options.timed('compile', () => {
      compiler.code.open(site.root.chunk);
      return compiler.resume(new Resumption(site, trail, block, index, context, landing, true, 0));
    });
  }
  compiler.guest.resumeAt(record.landing);
  return true;
}
