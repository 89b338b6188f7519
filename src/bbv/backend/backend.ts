/**
 * The low-level ops: all that `ops` can ask for. One back end turns each into bytes at once. Another also records them as
 * a graph, and so nothing here names a register, a slot or an order of blocks.
 *
 * - Operands are `Value`s, whose facts give their types. An op that makes a value is handed it, as `result`, with its
 *   facts filled in, and gives it a place: a register, or a node.
 * - An operand that dies at this instruction, or has no name, may give its place to the result. See `Context.keeping`.
 * - An exit is an `Outcome`. The back end pairs it with the cursor's place and the context as they are at that op.
 * - An op that "ends the path" stops the cursor. What follows is compiled from its exits.
 */
import type { Boxed, NativeName, Ref, Tag, Types, Unit } from '../../runtime/view';
import type { Context, Region, Value, VirtualCell } from '../context';
import type { CompiledFunction, Entry, Inputs, Outcome, Resumption, Signature, Version } from '../functions';
import type { CountedEvent, Reason } from '../tables';
import type { Check, DoubleFunction, DoubleOp, IntOp, Pointer, Relation, Test } from './operands';

export interface Backend {
  readonly values: ValueOps;
  readonly ints: IntOps;
  readonly doubles: DoubleOps;
  readonly tests: TestOps;
  readonly memory: MemoryOps;
  readonly exits: ExitOps;
  readonly joins: JoinOps;
  readonly calls: CallOps;
  readonly frames: FrameOps;
}

export interface ValueOps {
  /** Tells the context that a value has one of these types, and unboxes it if that leaves one. */
  narrow(value: Value, types: Types): void;
  makeConstant(value: Value, constant: Boxed): void;
  /** An operand that the library vouches is an int32, though it may be held as a double. */
  asInt(value: Value): Value;
  /** A value that is known to be a double, or an int32 as one. */
  asDouble(value: Value): Value;
  /** Lets a value that has no name keep its place, as a temporary. */
  hold(value: Value): void;
  /** The pointers and the values without a use that were made so far are dead. It is done between instructions. */
  dropTemporaries(): void;
}

/** Of two operands, only one may be a constant: the second, if the op commutes. */
export interface IntOps {
  /** Wraps around. */
  compute(result: Value, op: IntOp, x: Value, y: Value): void;
  /** Adds, subtracts or multiplies for an attempt, and leaves by the exit, operands intact, if a check fails. */
  attempt(result: Value, op: IntOp, x: Value, y: Value, checks: Check, exit: Outcome): void;
  countLeadingZeros(result: Value, x: Value): void;
  /** The low 32 bits of any value, under the result's tag. */
  retag(result: Value, x: Value): void;
}

export interface DoubleOps {
  /** Of a boxed int32 or double. It is a type test. */
  fromNumber(result: Value, x: Value): void;
  fromUnsigned(result: Value, x: Value): void;
  compute(result: Value, op: DoubleOp, x: Value, y: Value): void;
  apply(result: Value, op: DoubleFunction, x: Value): void;
  highBits(result: Value, x: Value): void;
  /** False if either is NaN. */
  compare(x: Value, relation: Relation, y: Value): Test;
  /** These give int32s. They leave by the exit unless `x` is an int32, fits in 64 bits, and is a positive integer. */
  toExactInt(result: Value, x: Value, exit: Outcome): void;
  truncate(result: Value, x: Value, exit: Outcome): void;
  remainder(result: Value, x: Value, divisor: Value, exit: Outcome): void;
}

export interface TestOps {
  /** Of a boxed value, which may have one of the types and may have another. */
  hasTypes(value: Value, types: Types): Test;
  /** The set of just its tag. */
  typesOf(result: Value, value: Value): void;
  /** Of an object. */
  isCallable(value: Value): Test;
  /** These three look at payloads. */
  isNonZero(value: Value): Test;
  compare(x: Value, relation: Relation, y: Value): Test;
  hasBits(x: Value, bits: Value): Test;
  /** All 64 bits of both, boxed. */
  identical(x: Value, y: Value): Test;
  /** These three look at memory: 32 bits, the same, and a boxed value. */
  holdsWord(from: Pointer, word: number): Test;
  isBelowWord(index: Value, from: Pointer): Test;
  holdsTag(from: Pointer, tag: Tag): Test;
  /** For a call, or for one with so many arguments. */
  hasStackRoom(argumentCount?: Value): Test;
  /** Counts one run of a function, and holds if its tier allowed that. */
  spendRun(fn: CompiledFunction): Test;
}

