/**
 * The layout of the guest heap. The C header, the library's `$field` accessors and the host's readers all come from
 * the tables in this file.
 */
import { tableOf } from './table-of';
import { Types } from './tags';

/** The first byte of every cell. */
export const KINDS = [
  'Free',
  'Bytes',
  'Refs',
  'Values',
  'WeakValues',
  'Ephemerons',
  'String',
  'Symbol',
  'BigInt',
  'Shape',
  'Property',
  'Accessor',
  'FunctionInfo',
  /** A Vector of 32-bit return addresses, each of which keeps its code alive. */
  'CodeOffsets',
  // Objects from here on.
  'Ordinary',
  'Error',
  'Arguments',
  'Array',
  'Function',
  'CallableProxy',
  'Proxy',
  'Namespace',
  'MappedArguments',
  'StringWrapper',
  'Int8Array',
  'Uint8Array',
  'Uint8ClampedArray',
  'Int16Array',
  'Uint16Array',
  'Int32Array',
  'Uint32Array',
  'Float32Array',
  'Float64Array',
  'Float16Array',
  'BigInt64Array',
  'BigUint64Array',
  // Views of memory outside the heap.
  'ForeignUint8',
  'ForeignUint16',
  'ForeignInt32',
  'ForeignUint32',
  'ForeignFloat64',
] as const;

export const Kind = tableOf(KINDS, (index) => index);

export const PropertyFlag = {
  Writable: 1,
  Enumerable: 2,
  Configurable: 4,
  Plain: 7,
  /** The value is an Accessor cell. */
  Accessor: 8,
  /** The value is in the object's `slots`, not in the object. */
  Overflow: 16,
  /** The value is in the Property itself: a dictionary's entry, or a library variable. */
  Own: 32,
  /** A placeholder in a dictionary: compiled code relies on the key being missing. */
  Absent: 64,
} as const;

export const ShapeFlag = {
  /** The shape belongs to one object, and stays the same while keys come and go. */
  Dictionary: 1,
  NonExtensible: 2,
  /** An extensible array with a writable length no greater than its capacity, and every element in `elements`. */
  FastArray: 4,
  /** A function whose `length`, `name` and `prototype` are yet to be made. */
  LazyFunction: 8,
  /** The object is some object's prototype. */
  Prototype: 16,
  /** The dictionary may have index keys. */
  Indexed: 32,
  ReadonlyLength: 64,
  /** Made by a literal in the library. It only keeps programs from changing the types of the library's fields. */
  Record: 128,
  /** What is in `elements` is neither writable nor configurable. */
  FrozenElements: 256,
  /** Of an array: its prototypes lead to Array.prototype, and the library watches them for elements. */
  WatchedAncestors: 512,
} as const;

/** `index` is a field of 32 bits that points into a cell; `address` is a machine address. */
export type FieldType = 'u8' | 'u16' | 'i32' | 'index' | 'address' | 'value' | 'cell' | 'string';

/**
 * What the compiler may do with a field of a cell that it knows: fold a `fixed` one, and fold a `once` one that is
 * no longer zero. Hot code remembers a load of a `steady` one, which only `storeField` or a call can change.
 */
export type Mutability = 'mutable' | 'steady' | 'fixed' | 'once';

export type FieldRow = readonly [offset: number, type: FieldType, mutability: Mutability, cell?: string];

export interface CellRow {
  readonly extends?: string;
  /** What reading one of its fields from a value shows of that value's type. */
  readonly types: Types;
  /** The bytes before any variable part. */
  readonly size: number;
  readonly fields: Readonly<Record<string, FieldRow>>;
}

export const ENTRY_TABLE_SIZE = 22;

