/** The code that a call returns or throws to. It is compiled when that first happens, for what has come back so far. */
import { Op } from '../../ir/ops';
import { NO_REF, Types } from '../../runtime/view';
import { returnTypesOf } from '../bets';
import { Origin, UNSHAPED, Value } from '../context';
import type { CompiledFunction, Cursor, Outcome, OutcomeOf } from '../functions';
import { testPayload } from './guards';
import type { Parts } from './parts';

type Needs = Parts<'objects' | 'bets' | 'functions'>;

/** The outcome of a call. Its continuation may bet on the return types of `callee`. */
export function returned({ attempts }: Cursor, callee?: CompiledFunction, hasPushedArguments = false): Outcome {
  return { kind: 'returned', callee: callee?.id, hasForked: attempts > 0, hasPushedArguments };
}

export function afterCall(parts: Needs, outcome: OutcomeOf<'returned'>): void {
  const { cursor, backend, switches, bets, functions } = parts;
  const result = Value.from(Origin.Result, Types.Any);
  backend.calls.receive(result, outcome.hasPushedArguments);
  keepStableShapes(parts);
  const callee = outcome.callee === undefined || !cursor.isAtStop ? undefined : functions.ofId(outcome.callee);
  const types = callee?.returnTypes ?? Types.Any;
  if (callee && types !== Types.Any && types !== Types.None && switches.apply('continuations')) {
    bets.on(returnTypesOf(callee));
    backend.values.narrow(result, types);
  }
  if (cursor.instruction.op === Op.call) backend.exits.count(result.isBoxed ? 'unknownReturn' : 'knownReturn');
  finishCall(parts, result, outcome.hasForked);
}

/** A call may change any object's shape, unless no object has ever left that shape. */
function keepStableShapes({ cursor, switches, objects, bets }: Needs): void {
  const values = cursor.context.placedValues();
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value === undefined || value.shape === NO_REF) continue;
    const isStable = value.shape !== UNSHAPED && !objects.isAbandoned(value.shape);
    if (isStable && !bets.isWary && switches.apply('shape-tracking')) bets.on(value.shape);
    else value.shape = NO_REF;
  }
}

/** Ends a call instruction, inlined or not, whose operands are already dead. */
export function finishCall(parts: Parts, result: Value, hasForked: boolean): void {
  const { cursor } = parts;
  if (cursor.instruction.op !== Op.testLibrary) {
    cursor.bindResult(result.withoutLiteral());
    cursor.skip();
    cursor.arrive(hasForked);
  } else if (result.constant) {
    cursor.decide(result.constant.payload !== 0, hasForked);
  } else {
    testPayload(parts, result, false);
  }
}

export function afterThrow({ cursor, backend }: Parts): void {
  const exception = new Value(Types.Any);
  backend.calls.receive(exception, true);
  cursor.context.forgetShapes();
  cursor.enterHandler(exception);
}