/** A pointer with no region may be to anything. */
export interface MemoryOps {
  /** A byte of the cell that a value refers to, of a known cell, and of the cell whose reference is in memory. */
  field(cell: Value, offset: number, region?: Region): Pointer;
  fixedField(cell: Ref, offset: number, region?: Region): Pointer;
  indirectField(reference: Pointer, offset: number, region?: Region): Pointer;
  /** `base + offset + (index << shift)` */
  element(base: Value, offset: number, index: Value, shift: number, region: Region): Pointer;
  /** `index << shift` bytes from the address that a foreign view holds. */
  foreign(view: Value, index: Value, shift: number): Pointer;
  /** A boxed value is unboxed if the result has one type. `cell` is the operand that the pointer is into. */
  load(result: Value, unit: Unit, from: Pointer, cell?: Value): void;
  /** Floats take a double. A unit of up to 32 bits takes the payload of any other value. */
  store(to: Pointer, unit: Unit, value: Value): void;
  /** A bare value that is no double, boxed: its payload, and unless the place has that already, its tag. */
  storeByHalves(to: Pointer, value: Value, hasTag: boolean): void;
  storeShape(object: Value, shape: Ref): void;
  /** The write barrier, for the stores to so many bytes. */
  markCards(start: Pointer, bytes: number): void;
  /** A small cell, zeroed but for its kind. Values get their capacity, and holes. */
  allocate(result: Value, kind: number, bytes: number): void;
  allocateOfKind(result: Value, kind: Value, bytes: number): void;
  /** For a cell that was virtual, all of whose fields the caller is about to store. */
  allocateLate(cell: Value, contents: VirtualCell): void;
}

export interface ExitOps {
  /** Goes on if the test holds. */
  guard(test: Test, reason: Reason, otherwise: Outcome): void;
  /** These three end the path. */
  branch(test: Test, reason: Reason, ifTrue: Outcome, ifFalse: Outcome): void;
  leave(outcome: Outcome): void;
  /** Its outcomes are `case`, counted from `low`, and `noCase`. */
  jumpThroughTable(subject: Value, low: number, count: number): void;
  /** Starts a segment: code that a broken bet can replace with an exit. Gives the address that other code may jump to. */
  startSegment(resumption: Resumption, isSafePoint: boolean): number;
  /** In a counted run. */
  count(event: CountedEvent): void;
}

/** A `target` is the context of a version. Each of its values has the one that it comes from as its `partner`. */
export interface JoinOps {
  /** Says where a new version's values are. */
  place(target: Context, isParameter: readonly boolean[]): void;
  /** The present context is stale afterwards. */
  moveInto(target: Context): void;
  /** Ends the path. */
  jump(version: Version): void;
}

/**
 * `inputs` are the callee, `this`, `new.target` and the arguments, none of them virtual. The instruction's operands die
 * at a call. All but a call of C end the path, and forget every load.
 */
export interface CallOps {
  callEntry(entry: Entry, inputs: readonly Value[], returned: Outcome): void;
  /** Of a function that is not known: through its table, or with no signature, generically. */
  callValue(inputs: readonly Value[], signature: Signature | undefined, returned: Outcome): void;
  /** With `count` arguments, pushed from a Values cell or, without one, from this function's own. */
  callWithMany(inputs: readonly Value[], count: Value, list: Value | undefined, returned: Outcome): void;
  resume(coroutine: Value, sent: Value, returned: Outcome): void;
  callHost(name: string, values: readonly Value[], returned: Outcome): void;
  callNative(result: Value, name: NativeName, values: readonly Value[]): void;
  /** First after a call: what it returned or threw. If it may have left values on the stack, they are dropped. */
  receive(result: Value, restoresStack: boolean): void;
}

export interface FrameOps {
  /** Makes the function's frame, names its inputs, and counts the run. Without inputs, for a generic call. */
  enter(inputs: Inputs | undefined): void;
  /** One of `known`, or without them, of those that the function was passed on the stack. */
  loadArgument(result: Value, index: Value, known: readonly Value[] | undefined): void;
  /** These two end the path. */
  return(value: Value): void;
  throw(exception: Value): void;
  /** Returns, and makes the coroutine resume at the code that follows, which must start with `reenter`. */
  suspend(coroutine: Pointer, value: Value): void;
  /** Makes a frame for an empty context, and gives places to what `resume` passes. */
  reenter(coroutine: Value, sent: Value): void;
}
