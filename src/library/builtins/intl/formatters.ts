/** The constructors of `Intl` that compare, format and select. */
import {
  currentTime,
  defineMethods,
  describe,
  getIterator,
  iteratorCloseOnThrow,
  iteratorStepValue,
  newDictionary,
  ObjectPrototype,
  throwTypeError,
  toNumber,
  toPrimitive,
  toString,
} from '../../core/index';
import { isBigInt, isHole, isString, type Value } from '../../intrinsics';
import { COLLATION_OPTIONS, collateAny, DATE_OPTIONS, DISPLAY_OPTIONS, LIST_OPTIONS } from '../text/index';
import { localeSettings, NUMBER_OPTIONS, PLURAL_OPTIONS, quoteJson, RELATIVE_TIME_OPTIONS } from '../text/index';
import { dataFrom, defineFormatterClass, newFormatter, requireNew, strictSettings } from './common';
import { textFrom, thisFormatter, type Formatter } from './common';

const CollatorPrototype = newDictionary(ObjectPrototype);
const NumberFormatPrototype = newDictionary(ObjectPrototype);
const DateTimeFormatPrototype = newDictionary(ObjectPrototype);
const PluralRulesPrototype = newDictionary(ObjectPrototype);
const RelativeTimeFormatPrototype = newDictionary(ObjectPrototype);
const ListFormatPrototype = newDictionary(ObjectPrototype);
const DisplayNamesPrototype = newDictionary(ObjectPrototype);

function Collator(locales?: Value, options?: Value): Value {
  const settings = () => localeSettings(locales, options, COLLATION_OPTIONS);
  return newFormatter(new.target ?? Collator, CollatorPrototype, 'Collator', settings);
}

function NumberFormat(locales?: Value, options?: Value): Value {
  const settings = () => localeSettings(locales, options, NUMBER_OPTIONS);
  return newFormatter(new.target ?? NumberFormat, NumberFormatPrototype, 'NumberFormat', settings);
}

function DateTimeFormat(locales?: Value, options?: Value): Value {
  const settings = () => localeSettings(locales, options, DATE_OPTIONS);
  return newFormatter(new.target ?? DateTimeFormat, DateTimeFormatPrototype, 'DateTimeFormat', settings);
}

function PluralRules(locales?: Value, options?: Value): Value {
  requireNew(new.target, 'PluralRules');
  const settings = () => localeSettings(locales, options, PLURAL_OPTIONS);
  return newFormatter(new.target, PluralRulesPrototype, 'PluralRules', settings);
}

function RelativeTimeFormat(locales?: Value, options?: Value): Value {
  requireNew(new.target, 'RelativeTimeFormat');
  const settings = () => localeSettings(locales, options, RELATIVE_TIME_OPTIONS);
  return newFormatter(new.target, RelativeTimeFormatPrototype, 'RelativeTimeFormat', settings);
}

function ListFormat(locales?: Value, options?: Value): Value {
  requireNew(new.target, 'ListFormat');
  const settings = () => strictSettings(locales, options, LIST_OPTIONS);
  return newFormatter(new.target, ListFormatPrototype, 'ListFormat', settings);
}

function DisplayNames(locales: Value, options: Value): Value {
  requireNew(new.target, 'DisplayNames');
  const settings = () => strictSettings(locales, options, DISPLAY_OPTIONS);
  return newFormatter(new.target, DisplayNamesPrototype, 'DisplayNames', settings);
}

/** Each of these three gives a function that has no name. */
function newComparer(settings: string): Value {
  return (left: Value, right: Value) => collateAny(toString(left), toString(right), settings);
}

function newNumberWriter(formatter: Formatter): Value {
  return (value: Value) => textFrom(formatter, 'format', toMathematical(value), undefined);
}

function newDateWriter(formatter: Formatter): Value {
  return (date: Value) => textFrom(formatter, 'format', toTime(date), undefined);
}

/** A numeral keeps all its digits. */
function toMathematical(value: Value): Value {
  const primitive = toPrimitive(value, 'number');
  return isString(primitive) || isBigInt(primitive) ? primitive : toNumber(primitive);
}

function toTime(date: Value): number {
  return date === undefined ? currentTime() : toNumber(date);
}

function requireRange(start: Value, end: Value): void {
  if (start === undefined) throwTypeError('Invalid start : undefined');
  if (end === undefined) throwTypeError('Invalid end : undefined');
}

