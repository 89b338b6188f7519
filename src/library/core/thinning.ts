/**
 * Elements that `delete` has thinned out move to the dictionary, so that a table of integer keys costs time and memory
 * only for its live keys. Nothing counts elements, as that would slow every store. They are surveyed when a pass over
 * them is due anyway, to grow them or to list their keys, and on a few deletions in each capacity's worth.
 */
import {
  addI32,
  belowU32,
  clzI32,
  equalI32,
  HOLE,
  type int,
  isHole,
  lessI32,
  mulI32,
  NONE,
  shlI32,
  shrI32,
  subI32,
} from '../intrinsics';
import { type JSObject, Kind, PropertyFlag, ShapeFlag, type Vector } from '../layout.generated';
import { elementsEnd, hasFrozenElements } from './elements';
import { addToDictionary, makeDictionary, setValueAt, valueAt } from './storage';

/** Fewer elements cost too little to be worth moving. */
const MIN_THINNED_LENGTH = 256;
/** Thin is under one element in 2 ** this: half the density at which a sparse array becomes fast again. */
const THINNESS_SHIFT = 5;
/** There are about 2 ** this surveys in as many deletions as the capacity. */
const SURVEYS_SHIFT = 5;
const GOLDEN_RATIO = -1640531535;

/** One count serves all objects. Its multiples of the golden ratio spread evenly over any that take turns. */
let deletions = 0;

/** The element is there, and is not frozen. */
export function deleteElement(object: JSObject, index: int): void {
  const elements = object.$elements;
  setValueAt(elements, index, HOLE);
  if (lessI32(elements.$capacity, MIN_THINNED_LENGTH)) return;
  object.$hasLostElements = 1;
  const count = (deletions = addI32(deletions | 0, 1));
  const chance = shlI32(1, addI32(clzI32(elements.$capacity), SURVEYS_SHIFT));
  if (belowU32(mulI32(count, GOLDEN_RATIO), chance)) vacateThinElements(object);
}

function isThin(elements: Vector, end: int): boolean {
  let wanted = shrI32(end, THINNESS_SHIFT);
  for (let index = 0; lessI32(index, end); index = addI32(index, 1)) {
    if (isHole(valueAt(elements, index))) continue;
    wanted = subI32(wanted, 1);
    if (equalI32(wanted, 0)) return false;
  }
  return true;
}

/** True if the elements were thin, and the object now has none. */
export function vacateThinElements(object: JSObject): boolean {
  if (equalI32(object.$hasLostElements, 0) || hasFrozenElements(object)) return false;
  if (!equalI32(object.$kind, Kind.Ordinary) && !equalI32(object.$kind, Kind.Array)) return false;
  const elements = object.$elements;
  const end = elementsEnd(object) | 0;
  if (lessI32(end, MIN_THINNED_LENGTH) || !isThin(elements, end)) return false;
  makeDictionary(object, ShapeFlag.Indexed, ShapeFlag.FastArray);
  for (let index = 0; lessI32(index, end); index = addI32(index, 1)) {
    const value = valueAt(elements, index);
    if (isHole(value)) continue;
    addToDictionary(object, index, value, PropertyFlag.Plain);
    setValueAt(elements, index, HOLE);
  }
  object.$elements = NONE;
  object.$hasLostElements = 0;
  return true;
}
