/** https://tc39.es/ecma262/#sec-createdynamicfunction */
import { append, getPrototypeOf, joinList, prototypeFromConstructor, setPrototypeOf, toString } from '../../core';
import { NONE, type Value } from '../../intrinsics';
import type { FunctionInfo, JSObject } from '../../layout.generated';
import { newClosure } from '../../operators';

/** A host service. */
declare function compileFunction(keywords: FunctionKeywords, parameters: string, body: string): FunctionInfo;

type FunctionKeywords = 'function' | 'function*' | 'async function' | 'async function*';

/** `texts` are the parameters and then the body. */
export function createDynamicFunction(keywords: FunctionKeywords, texts: Value[], newTarget: Value): Value {
  const parameters: string[] = [];
  for (let i = 0; i < texts.length - 1; i++) append(parameters, toString(texts[i]));
  const body = texts.length > 0 ? toString(texts[texts.length - 1]) : '';
  const fn = newClosure(compileFunction(keywords, joinList(parameters, ','), body), NONE) as JSObject;
  setPrototypeOf(fn, prototypeFromConstructor(newTarget, getPrototypeOf(fn)!));
  return fn;
}
