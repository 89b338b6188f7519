/** The static properties that describe the latest match: https://github.com/tc39/proposal-regexp-legacy-features */
import {
  accessorDescriptor,
  definePropertyOrThrow,
  setFunctionName,
  substring,
  toPropertyKey,
  toString,
  type Dynamic,
} from '../../core/index';
import { identical, type Value, type int } from '../../intrinsics';
import { PropertyFlag } from '../../layout.generated';
import { groupEnd, groupStart, groupText, lastMatch } from './pattern';
import { RegExpConstructor } from './regexp';
import { throwIncompatibleReceiver } from './string-arguments';

function latestGroup(group: int): string {
  const { pattern, subject } = lastMatch;
  return group < pattern.groupCount ? (groupText(subject, pattern.offsets, group) ?? '') : '';
}

function defineLegacyAccessor(name: string, read: () => string, write: ((text: string) => void) | undefined): void {
  const key = toPropertyKey(name);
  const requireRegExp = (receiver: Value): void => {
    if (!identical(receiver, RegExpConstructor)) throwIncompatibleReceiver('RegExp.' + name, receiver);
  };
  const methods = {
    get(): string {
      requireRegExp(this);
      return read();
    },
    set(value: Value): void {
      requireRegExp(this);
      write?.(toString(value));
    },
  };
  setFunctionName(methods.get as Value as Dynamic, key, 'get');
  setFunctionName(methods.set as Value as Dynamic, key, 'set');
  const setter = write === undefined ? undefined : methods.set;
  const descriptor = accessorDescriptor(methods.get, setter, PropertyFlag.Configurable);
  definePropertyOrThrow(RegExpConstructor as Value as Dynamic, key, descriptor);
}

function defineLegacyPair(name: string, alias: string, read: () => string, write?: (text: string) => void): void {
  defineLegacyAccessor(name, read, write);
  defineLegacyAccessor(alias, read, write);
}

function defineGroupAccessors(): void {
  for (let group = 1; group <= 9; group++) defineLegacyAccessor('$' + group, () => latestGroup(group), undefined);
}

defineLegacyPair(
  'input',
  '$_',
  () => lastMatch.input ?? lastMatch.subject,
  (text) => (lastMatch.input = text),
);
defineLegacyPair('lastMatch', '$&', () => latestGroup(0));
defineLegacyPair('lastParen', '$+', () =>
  lastMatch.pattern.groupCount > 1 ? latestGroup(lastMatch.pattern.groupCount - 1) : '',
);
defineLegacyPair('leftContext', '$`', () => substring(lastMatch.subject, 0, groupStart(lastMatch.pattern.offsets, 0)));
defineLegacyPair('rightContext', "$'", () =>
  substring(lastMatch.subject, groupEnd(lastMatch.pattern.offsets, 0), lastMatch.subject.length),
);
defineGroupAccessors();
