/**
 * The intrinsics: each call lowers to the one op of the same name. They trust their operands. An `int` must have the
 * int32 tag and a `double` the float64 tag, so pass any number that may be a double through `| 0` first.
 *
 * A `try…` intrinsic is written `tryAddI32(x, y) ?? fallback`, and branches to the fallback when it fails.
 */
import type {
  Accessor,
  BigIntOperator,
  Cell,
  JSObject,
  Kind,
  Presence,
  Property,
  Shape,
  Types,
  Unit,
  Vector,
} from './layout.generated';

export { BigIntOperator, Presence, Unit } from './layout.generated';

/** Any value that a program can hold, the hole, or a cell. */
export type Value = unknown;
export type int = number;
export type double = number;
/** An int32 from 0 up, an interned string that spells no such number, or a symbol. */
export type Key = int | string | symbol;

/** Stands for an absent element or an uninitialised variable. */
export declare const HOLE: Value;
/** The cell with reference 0. */
export declare const NONE: never;

// Type tests. Each of the named ones lowers to `hasType` with a constant set.

export declare function hasType(x: Value, types: Types): boolean;
export declare function isInt32(x: Value): x is int;
export declare function isFloat64(x: Value): x is double;
export declare function isNumber(x: Value): x is number;
export declare function isUndefined(x: Value): x is undefined;
export declare function isNull(x: Value): x is null;
export declare function isNullish(x: Value): x is null | undefined;
export declare function isBoolean(x: Value): x is boolean;
export declare function isString(x: Value): x is string;
export declare function isSymbol(x: Value): x is symbol;
export declare function isBigInt(x: Value): x is bigint;
export declare function isObject(x: Value): x is JSObject;
export declare function isHole(x: Value): boolean;
export declare function isTrue(x: boolean): boolean;
/** Whether a reference read from a field, or returned by a C helper, is 0. */
export declare function isNone(x: Cell | string): boolean;
/** Whether two values have the same 64 bits. A type test unless both tags are known. */
export declare function identical(x: Value, y: Value): boolean;
/** Whether two values that are not doubles have the same payload, whatever their tags. */
export declare function samePayload(x: Value, y: Value): boolean;
/** `samePayload` that is counted as a compare in a lookup cache. */
export declare function matchesCache(cached: Value, wanted: Value): boolean;
/** The set with just this value's tag. A type test unless the tag is known. */
export declare function typesOf(x: Value): Types;
/** The low 32 bits of a value. Cells never move, so a reference's payload serves as its hash. */
export declare function payloadOf(x: Value): int;
/** The same payload under the one tag of a constant set. */
export declare function retag<T>(x: Value, types: Types): T;

// What the compiler knows. These decide at compile time.

/** Whether this is hot code, where a fast path is worth its room. */
export declare function isHot(): boolean;

export declare function isConstant(x: Value): boolean;
/** Whether the value is known to have one of these tags. Emits no test. */
export declare function isKnownType(x: Value, types: Types): boolean;
/** Tells the compiler that the value has one of these tags. Does nothing if the set is not constant. */
export declare function trustTypes(x: Value, types: Types): void;
/** Tests for the shape that the object has when first seen here, and then for the next. False after a few. */
export declare function guessShape(object: JSObject): boolean;
/** `guessShape` for an object whose slot is wanted. Few shapes have that slot, so it guesses in shared code too. */
export declare function guessBrand(object: JSObject): boolean;
/** `guessShape` for a shared shape whose properties all hold data of one type, which `uniformTypes` then gives. */
export declare function guessUniformShape(object: JSObject): boolean;
export declare function uniformTypes(object: JSObject): Types;
/** Tests for the reference first seen here, which is then a constant. */
export declare function guessConstant(x: Value): boolean;
/** Tests for the tag that the value has when first seen here, so that a cascade that follows folds. */
export declare function guessType(x: Value): void;

// Integers. Arithmetic wraps, and shifts take their count modulo 32.

