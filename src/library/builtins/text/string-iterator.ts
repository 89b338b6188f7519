/** https://tc39.es/ecma262/#sec-string-iterator-objects */
import {
  IteratorPrototype,
  StringPrototype,
  createObjectOfKind,
  defineMethods,
  defineTag,
  iteratorResult,
  iteratorSymbol,
  newPrototype,
  stringFromCode,
  substring,
} from '../../core/index';
import type { Value, int } from '../../intrinsics';
import { Kind, type JSObject } from '../../layout.generated';
import { receiverText, throwIncompatibleReceiver } from './string-arguments';
import { codePointOf, unitCountOf } from './units';

interface StringIterator extends JSObject {
  $$iteratedText: string;
  $$textIndex: int;
}

const StringIteratorPrototype = newPrototype(IteratorPrototype);
defineTag(StringIteratorPrototype, 'String Iterator');

defineMethods(StringPrototype, {
  [iteratorSymbol](): Value {
    const text = receiverText(this, '[Symbol.iterator]');
    const iterator = createObjectOfKind<StringIterator>(StringIteratorPrototype, Kind.Ordinary, 2);
    iterator.$$iteratedText = text;
    iterator.$$textIndex = 0;
    return iterator;
  },
});

defineMethods(StringIteratorPrototype, {
  /** @inline */
  next(this: StringIterator): Value {
    if (!('$$iteratedText' in this)) throwIncompatibleReceiver('String Iterator.prototype.next', this);
    const text = this.$$iteratedText;
    const index = this.$$textIndex;
    if (index >= text.length) return iteratorResult(undefined, true);
    const codePoint = codePointOf(text, index);
    this.$$textIndex = index + unitCountOf(codePoint);
    return iteratorResult(codePoint > 0xffff ? substring(text, index, index + 2) : stringFromCode(codePoint), false);
  },
});
