/** https://tc39.es/ecma262/#sec-managing-memory */
import {
  ObjectPrototype,
  allocateCell,
  append,
  createFromConstructor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  describe,
  isCallable,
  newPrototype,
  throwTypeError,
} from '../../core';
import { Unit, call, load, store } from '../../intrinsics';
import type { Value } from '../../intrinsics';
import { Kind } from '../../layout.generated';
import type { Vector } from '../../layout.generated';
import { enqueueJob } from '../control';
import { requireNewCollection, throwWrongCollection } from './common';
import { clearOrderedTable, newOrderedTable, tableAdd, tableSize } from './ordered-table';
import { canBeHeldWeakly, findWeakPair, newWeakTable, putWeakly, removeWeakly, weakPairValue } from './weak-table';
import type { WeakTable } from './weak-table';

interface WeakRefObject {
  $$weakTarget: Vector;
}

interface RegistryObject {
  $$cleanup: Value;
  /** The list of Registrations of each token. */
  $$registrationsByToken: WeakTable;
}

interface Registration {
  readonly target: Vector;
  /** Undefined once the registration has been withdrawn or its cleanup has run. */
  cleanup: Value;
  heldValue: Value;
}

/** A shorter list of registrations is not worth pruning. */
const MIN_PRUNED_LENGTH = 64;

const WeakRefPrototype = newPrototype(ObjectPrototype);
const FinalizationRegistryPrototype = newPrototype(ObjectPrototype);

let keptObjects = newOrderedTable();
let registrations: Registration[] = [];
/** Until this is set, the host need not call `clearKeptObjects` or `runFinalizers`. */
export let hasWeakTargets = false;
/** Refers to an object that nothing holds, so that `runFinalizers` does nothing until there has been a collection. */
let collectionWitness = newWeakBox(undefined);

function newWeakBox(target: Value): Vector {
  const box = allocateCell(Kind.WeakValues, 16) as Vector;
  store(Unit.Value, box, 8, 0, target);
  return box;
}

function targetOf(box: Vector): Value {
  return load(Unit.Value, box, 8, 0);
}

function keepAlive(target: Value): void {
  hasWeakTargets = true;
  keptObjects = tableAdd(keptObjects, target);
}

export function clearKeptObjects(): void {
  if (tableSize(keptObjects) > 0) keptObjects = clearOrderedTable(keptObjects);
}

/** Tells whether the registration was still in force. */
function withdraw(registration: Registration): boolean {
  const wasInForce = registration.cleanup !== undefined;
  registration.cleanup = undefined;
  registration.heldValue = undefined;
  return wasInForce;
}

function finalize(registration: Registration): void {
  const cleanup = registration.cleanup;
  const heldValue = registration.heldValue;
  if (withdraw(registration)) call(cleanup, undefined, undefined, heldValue);
}

/**
 * Appends, and drops what has been withdrawn whenever the length reaches a power of two, if that frees half the list.
 * Returns the list to use from now on.
 */
function withRegistration(list: Registration[], registration: Registration): Registration[] {
  append(list, registration);
  const length = list.length;
  if (length < MIN_PRUNED_LENGTH || (length & (length - 1)) !== 0) return list;
  const inForce: Registration[] = [];
  for (let index = 0; index < length; index++) if (list[index].cleanup !== undefined) append(inForce, list[index]);
  return inForce.length <= length >> 1 ? inForce : list;
}

/** Withdraws a registry's registrations whose targets have been collected, and lists the values that they held. */
export function takeCollectedHoldings(registry: RegistryObject): Value[] {
  const holdings: Value[] = [];
  for (let index = 0; index < registrations.length; index++) {
    const registration = registrations[index];
    if (registration.cleanup !== registry.$$cleanup || targetOf(registration.target) !== undefined) continue;
    append(holdings, registration.heldValue);
    withdraw(registration);
  }
  return holdings;
}

