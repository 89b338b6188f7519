/** The C helpers, which src/runtime/natives.ts describes. */
import type { double, int, Key, Value } from '../intrinsics';
import { type Cell, type JSObject, Kind, type Property, type Shape, type Vector } from '../layout.generated';

export declare function allocateCell<T = Vector>(kind: Kind, bytes: int): T;
export declare function allocateHoles(capacity: int): Vector;
export declare function resizeValues(values: Vector, capacity: int): Vector;
export declare function moveBytes(to: Value, toOffset: int, from: Value, fromOffset: int, bytes: int): void;
export declare function collectGarbage(): void;

export declare function allocateString(length: int, wide: int): string;
export declare function flattenRope(rope: string): void;
export declare function concatFlat(left: string, right: string): string;
export declare function sliceString(text: string, start: int, end: int): string;
export declare function joinStrings(strings: Vector, count: int, separator: string): string;
export declare function equalText(a: string, b: string): boolean;
export declare function compareText(a: string, b: string): int;
export declare function findText(text: string, pattern: string, from: int): int;
export declare function runPattern(program: Vector, subject: string, start: int, offsets: Vector): int;
export declare function internString(text: string): string;
export declare function formatInt32(x: int): string;
export declare function formatFloat64(x: double): string;
export declare function parseDecimal(text: string, start: int, end: int): double;

export declare function rootShape(prototype: Value, kind: Kind, flags: int, elementTypes: int, size: int): Shape;
export declare function addTransition(shape: Shape, key: Key, flags: int): Shape;
export declare function buildTable(shape: Shape): void;
export declare function findProperty(shape: Shape, key: Key): Property;
export declare function reshapeAsDictionary(object: JSObject, prototype: Value, flags: int): void;
export declare function addEntry(shape: Shape, key: Key, flags: int): Property;
export declare function removeEntry(shape: Shape, property: Cell): void;
export declare function listProperties(shape: Shape): Vector;
export declare function admitValue(property: Property, value: Value): boolean;

export declare function wrapToInt32(x: double): int;
export declare function remainder(x: double, y: double): double;
export declare function power(x: double, y: double): double;
export declare function sin(x: double): double;
export declare function cos(x: double): double;
export declare function tan(x: double): double;
export declare function asin(x: double): double;
export declare function acos(x: double): double;
export declare function atan(x: double): double;
export declare function sinh(x: double): double;
export declare function cosh(x: double): double;
export declare function tanh(x: double): double;
export declare function asinh(x: double): double;
export declare function acosh(x: double): double;
export declare function atanh(x: double): double;
export declare function exp(x: double): double;
export declare function expm1(x: double): double;
export declare function log(x: double): double;
export declare function log1p(x: double): double;
export declare function log2(x: double): double;
export declare function log10(x: double): double;
export declare function cbrt(x: double): double;
export declare function atan2(y: double, x: double): double;
export declare function random(): double;
export declare function currentTime(): double;
