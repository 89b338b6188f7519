/**
 * Reading and writing the value of a Property, under a bet on what it records of the values stored so far.
 *
 * A record only widens, and does so before the store that needs it can run. Widening breaks the bets on it. So a load
 * may believe the record without a test, and a store tests only a value that the record may not admit.
 */
import {
  Kind,
  NO_REF,
  Offset,
  PropertyFlag,
  ShapeFlag,
  Tag,
  Types,
  Unit,
  type Boxed,
  type Ref,
} from '../../runtime/view';
import type { Pointer } from '../backend';
import { ANY_VALUE, Origin, sameBoxed, UNDEFINED, Value } from '../context';
import type { SwitchName } from '../tables';
import { mayBeYoung, writeBarrier } from './barriers';
import { defer, guardIdentity, guardTypes, retry } from './guards';
import type { Parts } from './parts';
import { materialise } from './virtuals';

type Needs = Parts<'heap' | 'objects' | 'bets'>;

/** The switch under which a Property's types are believed. The library's own variables need none. */
export type Typing = Extract<SwitchName, 'typed-shapes' | 'typed-globals'> | undefined;

/** Where a value is loaded from, as `RememberedLoads` names it, and what is likely to be there. */
interface LoadSource {
  readonly subject: number;
  readonly holder: Value | undefined;
  readonly seen: Boxed | undefined;
  /** Called only if a load is needed. */
  locate(): Pointer;
}

function isTyped({ switches }: Parts, typing: Typing): boolean {
  return typing === undefined || switches.on[typing];
}

/**
 * A constant in code is never freed, and an instance that has merely not been replaced yet may be the first node of a
 * queue, which leads to all the others.
 */
function holdsReplaceableInstance({ heap, objects }: Needs, property: Ref): boolean {
  const { tag, payload } = objects.valueOf(property);
  if (tag !== Tag.Object || heap.u8[payload] !== Kind.Ordinary) return false;
  const isInstance = (objects.shapeFlags(objects.shapeOf(payload)) & ShapeFlag.Dictionary) === 0;
  return isInstance && objects.hasFlag(property, PropertyFlag.Writable);
}

/** One that only groups other objects, and is the last tier's to see: no other of its shape has held anything else. */
function isSettledNamespace({ cursor, objects }: Needs, object: number): boolean {
  const { root } = cursor.frame;
  if (root.isLibrary || root.isWarmingUp) return false;
  const properties = objects.propertiesOf(objects.shapeOf(object));
  return properties.length > 0 && properties.every((property) => objects.isConstant(property));
}

/** The Property's one value, if it has one that the compiler may fold. */
function foldedValue(parts: Needs, property: Ref, typing: Typing): Boxed | undefined {
  const { objects } = parts;
  if (!objects.isConstant(property)) return undefined;
  const value = objects.valueOf(property);
  if (typing === undefined || value.tag === Tag.Cell) return value;
  if (!isTyped(parts, typing)) return undefined;
  if (holdsReplaceableInstance(parts, property) && !isSettledNamespace(parts, value.payload)) return undefined;
  const isFunction = value.tag === Tag.Object && objects.infoOf(value.payload as Ref) !== NO_REF;
  return parts.switches.apply(isFunction ? 'method-identity' : 'constants') ? value : undefined;
}

/** A value that this path has loaded or stored before, loaded again if it has lost its place. */
export function recall({ cursor, backend }: Parts, { subject, holder, locate, seen }: LoadSource): Value | undefined {
  const value = cursor.context.loads.find(subject, holder);
  if (value && !value.hasHome) backend.memory.load(value, Unit.Value, locate());
  if (value && !value.seen) value.predict(seen);
  return value;
}

function remember({ cursor, switches }: Parts, property: Ref, holder: Value | undefined, value: Value): void {
  if (switches.on['shape-propagation']) cursor.context.loads.add(property, holder, value.withoutLiteral());
}

export function loadCell(parts: Needs, source: LoadSource, typing: Typing): Value {
  const property = source.subject as Ref;
  const folded = foldedValue(parts, property, typing);
  const recorded = parts.objects.typesOf(property);
  const hasTypes = isTyped(parts, typing) && (recorded & ANY_VALUE) !== ANY_VALUE && recorded !== Types.None;
  if (folded !== undefined || hasTypes) parts.bets.on(property);
  if (folded !== undefined) return parts.objects.keptConstant(folded);
  const recalled = recall(parts, source);
  if (recalled !== undefined) return recalled;
  if (hasTypes && typing !== undefined) parts.switches.apply(typing);
  const origin = typing === undefined ? Origin.Library : typing === 'typed-globals' ? Origin.Global : Origin.Property;
  const result = Value.from(origin, hasTypes ? recorded : typing === undefined ? Types.Any : ANY_VALUE);
  if (result.constant === undefined) parts.backend.memory.load(result, Unit.Value, source.locate());
  result.predict(source.seen);
  if (isTyped(parts, typing)) remember(parts, property, source.holder, result);
  return result;
}

function admits({ objects }: Needs, property: Ref, types: Types): boolean {
  const recorded = objects.typesOf(property);
  const takesIntAsDouble = recorded === Types.Float64 && !objects.hasFlag(property, PropertyFlag.Own);
  const stored = types === Types.Hole ? types : types & ANY_VALUE;
  return (stored & ~recorded) === 0 || (takesIntAsDouble && types === Types.Int32);
}

