/** Inlining, one block at a time: a frame is pushed on the context, and compilation goes on in the callee's entry block. */
import { FunctionFlag, Parameter, type Block, type Instruction } from '../../ir/ir';
import { Op } from '../../ir/ops';
import { NO_REF } from '../../runtime/tags';
import type { Compiler } from '../compiler';
import type { Value } from '../context/value';
import { Tier, type CompiledFunction } from '../functions/compiled-function';
import type { InlineFrame, Outcome, Trail } from '../functions/inline-frame';
import { Tuning } from '../tables/switches';
import { enterBlock } from '../versioning/choice';
import { bindInputs } from '../versioning/entries';
import { finishCall } from './continuations';

/** Library functions can reach themselves through accessors and `call`. */
const MAX_DEPTH = 40;

/** A loop outweighs the call around it, and is better off with all the registers, unless it calls a known argument. */
function isLoopBound({ ir }: CompiledFunction, inputs: readonly Value[]): boolean {
  if (ir.instructionCount <= Tuning.MaxInlinedLoopSize || !ir.blocks.some((block) => block.isLoopHeader)) return false;
  return !inputs.some((input, index) => index >= Parameter.First && input.info !== NO_REF);
}

function isWorthInlining(compiler: Compiler, callee: CompiledFunction, inputs: readonly Value[]): boolean {
  const argumentCount = inputs.length - Parameter.First;
  const { frame } = compiler;
  const { root } = frame;
  const { ir } = callee;
  if (ir.suspends || frame.depth >= MAX_DEPTH) return false;
  if (ir.readsArguments && argumentCount > Tuning.MaxRegisterArguments) return false;
  // A termination runs the library's handlers and not the user's, so no machine frame may have both.
  if (callee.isLibrary)
    return (callee.template.flags & FunctionFlag.Inline) !== 0 && (root.isLibrary || !callee.hasHandlers);
  if (root.tier !== Tier.Hot || !compiler.switches.inlining) return false;
  if (frame.findChild(compiler.block.instructions[compiler.index], callee, argumentCount) !== undefined) return true;
  const size = ir.instructionCount;
  if (size > Tuning.MaxInlinedSize || frame.userDepth >= Tuning.MaxInliningDepth) return false;
  if ((frame.isInside(callee) && frame.userDepth > 0) || isLoopBound(callee, inputs)) return false;
  const budget = size <= Tuning.TinyFunctionSize ? 2 * Tuning.InliningBudget : Tuning.InliningBudget;
  if (root.inlinedSize + size > budget) return false;
  root.inlinedSize += size;
  return compiler.apply('inlining');
}

/** Goes on inside the callee, if that is worthwhile. */
export function tryInlining(
  compiler: Compiler,
  instruction: Instruction,
  callee: CompiledFunction,
  inputs: Value[],
): boolean {
  const { frame, context } = compiler;
  const argumentCount = inputs.length - Parameter.First;
  if (!isWorthInlining(compiler, callee, inputs)) return false;
  const child =
    frame.findChild(instruction, callee, argumentCount) ??
    frame.addChild(compiler.block, compiler.index, callee, argumentCount);
  if (instruction.op !== Op.callLibrary && instruction.op !== Op.testLibrary) compiler.count('inlinedCall');
  bindInputs(context, child, inputs);
  compiler.killOperands(instruction);
  // A second guess at the callee is a path of its own, which should meet the first again.
  compiler.trail = { parent: compiler.trail, returns: compiler.attempts > 0 ? ~0 : 0 };
  compiler.frame = child;
  compiler.block = callee.ir.blocks[0];
  compiler.index = 0;
  if (!callee.isLibraryStep && !frame.root.isLibrary && isCalledInLibraryLoop(child)) {
    compiler.safePoints.add(compiler.startSegment(compiler.here(enterCallee)));
  }
  if (!callee.isLibrary) enterBlock(compiler);
  return true;
}

const enterCallee: Outcome = (compiler) => enterBlock(compiler);

/** Such a loop counts on its callback's entry as a safe point: `map.forEach` lasts as long as that adds keys. */
function isCalledInLibraryLoop(callee: InlineFrame): boolean {
  for (let frame = callee; frame.parent?.isInlinedLibrary; frame = frame.parent) {
    if ((frame.callBlock as Block).loopDepth > 0) return true;
  }
  return false;
}

export function returnToCaller(compiler: Compiler, result: Value): void {
  const { context, frame } = compiler;
  const parent = frame.parent as InlineFrame;
  const trail = compiler.trail as Trail;
  const way = frame.call.op === Op.testLibrary && result.constant?.payload === 0 ? 2 : 1;
  const hasForked = (trail.returns & way) !== 0;
  trail.returns |= way;
  compiler.trail = trail.parent;
  result.uses++;
  context.truncate(frame.base);
  result.uses--;
  compiler.frame = parent;
  compiler.block = frame.callBlock as Block;
  compiler.index = frame.callIndex;
  if (!compiler.switches['shape-propagation'] && !parent.isInlinedLibrary) {
    context.forgetShapes();
    result.shape = NO_REF;
  }
  if (result.uses === 0 && frame.call.op === Op.testLibrary) compiler.registers.hold(result);
  finishCall(compiler, frame.call, result, hasForked);
}
