/**
 * Generators and async functions. Each is one function with a heap frame: `suspend` saves the live values there and
 * returns, and `resume` comes back with a completion. The library's drivers do the rest, `yield*` included.
 */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import type { Lowering } from './context';
import { emitReturn, withCatcher, withCleanup } from './control';
import { lowerExpression } from './expressions';
import { lowerBody, lowerPrologue } from './function';
import { lowerLoopBody, lowerLoopSubject, repeat } from './loops';
import { inScope } from './variables';

export interface Coroutine {
  readonly frame: Operand;
  /** A generator's state record, or an async function's promise. */
  readonly handle: Operand;
}

export function newFrame(cx: Lowering): Operand {
  return cx.builder.emit(Op.newFrame, []);
}

export function suspend(cx: Lowering, frame: Operand, result: Operand): Operand {
  return cx.builder.emit(Op.suspend, [frame, result]);
}

/** The call binds the parameters. The body waits for the first `next`, as an abrupt completion never reaches it. */
export function lowerGenerator(cx: Lowering): void {
  const { isAsync } = cx.code;
  lowerPrologue(cx);
  const frame = newFrame(cx);
  const handle = isAsync ? cx.call('newAsyncCoroutine', frame, cx.callee) : cx.call('newCoroutine', frame);
  cx.coroutine = { frame, handle };
  suspend(cx, frame, cx.call(isAsync ? 'createAsyncGenerator' : 'createGenerator', cx.callee, handle));
  lowerBody(cx);
}

export function lowerAsyncFunction(cx: Lowering): void {
  lowerAsPromise(cx, newFrame(cx), () => {
    lowerPrologue(cx);
    lowerBody(cx);
  });
}

/** Emits code whose return or exception settles a new promise, which the function returns wherever it stops. */
export function lowerAsPromise(cx: Lowering, frame: Operand, emit: () => void): void {
  const { builder } = cx;
  const promise = cx.call('startAsync', frame, cx.callee);
  cx.coroutine = { frame, handle: promise };
  cx.finish = (value) => builder.exit(Op.return, cx.call('returnFromAsync', promise, value));
  withCatcher(
    cx,
    () => inScope(cx, undefined, emit),
    (exception) => builder.exit(Op.return, cx.call('throwFromAsync', promise, exception)),
  );
}

function emitAwait(cx: Lowering, value: Operand): Operand {
  const { frame, handle } = cx.coroutine!;
  const { isGenerator } = cx.code;
  const position = cx.builder.int32(cx.builder.position);
  if (isGenerator) cx.call('prepareGeneratorAwait', handle, value, position);
  else cx.call('prepareAwait', frame, value, position);
  return cx.call('awaitedValue', suspend(cx, frame, isGenerator ? UNDEFINED : handle));
}

export function lowerAwait(cx: Lowering, operand: t.Node, place: t.Node): Operand {
  const value = lowerExpression(cx, operand);
  return emitAwait(cx.at(place), value);
}

export function lowerYield(cx: Lowering, node: t.YieldExpression): Operand {
  const { builder } = cx;
  const { frame, handle } = cx.coroutine!;
  const { isAsync } = cx.code;
  let value = node.argument ? lowerExpression(cx, node.argument) : UNDEFINED;
  cx.at(node);
  if (node.delegate) {
    cx.call('prepareDelegation', handle, value, builder.boolean(isAsync));
  } else {
    if (isAsync) value = emitAwait(cx, value);
    cx.call('prepareYield', handle);
  }
  const completion = suspend(cx, frame, value);
  cx.when(
    (yes, no) => cx.test('isAbrupt', [completion], yes, no),
    () => emitReturn(cx, cx.call('unwrapCompletion', completion)),
  );
  return completion;
}

export function lowerForAwait(cx: Lowering, node: t.ForOfStatement, names: readonly string[], end: Label): void {
  const { builder } = cx;
  const subject = lowerLoopSubject(cx, node);
  const record = cx.at(node.right).call('getAsyncIterator', subject);
  const close = (checksResult: boolean): void => {
    const result = cx.at(node.right).call('callAsyncReturn', record);
    cx.when(
      (hasReturn, hasNone) => builder.test(Op.isHole, [result], hasNone, hasReturn),
      () => {
        const outcome = emitAwait(cx, result);
        if (checksResult) cx.call('requireIteratorResult', outcome);
      },
    );
  };
  const ignore = (): void => undefined;
  repeat(cx, () => {
    const value = cx.at(node.right).call('asyncStepValue', emitAwait(cx, cx.call('callAsyncNext', record)));
    const onValue = builder.label();
    builder.test(Op.isHole, [value], end, onValue);
    builder.bind(onValue);
    withCleanup(
      cx,
      () => lowerLoopBody(cx, node, names, value),
      () => close(true),
      () => withCatcher(cx, () => close(false), ignore),
    );
  });
}
