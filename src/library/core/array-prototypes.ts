/** When a hole in an array hides nothing, and the shapes of the arrays of subclasses. */
import { equalI32, hasBits, type int, isNone, isObject, samePayload, type Value } from '../intrinsics';
import { CellSize, type JSObject, Kind, type Shape, ShapeFlag, Types } from '../layout.generated';
import { rootShape } from './natives';
import { ArrayPrototype, ObjectPrototype } from './realm';
import { makePrototype } from './storage';

interface Ancestor extends JSObject {
  $$isArrayAncestor?: boolean;
  $$arrayRoot?: Shape;
}

/** With room for a few fields. */
export const SUBCLASS_ARRAY_SIZE = CellSize.JSArray + 4 * 8;

/** While true, a hole in an array whose prototype is Array.prototype reads as undefined. */
export let prototypesHaveNoElements = true;
/** The same for the prototypes between that one and any array with `WatchedAncestors`. */
let subclassesHaveNoElements = true;

/** To be called when an object gains an index key or changes its prototype. */
export function noteInheritedElements(object: JSObject): void {
  if (prototypesHaveNoElements && (object === ArrayPrototype || object === ObjectPrototype)) {
    prototypesHaveNoElements = false;
  }
  const isPrototype = hasBits(object.$shape.$shapeFlags, ShapeFlag.Prototype);
  if (isPrototype && subclassesHaveNoElements && '$$isArrayAncestor' in object) subclassesHaveNoElements = false;
}

/** Whether it is the shape of a fast array whose holes hide nothing. @inline */
export function inheritsNoElements(shape: Shape): boolean {
  const flags = shape.$shapeFlags;
  if (!hasBits(flags, ShapeFlag.FastArray) || !prototypesHaveNoElements) return false;
  if (samePayload(shape.$prototype, ArrayPrototype)) return true;
  return hasBits(flags, ShapeFlag.WatchedAncestors) && subclassesHaveNoElements;
}

/** Gives `WatchedAncestors` if an array with this prototype may have it, and else 0. */
export function watchAncestors(prototype: Value): int {
  if (prototype === ArrayPrototype) return 0;
  for (let link = prototype; link !== ArrayPrototype; link = link.$shape.$prototype) {
    if (!isObject(link) || !equalI32(link.$kind, Kind.Ordinary)) return 0;
    if (!isNone(link.$elements) || hasBits(link.$shape.$shapeFlags, ShapeFlag.Indexed)) return 0;
  }
  for (let link = prototype as Ancestor; link !== ArrayPrototype; link = link.$shape.$prototype as Ancestor) {
    link.$$isArrayAncestor = true;
  }
  return ShapeFlag.WatchedAncestors;
}

/** For any prototype but Array.prototype. A known one gives a constant. @inline */
export function subclassArrayRoot(prototype: JSObject): Shape {
  return (prototype as Ancestor).$$arrayRoot ?? makeSubclassArrayRoot(prototype);
}

function makeSubclassArrayRoot(prototype: Ancestor): Shape {
  makePrototype(prototype);
  const flags = ShapeFlag.FastArray | watchAncestors(prototype);
  return (prototype.$$arrayRoot = rootShape(prototype, Kind.Array, flags, Types.Any, SUBCLASS_ARRAY_SIZE));
}
