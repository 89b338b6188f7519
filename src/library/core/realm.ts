/**
 * The well-known objects, symbols and shapes. This is the first code to run: literals, closures and property
 * access all depend on it, so it uses none of them.
 */
import { allocateValues, type int, load, NONE, Unit, type Value } from '../intrinsics';
import {
  CellSize,
  type JSObject,
  Kind,
  Root,
  ROOTS_OFFSET,
  type Shape,
  ShapeFlag,
  Types,
  type Vector,
} from '../layout.generated';
import { newDictionary, newPrototype, newPrototypeOfKind, newSymbol } from './creation';
import { rootShape } from './natives';
import { setValueAt } from './storage';

export const MAX_LITERAL_ROOM = 16;

export const characterStrings = load<Vector>(Unit.Ref, NONE, ROOTS_OFFSET, Root.characters);

/** Element n is the text of the number n, once that has been asked for. */
export const numerals = allocateValues(1024);

export const ObjectPrototype = newPrototype(null);
export const FunctionPrototype = newPrototypeOfKind(ObjectPrototype, Kind.Function);
export const ArrayPrototype = newPrototypeOfKind(ObjectPrototype, Kind.Array);
export const StringPrototype = newPrototypeOfKind(ObjectPrototype, Kind.StringWrapper);
export const NumberPrototype = newPrototype(ObjectPrototype);
export const BooleanPrototype = newPrototype(ObjectPrototype);
export const SymbolPrototype = newPrototype(ObjectPrototype);
export const BigIntPrototype = newPrototype(ObjectPrototype);
export const RegExpPrototype = newPrototype(ObjectPrototype);
export const PromisePrototype = newPrototype(ObjectPrototype);
export const IteratorPrototype = newPrototype(ObjectPrototype);
export const AsyncIteratorPrototype = newPrototype(ObjectPrototype);
export const ArrayIteratorPrototype = newPrototype(IteratorPrototype);
export const GeneratorFunctionPrototype = newPrototype(FunctionPrototype);
export const GeneratorPrototype = newPrototype(IteratorPrototype);
export const AsyncFunctionPrototype = newPrototype(FunctionPrototype);
export const AsyncGeneratorFunctionPrototype = newPrototype(FunctionPrototype);
export const AsyncGeneratorPrototype = newPrototype(AsyncIteratorPrototype);

export const ErrorPrototype = newPrototype(ObjectPrototype);
export const EvalErrorPrototype = newPrototype(ErrorPrototype);
export const RangeErrorPrototype = newPrototype(ErrorPrototype);
export const ReferenceErrorPrototype = newPrototype(ErrorPrototype);
export const SyntaxErrorPrototype = newPrototype(ErrorPrototype);
export const TypeErrorPrototype = newPrototype(ErrorPrototype);
export const URIErrorPrototype = newPrototype(ErrorPrototype);
export const AggregateErrorPrototype = newPrototype(ErrorPrototype);
export const CallSitePrototype = newDictionary(ObjectPrototype);

export const globalObject = newDictionary(ObjectPrototype);
/** The top-level `let`, `const` and `class` bindings of all scripts. */
export const globalLexicals = newDictionary(null);

export const iteratorSymbol = newSymbol('Symbol.iterator', false);
export const asyncIteratorSymbol = newSymbol('Symbol.asyncIterator', false);
export const hasInstanceSymbol = newSymbol('Symbol.hasInstance', false);
export const toPrimitiveSymbol = newSymbol('Symbol.toPrimitive', false);
export const toStringTagSymbol = newSymbol('Symbol.toStringTag', false);
export const speciesSymbol = newSymbol('Symbol.species', false);
export const isConcatSpreadableSymbol = newSymbol('Symbol.isConcatSpreadable', false);
export const unscopablesSymbol = newSymbol('Symbol.unscopables', false);
export const matchSymbol = newSymbol('Symbol.match', false);
export const matchAllSymbol = newSymbol('Symbol.matchAll', false);
export const replaceSymbol = newSymbol('Symbol.replace', false);
export const searchSymbol = newSymbol('Symbol.search', false);
export const splitSymbol = newSymbol('Symbol.split', false);
export const disposeSymbol = newSymbol('Symbol.dispose', false);
export const asyncDisposeSymbol = newSymbol('Symbol.asyncDispose', false);

export const functionShape = lazyFunctionRoot(FunctionPrototype);
export const generatorFunctionShape = lazyFunctionRoot(GeneratorFunctionPrototype);
export const asyncFunctionShape = lazyFunctionRoot(AsyncFunctionPrototype);
export const asyncGeneratorFunctionShape = lazyFunctionRoot(AsyncGeneratorFunctionPrototype);

export const emptyArrayShape = fastArrayRoot(Types.None);
export const int32ArrayShape = fastArrayRoot(Types.Int32);
export const float64ArrayShape = fastArrayRoot(Types.Float64);
export const stringArrayShape = fastArrayRoot(Types.String);
export const booleanArrayShape = fastArrayRoot(Types.Boolean);
export const objectArrayShape = fastArrayRoot(Types.Object);
export const anyArrayShape = fastArrayRoot(Types.Any);

/** With room for the target and the handler. */
export const PROXY_SIZE = CellSize.JSObject + 2 * 8;
export const proxyShape = rootShape(null, Kind.Proxy, 0, Types.Any, PROXY_SIZE);

/** Element n is the root of a plain object with room for n inline properties. */
export const literalShapes = makeLiteralShapes(0);
/** The same for the library's own literals. */
export const recordShapes = makeLiteralShapes(ShapeFlag.Record);

/** %Array.prototype.values% */
export let arrayValues: Value = undefined;
/** %ArrayIteratorPrototype%.next */
export let arrayIteratorNext: Value = undefined;

/** For the built-in that makes them. The compiler folds each as it would a `const`, provided that it is set only once. */
export function setArrayIterationIntrinsics(values: Value, next: Value): void {
  arrayValues = values;
  arrayIteratorNext = next;
}

function lazyFunctionRoot(prototype: JSObject): Shape {
  return rootShape(prototype, Kind.Function, ShapeFlag.LazyFunction, Types.Any, CellSize.JSFunction);
}

function fastArrayRoot(elementTypes: int): Shape {
  return rootShape(ArrayPrototype, Kind.Array, ShapeFlag.FastArray, elementTypes, CellSize.JSArray);
}

function makeLiteralShapes(flags: int): Vector {
  const shapes = allocateValues(MAX_LITERAL_ROOM + 1);
  for (let room = 0; room <= MAX_LITERAL_ROOM; room++) {
    setValueAt(shapes, room, rootShape(ObjectPrototype, Kind.Ordinary, flags, Types.Any, CellSize.JSObject + room * 8));
  }
  return shapes;
}
