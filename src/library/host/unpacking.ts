/** Builds the plain data that a call of Node's interface gives. `packed` in src/shell/node/packing.ts is the other half. */
import { addressOfByte, createViewOfBytes } from '../builtins/binary/index';
import { append, createDataProperty, toPropertyKey, valueAt } from '../core/index';
import { hasType, isNumber, type Value } from '../intrinsics';
import { type JSObject, Kind, Types, type Vector } from '../layout.generated';
import { constructForHost } from './copying';

function unpackCell(cell: Vector): Value {
  if (cell.$kind === Kind.Bytes) return createViewOfBytes(addressOfByte(cell, 0), cell.$capacity);
  if (isNumber(valueAt(cell, 0))) return constructForHost('Date', cell);
  if (valueAt(cell, 0) === true) {
    const array: Value[] = [];
    for (let index = 1; index < cell.$capacity; index++) append(array, unpacked(valueAt(cell, index)));
    return array;
  }
  const object = {} as JSObject;
  for (let index = 1; index < cell.$capacity; index += 2) {
    createDataProperty(object, toPropertyKey(valueAt(cell, index)), unpacked(valueAt(cell, index + 1)));
  }
  return object;
}

/** @inline */
export function unpacked(value: Value): Value {
  return hasType(value, Types.Cell) ? unpackCell(value as Vector) : value;
}
