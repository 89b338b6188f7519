/** https://tc39.es/ecma402/#segmenter-objects. The host finds all of a text's boundaries in one call. */
import {
  createObject,
  defineMethods,
  defineTag,
  type Dynamic,
  IteratorPrototype,
  iteratorResult,
  iteratorSymbol,
  newDictionary,
  ObjectPrototype,
  substring,
  toIntegerOrInfinity,
  toString,
} from '../../core/index';
import { type int, type Value } from '../../intrinsics';
import { SEGMENTER_OPTIONS } from '../text/index';
import { dataFrom, defineFormatterClass, newFormatter, requireNew, strictSettings } from './common';
import { thisFormatter, throwIncompatible } from './common';

interface Segmentation {
  readonly input: string;
  /** Where each segment starts, and then the text's length. */
  readonly starts: int[];
  /** For each segment, if they are words. */
  readonly wordLikeness: boolean[] | null;
}

const SegmenterPrototype = newDictionary(ObjectPrototype);
const SegmentsPrototype = newDictionary(ObjectPrototype);
const SegmentIteratorPrototype = newDictionary(IteratorPrototype);

function Segmenter(locales?: Value, options?: Value): Value {
  requireNew(new.target, 'Segmenter');
  const settings = () => strictSettings(locales, options, SEGMENTER_OPTIONS);
  return newFormatter(new.target, SegmenterPrototype, 'Segmenter', settings);
}

function segmentAt(segmentation: Segmentation, place: int): Value {
  const { input, starts, wordLikeness } = segmentation;
  const index = starts[place];
  const segment = substring(input, index, starts[place + 1]);
  if (wordLikeness === null) return { segment, index, input };
  return { segment, index, input, isWordLike: wordLikeness[place] };
}

function thisSegmentation(receiver: Value, method: string): Segmentation {
  if (!('$$segmentation' in (receiver as object))) throwIncompatible(`%Segments%.prototype.${method}`, receiver);
  return (receiver as Dynamic).$$segmentation as Segmentation;
}

defineFormatterClass('Segmenter', Segmenter, SegmenterPrototype);
defineMethods(SegmenterPrototype, {
  segment(text: Value): Value {
    const segmenter = thisFormatter(this, 'Segmenter', 'segment');
    const input = toString(text);
    const found = dataFrom(segmenter, 'segment', input, undefined) as Dynamic;
    const segments = createObject(SegmentsPrototype) as Dynamic;
    segments.$$segmentation = { input, starts: found[0], wordLikeness: found[1] };
    return segments;
  },
});

defineMethods(SegmentsPrototype, {
  containing(position: Value): Value {
    const segmentation = thisSegmentation(this, 'containing');
    const { input, starts } = segmentation;
    const index = toIntegerOrInfinity(position);
    if (index < 0 || index >= input.length) return undefined;
    let low = 0;
    for (let high = starts.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= index) low = middle;
      else high = middle;
    }
    return segmentAt(segmentation, low);
  },

  [iteratorSymbol](): Value {
    const iterator = createObject(SegmentIteratorPrototype) as Dynamic;
    iterator.$$iteratedSegmentation = thisSegmentation(this, '[Symbol.iterator]');
    iterator.$$nextSegment = 0;
    return iterator;
  },
});

defineTag(SegmentIteratorPrototype, 'Segmenter String Iterator');
defineMethods(SegmentIteratorPrototype, {
  next(): Value {
    if (!('$$iteratedSegmentation' in (this as object))) throwIncompatible('%SegmentIterator%.prototype.next', this);
    const iterator = this as Dynamic;
    const segmentation = iterator.$$iteratedSegmentation as Segmentation;
    const place = iterator.$$nextSegment as int;
    if (place >= segmentation.starts.length - 1) return iteratorResult(undefined, true);
    iterator.$$nextSegment = place + 1;
    return iteratorResult(segmentAt(segmentation, place), false);
  },
});
