/** The code generator of each op, by its number. */
import { OPS } from '../../ir/ops';
import type { OpName } from '../../ir/ops';
import { ALLOCATION } from './allocation';
import { CALLS } from './calls';
import { CONTROL } from './control';
import { COROUTINES } from './coroutines';
import { DOUBLES } from './doubles';
import { FOREIGN_CALLS } from './foreign-calls';
import type { Generator } from './generator';
import { INTEGERS } from './integers';
import { MEMORY } from './memory';
import { PROPERTIES } from './properties';
import { SWITCH_TABLES } from './switch-tables';
import { TYPE_TESTS } from './type-tests';
import { VARIABLES } from './variables';
import { WIDENING } from './widening';

/** A function, because the families import the compiler that imports this file. */
export function listGenerators(): readonly Generator[] {
  const byName: Record<OpName, Generator> = {
    ...ALLOCATION,
    ...CALLS,
    ...CONTROL,
    ...COROUTINES,
    ...DOUBLES,
    ...FOREIGN_CALLS,
    ...INTEGERS,
    ...MEMORY,
    ...PROPERTIES,
    ...SWITCH_TABLES,
    ...TYPE_TESTS,
    ...VARIABLES,
    ...WIDENING,
  };
  return OPS.map(({ name }) => byName[name]);
}
