/** GeneratorFunction, AsyncFunction and AsyncGeneratorFunction: https://tc39.es/ecma262/#sec-generatorfunction-objects */
import {
  AsyncFunctionPrototype,
  AsyncGeneratorFunctionPrototype,
  AsyncGeneratorPrototype,
  defineTag,
  defineValue,
  GeneratorFunctionPrototype,
  GeneratorPrototype,
  setFunctionLength,
  setPrototypeOf,
} from '../../core';
import type { Value } from '../../intrinsics';
import { type JSObject, PropertyFlag } from '../../layout.generated';
import { createDynamicFunction, FunctionConstructor } from '../fundamental';

function GeneratorFunctionConstructor(...texts: Value[]): Value {
  return createDynamicFunction('function*', texts, new.target);
}

function AsyncFunctionConstructor(...texts: Value[]): Value {
  return createDynamicFunction('async function', texts, new.target);
}

function AsyncGeneratorFunctionConstructor(...texts: Value[]): Value {
  return createDynamicFunction('async function*', texts, new.target);
}

function defineFunctionKind(constructor: Value, prototype: JSObject, name: string): void {
  setPrototypeOf(constructor as JSObject, FunctionConstructor as Value as JSObject);
  setFunctionLength(constructor, 1);
  defineValue(constructor, 'prototype', prototype, 0);
  defineValue(prototype, 'constructor', constructor, PropertyFlag.Configurable);
  defineTag(prototype, name);
}

function linkInstancePrototype(functionPrototype: JSObject, instancePrototype: JSObject): void {
  defineValue(functionPrototype, 'prototype', instancePrototype, PropertyFlag.Configurable);
  defineValue(instancePrototype, 'constructor', functionPrototype, PropertyFlag.Configurable);
}

linkInstancePrototype(GeneratorFunctionPrototype, GeneratorPrototype);
linkInstancePrototype(AsyncGeneratorFunctionPrototype, AsyncGeneratorPrototype);
defineFunctionKind(GeneratorFunctionConstructor, GeneratorFunctionPrototype, 'GeneratorFunction');
defineFunctionKind(AsyncFunctionConstructor, AsyncFunctionPrototype, 'AsyncFunction');
defineFunctionKind(AsyncGeneratorFunctionConstructor, AsyncGeneratorFunctionPrototype, 'AsyncGeneratorFunction');
