/** Shape tests, and the property accesses that a known shape and key turn into single loads and stores. */
import { Alu, Condition, indexed, type Address, type Reg } from '../../asm';
import type { Instruction } from '../../ir/ir';
import type { Boxed } from '../../runtime';
import { CELLS, Offset, PropertyFlag } from '../../runtime/layout';
import { Presence } from '../../runtime/op-constants';
import { NO_REF, Tag, Types, type Ref } from '../../runtime/tags';
import { HEAP } from '../backend/x64/conventions';
import type { Lookup } from '../bets/object-model';
import { retry, takeEdge, type Compiler } from '../compiler';
import { Origin, Value } from '../context/value';
import { NO_CELL, UNDEFINED } from '../functions/function-table';
import { Tuning } from '../tables/switches';
import { loadCell, loadOwnCell, prepareStore, storeCell, storeOwnCell } from './cells';
import { storeShape } from './fields';
import type { Generator, Generators } from './generator';
import { ANY_VALUE } from './memory';
import { materialise, materialiseAll, setVirtualField } from './virtuals';

/** Finds the key in operand 1 from the object in operand 0. */
function lookUp(compiler: Compiler, instruction: Instruction, isOwnOnly: boolean): Lookup | undefined {
  const object = compiler.operand(instruction, 0);
  const key = compiler.objects.keyOf(compiler.operand(instruction, 1));
  if (key === undefined) return undefined;
  const shape = shapeOf(compiler, object);
  return shape === NO_REF ? undefined : compiler.objects.lookUp(shape, key, isOwnOnly);
}

/** The known shape. That of a constant is known for as long as no object leaves it. */
function shapeOf(compiler: Compiler, object: Value): Ref {
  if (object.shape === NO_REF && object.constant?.tag === Tag.Object && !compiler.isWary) {
    const shape = compiler.objects.shapeOf(object.constant.payload);
    if (!compiler.objects.isAbandoned(shape)) {
      compiler.bet(shape);
      object.shape = shape;
    }
  }
  return object.knownShape;
}

function hasFlags(compiler: Compiler, property: Ref, flags: number): boolean {
  return (compiler.objects.flagsOf(property) & flags) !== 0;
}

function loadSlots({ asm, registers }: Compiler, object: Value): Reg {
  const from = registers.field(object, Offset.slots);
  const slots = registers.temporary();
  asm.mov32(slots, from);
  return slots;
}

function addressOf(compiler: Compiler, object: Value, property: Ref): Address {
  const location = compiler.heap.read(property, 'location');
  if (!hasFlags(compiler, property, PropertyFlag.Overflow)) return compiler.registers.field(object, location);
  return indexed(HEAP, loadSlots(compiler, object), 0, CELLS.Vector.size + 8 * location);
}

function peekAt({ heap, objects }: Compiler, { seen, shape }: Value, property: Ref): Boxed | undefined {
  if (seen?.tag !== Tag.Object || objects.shapeOf(seen.payload) !== shape) return undefined;
  const location = heap.read(property, 'location');
  if ((objects.flagsOf(property) & PropertyFlag.Overflow) === 0) return heap.readBoxed(seen.payload + location);
  return heap.readBoxed(heap.read(seen.payload as Ref, 'slots') + CELLS.Vector.size + 8 * location);
}

function loadProperty(compiler: Compiler, object: Value, property: Ref): Value {
  if (hasFlags(compiler, property, PropertyFlag.Own)) {
    const value = loadOwnCell(compiler, property, typingOf(compiler, property));
    value.origin = Origin.Property;
    return value;
  }
  const isInline = !hasFlags(compiler, property, PropertyFlag.Overflow);
  const held = isInline ? object.virtual?.find(compiler.heap.read(property, 'location')) : undefined;
  if (held !== undefined) return held;
  materialise(compiler, object);
  const locate = (): Address => addressOf(compiler, object, property);
  return loadCell(compiler, property, object, 'typed-shapes', locate, peekAt(compiler, object, property));
}

/** A global that is reached as a property must be treated as it is by name, so both switches must be on. */
function typingOf(compiler: Compiler, property: Ref): 'typed-shapes' | 'typed-globals' {
  return hasFlags(compiler, property, PropertyFlag.Own) && !compiler.switches['typed-globals']
    ? 'typed-globals'
    : 'typed-shapes';
}

function load(isOwnOnly: boolean): Generator {
  return (compiler, instruction) => {
    const found = lookUp(compiler, instruction, isOwnOnly);
    if (found === undefined) return compiler.decide(false);
    const { property } = found;
    if (property === NO_REF) return compiler.succeed(instruction, Value.of(UNDEFINED));
    if (hasFlags(compiler, property, PropertyFlag.Accessor)) return compiler.decide(false);
    compiler.succeed(instruction, loadProperty(compiler, compiler.operand(instruction, 0), property));
  };
}