export declare function lessI32(x: int, y: int): boolean;
export declare function lessOrEqualI32(x: int, y: int): boolean;
export declare function equalI32(x: int, y: int): boolean;
export declare function belowU32(x: int, y: int): boolean;
/** `belowU32` that is counted as a bounds check, and expected to hold. */
export declare function inBounds(index: int, length: int): boolean;
/** `inBounds` against a vector's capacity, and against the length of a fast array or a typed array. */
export declare function inCapacity(index: int, values: Vector): boolean;
export declare function inLength(index: int, array: JSObject): boolean;
export declare function hasBits(x: int, bits: int): boolean;
export declare function addI32(x: int, y: int): int;
export declare function subI32(x: int, y: int): int;
export declare function mulI32(x: int, y: int): int;
/** The divisor of these two must be positive. */
export declare function divI32(x: int, y: int): int;
export declare function modI32(x: int, y: int): int;
export declare function andI32(x: int, y: int): int;
export declare function orI32(x: int, y: int): int;
export declare function xorI32(x: int, y: int): int;
export declare function shlI32(x: int, y: int): int;
export declare function sarI32(x: int, y: int): int;
export declare function shrI32(x: int, y: int): int;
export declare function clzI32(x: int): int;
export declare function tryAddI32(x: int, y: int): int | undefined;
export declare function trySubI32(x: int, y: int): int | undefined;
/** Also fails where the product would be -0. */
export declare function tryMulI32(x: int, y: int): int | undefined;

// Doubles. A constant integer will do for an operand.

export declare function lessF64(x: double, y: double): boolean;
export declare function lessOrEqualF64(x: double, y: double): boolean;
export declare function equalF64(x: double, y: double): boolean;
export declare function addF64(x: double, y: double): double;
export declare function subF64(x: double, y: double): double;
export declare function mulF64(x: double, y: double): double;
export declare function divF64(x: double, y: double): double;
export declare function negF64(x: double): double;
export declare function absF64(x: double): double;
export declare function sqrtF64(x: double): double;
export declare function floorF64(x: double): double;
export declare function ceilF64(x: double): double;
export declare function truncF64(x: double): double;
export declare function roundEvenF64(x: double): double;
export declare function froundF64(x: double): double;
/** The sign, the exponent and the top of the fraction. `payloadOf` gives the rest. */
export declare function highBitsF64(x: double): int;
export declare function i32ToF64(x: int): double;
export declare function u32ToF64(x: int): double;
/** The int32 that equals x, which for -0 is 0. */
export declare function tryExactI32(x: double): int | undefined;
/** The remainder by a positive int32, failing unless x is a whole number from 1 to 2^63. */
export declare function tryModF64(x: double, y: int): int | undefined;
/** Whether `widened` has been reached from the program's operator that this is inlined for; `otherwise` if there is none. */
export declare function hasWidened(otherwise: boolean): boolean;
export declare function widened(x: double): double;
/** The same for an element on its way to the program, however deep in the inlined library it is read. */
export declare function hasElementWidened(): boolean;
export declare function widenedElement(x: double): double;
/** ToInt32, failing beyond ±2^63. */
export declare function tryTruncateI32(x: double): int | undefined;

// BigInts. These test their operands' types, and fail outside hot code and on a cell of more than 64 bits.

/** The operator is a constant. A unary one takes its operand twice. */
export declare function tryOperateOnBigInts(a: Value, b: Value, operator: BigIntOperator): bigint | undefined;
/** Fails unless the last two are constants. */
export declare function tryTruncateBigInt(x: Value, bits: Value, isSigned: boolean): bigint | undefined;
/** These two give a negative number if `a` is less, and zero if it is equal, respectively. One of them may be an int32. */
export declare function tryBigIntOrderI32(a: Value, b: Value): int | undefined;
export declare function tryBigIntDifferenceI32(a: Value, b: Value): int | undefined;
/** Word 0 or 1 of the two's complement. */
export declare function tryBigIntWordI32(x: bigint, index: int): int | undefined;
/** An int32 only if it is sure to fit. */
export declare function tryBigIntToNumber(x: bigint): number | undefined;
export declare function tryBigIntOfInt32(x: int): bigint | undefined;
export declare function tryBigIntOfWords(low: int, high: int, isSigned: boolean): bigint | undefined;

