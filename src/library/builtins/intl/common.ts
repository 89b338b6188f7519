/** What the constructors of `Intl` share. An instance holds only the key under which the host caches its formatter. */
import {
  createFromConstructor,
  defineConstructor,
  defineGlobal,
  defineMethods,
  defineTag,
  defineValue,
  describe,
  newDictionary,
  NON_ENUMERABLE,
  ObjectPrototype,
  setFunctionName,
  throwTypeError,
  toString,
} from '../../core/index';
import { isObject, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import { localeSettings, MATCHER_OPTIONS, NO_OPTIONS, parseJson } from '../text/index';

/** Host services. The first checks the settings and gives the key. The results of the last are JSON. */
declare function openFormatter(kind: string, settings: string): string;
declare function useFormatter(key: string, method: string, first: Value, second: Value): Value;
declare function askIntl(question: string, subject: string, settings: string): string | undefined;

export interface Formatter extends JSObject {
  $$formatterKind: string;
  $$formatterKey: string;
  $$localeSettings: string;
  /** What the getter `format` or `compare` gives, once it has been read. */
  $$boundMethod: Value;
}

const FORMATTER_SLOT_COUNT = 4;

export const IntlObject = newDictionary(ObjectPrototype);

export function newFormatter(newTarget: Value, prototype: JSObject, kind: string, settings: () => string): Formatter {
  const formatter = createFromConstructor<Formatter>(newTarget, prototype, FORMATTER_SLOT_COUNT);
  const text = settings();
  formatter.$$formatterKind = kind;
  formatter.$$formatterKey = openFormatter(kind, text);
  formatter.$$localeSettings = text;
  formatter.$$boundMethod = undefined;
  return formatter;
}

export function requireNew(newTarget: Value, kind: string): void {
  if (newTarget === undefined) throwTypeError(`Constructor Intl.${kind} requires 'new'`);
}

/** The newer constructors do not convert their options to an object. */
export function strictSettings(locales: Value, options: Value, names: string[]): string {
  const settings = localeSettings(locales, isObject(options) ? options : undefined, names);
  if (options !== undefined && !isObject(options)) throwTypeError('Incorrect options information provided');
  return settings;
}

export function throwIncompatible(method: string, receiver: Value): never {
  throwTypeError(`Method ${method} called on incompatible receiver ${describe(receiver)}`);
}

export function thisFormatter(receiver: Value, kind: string, method: string): Formatter {
  if (!isObject(receiver) || (receiver as Formatter).$$formatterKind !== kind)
    throwIncompatible(`Intl.${kind}.prototype.${method}`, receiver);
  return receiver as Formatter;
}

/** For a method whose result is a primitive. */
export function textFrom(formatter: Formatter, method: string, first: Value, second: Value): Value {
  return useFormatter(formatter.$$formatterKey, method, first, second);
}

export function dataFrom(formatter: Formatter, method: string, first: Value, second: Value): Value {
  return parseJson(textFrom(formatter, method, first, second) as string);
}

/** The answer to a question that needs no formatter. */
export function answerTo(question: string, subject: string, settings: string): Value {
  const text = askIntl(question, subject, settings);
  return text === undefined ? undefined : parseJson(text);
}

export function defineIntlClass(kind: string, constructor: object, prototype: JSObject): void {
  setFunctionName(constructor as JSObject, kind);
  defineConstructor(constructor, prototype);
  defineTag(prototype, `Intl.${kind}`);
  defineValue(IntlObject, kind, constructor, NON_ENUMERABLE);
}

export function defineFormatterClass(kind: string, constructor: object, prototype: JSObject): void {
  defineIntlClass(kind, constructor, prototype);
  defineMethods(constructor, {
    supportedLocalesOf(locales: Value, options?: Value): Value {
      return answerTo('supportedLocalesOf', kind, localeSettings(locales, options, MATCHER_OPTIONS));
    },
  });
  defineMethods(prototype, {
    resolvedOptions(): Value {
      return dataFrom(thisFormatter(this, kind, 'resolvedOptions'), 'resolvedOptions', undefined, undefined);
    },
  });
}

defineGlobal('Intl', IntlObject);
defineTag(IntlObject, 'Intl');
defineMethods(IntlObject, {
  getCanonicalLocales(locales: Value): Value {
    return answerTo('getCanonicalLocales', '', localeSettings(locales, undefined, NO_OPTIONS));
  },

  supportedValuesOf(key: Value): Value {
    return answerTo('supportedValuesOf', toString(key), '{}');
  },
});
