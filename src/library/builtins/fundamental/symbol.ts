/** https://tc39.es/ecma262/#sec-symbol-objects */
import {
  asyncDisposeSymbol,
  asyncIteratorSymbol,
  createDataProperty,
  defineConstants,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  defineValue,
  describe,
  disposeSymbol,
  type Dynamic,
  getProperty,
  getPropertyOf,
  hasInstanceSymbol,
  isConcatSpreadableSymbol,
  iteratorSymbol,
  matchAllSymbol,
  matchSymbol,
  newDictionary,
  newSymbol,
  replaceSymbol,
  searchSymbol,
  speciesSymbol,
  splitSymbol,
  symbolDescriptiveString,
  SymbolPrototype,
  throwTypeError,
  toPrimitiveSymbol,
  toPropertyKey,
  toString,
  toStringTagSymbol,
  unscopablesSymbol,
} from '../../core/index';
import { isObject, isSymbol, type Value } from '../../intrinsics';
import { PropertyFlag } from '../../layout.generated';

const symbolRegistry = newDictionary(null);

export function SymbolConstructor(description?: Value): symbol {
  if (new.target !== undefined) throwTypeError('Symbol is not a constructor');
  return newSymbol(description === undefined ? undefined : toString(description), false);
}

/** Symbol.for */
export function registeredSymbol(description: string): symbol {
  const key = toPropertyKey(description);
  const known = getPropertyOf(symbolRegistry, key, symbolRegistry);
  if (isSymbol(known)) return known;
  const symbol = newSymbol(description, false);
  symbol.$isRegistered = 1;
  createDataProperty(symbolRegistry, key, symbol);
  return symbol;
}

function thisSymbol(receiver: Value, methodName: string): symbol {
  const value = isObject(receiver) ? (receiver as Dynamic).$$primitive : receiver;
  if (!isSymbol(value)) throwTypeError('Symbol.prototype' + methodName + " requires that 'this' be a Symbol");
  return value;
}

defineConstructor(SymbolConstructor, SymbolPrototype);
defineGlobal('Symbol', SymbolConstructor);

defineMethods(SymbolConstructor, {
  for(key: Value): symbol {
    return registeredSymbol(toString(key));
  },

  keyFor(symbol: Value): Value {
    if (!isSymbol(symbol)) throwTypeError(describe(symbol) + ' is not a symbol');
    return symbol.$isRegistered === 0 ? undefined : symbol.$description;
  },
});

defineConstants(SymbolConstructor, {
  asyncIterator: asyncIteratorSymbol,
  hasInstance: hasInstanceSymbol,
  isConcatSpreadable: isConcatSpreadableSymbol,
  iterator: iteratorSymbol,
  matchAll: matchAllSymbol,
  match: matchSymbol,
  replace: replaceSymbol,
  search: searchSymbol,
  species: speciesSymbol,
  split: splitSymbol,
  toPrimitive: toPrimitiveSymbol,
  toStringTag: toStringTagSymbol,
  unscopables: unscopablesSymbol,
  dispose: disposeSymbol,
  asyncDispose: asyncDisposeSymbol,
});

defineMethods(SymbolPrototype, {
  toString(): string {
    return symbolDescriptiveString(thisSymbol(this, '.toString'));
  },

  valueOf(): symbol {
    return thisSymbol(this, '.valueOf');
  },

  get description(): Value {
    return thisSymbol(this, '.description').$description;
  },

  [toPrimitiveSymbol](_hint: Value): symbol {
    return thisSymbol(this, '[Symbol.toPrimitive]');
  },
});
defineValue(
  SymbolPrototype,
  toPrimitiveSymbol,
  getProperty(SymbolPrototype, toPrimitiveSymbol),
  PropertyFlag.Configurable,
);
defineTag(SymbolPrototype, 'Symbol');