/** Queues a job for each registration whose target has been collected. */
export function runFinalizers(): void {
  if (registrations.length === 0 || targetOf(collectionWitness) !== undefined) return;
  collectionWitness = newWeakBox({});
  const remaining: Registration[] = [];
  for (let index = 0; index < registrations.length; index++) {
    const registration = registrations[index];
    if (registration.cleanup === undefined) continue;
    if (targetOf(registration.target) === undefined) enqueueJob(finalize, registration);
    else append(remaining, registration);
  }
  registrations = remaining;
}

function WeakRefConstructor(target: Value): Value {
  requireNewCollection(new.target, 'WeakRef');
  if (!canBeHeldWeakly(target)) throwTypeError(`Invalid WeakRef constructor: invalid target ${describe(target)}`);
  const reference = createFromConstructor(new.target, WeakRefPrototype, 1) as unknown as WeakRefObject;
  keepAlive(target);
  reference.$$weakTarget = newWeakBox(target);
  return reference;
}

defineConstructor(WeakRefConstructor, WeakRefPrototype);
defineMethods(WeakRefPrototype, {
  deref(this: WeakRefObject): Value {
    if (!('$$weakTarget' in this)) throwWrongCollection('WeakRef', 'deref', this);
    const target = targetOf(this.$$weakTarget);
    if (target !== undefined) keepAlive(target);
    return target;
  },
});
defineTag(WeakRefPrototype, 'WeakRef');
defineGlobal('WeakRef', WeakRefConstructor);

function FinalizationRegistryConstructor(cleanup: Value): Value {
  requireNewCollection(new.target, 'FinalizationRegistry');
  if (!isCallable(cleanup)) throwTypeError('FinalizationRegistry: cleanup must be callable');
  const registry = createFromConstructor(new.target, FinalizationRegistryPrototype, 2) as unknown as RegistryObject;
  registry.$$cleanup = cleanup;
  registry.$$registrationsByToken = newWeakTable();
  return registry;
}

function tokensOf(registry: RegistryObject, method: string): WeakTable {
  if (!('$$registrationsByToken' in registry)) throwWrongCollection('FinalizationRegistry', method, registry);
  return registry.$$registrationsByToken;
}

function requireToken(token: Value): void {
  if (!canBeHeldWeakly(token)) throwTypeError(`Invalid unregisterToken ('${describe(token)}')`);
}

defineConstructor(FinalizationRegistryConstructor, FinalizationRegistryPrototype);
defineMethods(FinalizationRegistryPrototype, {
  register(this: RegistryObject, target: Value, heldValue: Value, token?: Value): void {
    const tokens = tokensOf(this, 'register');
    if (!canBeHeldWeakly(target)) throwTypeError('FinalizationRegistry.prototype.register: invalid target');
    if (target === heldValue) {
      throwTypeError('FinalizationRegistry.prototype.register: target and holdings must not be same');
    }
    if (token !== undefined) requireToken(token);
    const registration: Registration = { target: newWeakBox(target), cleanup: this.$$cleanup, heldValue };
    hasWeakTargets = true;
    registrations = withRegistration(registrations, registration);
    if (token === undefined) return;
    const index = findWeakPair(tokens, token);
    const withToken = index < 0 ? [] : (weakPairValue(tokens, index) as Registration[]);
    putWeakly(tokens, token, withRegistration(withToken, registration));
  },

  unregister(this: RegistryObject, token: Value): boolean {
    const tokens = tokensOf(this, 'unregister');
    requireToken(token);
    const index = findWeakPair(tokens, token);
    if (index < 0) return false;
    const withToken = weakPairValue(tokens, index) as Registration[];
    removeWeakly(tokens, token);
    let removed = false;
    for (let i = 0; i < withToken.length; i++) if (withdraw(withToken[i])) removed = true;
    return removed;
  },
});
defineTag(FinalizationRegistryPrototype, 'FinalizationRegistry');
defineGlobal('FinalizationRegistry', FinalizationRegistryConstructor);
