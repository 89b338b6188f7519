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

/** What an op may do besides giving its result. Allocating an operand that was virtual is not the op's doing. */
export const enum Effect {
  None = 0,
  /** The fields of the layout table, an object's shape among them. */
  ReadsFields = 1 << 0,
  WritesFields = 1 << 1,
  ReadsElements = 1 << 2,
  WritesElements = 1 << 3,
  /** Those of objects, globals, and the library's top-level variables. */
  ReadsProperties = 1 << 4,
  WritesProperties = 1 << 5,
  /** Captured ones. */
  ReadsVariables = 1 << 6,
  WritesVariables = 1 << 7,
  ReadsArguments = 1 << 8,
  Allocates = 1 << 9,
  /** Other guest code or the host may run before it ends. */
  Calls = 1 << 10,
  Throws = 1 << 11,
  Suspends = 1 << 12,
  /** It is there for what it tells the compiler. */
  Advises = 1 << 13,

  Reads = ReadsFields | ReadsElements | ReadsProperties | ReadsVariables,
  Writes = WritesFields | WritesElements | WritesProperties | WritesVariables,
  StoresToObject = ReadsFields | WritesFields | ReadsProperties | WritesProperties,
  GuestCall = Reads | Writes | Allocates | Calls | Throws,
  /** An op with none of these can be left out when its result is unused. */
  Lasting = Writes | Calls | Throws | Advises,
}

/** Whether an op's generator copes with operands that have not been allocated. If not, they are allocated first. */
const VIRTUAL = true;
const REAL = false;
/** It also copes with a double that is still a list of terms. */
const SUMS = true;

type OpRow = readonly [
  form: OpForm,
  operandCount: number,
  effects: Effect,
  takesVirtuals: boolean,
  takesSums?: boolean,
];

