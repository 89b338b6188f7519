/** What low-level ops take besides values. */
import { CoroutineField, Types, type NativeType } from '../../runtime/view';
import { entryOffset } from '../context';

/** A place in the heap. Only the back end that made it can look inside, and only until it drops its temporaries. */
export interface Pointer {
  plus(bytes: number): Pointer;
}

/** Something that has been compared, which the very next op must branch on. Its lowest bit negates it. */
export type Test = number & { readonly brand: 'Test' };

export function not(test: Test): Test {
  return (test ^ 1) as Test;
}

export const enum Relation {
  Equal,
  Less,
  LessOrEqual,
  /** Less, with both unsigned. */
  Below,
}

export const enum IntOp {
  Add,
  Subtract,
  Multiply,
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  /** These two take a positive divisor. */
  Divide,
  Remainder,
  /** Only the second pass makes it, and only by a constant. */
  RotateLeft,
  /** These two are unsigned: the upper half of the product, and 1 if the first is below the second, else 0. */
  MultiplyHigh,
  Borrow,
}

export function commutes(op: IntOp): boolean {
  return op !== IntOp.Subtract && op <= IntOp.Xor;
}

/** The ways in which a result may fail to be an int32. */
export const enum Check {
  None = 0,
  Overflow = 1,
  MinusZero = 2,
}

export const enum DoubleOp {
  Add,
  Subtract,
  Multiply,
  Divide,
}

export const enum DoubleFunction {
  RoundToEven,
  Floor,
  Ceil,
  Truncate,
  Sqrt,
  Negate,
  Abs,
  RoundToSingle,
}

/** Each Unit's size, as a power of two. */
export const UNIT_SHIFTS = [0, 0, 1, 1, 2, 2, 3, 2, 3];

export const SAVED_NAMES_START: number = CoroutineField.Count;

export function savedNameOffset(name: number): number {
  return entryOffset(SAVED_NAMES_START + name);
}

export const NATIVE_TYPES: Record<NativeType, Types> = {
  void: Types.Undefined,
  i32: Types.Int32,
  bool: Types.Boolean,
  f64: Types.Float64,
  value: Types.Any,
  string: Types.String,
  cell: Types.Cell,
  object: Types.Object,
};
