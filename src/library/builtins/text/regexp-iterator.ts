/** `matchAll` and its iterator: https://tc39.es/ecma262/#sec-regexp-string-iterator-objects */
import {
  IteratorPrototype,
  RegExpPrototype,
  construct,
  createObjectOfKind,
  defineMethods,
  defineTag,
  iteratorResult,
  matchAllSymbol,
  newPrototype,
  speciesConstructor,
  toLength,
  toString,
  type Dynamic,
} from '../../core/index';
import type { Value } from '../../intrinsics';
import { Kind, type JSObject } from '../../layout.generated';
import { RegExpConstructor, regExpLikeReceiver } from './regexp';
import { hasFlagLetter, isFullUnicode, regExpExec, takeGlobalMatch } from './regexp-exec';
import { throwIncompatibleReceiver } from './string-arguments';

interface RegExpStringIterator extends JSObject {
  /** Undefined once the iterator is done. */
  $$matcher: Dynamic | undefined;
  $$matchedText: string;
  $$isGlobal: boolean;
  $$fullUnicode: boolean;
}

const RegExpStringIteratorPrototype = newPrototype(IteratorPrototype);
defineTag(RegExpStringIteratorPrototype, 'RegExp String Iterator');

defineMethods(RegExpPrototype, {
  [matchAllSymbol](value: Value): Value {
    const regExp = regExpLikeReceiver(this, '@@matchAll');
    const subject = toString(value);
    const species = speciesConstructor(regExp, RegExpConstructor);
    const flags = toString(regExp.flags);
    const matcher = construct(species, [regExp, flags], species) as Dynamic;
    matcher.lastIndex = toLength(regExp.lastIndex);
    const iterator = createObjectOfKind<RegExpStringIterator>(RegExpStringIteratorPrototype, Kind.Ordinary, 4);
    iterator.$$matcher = matcher;
    iterator.$$matchedText = subject;
    iterator.$$isGlobal = hasFlagLetter(flags, 'g');
    iterator.$$fullUnicode = isFullUnicode(flags);
    return iterator;
  },
});

defineMethods(RegExpStringIteratorPrototype, {
  next(this: RegExpStringIterator): Value {
    if (!('$$matchedText' in this)) throwIncompatibleReceiver('%RegExpStringIterator%.prototype.next', this);
    const matcher = this.$$matcher;
    if (matcher === undefined) return iteratorResult(undefined, true);
    const result = regExpExec(matcher, this.$$matchedText);
    if (result !== null && this.$$isGlobal) takeGlobalMatch(matcher, result, this.$$matchedText, this.$$fullUnicode);
    else this.$$matcher = undefined;
    return iteratorResult(result ?? undefined, result === null);
  },
});
