/** Abrupt completions: how `break`, `continue`, `return` and exceptions pass through `finally` and open iterators. */
import { UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { Op, RETHROW } from '../ops';
import type { Sink } from './conditions';
import type { Lowering } from './context';

/** A statement that `break` or `continue` can name. */
export interface JumpTarget {
  readonly kind: 'target';
  readonly outer: Control | undefined;
  readonly names: readonly string[];
  /** Whether a `break` with no name leaves it. */
  readonly isBreakable: boolean;
  readonly onBreak: Label | undefined;
  readonly onContinue: Label | undefined;
}

/** Code that is repeated on each way out. */
interface Cleanup {
  readonly kind: 'cleanup';
  readonly outer: Control | undefined;
  readonly outerHandler: Label | undefined;
  readonly emit: () => void;
}

/** Code that is emitted once. It is entered with the number of the route to take afterwards, and a value. */
interface Finalizer {
  readonly kind: 'finalizer';
  readonly outer: Control | undefined;
  readonly entry: Label;
  readonly routes: Map<object, { readonly number: number; readonly take: Sink }>;
}

export type Control = JumpTarget | Cleanup | Finalizer;

/** Runs what lies between here and `until`, and then `arrive`. Ways out with the same destination share their code. */
function leave(cx: Lowering, until: Control | undefined, destination: object, value: Operand, arrive: Sink): void {
  const { builder, control: innermost } = cx;
  const { handler } = builder;
  let control = innermost;
  for (; control !== until && control!.kind !== 'finalizer'; control = control!.outer) {
    if (control!.kind !== 'cleanup') continue;
    cx.control = control!.outer;
    builder.handler = control!.outerHandler;
    control!.emit();
  }
  if (control === until) arrive(value);
  else
    enterFinalizer(cx, control as Finalizer, destination, value, (kept) => leave(cx, until, destination, kept, arrive));
  cx.control = innermost;
  builder.handler = handler;
}

function enterFinalizer(cx: Lowering, finalizer: Finalizer, destination: object, value: Operand, take: Sink): void {
  const { builder } = cx;
  const { routes, entry } = finalizer;
  if (!builder.isReachable) return;
  if (!routes.has(destination)) routes.set(destination, { number: routes.size, take });
  builder.jump(entry, builder.int32(routes.get(destination)!.number), value);
}

export function emitReturn(cx: Lowering, value: Operand): void {
  leave(cx, undefined, cx, value, (result) => {
    cx.builder.handler = undefined;
    cx.finish(result);
  });
}

export function emitJump(cx: Lowering, kind: 'onBreak' | 'onContinue', name: string | undefined): void {
  for (let control = cx.control!; ; control = control.outer!) {
    if (control.kind !== 'target') continue;
    const label = control[kind];
    if (label === undefined || !(name === undefined ? control.isBreakable : control.names.includes(name))) continue;
    return leave(cx, control, label, UNDEFINED, () => cx.builder.jump(label));
  }
}

export function withTarget(cx: Lowering, target: Omit<JumpTarget, 'kind' | 'outer'>, body: () => void): void {
  const outer = cx.control;
  cx.control = { kind: 'target', outer, ...target };
  body();
  cx.control = outer;
}

/** Emits `body`, and `onThrow` for any exception from it. Both go on to what follows. */
export function withHandler(cx: Lowering, body: () => void, onThrow: Sink): void {
  const { builder } = cx;
  const outer = builder.handler;
  const handler = (builder.handler = builder.label());
  body();
  builder.handler = outer;
  if (handler.arrivals.length === 0) return;
  const end = builder.label();
  builder.jump(end);
  onThrow(builder.bindHandler(handler));
  builder.bind(end);
}

/** Like `withHandler`, for an `onThrow` that may swallow the exception. A termination, which is the hole, passes it by. */
export function withCatcher(cx: Lowering, body: () => void, onThrow: Sink): void {
  const { builder } = cx;
  withHandler(cx, body, (exception) => {
    // The unwinder never gives one to the user's code.
    if (cx.dialect !== undefined) {
      cx.when(
        (yes, no) => builder.test(Op.isHole, [exception], yes, no),
        () => builder.exit(Op.throw, exception, RETHROW),
      );
    }
    onThrow(exception);
  });
}

/** Emits `body`, with `onLeave` on each jump or return out of it, and `onThrow` before an exception goes on its way. */
export function withCleanup(cx: Lowering, body: () => void, onLeave: () => void, onThrow: () => void): void {
  const { builder, control: outer } = cx;
  const cleanup: Cleanup = { kind: 'cleanup', outer, outerHandler: builder.handler, emit: onLeave };
  const guarded = (): void => {
    cx.control = cleanup;
    body();
    cx.control = outer;
  };
  withHandler(cx, guarded, (exception) => {
    onThrow();
    builder.exit(Op.throw, exception, RETHROW);
  });
}

/** `try { body } finally { finalize }`. */
export function withFinalizer(cx: Lowering, body: () => void, finalize: () => void): void {
  const { builder, control: outer } = cx;
  const finalizer: Finalizer = { kind: 'finalizer', outer, entry: builder.label(), routes: new Map() };
  const end = builder.label();
  const guarded = (): void => {
    cx.control = finalizer;
    body();
    cx.control = outer;
    enterFinalizer(cx, finalizer, end, UNDEFINED, () => builder.jump(end));
  };
  withHandler(cx, guarded, (exception) =>
    enterFinalizer(cx, finalizer, finalizer, exception, (kept) => builder.exit(Op.throw, kept, RETHROW)),
  );
  const [route, value] = builder.bind(finalizer.entry);
  finalize();
  for (const { number, take } of finalizer.routes.values()) {
    if (number === finalizer.routes.size - 1) take(value);
    else
      cx.when(
        (yes, no) => builder.test(Op.equalI32, [route, builder.int32(number)], yes, no),
        () => take(value),
      );
  }
  builder.bind(end);
}