/** A field's name is unique across the table, so `x.$name` in the library needs no type to find it. */
export const CELLS = {
  Cell: { types: Types.Any, size: 8, fields: { kind: [0, 'u8', 'fixed'] } },

  /** A cell that compiled code can bet on. `watched` is set while some code does. */
  Watchable: { extends: 'Cell', types: Types.Any, size: 8, fields: { watched: [1, 'u8', 'mutable'] } },

  /**
   * Bytes, Refs (32 bits each), Values, WeakValues (cleared to undefined) and Ephemerons (pairs of key and value,
   * cleared to null and undefined). Reference 0 reads as an empty one. A scope is Values with its parent at index 0.
   */
  Vector: { extends: 'Cell', types: Types.Cell, size: 8, fields: { capacity: [4, 'i32', 'fixed'] } },

  /** A flat string's `chars` point just past its header, a slice's into another string, and a rope's nowhere. */
  StringCell: {
    extends: 'Cell',
    types: Types.String,
    size: 16,
    fields: {
      wide: [1, 'u8', 'fixed'],
      stringLength: [4, 'i32', 'fixed'],
      chars: [8, 'index', 'once'],
      /** The interned string with the same text, if known. Only valid once `chars` is set. */
      atom: [12, 'string', 'mutable'],
    },
  },
  Rope: {
    extends: 'StringCell',
    types: Types.String,
    size: 24,
    fields: { left: [12, 'string', 'mutable'], right: [16, 'string', 'mutable'] },
  },

  SymbolCell: {
    extends: 'Cell',
    types: Types.Any,
    size: 16,
    fields: {
      /** Private names and internal slots: never inherited, listed or shown to a proxy. */
      isPrivate: [1, 'u8', 'fixed'],
      isRegistered: [2, 'u8', 'fixed'],
      description: [8, 'value', 'fixed'],
    },
  },

  /** The magnitude follows in 32-bit digits, least significant first, with no leading zero. It is padded with zeroes to whole pairs, one at least. */
  BigIntCell: {
    extends: 'Cell',
    types: Types.Any,
    size: 8,
    fields: { negative: [1, 'u8', 'fixed'], digitCount: [4, 'i32', 'fixed'] },
  },

  Shape: {
    extends: 'Watchable',
    types: Types.Cell,
    size: 64,
    fields: {
      objectKind: [2, 'u8', 'fixed'],
      /** Set once any object has gone from this shape to another. */
      abandoned: [3, 'u8', 'once'],
      shapeFlags: [4, 'u16', 'fixed'],
      /** The tags that a fast array's elements have, holes aside. Any for every other object. */
      elementTypes: [6, 'u16', 'fixed'],
      prototype: [8, 'value', 'fixed'],
      parent: [16, 'cell', 'fixed', 'Shape'],
      /** The property that this shape adds to its parent. */
      added: [20, 'cell', 'fixed', 'Property'],
      root: [24, 'cell', 'fixed', 'Shape'],
      /** Refs to Properties, by open addressing. A shared shape builds it on first use. */
      table: [28, 'cell', 'mutable', 'Vector'],
      /** The shapes that follow this one; of a prototype's shape, the roots of its instances. */
      transitions: [32, 'cell', 'mutable', 'Cell'],
      /** Of a prototype's shape: the root that constructors and `Object.create` start from. */
      instanceRoot: [36, 'cell', 'once', 'Shape'],
      /** Values: the enumerable string keys, cached for `for-in`. */
      enumerableKeys: [40, 'cell', 'mutable', 'Vector'],
      propertyCount: [44, 'i32', 'mutable'],
      /** Of a dictionary: the order of the next key. Of a root: the instance size that it was asked for. */
      nextOrder: [48, 'i32', 'mutable'],
      /** Of a root: the bytes of an instance. 0 while the first few, made with room to spare, show what they need. */
      instanceSize: [52, 'i32', 'once'],
      /** Of a root: the end of the furthest inline property of any shape that grew from it. Of a dictionary: its table's entries. */
      usedSize: [56, 'i32', 'mutable'],
      transitionCount: [60, 'i32', 'mutable'],
    },
  },
  /** A shape that has a parent. native/shapes.c explains the trunk. */
  GrownShape: {
    extends: 'Shape',
    types: Types.Any,
    size: 64,
    fields: {
      /** A shape with the same keys, one step nearer the trunk. None on the trunk. */
      model: [48, 'cell', 'fixed', 'Shape'],
      /** On the trunk: how many shapes have been made that differ from this one only in types. */
      splitCount: [56, 'i32', 'mutable'],
    },
  },

  /** One property of all the objects of a shape, or one variable, with what has been seen of its values. */
  Property: {
    extends: 'Watchable',
    types: Types.Cell,
    size: 32,
    fields: {
      flags: [2, 'u8', 'mutable'],
      /** Set while every value stored has been `value`. */
      constant: [3, 'u8', 'mutable'],
      types: [4, 'u16', 'mutable'],
      /** How often `types` has been replaced, not widened. */
      retypings: [6, 'u8', 'mutable'],
      /** Set on each of the Properties that the shapes of one family have for a key, if they are several. */
      isSplit: [7, 'u8', 'once'],
      /** A key is an int32 from 0 up, an interned string that spells no such number, or a symbol. */
      key: [8, 'value', 'fixed'],
      value: [16, 'value', 'mutable'],
      /** The byte offset in the object, or with Overflow the index in its `slots`. */
      location: [24, 'i32', 'fixed'],
      order: [28, 'i32', 'fixed'],
    },
  },
  /** A Property of a shared shape, which is never retyped. */
  SharedProperty: {
    extends: 'Property',
    types: Types.Any,
    size: 32,
    fields: {
      /** One more than the tag that `retypeShape` made it for, or 0. */
      variant: [6, 'u8', 'fixed'],
    },
  },

  /** A Property that caches what a literal stands for. */
  LiteralCache: { extends: 'Property', types: Types.Any, size: 32, fields: { literal: [16, 'value', 'once'] } },

  Accessor: {
    extends: 'Cell',
    types: Types.Cell,
    size: 24,
    fields: { getter: [8, 'value', 'fixed'], setter: [16, 'value', 'fixed'] },
  },

  /** What all the closures of one function share. Its entry table, of 32-bit code offsets, follows the fields. */
  FunctionInfo: {
    extends: 'Watchable',
    types: Types.Cell,
    size: 48 + 4 * ENTRY_TABLE_SIZE,
    fields: {
      /** Set when a second closure is made, or the first has died. */
      hasManyClosures: [2, 'u8', 'once'],
      /** The function's index in the host's table. */
      functionId: [4, 'i32', 'fixed'],
      /** The code offset for callers that know nothing. The code at 0 asks the host for one. */
      entry: [8, 'i32', 'mutable'],
      functionFlags: [12, 'i32', 'fixed'],
      functionName: [16, 'string', 'fixed'],
      functionLength: [20, 'i32', 'fixed'],
      expectedProperties: [24, 'i32', 'fixed'],
      /** The calls and loop iterations left before the function is compiled again, with more care. */
      warmth: [28, 'i32', 'mutable'],
      /** The only closure so far: undefined before the first, and after the second. */
      soleClosure: [32, 'value', 'mutable'],
      /** Of a function that can be freed: the cell of its present code, and one that leads to its constants and its source. */
      presentCode: [40, 'cell', 'mutable', 'Vector'],
      keptCells: [44, 'cell', 'mutable', 'Vector'],
    },
  },

  /** Inline properties follow the fields of the object's kind, as boxed values. */
  JSObject: {
    extends: 'Cell',
    types: Types.Object,
    size: 16,
    fields: {
      /** Set once `delete` has left a hole in large `elements`. */
      hasLostElements: [2, 'u8', 'mutable'],
      /** Of a prototype: how many of its instances have been made with room to spare. */
      roomyInstances: [3, 'u8', 'mutable'],
      shape: [4, 'cell', 'mutable', 'Shape'],
      slots: [8, 'cell', 'mutable', 'Vector'],
      /** Values: the plain data properties with small index keys, and holes. */
      elements: [12, 'cell', 'steady', 'Vector'],
    },
  },
  JSArray: {
    extends: 'JSObject',
    types: Types.Object,
    size: 24,
    fields: {
      /** Set once `shift` has made `elements` point inside a cell. */
      isTrimmed: [1, 'u8', 'mutable'],
      /** Unsigned, unless the array is fast. */
      length: [16, 'i32', 'steady'],
      /** Records the element types that the arrays made in one place come to need. */
      allocationSite: [20, 'cell', 'mutable', 'Property'],
    },
  },
  /** Of kind Function or CallableProxy. */
  JSFunction: {
    extends: 'JSObject',
    types: Types.Object,
    size: 24,
    fields: { info: [16, 'cell', 'fixed', 'FunctionInfo'], scope: [20, 'cell', 'fixed', 'Vector'] },
  },
  JSTypedArray: {
    extends: 'JSObject',
    types: Types.Object,
    size: 24,
    fields: { viewLength: [16, 'i32', 'steady'], viewData: [20, 'index', 'steady'] },
  },
  /** Its address is below 2^47, so the collector takes it for a double. */
  ForeignCell: {
    extends: 'JSTypedArray',
    types: Types.Object,
    size: 32,
    fields: { foreignAddress: [24, 'value', 'fixed'] },
  },
} as const satisfies Record<string, CellRow>;

