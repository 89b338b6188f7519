/** Arithmetic, comparison and conversion of doubles. */
import { Types } from '../../runtime/view';
import { DoubleFunction, DoubleOp, Relation } from '../backend';
import { Value } from '../context';
import { FAILED, PASSED } from '../functions';
import { intOperand, numberAsDouble, ranged, reasonToCompare } from './guards';
import type { Generators, OpGenerator, Parts } from './parts';
import { definesSum, definesUnsigned, truncateSum } from './virtual-sums';
import { materialiseAll } from './virtuals';

type Needs = Parts<'objects' | 'bets'>;

const FRACTION_BITS = 52;

function doubleOperand(parts: Parts, position: number): Value {
  return numberAsDouble(parts, parts.cursor.operand(position));
}

function hasExactReciprocal(divisor: number): boolean {
  const exponent = Math.round(Math.log2(divisor));
  return exponent >= 0 && exponent <= FRACTION_BITS && divisor === Number(1n << BigInt(exponent));
}

function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

function binary(op: DoubleOp, fold: (x: number, y: number) => number): OpGenerator<Needs> {
  return (parts) => {
    const { doubles } = parts.backend;
    if (op <= DoubleOp.Subtract && definesSum(parts, op === DoubleOp.Subtract)) return;
    materialiseAll(parts, parts.cursor.operands());
    const x = doubleOperand(parts, 0);
    const y = doubleOperand(parts, 1);
    if (x.constant && y.constant)
      return parts.cursor.define(Value.double(fold(x.constant.payload, y.constant.payload)));
    const result = new Value(Types.Float64);
    if (op === DoubleOp.Divide && y.constant && hasExactReciprocal(y.constant.payload))
      doubles.compute(result, DoubleOp.Multiply, x, Value.double(1 / y.constant.payload));
    else if (x.constant && (op === DoubleOp.Add || op === DoubleOp.Multiply)) doubles.compute(result, op, y, x);
    else doubles.compute(result, op, x, y);
    parts.cursor.define(result);
  };
}

function unary(op: DoubleFunction, fold: (x: number) => number): OpGenerator<Parts> {
  return (parts) => {
    const x = doubleOperand(parts, 0);
    if (x.constant) return parts.cursor.define(Value.double(fold(x.constant.payload)));
    const result = new Value(Types.Float64);
    parts.backend.doubles.apply(result, op, x);
    parts.cursor.define(result);
  };
}

function comparison(relation: Relation, fold: (x: number, y: number) => boolean): OpGenerator<Parts> {
  return (parts) => {
    const { cursor, backend } = parts;
    const x = doubleOperand(parts, 0);
    const y = doubleOperand(parts, 1);
    if (x.constant && y.constant) return cursor.decide(fold(x.constant.payload, y.constant.payload));
    backend.exits.branch(backend.doubles.compare(x, relation, y), reasonToCompare(parts), PASSED, FAILED);
  };
}

/** An attempt to make an int32 of a double. A constant gives one if `fits` says so. */
function conversion(op: 'toExactInt' | 'truncate', fits: (x: number) => boolean): OpGenerator<Parts> {
  return (parts) => {
    const { cursor, backend } = parts;
    const { virtual } = cursor.operand(0);
    if (virtual !== undefined) return truncateSum(parts, virtual);
    const x = doubleOperand(parts, 0);
    if (x.constant)
      return fits(x.constant.payload) ? cursor.succeed(Value.int(x.constant.payload | 0)) : cursor.decide(false);
    const result = new Value(Types.Int32);
    backend.doubles[op](result, x, FAILED);
    cursor.succeed(result);
  };
}

export const DOUBLES = {
  lessF64: comparison(Relation.Less, (x, y) => x < y),
  lessOrEqualF64: comparison(Relation.LessOrEqual, (x, y) => x <= y),
  equalF64: comparison(Relation.Equal, (x, y) => x === y),
  addF64: binary(DoubleOp.Add, (x, y) => x + y),
  subF64: binary(DoubleOp.Subtract, (x, y) => x - y),
  mulF64: binary(DoubleOp.Multiply, (x, y) => x * y),
  divF64: binary(DoubleOp.Divide, (x, y) => x / y),
  negF64: unary(DoubleFunction.Negate, (x) => -x),
  absF64: unary(DoubleFunction.Abs, Math.abs),
  sqrtF64: unary(DoubleFunction.Sqrt, Math.sqrt),
  floorF64: unary(DoubleFunction.Floor, Math.floor),
  ceilF64: unary(DoubleFunction.Ceil, Math.ceil),
  truncF64: unary(DoubleFunction.Truncate, Math.trunc),
  roundEvenF64: unary(DoubleFunction.RoundToEven, roundToEven),
  froundF64: unary(DoubleFunction.RoundToSingle, Math.fround),
  tryExactI32: conversion('toExactInt', (x) => (x | 0) === x),
  tryTruncateI32: conversion('truncate', () => true),
  i32ToF64: (parts) => parts.cursor.define(parts.backend.values.asDouble(intOperand(parts, 0))),

  u32ToF64(parts) {
    const x = intOperand(parts, 0);
    if (x.constant) return parts.cursor.define(Value.double(x.low >>> 0));
    if (definesUnsigned(parts, x)) return;
    const result = new Value(Types.Float64);
    parts.backend.doubles.fromUnsigned(result, x);
    parts.cursor.define(result);
  },

  highBitsF64(parts) {
    const result = new Value(Types.Int32);
    parts.backend.doubles.highBits(result, doubleOperand(parts, 0));
    parts.cursor.define(result);
  },

  tryModF64(parts) {
    const x = doubleOperand(parts, 0);
    const y = intOperand(parts, 1);
    const result = ranged(parts, 0, y.high - 1);
    parts.backend.doubles.remainder(result, x, y, FAILED);
    parts.cursor.succeed(result);
  },
} satisfies Generators<Needs>;