/** As JSON. */
function toStringList(iterable: Value): string {
  if (iterable === undefined) return '[]';
  const record = getIterator(iterable);
  let text = '';
  for (let item = iteratorStepValue(record); !isHole(item); item = iteratorStepValue(record)) {
    if (!isString(item)) {
      iteratorCloseOnThrow(record);
      throwTypeError(`Iterable yielded ${describe(item)} which is not a string`);
    }
    text += (text === '' ? '' : ',') + quoteJson(item);
  }
  return `[${text}]`;
}

defineFormatterClass('Collator', Collator, CollatorPrototype);
defineMethods(CollatorPrototype, {
  get compare(): Value {
    const collator = thisFormatter(this, 'Collator', 'compare');
    return (collator.$$boundMethod ??= newComparer(collator.$$localeSettings));
  },
});

defineFormatterClass('NumberFormat', NumberFormat, NumberFormatPrototype);
defineMethods(NumberFormatPrototype, {
  get format(): Value {
    const formatter = thisFormatter(this, 'NumberFormat', 'format');
    return (formatter.$$boundMethod ??= newNumberWriter(formatter));
  },

  formatToParts(value: Value): Value {
    const formatter = thisFormatter(this, 'NumberFormat', 'formatToParts');
    return dataFrom(formatter, 'formatToParts', toMathematical(value), undefined);
  },

  formatRange(start: Value, end: Value): Value {
    const formatter = thisFormatter(this, 'NumberFormat', 'formatRange');
    requireRange(start, end);
    return textFrom(formatter, 'formatRange', toMathematical(start), toMathematical(end));
  },

  formatRangeToParts(start: Value, end: Value): Value {
    const formatter = thisFormatter(this, 'NumberFormat', 'formatRangeToParts');
    requireRange(start, end);
    return dataFrom(formatter, 'formatRangeToParts', toMathematical(start), toMathematical(end));
  },
});

defineFormatterClass('DateTimeFormat', DateTimeFormat, DateTimeFormatPrototype);
defineMethods(DateTimeFormatPrototype, {
  get format(): Value {
    const formatter = thisFormatter(this, 'DateTimeFormat', 'format');
    return (formatter.$$boundMethod ??= newDateWriter(formatter));
  },

  formatToParts(date: Value): Value {
    return dataFrom(thisFormatter(this, 'DateTimeFormat', 'formatToParts'), 'formatToParts', toTime(date), undefined);
  },

  formatRange(start: Value, end: Value): Value {
    const formatter = thisFormatter(this, 'DateTimeFormat', 'formatRange');
    requireRange(start, end);
    return textFrom(formatter, 'formatRange', toNumber(start), toNumber(end));
  },

  formatRangeToParts(start: Value, end: Value): Value {
    const formatter = thisFormatter(this, 'DateTimeFormat', 'formatRangeToParts');
    requireRange(start, end);
    return dataFrom(formatter, 'formatRangeToParts', toNumber(start), toNumber(end));
  },
});

defineFormatterClass('PluralRules', PluralRules, PluralRulesPrototype);
defineMethods(PluralRulesPrototype, {
  select(value: Value): Value {
    return textFrom(thisFormatter(this, 'PluralRules', 'select'), 'select', toNumber(value), undefined);
  },

  selectRange(start: Value, end: Value): Value {
    const rules = thisFormatter(this, 'PluralRules', 'selectRange');
    requireRange(start, end);
    return textFrom(rules, 'selectRange', toNumber(start), toNumber(end));
  },
});

defineFormatterClass('RelativeTimeFormat', RelativeTimeFormat, RelativeTimeFormatPrototype);
defineMethods(RelativeTimeFormatPrototype, {
  format(value: Value, unit: Value): Value {
    return textFrom(thisFormatter(this, 'RelativeTimeFormat', 'format'), 'format', toNumber(value), toString(unit));
  },

  formatToParts(value: Value, unit: Value): Value {
    const formatter = thisFormatter(this, 'RelativeTimeFormat', 'formatToParts');
    return dataFrom(formatter, 'formatToParts', toNumber(value), toString(unit));
  },
});

defineFormatterClass('ListFormat', ListFormat, ListFormatPrototype);
defineMethods(ListFormatPrototype, {
  format(list: Value): Value {
    return textFrom(thisFormatter(this, 'ListFormat', 'format'), 'format', toStringList(list), undefined);
  },

  formatToParts(list: Value): Value {
    return dataFrom(thisFormatter(this, 'ListFormat', 'formatToParts'), 'formatToParts', toStringList(list), undefined);
  },
});

defineFormatterClass('DisplayNames', DisplayNames, DisplayNamesPrototype);
defineMethods(DisplayNamesPrototype, {
  of(code: Value): Value {
    return textFrom(thisFormatter(this, 'DisplayNames', 'of'), 'of', toString(code), undefined);
  },
});
