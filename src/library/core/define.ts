/** Setting up the built-ins. */
import type { int, Key, Value } from '../intrinsics';
import { type JSObject, PropertyFlag } from '../layout.generated';
import { listProperties } from './natives';
import { putProperty } from './objects';
import { globalObject, speciesSymbol, toStringTagSymbol } from './realm';
import { NON_ENUMERABLE, propertyAt, readProperty } from './storage';

export function defineValue(target: Value, key: Key, value: Value, flags: int): void {
  putProperty(target as JSObject, key, value, flags);
}

/** Copies the methods and accessors of a literal, as non-enumerable properties. */
export function defineMethods<T extends object>(target: Value, methods: T & ThisType<Value>): void {
  copyDefinitions(target, methods as object as JSObject, NON_ENUMERABLE);
}

export function defineConstants(target: Value, constants: object): void {
  copyDefinitions(target, constants as JSObject, 0);
}

function copyDefinitions(target: Value, source: JSObject, attributes: int): void {
  const properties = listProperties(source.$shape);
  for (let i = 0; i < properties.$capacity; i++) {
    const property = propertyAt(properties, i);
    const flags = property.$flags & (attributes | PropertyFlag.Accessor);
    defineValue(target, property.$key as Key, readProperty(source, property), flags);
  }
}

export function defineTag(target: Value, name: string): void {
  defineValue(target, toStringTagSymbol, name, PropertyFlag.Configurable);
}

export function defineSpecies(constructor: Value): void {
  defineMethods(constructor, {
    /** @inline */
    get [speciesSymbol](): Value {
      return this;
    },
  });
}

export function defineConstructor(constructor: Value, prototype: Value): void {
  defineValue(constructor, 'prototype', prototype, 0);
  defineValue(prototype, 'constructor', constructor, NON_ENUMERABLE);
}

export function defineGlobal(name: string, value: Value): void {
  defineValue(globalObject, name, value, NON_ENUMERABLE);
}
