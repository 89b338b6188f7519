/**
 * The record of one function's IR, as the library's file and the cache hold it: a run of integers, zigzagged and then
 * in groups of seven bits, with the bytes of strings between them. writer.ts gives their order.
 */

/** The fixed constants come before those that a record spells out, and are left out. */
export const enum ConstantCode {
  Int32,
  Float64,
  String,
  /** A property that only this function uses. */
  Property,
  /** The rest refer to something outside the record, each in the way of its file. */
  Function,
  InternalSlot,
  EvalSite,
  Variable,
  /** These three follow from where a source was loaded and how it was linked, which may differ in the next run. */
  Referrer,
  ModuleIndex,
  ImportedVariable,
}

export const enum FunctionBit {
  ReadsArguments = 1,
  Suspends = 2,
  HasPositions = 4,
}

export const enum BlockBit {
  Join = 1,
  LoopHeader = 2,
  HasHandler = 4,
}
