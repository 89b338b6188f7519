/**
 * The op table. No op knows a JavaScript operator: those are library functions, built from these.
 *
 * A `value` op defines a result, an `effect` op defines none. A `test` ends its block and takes edge 0 when true.
 * An `attempt` ends its block, and either defines its result and takes edge 0, or takes edge 1. An `exit` has no
 * edge. The library calls an op by its name: src/library/intrinsics.ts says what each means.
 */
export type OpForm = 'value' | 'effect' | 'test' | 'attempt' | 'jump' | 'exit';

/** The operand count of an op that takes any number. */
export const VARIADIC = -1;

export const RETHROW = 1;

const OP_ROWS = {
  jump: ['jump', 0],
  return: ['exit', 1],
  /** The immediate is RETHROW if it only sends on its way an exception that was held up. */
  throw: ['exit', 1],

  /** (callee, this, new.target, ...arguments). The immediate is the index of a string constant that names the callee, or -1. */
  call: ['value', VARIADIC],
  /** (callee, this, new.target, fast array without holes). */
  callWithList: ['value', 4],
  /** (callee, this, new.target), passing on the arguments that this function received. */
  callForwarding: ['value', 3],
  /** The immediate is the index of a library function. */
  callLibrary: ['value', VARIADIC],
  /** Calls a library function that returns a boolean, and branches on it. */
  testLibrary: ['test', VARIADIC],
  /** The immediate is the index of a C helper. */
  callNative: ['value', VARIADIC],
  /** The immediate is the index of a string constant that names a host service. */
  callHost: ['value', VARIADIC],
  hasStackRoom: ['test', 0],
  argumentCount: ['value', 0],
  argumentAt: ['value', 1],

  newFrame: ['value', 0],
  suspend: ['value', 2],
  resume: ['value', 2],

  hasType: ['test', 2],
  isHole: ['test', 1],
  isTrue: ['test', 1],
  isNone: ['test', 1],
  isConstant: ['test', 1],
  isKnownType: ['test', 2],
  identical: ['test', 2],
  samePayload: ['test', 2],
  matchesCache: ['test', 2],
  guessShape: ['test', 1],
  guessBrand: ['test', 1],
  guessUniformShape: ['test', 1],
  uniformTypes: ['value', 1],
  guessConstant: ['test', 1],
  guessType: ['effect', 1],
  trustTypes: ['effect', 2],
  typesOf: ['value', 1],
  payloadOf: ['value', 1],
  retag: ['value', 2],

  /** (subject, lowest case, count from there to the highest). A search for the case follows. */
  switchTable: ['effect', 3],
  lessI32: ['test', 2],
  lessOrEqualI32: ['test', 2],
  equalI32: ['test', 2],
  belowU32: ['test', 2],
  inBounds: ['test', 2],
  inCapacity: ['test', 2],
  inLength: ['test', 2],
  hasBits: ['test', 2],
  addI32: ['value', 2],
  subI32: ['value', 2],
  mulI32: ['value', 2],
  divI32: ['value', 2],
  modI32: ['value', 2],
  andI32: ['value', 2],
  orI32: ['value', 2],
  xorI32: ['value', 2],
  shlI32: ['value', 2],
  sarI32: ['value', 2],
  shrI32: ['value', 2],
  clzI32: ['value', 1],
  tryAddI32: ['attempt', 2],
  trySubI32: ['attempt', 2],
  tryMulI32: ['attempt', 2],

  lessF64: ['test', 2],
  lessOrEqualF64: ['test', 2],
  equalF64: ['test', 2],
  addF64: ['value', 2],
  subF64: ['value', 2],
  mulF64: ['value', 2],
  divF64: ['value', 2],
  negF64: ['value', 1],
  absF64: ['value', 1],
  sqrtF64: ['value', 1],
  floorF64: ['value', 1],
  ceilF64: ['value', 1],
  truncF64: ['value', 1],
  roundEvenF64: ['value', 1],
  froundF64: ['value', 1],
  highBitsF64: ['value', 1],
  i32ToF64: ['value', 1],
  u32ToF64: ['value', 1],
  tryExactI32: ['attempt', 1],
  tryModF64: ['attempt', 2],
  hasWidened: ['test', 1],
  widened: ['value', 1],
  tryTruncateI32: ['attempt', 1],

  allocate: ['value', 3],
  allocateValues: ['value', 1],
  /** The immediate of these two is the index of a field in the layout table. */
  loadField: ['value', 1],
  storeField: ['effect', 2],
  load: ['value', 4],
  store: ['effect', 5],
  loadFixed: ['value', 2],
  tryLoadElement: ['attempt', 3],
  storeTyped: ['effect', 4],
  allocationSite: ['value', 0],
  siteTypes: ['value', 1],

  /** (scope, Property). The immediate is `variableAccess(...)`. */
  loadVariable: ['value', 2],
  /** (scope, Property, value). */
  storeVariable: ['effect', 3],
  /** A top-level variable of the library. The immediate is its index. */
  loadStatic: ['value', 0],
  storeStatic: ['effect', 1],
  tryLoadGlobal: ['attempt', 1],
  storesGlobal: ['test', 2],
  tryLoadProperty: ['attempt', 2],
  tryLoadOwn: ['attempt', 2],
  knownAccessor: ['value', 2],
  knownPresence: ['value', 2],
  splitsShapes: ['test', 0],
  storesProperty: ['test', 3],
  storesOwn: ['test', 3],
  definesProperty: ['test', 4],
} as const satisfies Record<string, readonly [OpForm, number]>;

export type OpName = keyof typeof OP_ROWS;
export type Op = number & { readonly brand: 'Op' };

export interface OpInfo {
  readonly name: OpName;
  readonly form: OpForm;
  readonly operandCount: number;
}

export const OPS: readonly OpInfo[] = Object.entries(OP_ROWS).map(([name, [form, operandCount]]) => ({
  name: name as OpName,
  form,
  operandCount,
}));

export const Op = Object.fromEntries(OPS.map(({ name }, index) => [name, index])) as Record<OpName, Op>;

export const enum VariableAccess {
  /** Stored to at most once in each scope, so a value that is there stays. */
  AssignedOnce = 1,
  /** Certain to have been stored to. Other loads may give the hole. */
  Initialised = 2,
  IndexShift = 2,
}

/** The immediate of `loadVariable` and `storeVariable`. */
export function variableAccess(index: number, flags: number): number {
  return (index << VariableAccess.IndexShift) | flags;
}