/** False when the stack is full, and when the guest is to stop. Use `checkpoint`. */
export declare function hasStackRoom(): boolean;

// Memory. `cell.$name` reads or writes a field of the layout table.

/** A zeroed cell. `types` is the constant tag that the result has. */
export declare function allocate<T>(kind: Kind, bytes: int, types: Types): T;
/** Values full of holes. */
export declare function allocateValues(capacity: int): Vector;

/** Reads unit number `index` from `base + offset`. The base is a reference or an `index` field; unit and offset are constants. */
export declare function load<T = number>(unit: Unit, base: Value, offset: int, index: int): T;
export declare function store(unit: Unit, base: Value, offset: int, index: int, value: Value): void;
/** The same outside the heap, at `index << shift` from a foreign view's address. The index is unsigned, and the shift a constant. */
export declare function loadForeign(unit: Unit, view: JSObject, index: int, shift: int): number;
export declare function storeForeign(unit: Unit, view: JSObject, index: int, shift: int, value: number): void;
/** Reads from Values that never change, so that the compiler may fold it. */
export declare function loadFixed<T>(values: Vector, index: int): T;
/** Reads from Values whose tags are among `types`, failing on a hole. */
export declare function tryLoadElement(values: Vector, index: int, types: Types): Value | undefined;
/** Writes to Values whose tags are among `types`. */
export declare function storeTyped(values: Vector, index: int, value: Value, types: Types): void;
/** A Property for the nearest place in the program that this code is inlined into, or none. */
export declare function allocationSite(): Property;
/** A site's `types`, as a constant on which the code then bets. */
export declare function siteTypes(site: Property): Types;

// Properties. These emit a direct access when the key is a constant and the shape is known. If not, they fail.

export declare function tryLoadGlobal(name: string): Value | undefined;
export declare function storesGlobal(name: string, value: Value): boolean;
/** A data property, own or inherited, or undefined for a missing one. */
export declare function tryLoadProperty(object: JSObject, key: Key): Value | undefined;
export declare function tryLoadOwn(object: JSObject, key: Key): Value | undefined;
/** The accessor that a read or write would reach, or none if that is not known. */
export declare function knownAccessor(object: JSObject, key: Key): Accessor;

export declare function knownPresence(object: JSObject, key: Key): Presence;
/** An assignment that overwrites or adds an own data property. */
export declare function storesProperty(object: JSObject, key: Key, value: Value): boolean;
/** Overwrites an own writable data property. */
export declare function storesOwn(object: JSObject, key: Key, value: Value): boolean;
/** Adds a missing own property with these constant flags, whatever the prototypes hold. */
export declare function definesProperty(object: JSObject, key: Key, value: Value, flags: int): boolean;

// Calls. `call` and its kin throw a TypeError if the callee is not callable.

export declare function call<T = Value>(callee: Value, thisValue: Value, newTarget: Value, ...values: Value[]): T;
export declare function callWithList(callee: Value, thisValue: Value, newTarget: Value, list: Value[]): Value;
export declare function callForwarding(callee: Value, thisValue: Value, newTarget: Value): Value;
export declare function argumentCount(): int;
/** The index must be below `argumentCount()`. */
export declare function argumentAt(index: int): Value;
/** The function object that was called. Lowers to the entry block's parameter. */
export declare function currentFunction<T = JSObject>(): T;

// Coroutines. Lowering emits `newFrame()`, and `suspend(frame, result)`, which saves the live values in the frame and
// returns `result` to whoever called or resumed the function.

/** Goes on from a frame's `suspend`, which gives `sent`. Gives what the function next suspends with or returns. */
export declare function resume(frame: Vector, sent: Value): Value;

/** Tells the compiler that a cell has changed, so that code which bet on it is compiled again. A host service. */
export declare function invalidate(cell: Property | Shape | Cell): void;