/**
 * Makes the Property admit the value, and emits any test that this needs. False if the instruction was put off: a
 * Property is only changed with the guest stopped at the store, so that it is never wrong about what it holds.
 */
export function prepareStore(parts: Needs, property: Ref, typing: Typing, value: Value): boolean {
  const { heap, objects, bets } = parts;
  if (!isTyped(parts, typing)) {
    if (objects.isConstant(property) || objects.typesOf(property) !== ANY_VALUE) bets.break(property);
    heap.write(property, 'types', ANY_VALUE);
    dropConstant(parts, property);
    return true;
  }
  const holds = (candidate: Boxed | undefined): boolean =>
    candidate !== undefined &&
    (objects.isConstant(property)
      ? sameBoxed(candidate, objects.valueOf(property)) && !isComputedNaN(value)
      : admits(parts, property, 1 << candidate.tag));
  const isAdmitted = (): boolean =>
    objects.isConstant(property) ? holds(value.constant) : admits(parts, property, value.types);
  if (!isAdmitted()) materialise(parts, value);
  if (!isAdmitted() && !holds(value.seen)) {
    if (!parts.cursor.isAtStop) {
      defer(parts);
      return false;
    }
    admitNow(parts, property, value);
  }
  if (objects.isConstant(property) || (objects.typesOf(property) & ANY_VALUE) !== ANY_VALUE) bets.on(property);
  if (isAdmitted()) return true;
  if (objects.isConstant(property)) {
    guardIdentity(parts, value, constantOf(parts, property), retry(0));
  } else {
    const seen = 1 << (value.seen as Boxed).tag;
    guardTypes(parts, value, (seen & objects.typesOf(property)) === 0 ? seen : objects.typesOf(property));
  }
  return true;
}

function constantOf(parts: Needs, property: Ref): Value {
  const { objects, backend } = parts;
  if (!holdsReplaceableInstance(parts, property)) return objects.keptConstant(objects.valueOf(property));
  const instance = new Value(Types.Object);
  backend.memory.load(instance, Unit.Value, backend.memory.fixedField(property, Offset.value));
  return instance;
}

/** A Property outlives its objects, so it must let go of the value, which may lead to any amount of garbage. */
function dropConstant({ heap, objects }: Needs, property: Ref): void {
  heap.write(property, 'constant', 0);
  if (!objects.hasFlag(property, PropertyFlag.Own)) heap.writeBoxed(property + Offset.value, UNDEFINED);
}

/** Its bits may be any NaN's, so a test for the constant NaN could fail for ever. */
function isComputedNaN({ constant, seen }: Value): boolean {
  return constant === undefined && Number.isNaN(seen?.payload);
}

function admitNow(parts: Needs, property: Ref, value: Value): void {
  const { cursor, heap, objects, bets } = parts;
  const seen = value.seen as Boxed;
  heap.callNative('admitValue', property, seen);
  if (objects.hasFlag(property, PropertyFlag.Own)) heap.writeBoxed(property + Offset.value, seen);
  // The next object of this shape will hardly get the same value, unless it is a method.
  else if (value.constant === undefined && value.info === NO_REF) dropConstant(parts, property);
  if (isComputedNaN(value)) dropConstant(parts, property);
  cursor.context.loads.forget(property);
  bets.break(property);
}

/** Stores a value that `prepareStore` has passed. Overwriting one of the same type needs only the payload. */
export function storeCell(
  parts: Needs,
  property: Ref,
  holder: Value | undefined,
  to: Pointer,
  value: Value,
  overwrites: boolean,
): void {
  const { cursor, backend, switches, objects } = parts;
  const types = objects.typesOf(property);
  const stored = types === Types.Float64 && !value.isBoxed ? backend.values.asDouble(value) : value;
  if (types === stored.types || stored.isBoxed || !switches.on['load-merging']) cursor.context.loads.forget(property);
  else cursor.context.loads.forgetAllButType(property, stored.types);
  if (overwrites || types !== stored.types) remember(parts, property, holder, stored);
  const keepsTag = overwrites && types === stored.types && !stored.isBoxed && types !== Types.Float64;
  if (keepsTag) backend.memory.storeByHalves(to, stored, true);
  else backend.memory.store(to, Unit.Value, stored);
  if (mayBeYoung(value)) writeBarrier(parts, to, objects.hasFlag(property, PropertyFlag.Overflow) ? undefined : holder);
}

/** A dictionary's entry, a global or a variable of the library, whose value is in the Property itself. */
export function loadOwnCell(parts: Needs, property: Ref, typing: Typing): Value {
  const locate = (): Pointer => parts.backend.memory.fixedField(property, Offset.value, property);
  const seen = parts.objects.valueOf(property);
  return loadCell(parts, { subject: property, holder: undefined, locate, seen }, typing);
}

export function storeOwnCell(parts: Needs, property: Ref, typing: Typing, value: Value): boolean {
  materialise(parts, value);
  if (!prepareStore(parts, property, typing, value)) return false;
  if (!parts.objects.isConstant(property))
    storeCell(
      parts,
      property,
      undefined,
      parts.backend.memory.fixedField(property, Offset.value, property),
      value,
      true,
    );
  return true;
}
