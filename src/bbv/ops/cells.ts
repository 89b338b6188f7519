/** Reading and writing the value of a Property, under a bet on what it records of the values stored so far. */
import { Condition, type Address } from '../../asm';
import type { Boxed } from '../../runtime';
import { Kind, Offset, PropertyFlag, ShapeFlag } from '../../runtime/layout';
import { NO_REF, Tag, Types, type Ref } from '../../runtime/tags';
import { retry, type Compiler } from '../compiler';
import { Origin, sameBoxed, Value } from '../context/value';
import { UNDEFINED } from '../functions/function-table';
import { hasNextTier } from '../functions/tiers';
import type { SwitchName } from '../tables/switches';
import { emitBarrier, mayBeYoung } from './barriers';
import { ANY_VALUE, predict } from './memory';
import { compareBits, guardTypes } from './type-tests';
import { materialise } from './virtuals';

/** The switch under which a Property's types are believed. The library's own variables need none. */
export type Typing = Extract<SwitchName, 'typed-shapes' | 'typed-globals'> | undefined;

function isTyped(compiler: Compiler, typing: Typing): boolean {
  return typing === undefined || compiler.switches[typing];
}

/**
 * A constant in code is never freed, and an instance that has merely not been replaced yet may be the first node of a
 * queue, which leads to all the others.
 */
function holdsReplaceableInstance({ heap, objects }: Compiler, property: Ref): boolean {
  const { tag, payload } = objects.valueOf(property);
  if (tag !== Tag.Object || heap.u8[payload] !== Kind.Ordinary) return false;
  const isInstance = (objects.shapeFlags(objects.shapeOf(payload)) & ShapeFlag.Dictionary) === 0;
  return isInstance && (objects.flagsOf(property) & PropertyFlag.Writable) !== 0;
}

/** One that only groups other objects, and is the last tier's to see: no other of its shape has held anything else. */
function isSettledNamespace(compiler: Compiler, object: number): boolean {
  const { objects, frame } = compiler;
  if (frame.root.isLibrary || hasNextTier(compiler, frame.root)) return false;
  const properties = objects.propertiesOf(objects.shapeOf(object));
  return properties.length > 0 && properties.every((property) => objects.isConstant(property));
}

/** The Property's one value, if it has one that the compiler may fold. */
function foldedValue(compiler: Compiler, property: Ref, typing: Typing): Boxed | undefined {
  const { objects } = compiler;
  if (!objects.isConstant(property)) return undefined;
  const value = objects.valueOf(property);
  if (typing === undefined || value.tag === Tag.Cell) return value;
  if (!isTyped(compiler, typing)) return undefined;
  if (holdsReplaceableInstance(compiler, property) && !isSettledNamespace(compiler, value.payload)) return undefined;
  const isFunction = value.tag === Tag.Object && objects.infoOf(value.payload as Ref) !== NO_REF;
  return compiler.apply(isFunction ? 'method-identity' : 'constants') ? value : undefined;
}

/** A value that this path has loaded or stored before, loaded again if it has lost its place. */
export function recall(
  compiler: Compiler,
  subject: number,
  holder: Value | undefined,
  locate: () => Address,
): Value | undefined {
  const value = compiler.context.loads.find(subject, holder);
  if (value !== undefined && !value.hasHome) {
    compiler.registers.loadInto(value, locate());
  }
  return value;
}

function remember(compiler: Compiler, property: Ref, holder: Value | undefined, value: Value): void {
  if (compiler.switches['shape-propagation'])
    compiler.context.loads.add(property, holder, compiler.withoutLiteral(value));
}

/** `locate` gives the value's address, and is called only if a load is needed. */
export function loadCell(
  compiler: Compiler,
  property: Ref,
  holder: Value | undefined,
  typing: Typing,
  locate: () => Address,
  seen: Boxed | undefined,
): Value {
  const folded = foldedValue(compiler, property, typing);
  const recorded = compiler.objects.typesOf(property);
  const hasTypes = isTyped(compiler, typing) && (recorded & ANY_VALUE) !== ANY_VALUE && recorded !== Types.None;
  if (folded !== undefined || hasTypes) compiler.bet(property);
  if (folded !== undefined) return compiler.keptConstant(folded);
  const recalled = recall(compiler, property, holder, locate);
  if (recalled !== undefined) {
    if (recalled.seen === undefined) predict(recalled, seen);
    return recalled;
  }
  if (hasTypes && typing !== undefined) compiler.apply(typing);
  const origin = typing === undefined ? Origin.Library : typing === 'typed-globals' ? Origin.Global : Origin.Property;
  const result = Value.from(origin, hasTypes ? recorded : typing === undefined ? Types.Any : ANY_VALUE);
  if (result.constant === undefined) compiler.registers.loadInto(result, locate());
  predict(result, seen);
  if (isTyped(compiler, typing)) remember(compiler, property, holder, result);
  return result;
}

function admits(compiler: Compiler, property: Ref, types: Types): boolean {
  const recorded = compiler.objects.typesOf(property);
  const takesIntAsDouble = recorded === Types.Float64 && (compiler.objects.flagsOf(property) & PropertyFlag.Own) === 0;
  const stored = types === Types.Hole ? types : types & ANY_VALUE;
  return (stored & ~recorded) === 0 || (takesIntAsDouble && types === Types.Int32);
}

