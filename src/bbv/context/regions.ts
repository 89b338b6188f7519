/** The parts of the heap that loads and stores name. A store can change only what is in a region that it overlaps. */
import { FIELDS, Types, type FieldName } from '../../runtime/view';

/** A Property, for its value in any object, or a negative number from this file. */
export type Region = number;

/** Fields and captured variables count down from -1, and the rest up from here. */
const FIRST_SPECIAL = -(1 << 30);

export const ANYWHERE: Region = FIRST_SPECIAL;
/** A field of a cell that has only just been allocated, so that nothing has read it. */
export const NEW_CELL: Region = FIRST_SPECIAL + 1;
/** Text, and the data of buffers. */
export const BYTES: Region = FIRST_SPECIAL + 2;
/** Words of any cell as the library sees them, which may be anything but its fields. */
export const ENTRIES: Region = FIRST_SPECIAL + 3;
const FIRST_ELEMENTS = FIRST_SPECIAL + 4;

export function fieldSubject(field: number): Region {
  return ~(2 * field);
}

export function variableSubject(index: number): Region {
  return ~(2 * index + 1);
}

/** The elements of the arrays whose shapes record these types. Only a call can change an array's. */
export function elementRegion(types: Types): Region {
  return FIRST_ELEMENTS + types;
}

/** A view's length is where an array's is, and one op checks both. */
export const FIELD_REGIONS = Object.fromEntries(
  FIELDS.map(({ name }) => [
    name,
    fieldSubject(FIELDS.findIndex((each) => each.name === (name === 'viewLength' ? 'length' : name))),
  ]),
) as Record<FieldName, Region>;

const ANY_ELEMENTS = elementRegion(Types.Any);

export function isElements(region: Region): boolean {
  return region >= FIRST_ELEMENTS && region <= ANY_ELEMENTS;
}

/** A property, a field or a captured variable. */
export function isNamed(region: Region): boolean {
  return region > ANY_ELEMENTS;
}

function isField(region: Region): boolean {
  return region < 0 && isNamed(region) && (~region & 1) === 0;
}

/** Both by the field's index. Cells of different kinds lay their mutable fields over each other. */
const IS_FIXED = FIELDS.map(({ mutability }) => mutability === 'fixed');
const IS_OVERLAID = FIELDS.map(
  ({ mutability, name }) => mutability === 'mutable' && name !== 'shape' && name !== 'slots',
);

/** A call leaves it alone. */
export function isFixed(region: Region): boolean {
  return isField(region) && IS_FIXED[~region >> 1];
}

/** Whether a load may read what was stored under another name. */
function readsAnything(region: Region): boolean {
  return region === ANYWHERE || region === ENTRIES || (isField(region) && IS_OVERLAID[~region >> 1]);
}

export function overlaps(stored: Region, loaded: Region): boolean {
  if (stored === loaded || readsAnything(loaded)) return true;
  if (stored === ANYWHERE || stored === FIELD_REGIONS.value) return !isFixed(loaded);
  if (stored === ENTRIES) return !isField(loaded);
  return isElements(loaded) && isElements(stored) && (stored === ANY_ELEMENTS || loaded === ANY_ELEMENTS);
}
