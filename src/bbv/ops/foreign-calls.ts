/** Calls of C helpers and of the host. */
import { NATIVE_NAMES, NATIVES, Types, type Boxed, type NativeName, type NativeType } from '../../runtime/view';
import { NATIVE_TYPES } from '../backend';
import { Value } from '../context';
import { returned } from './continuations';
import { numberAsDouble } from './guards';
import type { Generators, Parts } from './parts';

/** Returns the helper's result, which the caller defines. */
/** `types` are the result's, if the helper's row does not say. They cannot be changed afterwards, since the call is recorded. */
export function callNative(parts: Parts, name: NativeName, operands: readonly Value[], types?: Types): Value {
  const { cursor, backend } = parts;
  const [resultType, ...parameters] = NATIVES[name] as readonly NativeType[];
  const values = operands.map((value, index) => {
    if (parameters[index] === 'f64') return numberAsDouble(parts, value);
    return parameters[index] === 'i32' && value.types === Types.Float64 ? backend.values.asInt(value) : value;
  });
  const result = new Value(types ?? NATIVE_TYPES[resultType]);
  backend.calls.callNative(result, name, values);
  // A helper that takes a double stores nothing, and only one changes a shape.
  if (!parameters.includes('f64')) cursor.context.loads.clear();
  if (name === 'reshapeAsDictionary') cursor.context.forgetShapes();
  return result;
}

/** A helper that takes only doubles is a pure function of them, as in `2 ** 32` and `Math.log(10)`. */
function foldNative(
  { heap, switches }: Parts<'heap'>,
  name: NativeName,
  operands: readonly Value[],
): Value | undefined {
  const [resultType, ...parameters] = NATIVES[name] as readonly NativeType[];
  if (resultType !== 'f64' || parameters.length === 0 || parameters.some((type) => type !== 'f64')) return undefined;
  if (operands.some(({ constant }) => constant === undefined) || !switches.apply('constants')) return undefined;
  return Value.double(heap.callNative(name, ...operands.map(({ constant }) => (constant as Boxed).payload)));
}

export const FOREIGN_CALLS = {
  callNative(parts, { immediate }) {
    const { cursor, backend, hooks } = parts;
    const name = NATIVE_NAMES[immediate];
    if (hooks.isServedByHost?.(name)) backend.calls.callHost(name, cursor.operands(), returned(cursor));
    else cursor.define(foldNative(parts, name, cursor.operands()) ?? callNative(parts, name, cursor.operands()));
  },

  callHost({ cursor, backend }, { immediate }) {
    const name = cursor.frame.fn.ir.constants[immediate];
    if (name.kind !== 'string') throw new Error('A host service must be named by a string');
    backend.calls.callHost(name.value, cursor.operands(), returned(cursor));
  },
} satisfies Generators<Parts<'heap'>>;
