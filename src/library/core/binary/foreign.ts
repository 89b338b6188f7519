/**
 * Typed arrays over memory outside the heap, through which the compiler sees the machine that it compiles for. No program
 * can make one. An index is unsigned, so a view of bytes reaches 4 GiB.
 */
import { equalI32, type int, lessOrEqualI32, loadForeign, storeForeign, Unit, type Value } from '../../intrinsics';
import { type JSObject, Kind } from '../../layout.generated';

/** @inline */
export function isForeignView(object: JSObject): boolean {
  return lessOrEqualI32(Kind.ForeignUint8, object.$kind);
}

/** @inline */
export function readForeign(view: JSObject, index: int): number {
  const kind = view.$kind;
  if (equalI32(kind, Kind.ForeignUint8)) return loadForeign(Unit.U8, view, index, 0);
  if (equalI32(kind, Kind.ForeignUint32)) return loadForeign(Unit.I32, view, index, 2) >>> 0;
  if (equalI32(kind, Kind.ForeignInt32)) return loadForeign(Unit.I32, view, index, 2);
  if (equalI32(kind, Kind.ForeignUint16)) return loadForeign(Unit.U16, view, index, 1);
  return loadForeign(Unit.F64, view, index, 3);
}

/** @inline */
export function writeForeign(view: JSObject, index: int, value: Value): void {
  const kind = view.$kind;
  if (equalI32(kind, Kind.ForeignFloat64)) storeForeign(Unit.F64, view, index, 3, +(value as number));
  else if (equalI32(kind, Kind.ForeignUint8)) storeForeign(Unit.U8, view, index, 0, (value as number) | 0);
  else if (equalI32(kind, Kind.ForeignUint16)) storeForeign(Unit.U16, view, index, 1, (value as number) | 0);
  else storeForeign(Unit.I32, view, index, 2, (value as number) | 0);
}

/** For an index that may be beyond the int32s. */
export function isForeignIndex(view: JSObject, index: number): boolean {
  return index >= 0 && index < (view as ForeignView).$$foreignLength && index % 1 === 0;
}

export interface ForeignView extends JSObject {
  $viewLength: int;
  $$foreignAddress: number;
  $$foreignLength: number;
}
