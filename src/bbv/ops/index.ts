/** The code generator of each op, by its number. */
import { OPS, type OpName } from '../../ir/ops';
import { ALLOCATION } from './allocation';
import { CALLS } from './calls';
import { COMPARISONS } from './comparisons';
import { CONTROL } from './control';
import { COROUTINES } from './coroutines';
import { DOUBLES } from './doubles';
import { ELEMENTS } from './elements';
import { FIELD_ACCESSES } from './fields';
import { FOREIGN_CALLS } from './foreign-calls';
import type { Generator } from './generator';
import { INTEGERS } from './integers';
import { MEMORY } from './memory';
import { CHECKED_ARITHMETIC } from './overflow';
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
    ...CHECKED_ARITHMETIC,
    ...COMPARISONS,
    ...CONTROL,
    ...COROUTINES,
    ...DOUBLES,
    ...ELEMENTS,
    ...FIELD_ACCESSES,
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