type Rows = typeof CELLS;
export type FieldName = { [Name in keyof Rows]: keyof Rows[Name]['fields'] }[keyof Rows];

export interface Field {
  readonly name: FieldName;
  readonly offset: number;
  readonly type: FieldType;
  readonly mutability: Mutability;
  /** The `types` of its cell. */
  readonly holder: Types;
}

/** Every field, at the index by which the IR names it. */
export const FIELDS: readonly Field[] = Object.values<CellRow>(CELLS).flatMap((cell) =>
  Object.entries(cell.fields).map(([name, [offset, type, mutability]]) => ({
    name: name as FieldName,
    offset,
    type,
    mutability,
    holder: cell.types,
  })),
);

export const Offset = tableOf(
  FIELDS.map((field) => field.name),
  (index) => FIELDS[index].offset,
);

/** Cells up to this size, in steps of 8 bytes, are allocated by compiled code itself. */
export const MAX_INLINE_ALLOCATION = 256;

/** Past these counts of properties an object becomes a dictionary. A record may have more fields than a map has keys. */
export const SharedLimit = { Keys: 128, Fields: 512 } as const;

/** The machine's own state, at the start of the heap, in this order. Each row gives its size in bytes. */
const STATE_ROWS = {
  /** Stays zero, so that reference 0 is an empty vector. */
  none: 8,
  /** Call it to save every register and return to the host, which finds the return address in `exitAddress`. */
  exitRoutine: 8,
  /** Call it with a size in r11 when that size's run is used up. It returns the cell in r11 and changes no other register. */
  allocateRoutine: 8,
  /** Call it with an exception in rax. It goes to the handler if it knows the way, and is else the exit routine. */
  throwRoutine: 8,
  /** What a safe point compares rsp with. The rest of the library has the lower limit that follows. */
  stackLimit: 8,
  libraryStackLimit: 8,
  exitAddress: 8,
  resumeAddress: 8,
  /** rflags, after a stop between two instructions. */
  flagsRegister: 8,
  /** For each size ÷ 8, a 32-bit cursor and a 32-bit limit of a run of zeroed free cells. */
  runs: (MAX_INLINE_ALLOCATION / 8 + 1) * 8,
  generalRegisters: 16 * 8,
  floatRegisters: 16 * 8,
  hostArguments: 16 * 8,
  /** Boxed values on their way from the host to the guest: the arguments of its call, or a service's result. */
  hostValues: 16 * 8,
  /** The address of each native helper, in the order of its table. */
  natives: 128 * 8,
  /** Up to 64 for branches and other events, and one for each native helper. */
  counters: (64 + 128) * 8,
  /** 32-bit references that keep cells alive and survive in the image. See `Root`. */
  roots: 16 * 4,
  /** Refs: the cells that the host has pinned, and those that the compiler has, which may be in another machine. */
  pins: 8,
  compilerPins: 8,
  /** How many collections there have been, in 32 bits. */
  collections: 8,
  /** How many watched cells have died and are yet to be taken, in 32 bits. */
  deadOwners: 8,
  /** The return address of the program's innermost frame at the last throw that the throw routine served, or 0. */
  lastThrow: 8,
  /** For the host's calls of C helpers: five integer arguments and two doubles. Each result replaces the first of its sort. */
  nativeIntegers: 5 * 8,
  nativeDoubles: 2 * 8,
  /** For `divideInState`: a divisor of 64 bits, a dividend of up to four times that, and a word of the caller's. */
  wideDivision: 6 * 8,
} as const;