function isWritable(compiler: Compiler, property: Ref): boolean {
  return (
    (compiler.objects.flagsOf(property) & (PropertyFlag.Writable | PropertyFlag.Accessor)) === PropertyFlag.Writable
  );
}

function storeProperty(compiler: Compiler, object: Value, property: Ref, value: Value, overwrites: boolean): void {
  if (object.virtual !== undefined && !hasFlags(compiler, property, PropertyFlag.Overflow)) {
    return setVirtualField(compiler, object.virtual, compiler.heap.read(property, 'location'), 8, value, property);
  }
  materialiseAll(compiler, [object, value]);
  storeCell(compiler, property, object, addressOf(compiler, object, property), value, overwrites);
}

/**
 * The shape whose property is for the value's type. For a value of unknown type it is chosen by the one that is really
 * there, and `prepareStore` then tests for it. NO_REF if the instruction was put off, to see that value.
 */
function splitByType(compiler: Compiler, shape: Ref, property: Ref, value: Value): Ref {
  const type = likelyType(value);
  if (type === compiler.objects.typesOf(property)) return shape;
  if (type === undefined || (value.isBoxed && !compiler.isAtStop)) {
    compiler.defer();
    return NO_REF;
  }
  const split = compiler.objects.retype(shape, property, type);
  if (split !== shape) compiler.apply('split-shapes');
  return split;
}

function likelyType(value: Value): Types | undefined {
  return value.isBoxed ? value.seen && 1 << value.seen.tag : value.types;
}

/** False if the instruction was put off. */
function overwriteShared(compiler: Compiler, object: Value, old: Ref, value: Value): boolean {
  const { heap, objects } = compiler;
  const fits = !objects.splitsShapes || ((likelyType(value) ?? value.types & ANY_VALUE) & ~objects.typesOf(old)) === 0;
  const shape = fits ? object.shape : splitByType(compiler, object.shape, old, value);
  if (shape === NO_REF) return false;
  const moves = shape !== object.shape;
  const property = moves ? objects.find(shape, heap.readBoxed(old + Offset.key)) : old;
  if (!prepareStore(compiler, property, 'typed-shapes', value)) return false;
  storeProperty(compiler, object, property, value, !moves);
  if (moves) {
    objects.abandon(object.shape);
    compiler.context.loads.forget(old);
    storeShape(compiler, object, shape);
  }
  return true;
}

function overwrite(compiler: Compiler, instruction: Instruction, property: Ref): void {
  const value = compiler.operand(instruction, 2);
  if (!isWritable(compiler, property)) return compiler.decide(false);
  const isStored = hasFlags(compiler, property, PropertyFlag.Own)
    ? storeOwnCell(compiler, property, typingOf(compiler, property), value)
    : overwriteShared(compiler, compiler.operand(instruction, 0), property, value);
  if (isStored) compiler.decide(true);
}

/** A new variant is made only for a value that is really there. Storing it then tests for the variant's types. */
function chooseVariant(compiler: Compiler, first: Ref, value: Value): Ref {
  const type = likelyType(value);
  if (type === undefined || !compiler.switches['null-shapes']) return first;
  if ((compiler.objects.typesOf(compiler.heap.read(first, 'added') as Ref) & type) !== 0) return first;
  const shape = compiler.heap.callNative('chooseVariant', first, type, Number(compiler.isAtStop || !value.isBoxed));
  return shape !== first && compiler.apply('null-shapes') ? compiler.functions.keep(shape) : first;
}

function add(compiler: Compiler, instruction: Instruction, flags: number): void {
  const { asm, heap, objects } = compiler;
  const object = compiler.operand(instruction, 0);
  const value = compiler.operand(instruction, 2);
  const first = objects.transition(object.shape, objects.keyOf(compiler.operand(instruction, 1)) as Boxed, flags);
  if (first === NO_REF) return compiler.decide(false);
  const shape = objects.splitsShapes
    ? splitByType(compiler, first, heap.read(first, 'added') as Ref, value)
    : chooseVariant(compiler, first, value);
  if (shape === NO_REF) return;
  const property = heap.read(shape, 'added') as Ref;
  if (hasFlags(compiler, property, PropertyFlag.Overflow)) materialiseAll(compiler, [object, value]);
  if (!prepareStore(compiler, property, 'typed-shapes', value)) return;
  objects.abandon(object.shape);
  if (hasFlags(compiler, property, PropertyFlag.Overflow)) {
    asm.aluImm32(
      Alu.Cmp,
      indexed(HEAP, loadSlots(compiler, object), 0, Offset.capacity),
      heap.read(property, 'location'),
    );
    compiler.exitIf('boundsCheck', Condition.BelowOrEqual, takeEdge, false);
  }
  storeProperty(compiler, object, property, value, false);
  storeShape(compiler, object, shape);
  compiler.decide(true);
}