const OP_ROWS = {
  jump: ['jump', 0, Effect.None, VIRTUAL, SUMS],
  return: ['exit', 1, Effect.None, VIRTUAL, SUMS],
  /** The immediate is RETHROW if it only sends on its way an exception that was held up. */
  throw: ['exit', 1, Effect.Throws, REAL],

  /** (callee, this, new.target, ...arguments). The immediate is the index of a string constant that names the callee, or -1. */
  call: ['value', VARIADIC, Effect.GuestCall, VIRTUAL, SUMS],
  /** (callee, this, new.target, fast array without holes). */
  callWithList: ['value', 4, Effect.GuestCall, REAL],
  /** (callee, this, new.target), passing on the arguments that this function received. */
  callForwarding: ['value', 3, Effect.GuestCall | Effect.ReadsArguments, VIRTUAL, SUMS],
  /** The immediate is the index of a library function. */
  callLibrary: ['value', VARIADIC, Effect.GuestCall, VIRTUAL, SUMS],
  /** Calls a library function that returns a boolean, and branches on it. */
  testLibrary: ['test', VARIADIC, Effect.GuestCall, VIRTUAL, SUMS],
  /** The immediate is the index of a C helper. */
  callNative: ['value', VARIADIC, Effect.Reads | Effect.Writes | Effect.Allocates, REAL],
  /** The immediate is the index of a string constant that names a host service. */
  callHost: ['value', VARIADIC, Effect.GuestCall, REAL],
  hasStackRoom: ['test', 0, Effect.None, REAL],
  argumentCount: ['value', 0, Effect.ReadsArguments, REAL],
  argumentAt: ['value', 1, Effect.ReadsArguments, REAL],

  newFrame: ['value', 0, Effect.Allocates, REAL],
  suspend: ['value', 2, Effect.Suspends | Effect.Calls | Effect.Reads | Effect.Writes, REAL],
  resume: ['value', 2, Effect.GuestCall, REAL],

  hasType: ['test', 2, Effect.None, VIRTUAL, SUMS],
  isHole: ['test', 1, Effect.None, VIRTUAL, SUMS],
  isTrue: ['test', 1, Effect.None, REAL],
  isNone: ['test', 1, Effect.None, VIRTUAL],
  isHot: ['test', 0, Effect.None, VIRTUAL],
  isConstant: ['test', 1, Effect.None, VIRTUAL, SUMS],
  isKnownType: ['test', 2, Effect.None, VIRTUAL, SUMS],
  identical: ['test', 2, Effect.None, VIRTUAL],
  samePayload: ['test', 2, Effect.None, VIRTUAL],
  matchesCache: ['test', 2, Effect.None, REAL],
  guessShape: ['test', 1, Effect.ReadsFields, VIRTUAL],
  guessBrand: ['test', 1, Effect.ReadsFields, VIRTUAL],
  guessUniformShape: ['test', 1, Effect.ReadsFields, REAL],
  uniformTypes: ['value', 1, Effect.None, REAL],
  guessConstant: ['test', 1, Effect.None, REAL],
  guessType: ['effect', 1, Effect.Advises, VIRTUAL, SUMS],
  trustTypes: ['effect', 2, Effect.Advises, VIRTUAL, SUMS],
  typesOf: ['value', 1, Effect.None, REAL],
  payloadOf: ['value', 1, Effect.None, REAL],
  retag: ['value', 2, Effect.None, REAL],

  /** (subject, lowest case, count from there to the highest). A search for the case follows. */
  switchTable: ['effect', 3, Effect.Advises, REAL],
  lessI32: ['test', 2, Effect.None, REAL],
  lessOrEqualI32: ['test', 2, Effect.None, REAL],
  equalI32: ['test', 2, Effect.None, REAL],
  belowU32: ['test', 2, Effect.None, REAL],
  inBounds: ['test', 2, Effect.None, REAL],
  inCapacity: ['test', 2, Effect.ReadsFields, VIRTUAL],
  inLength: ['test', 2, Effect.ReadsFields, VIRTUAL],
  hasBits: ['test', 2, Effect.None, REAL],
  addI32: ['value', 2, Effect.None, REAL],
  subI32: ['value', 2, Effect.None, REAL],
  mulI32: ['value', 2, Effect.None, REAL],
  divI32: ['value', 2, Effect.None, REAL],
  modI32: ['value', 2, Effect.None, REAL],
  andI32: ['value', 2, Effect.None, REAL],
  orI32: ['value', 2, Effect.None, REAL],
  xorI32: ['value', 2, Effect.None, REAL],
  shlI32: ['value', 2, Effect.None, REAL],
  sarI32: ['value', 2, Effect.None, REAL],
  shrI32: ['value', 2, Effect.None, REAL],
  clzI32: ['value', 1, Effect.None, REAL],
  tryAddI32: ['attempt', 2, Effect.None, REAL],
  trySubI32: ['attempt', 2, Effect.None, REAL],
  tryMulI32: ['attempt', 2, Effect.None, REAL],

  lessF64: ['test', 2, Effect.None, REAL],
  lessOrEqualF64: ['test', 2, Effect.None, REAL],
  equalF64: ['test', 2, Effect.None, REAL],
  addF64: ['value', 2, Effect.None, VIRTUAL, SUMS],
  subF64: ['value', 2, Effect.None, VIRTUAL, SUMS],
  mulF64: ['value', 2, Effect.None, REAL],
  divF64: ['value', 2, Effect.None, REAL],
  negF64: ['value', 1, Effect.None, REAL],
  absF64: ['value', 1, Effect.None, REAL],
  sqrtF64: ['value', 1, Effect.None, REAL],
  floorF64: ['value', 1, Effect.None, REAL],
  ceilF64: ['value', 1, Effect.None, REAL],
  truncF64: ['value', 1, Effect.None, REAL],
  roundEvenF64: ['value', 1, Effect.None, REAL],
  froundF64: ['value', 1, Effect.None, REAL],
  highBitsF64: ['value', 1, Effect.None, REAL],
  i32ToF64: ['value', 1, Effect.None, REAL],
  u32ToF64: ['value', 1, Effect.None, REAL],
  tryExactI32: ['attempt', 1, Effect.None, REAL],
  tryModF64: ['attempt', 2, Effect.None, REAL],
  hasWidened: ['test', 1, Effect.None, REAL],
  widened: ['value', 1, Effect.Advises, VIRTUAL, SUMS],
  hasElementWidened: ['test', 0, Effect.None, REAL],
  widenedElement: ['value', 1, Effect.Advises, VIRTUAL, SUMS],
  tryTruncateI32: ['attempt', 1, Effect.None, VIRTUAL, SUMS],

  tryOperateOnBigInts: ['attempt', 3, Effect.ReadsFields | Effect.Allocates, VIRTUAL],
  tryTruncateBigInt: ['attempt', 3, Effect.ReadsFields, VIRTUAL],
  tryBigIntOrderI32: ['attempt', 2, Effect.ReadsFields, VIRTUAL],
  tryBigIntDifferenceI32: ['attempt', 2, Effect.ReadsFields, VIRTUAL],
  tryBigIntWordI32: ['attempt', 2, Effect.ReadsFields, VIRTUAL],
  tryBigIntToNumber: ['attempt', 1, Effect.ReadsFields, VIRTUAL],
  tryBigIntOfInt32: ['attempt', 1, Effect.None, REAL],
  tryBigIntOfWords: ['attempt', 3, Effect.None, REAL],

  allocate: ['value', 3, Effect.Allocates, REAL],
  allocateValues: ['value', 1, Effect.Allocates, REAL],
  /** The immediate of these two is the index of a field in the layout table. */
  loadField: ['value', 1, Effect.ReadsFields, VIRTUAL],
  storeField: ['effect', 2, Effect.WritesFields, VIRTUAL],
  load: ['value', 4, Effect.Reads, VIRTUAL],
  store: ['effect', 5, Effect.Writes, VIRTUAL],
  loadForeign: ['value', 4, Effect.ReadsElements, REAL],
  storeForeign: ['effect', 5, Effect.WritesElements, REAL],
  loadFixed: ['value', 2, Effect.ReadsElements, REAL],
  tryLoadElement: ['attempt', 3, Effect.ReadsElements, VIRTUAL],
  storeTyped: ['effect', 4, Effect.WritesElements, VIRTUAL],
  allocationSite: ['value', 0, Effect.None, REAL],
  siteTypes: ['value', 1, Effect.None, REAL],

  /** (scope, Property). The immediate is `variableAccess(...)`. */
  loadVariable: ['value', 2, Effect.ReadsVariables, VIRTUAL],
  /** (scope, Property, value). */
  storeVariable: ['effect', 3, Effect.WritesVariables, VIRTUAL],
  /** A top-level variable of the library. The immediate is its index. */
  loadStatic: ['value', 0, Effect.ReadsProperties, REAL],
  storeStatic: ['effect', 1, Effect.ReadsProperties | Effect.WritesProperties, REAL],
  tryLoadGlobal: ['attempt', 1, Effect.ReadsProperties, REAL],
  storesGlobal: ['test', 2, Effect.ReadsProperties | Effect.WritesProperties, REAL],
  tryLoadProperty: ['attempt', 2, Effect.ReadsProperties | Effect.ReadsFields, VIRTUAL],
  tryLoadOwn: ['attempt', 2, Effect.ReadsProperties | Effect.ReadsFields, VIRTUAL],
  knownAccessor: ['value', 2, Effect.ReadsProperties | Effect.ReadsFields, VIRTUAL],
  knownPresence: ['value', 2, Effect.None, VIRTUAL],
  storesProperty: ['test', 3, Effect.StoresToObject, VIRTUAL],
  storesOwn: ['test', 3, Effect.StoresToObject, VIRTUAL],
  definesProperty: ['test', 4, Effect.StoresToObject, VIRTUAL],
} as const satisfies Record<string, OpRow>;

export type OpName = keyof typeof OP_ROWS;
export type Op = number & { readonly brand: 'Op' };

export interface OpInfo {
  readonly name: OpName;
  readonly form: OpForm;
  readonly operandCount: number;
  readonly effects: Effect;
  readonly takesVirtuals: boolean;
  readonly takesSums: boolean;
}

export const OPS: readonly OpInfo[] = Object.entries<OpRow>(OP_ROWS).map(([name, row]) => ({
  name: name as OpName,
  form: row[0],
  operandCount: row[1],
  effects: row[2],
  takesVirtuals: row[3],
  takesSums: row[4] ?? false,
}));

export const Op = Object.fromEntries(OPS.map(({ name }, index) => [name, index])) as Record<OpName, Op>;

/** Whether an op has any of these effects. */
export function hasEffect(op: Op, effects: Effect): boolean {
  return (OPS[op].effects & effects) !== 0;
}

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

export function variableIndex(access: number): number {
  return access >> VariableAccess.IndexShift;
}