/**
 * Makes the Property admit the value, and emits any test that this needs. False if the instruction was put off: a
 * Property is only changed with the guest stopped at the store, so that it is never wrong about what it holds.
 */
export function prepareStore(compiler: Compiler, property: Ref, typing: Typing, value: Value): boolean {
  const { heap, objects } = compiler;
  if (!isTyped(compiler, typing)) {
    if (objects.isConstant(property) || objects.typesOf(property) !== ANY_VALUE) compiler.assumptions.break(property);
    heap.write(property, 'types', ANY_VALUE);
    dropConstant(compiler, property);
    return true;
  }
  const holds = (candidate: Boxed | undefined): boolean =>
    candidate !== undefined &&
    (objects.isConstant(property)
      ? sameBoxed(candidate, objects.valueOf(property)) && !isComputedNaN(value)
      : admits(compiler, property, 1 << candidate.tag));
  const isAdmitted = (): boolean =>
    objects.isConstant(property) ? holds(value.constant) : admits(compiler, property, value.types);
  if (!isAdmitted()) materialise(compiler, value);
  if (!isAdmitted() && !holds(value.seen)) {
    if (!compiler.isAtStop) {
      compiler.defer();
      return false;
    }
    admitNow(compiler, property, value);
  }
  if (objects.isConstant(property) || (objects.typesOf(property) & ANY_VALUE) !== ANY_VALUE) compiler.bet(property);
  if (isAdmitted()) return true;
  if (objects.isConstant(property)) {
    const reason = compareBits(compiler, value, constantOf(compiler, property), 'identityTest');
    compiler.exitIf(reason, Condition.NotEqual, retry, false);
  } else {
    const seen = 1 << (value.seen as Boxed).tag;
    guardTypes(compiler, value, (seen & objects.typesOf(property)) === 0 ? seen : objects.typesOf(property));
  }
  return true;
}

function constantOf(compiler: Compiler, property: Ref): Value {
  if (!holdsReplaceableInstance(compiler, property)) return compiler.keptConstant(compiler.objects.valueOf(property));
  const instance = new Value(Types.Object);
  compiler.registers.loadInto(instance, compiler.registers.fixedField(property, Offset.value));
  return instance;
}

/** A Property outlives its objects, so it must let go of the value, which may lead to any amount of garbage. */
function dropConstant({ heap, objects }: Compiler, property: Ref): void {
  heap.write(property, 'constant', 0);
  if ((objects.flagsOf(property) & PropertyFlag.Own) === 0) heap.writeBoxed(property + Offset.value, UNDEFINED);
}

/** Its bits may be any NaN's, so a test for the constant NaN could fail for ever. */
function isComputedNaN({ constant, seen }: Value): boolean {
  return constant === undefined && Number.isNaN(seen?.payload);
}

function admitNow(compiler: Compiler, property: Ref, value: Value): void {
  const { heap, objects } = compiler;
  const seen = value.seen as Boxed;
  heap.callNative('admitValue', property, seen);
  if ((objects.flagsOf(property) & PropertyFlag.Own) !== 0) heap.writeBoxed(property + Offset.value, seen);
  // The next object of this shape will hardly get the same value, unless it is a method.
  else if (value.constant === undefined && value.info === NO_REF) dropConstant(compiler, property);
  if (isComputedNaN(value)) dropConstant(compiler, property);
  compiler.context.loads.forget(property);
  compiler.assumptions.break(property);
}

/** Stores a value that `prepareStore` has passed. Overwriting one of the same type needs only the payload. */
export function storeCell(
  compiler: Compiler,
  property: Ref,
  holder: Value | undefined,
  to: Address,
  value: Value,
  overwrites: boolean,
): void {
  const { asm, registers } = compiler;
  const types = compiler.objects.typesOf(property);
  const stored = types === Types.Float64 && !value.isBoxed ? registers.asDouble(value) : value;
  if (types === stored.types || stored.isBoxed || !compiler.switches['load-merging'])
    compiler.context.loads.forget(property);
  else compiler.context.loads.forgetAllButType(property, stored.types);
  if (overwrites || types !== stored.types) remember(compiler, property, holder, stored);
  if (stored.types === Types.Float64) {
    registers.storeBoxed(to, stored);
  } else if (!overwrites || types !== value.types || value.isBoxed) {
    registers.storeBoxed(to, value);
  } else if (value.constant !== undefined) {
    asm.storeImm32(to, value.constant.payload);
  } else {
    asm.store32(to, registers.load(value));
  }
  const isInSlots = (compiler.objects.flagsOf(property) & PropertyFlag.Overflow) !== 0;
  if (mayBeYoung(value)) emitBarrier(compiler, to, isInSlots ? undefined : holder);
}

/** A dictionary's entry, a global or a variable of the library, whose value is in the Property itself. */
export function loadOwnCell(compiler: Compiler, property: Ref, typing: Typing): Value {
  const locate = (): Address => compiler.registers.fixedField(property, Offset.value);
  return loadCell(compiler, property, undefined, typing, locate, compiler.objects.valueOf(property));
}

export function storeOwnCell(compiler: Compiler, property: Ref, typing: Typing, value: Value): boolean {
  materialise(compiler, value);
  if (!prepareStore(compiler, property, typing, value)) return false;
  if (!compiler.objects.isConstant(property)) {
    storeCell(compiler, property, undefined, compiler.registers.fixedField(property, Offset.value), value, true);
  }
  return true;
}
