/** What a namespace needs to know of each module: https://tc39.es/ecma262/#sec-abstract-module-records */
import type { int, Value } from '../intrinsics';
import type { JSObject, Vector } from '../layout.generated';
import { setArrayLength } from './elements';

export interface AbstractModuleRecord {
  readonly index: int;
  scope: Vector | undefined;
  namespace: JSObject | undefined;
  /** What `require` gave, if its importers see it as TypeScript that is compiled to CommonJS would. */
  required: Value;
}

/** By index. language/module-records.ts adds them. */
export const moduleRecords: AbstractModuleRecord[] = [];

export function moduleScope(index: int): Vector {
  return moduleRecords[index].scope!;
}

/** For the build, which must leave no module in the image. */
export function forgetModules(): void {
  setArrayLength(moduleRecords, 0);
}