export const State = {} as Record<keyof typeof STATE_ROWS, number>;
export const STATE_SIZE = Object.entries(STATE_ROWS).reduce((offset, [name, size]) => {
  State[name as keyof typeof STATE_ROWS] = offset;
  return offset + size;
}, 0);

/** Indexes into `State.roots`. */
export const Root = {
  /** Refs: the Property of each top-level variable of the library. */
  libraryVariables: 0,
  /** Refs: the FunctionInfo of each library function that has one. */
  libraryFunctions: 1,
  /** Refs: the private symbol of each internal slot. */
  internalSlots: 2,
  /** Refs: the interned string of each Latin-1 character. */
  characters: 3,
  /** The Shape whose transitions are the roots of objects that have no prototype. */
  nullPrototype: 4,
  /** Refs: the cells that the library's precompiled code refers to. */
  compiledCells: 5,
  /** Refs: the lookup caches, which each full collection empties so that they keep no shape alive. */
  readCache: 6,
  writeCache: 7,
  /** Values: the functions of a sealed machine that C can call. */
  exports: 8,
  /** Refs: the FunctionInfos of texts that `eval` and `Function` have lately had. Each full collection empties it too. */
  recentTexts: 9,
} as const;

/** Just under 4 GiB, so that the end of any cell fits in a Ref. */
export const HEAP_SIZE = 2 ** 32 - 2 ** 16;
/** The code lies just below the heap, so r15 reaches both. */
export const CODE_SIZE = 1 << 30;

/** A byte for each card of the heap lies between the stack and the code. A write barrier sets it. */
export const CARD_SHIFT = 9;
export const CARDS_SIZE = 2 ** (32 - CARD_SHIFT);
export const CARDS_OFFSET = -CODE_SIZE - CARDS_SIZE;

/**
 * The end of the code region is a table with two 32-bit words for each granule of the rest: the cell that owns the code
 * there, if any, and the compiler's last record of it.
 */
export const GRANULE_SHIFT = 6;
export const OWNERS_START = CODE_SIZE - (CODE_SIZE >> (GRANULE_SHIFT - 3));
