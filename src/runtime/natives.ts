/**
 * The C helpers that compiled code and the host may call. A helper takes the machine first, then these arguments, and
 * never calls guest code or changes a shape unless its row says so. References of every kind are passed as `Ref`.
 */
export type NativeType = 'void' | 'i32' | 'bool' | 'f64' | 'value' | 'string' | 'cell' | 'object';

type NativeRow = readonly [result: NativeType, ...parameters: NativeType[]];

export const NATIVES = {
  /** A zeroed cell of (kind, bytes). */
  allocateCell: ['cell', 'i32', 'i32'],
  /** Values full of holes. */
  allocateHoles: ['cell', 'i32'],
  /** New Values of the given capacity: the old ones, then holes. */
  resizeValues: ['cell', 'cell', 'i32'],
  /** memmove of (to, byte offset, from, byte offset, bytes). */
  moveBytes: ['void', 'cell', 'i32', 'cell', 'i32', 'i32'],
  /** The same for references, with the write barrier. */
  moveReferences: ['void', 'cell', 'i32', 'cell', 'i32', 'i32'],
  /** The same between typed arrays, either of which may be foreign. */
  moveBetweenViews: ['void', 'object', 'i32', 'object', 'i32', 'i32'],
  /** For the compiler as a guest: calls the helper with this index in the machine that it compiles for. Gives a `Stop`. */
  callClientNative: ['i32', 'i32'],
  /** For sealed code: patches all that has bet on a subject. */
  breakSealedBets: ['void', 'i32'],
  collectGarbage: ['void'],
  /** Makes a cell old at once, so that what it holds outlives the next minor collection. */
  tenureCell: ['void', 'cell'],
  /** Has the death of a cell counted in `State.deadOwners`. */
  watchCell: ['void', 'cell'],
  /** Brings collections nearer, for bytes outside the heap that one of them may free. */
  chargeCollector: ['void', 'i32'],
  takeDeadCell: ['cell'],
  /** Drops the frame maps and the landings, since code has been freed. */
  forgetCode: ['void'],
  /** For (a return address, its landing or 0, whether it is in the program's code): see native/unwind.c. */
  noteLanding: ['void', 'i32', 'i32', 'i32'],
  /** CodeOffsets of up to so many of the guest's frames, innermost first. */
  captureTrace: ['cell', 'i32'],
  /** Sets `Root.readCache` and `Root.writeCache`. */
  adoptCaches: ['void', 'cell', 'cell'],

  /** A flat string of (length, wide) for the caller to fill. */
  allocateString: ['string', 'i32', 'i32'],
  /** Gives a rope its `chars`. */
  flattenRope: ['void', 'string'],
  /** A flat copy of two strings. */
  concatFlat: ['string', 'string', 'string'],
  /** (string, start, end): a copy if short, else a slice. */
  sliceString: ['string', 'string', 'i32', 'i32'],
  /** The same, but always a copy, and narrow if it can be. */
  copySlice: ['string', 'string', 'i32', 'i32'],
  /** Joins the first `count` strings of (Values, count, separator). None if the result would be too long. */
  joinStrings: ['string', 'cell', 'i32', 'string'],
  /** Where the text that a flat string is part of starts (0) or ends (1), as a heap offset. */
  textBound: ['i32', 'string', 'i32'],
  equalText: ['bool', 'string', 'string'],
  compareText: ['i32', 'string', 'string'],
  /** The first index of (text, pattern) from an index on, or -1. */
  findText: ['i32', 'string', 'string', 'i32'],
  /** Searches with (code cell, flat subject, start, offsets, first group there), and gives a `Verdict`. Only a match is written. */
  runPattern: ['i32', 'cell', 'string', 'i32', 'cell', 'i32'],
  /** For (flat subject, offsets, count of groups, groups in a match, flat text): each match replaced. None if too long. */
  spliceMatches: ['string', 'string', 'cell', 'i32', 'i32', 'string'],
  /** The interned string with this text, which it also records as the string's `atom`. The table is weak. */
  internString: ['string', 'string'],
  formatInt32: ['string', 'i32'],
  /** Number::toString in base 10. */
  formatFloat64: ['string', 'f64'],
  /** The value of a decimal literal that the caller has checked: (string, start, end). */
  parseDecimal: ['f64', 'string', 'i32', 'i32'],

  /**
   * The shape without properties for (prototype, kind, shape flags, element types, instance size), made on first use.
   * The prototype is null or has a dictionary shape. Instance size 0 leaves it to be learnt.
   */
  rootShape: ['cell', 'value', 'i32', 'i32', 'i32', 'i32'],
  /** The shared shape after (shape, key, property flags), made on first use. None if the object must become a dictionary. */
  addTransition: ['cell', 'cell', 'value', 'i32'],
  addFieldTransition: ['void', 'cell', 'value'],
  /**
   * For (the shape that adds a property, the type of its first value, whether to split): that shape or its sibling.
   * Objects whose property starts as null get a shape apart from the rest, once along each line of shapes.
   */
  /**
   * For (shape, one of its Properties, one type): the shape with the same keys and locations in which that property is
   * for that type, made on first use. The same shape if it is a dictionary's, or has been split too often.
   */
  retypeShape: ['cell', 'cell', 'cell', 'i32', 'i32'],
  /** Gives a shared shape its `table`. */
  buildTable: ['void', 'cell'],
  /** The Property of (shape, key), placeholders included, or none. */
  findProperty: ['cell', 'cell', 'value'],
  /** Gives an object a new dictionary shape with (object, prototype, shape flags). The caller abandons the old one. */
  reshapeAsDictionary: ['void', 'object', 'value', 'i32'],
  /** A new last Property for (dictionary shape, key, property flags), replacing any placeholder. It has no types yet. */
  addEntry: ['cell', 'cell', 'value', 'i32'],
  /** Makes room in a dictionary's table for so many more. */
  reserveEntries: ['void', 'cell', 'i32'],
  removeEntry: ['void', 'cell', 'cell'],
  /** Refs: a shape's Properties in the order of their creation, without placeholders. */
  listProperties: ['cell', 'cell'],
  /**
   * Widens what a Property says so that it may hold the value, and tells whether that changed it: the caller then
   * breaks the bets on it. A shared property whose types are just Float64 takes an int32 as a double.
   */
  admitValue: ['bool', 'cell', 'value'],

  /** These fill in the magnitudes of the BigInts that come first: see native/digits.c. */
  addDigits: ['void', 'cell', 'cell', 'cell', 'i32'],
  multiplyDigits: ['void', 'cell', 'cell', 'cell'],
  divideDigits: ['void', 'cell', 'cell', 'cell', 'cell'],
  shiftDigits: ['void', 'cell', 'cell', 'i32'],
  combineDigits: ['void', 'cell', 'cell', 'cell', 'i32'],
  /** Divides in `State.wideDivision`, given the dividend's length. The remainder and the quotient replace the operands. */
  divideInState: ['void', 'i32'],

  /** ToInt32 of any double. */
  wrapToInt32: ['i32', 'f64'],
  remainder: ['f64', 'f64', 'f64'],
  /** Number::exponentiate. */
  power: ['f64', 'f64', 'f64'],
  sin: ['f64', 'f64'],
  cos: ['f64', 'f64'],
  tan: ['f64', 'f64'],
  asin: ['f64', 'f64'],
  acos: ['f64', 'f64'],
  atan: ['f64', 'f64'],
  atan2: ['f64', 'f64', 'f64'],
  sinh: ['f64', 'f64'],
  cosh: ['f64', 'f64'],
  tanh: ['f64', 'f64'],
  asinh: ['f64', 'f64'],
  acosh: ['f64', 'f64'],
  atanh: ['f64', 'f64'],
  exp: ['f64', 'f64'],
  expm1: ['f64', 'f64'],
  log: ['f64', 'f64'],
  log1p: ['f64', 'f64'],
  log2: ['f64', 'f64'],
  log10: ['f64', 'f64'],
  cbrt: ['f64', 'f64'],
  random: ['f64'],
  /** Milliseconds since 1970, with their fraction. */
  currentTime: ['f64'],
  /** Milliseconds on the clock of `process.hrtime`. */
  steadyTime: ['f64'],

  // These call the libraries that Node holds: see native/linked.h.
  /** The text in another case or normal form, by a `Mapping`. None if the host must do it. */
  mapText: ['string', 'string', 'i32'],
  /** For the host: lets `collate` serve (settings) with the collator of (locale, attributes). */
  openCollator: ['void', 'string', 'string', 'string'],
  /** -1, 0 or 1 for (left, right, settings), or 2 if the host must decide. */
  collate: ['i32', 'string', 'string', 'string'],
  /** The `href` after a `UrlStep` on two flat strings of UTF-8. Empty if the step fails, and none if the host must take it. */
  rewriteUrl: ['string', 'i32', 'string', 'string'],
  /** Each takes an algorithm and the address of its state. False if the host must hash. */
  startDigest: ['bool', 'i32', 'i32'],
  /** Then (address, count of bytes). */
  updateDigest: ['void', 'i32', 'i32', 'i32', 'i32'],
  /** Then the address for the digest. */
  finishDigest: ['void', 'i32', 'i32', 'i32'],
} as const satisfies Record<string, NativeRow>;

export type NativeName = keyof typeof NATIVES;
export const NATIVE_NAMES = Object.keys(NATIVES) as NativeName[];
