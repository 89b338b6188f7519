/** https://tc39.es/ecma402/#locale-objects. An instance holds only its canonical tag. */
import { createFromConstructor, defineMethods, newDictionary, ObjectPrototype, throwTypeError } from '../../core/index';
import { isObject, isString, type Value } from '../../intrinsics';
import type { JSObject } from '../../layout.generated';
import { LOCALE_OPTIONS, localeSettings, tagOf } from '../text/index';
import { answerTo, defineIntlClass, requireNew, throwIncompatible } from './common';

interface JSLocale extends JSObject {
  $$localeTag: string;
}

const LocalePrototype = newDictionary(ObjectPrototype);

function Locale(tag: Value, options?: Value): Value {
  requireNew(new.target, 'Locale');
  const locale = createFromConstructor<JSLocale>(new.target, LocalePrototype, 1);
  if (!isString(tag) && !isObject(tag))
    throwTypeError("First argument to Intl.Locale constructor can't be empty or missing");
  locale.$$localeTag = answerTo('Locale', 'toString', localeSettings(tagOf(tag), options, LOCALE_OPTIONS)) as string;
  return locale;
}

function thisTag(receiver: Value, member: string): string {
  if (!('$$localeTag' in (receiver as object))) throwIncompatible(`Intl.Locale.prototype.${member}`, receiver);
  return (receiver as JSLocale).$$localeTag;
}

function factOf(receiver: Value, member: string): Value {
  return answerTo('Locale', member, localeSettings(thisTag(receiver, member), undefined, LOCALE_OPTIONS));
}

function newLocale(tag: Value): Value {
  const locale = createFromConstructor<JSLocale>(Locale, LocalePrototype, 1);
  locale.$$localeTag = tag as string;
  return locale;
}

defineIntlClass('Locale', Locale, LocalePrototype);
defineMethods(LocalePrototype, {
  toString(): string {
    return thisTag(this, 'toString');
  },
  maximize(): Value {
    return newLocale(factOf(this, 'maximize'));
  },
  minimize(): Value {
    return newLocale(factOf(this, 'minimize'));
  },

  get baseName(): Value {
    return factOf(this, 'baseName');
  },
  get language(): Value {
    return factOf(this, 'language');
  },
  get script(): Value {
    return factOf(this, 'script');
  },
  get region(): Value {
    return factOf(this, 'region');
  },
  get calendar(): Value {
    return factOf(this, 'calendar');
  },
  get caseFirst(): Value {
    return factOf(this, 'caseFirst');
  },
  get collation(): Value {
    return factOf(this, 'collation');
  },
  get hourCycle(): Value {
    return factOf(this, 'hourCycle');
  },
  get numeric(): Value {
    return factOf(this, 'numeric');
  },
  get numberingSystem(): Value {
    return factOf(this, 'numberingSystem');
  },
  get calendars(): Value {
    return factOf(this, 'calendars');
  },
  get collations(): Value {
    return factOf(this, 'collations');
  },
  get hourCycles(): Value {
    return factOf(this, 'hourCycles');
  },
  get numberingSystems(): Value {
    return factOf(this, 'numberingSystems');
  },
  get textInfo(): Value {
    return factOf(this, 'textInfo');
  },
  get timeZones(): Value {
    return factOf(this, 'timeZones');
  },
  get weekInfo(): Value {
    return factOf(this, 'weekInfo');
  },
});