function guessShape(evenIfShared: boolean): Generator {
  return (compiler, instruction) => {
    const { asm, registers, frame } = compiler;
    const object = compiler.operand(instruction, 0);
    registers.narrow(object, Types.Object);
    if (object.knownShape !== NO_REF) compiler.apply('shape-propagation');
    if (shapeOf(compiler, object) !== NO_REF) return compiler.decide(true);
    materialise(compiler, object);
    if (compiler.attempts >= Tuning.MaxShapeGuesses) frame.stopGuessing(instruction);
    if (!frame.mayGuess(instruction) || compiler.isWary || (frame.isShared && !evenIfShared))
      return compiler.decide(false);
    if (object.seen === undefined) return compiler.defer();
    const shape = object.seen.tag === Tag.Object ? compiler.objects.shapeOf(object.seen.payload) : NO_REF;
    if (shape === NO_REF) return compiler.decide(false);
    asm.aluImm32(Alu.Cmp, registers.field(object, Offset.shape), compiler.functions.keep(shape));
    compiler.exitIf('shapeTest', Condition.NotEqual, retry, false, compiler.attempts + 1);
    object.shape = shape;
    compiler.decide(true);
  };
}

export const PROPERTIES = {
  guessShape: guessShape(false),
  guessBrand: guessShape(true),

  guessUniformShape(compiler, instruction) {
    const { objects, frame, switches } = compiler;
    const object = compiler.operand(instruction, 0);
    const mayGuess = switches['uniform-shapes'] && switches['typed-shapes'] && !frame.root.isLibrary;
    if (!mayGuess || compiler.attempts >= Tuning.MaxUniformGuesses) return compiler.decide(false);
    if (object.knownShape === NO_REF && object.seen === undefined) return compiler.defer();
    const shape = object.knownShape || objects.shapeOf((object.seen as Boxed).payload);
    if (objects.uniformProperties(shape).length === 0) return compiler.decide(false);
    guessShape(false)(compiler, instruction);
  },

  uniformTypes(compiler, instruction) {
    const shape = compiler.operand(instruction, 0).knownShape;
    const properties = shape === NO_REF ? [] : compiler.objects.uniformProperties(shape);
    for (const property of properties) compiler.bet(property);
    const isUniform = properties.length > 0 && compiler.apply('uniform-shapes');
    compiler.define(instruction, Value.int(isUniform ? compiler.objects.typesOf(properties[0]) : Types.Any));
  },

  tryLoadProperty: load(false),
  tryLoadOwn: load(true),

  knownAccessor(compiler, instruction) {
    const property = lookUp(compiler, instruction, false)?.property ?? NO_REF;
    const isAccessor = property !== NO_REF && hasFlags(compiler, property, PropertyFlag.Accessor);
    compiler.define(
      instruction,
      isAccessor ? loadProperty(compiler, compiler.operand(instruction, 0), property) : Value.of(NO_CELL),
    );
  },

  knownPresence(compiler, instruction) {
    const found = lookUp(compiler, instruction, false);
    const present = found?.isOwn ? Presence.Own : Presence.Inherited;
    compiler.define(
      instruction,
      Value.int(found === undefined ? Presence.Unknown : found.property === NO_REF ? Presence.Missing : present),
    );
  },

  splitsShapes: (compiler) => compiler.decide(compiler.objects.splitsShapes),

  storesProperty(compiler, instruction) {
    const found = lookUp(compiler, instruction, false);
    if (found?.isOwn) return overwrite(compiler, instruction, found.property);
    if (found === undefined || (found.property !== NO_REF && !isWritable(compiler, found.property)))
      return compiler.decide(false);
    add(compiler, instruction, PropertyFlag.Plain);
  },

  storesOwn(compiler, instruction) {
    const found = lookUp(compiler, instruction, true);
    if (found?.isOwn) overwrite(compiler, instruction, found.property);
    else compiler.decide(false);
  },

  definesProperty(compiler, instruction) {
    const flags = compiler.operand(instruction, 3).constant;
    if (flags !== undefined && lookUp(compiler, instruction, true)?.property === NO_REF)
      add(compiler, instruction, flags.payload);
    else compiler.decide(false);
  },
} satisfies Generators;
