/* Making, comparing and searching strings. */
#include "text.h"

#include <emmintrin.h>

/* A longer substring shares its parent's text. */
enum { MAX_COPIED_SLICE = 24 };

/* Writes the text in the other width. */
void convert_units(uint8_t *restrict to, Text text) {
  if (text.wide) {
    for (size_t i = 0; i < text.length; i++) to[i] = ((const uint16_t *)text.bytes)[i];
  } else {
    for (size_t i = 0; i < text.length; i++) ((uint16_t *)to)[i] = text.bytes[i];
  }
}

static bool needs_wide(Text text) {
  for (size_t i = 0; text.wide && i < text.length; i++) {
    if (unit_at(text, i) > 0xff) return true;
  }
  return false;
}

Ref copy_text(Machine *m, Text text) {
  bool wide = needs_wide(text);
  Ref copy = new_string(m, text.length, wide);
  write_text(own_chars(m, copy), wide, text);
  return copy;
}

Ref native_allocate_string(Machine *m, int32_t length, int32_t wide) { return new_string(m, length, wide); }

Ref native_concat_flat(Machine *m, Ref left, Ref right) {
  bool wide = AT(StringCell, left)->wide | AT(StringCell, right)->wide;
  size_t left_length = length_of(m, left);
  Ref result = new_string(m, left_length + length_of(m, right), wide);
  write_string(m, own_chars(m, result), wide, left);
  write_string(m, own_chars(m, result) + (left_length << wide), wide, right);
  return result;
}

Ref native_slice_string(Machine *m, Ref string, int32_t start, int32_t end) {
  if ((uint32_t)(end - start) == length_of(m, string)) return string;
  Text text = subtext(text_of(m, string), start, end);
  if (text.length == 1 && unit_at(text, 0) <= 0xff) return character_string(m, unit_at(text, 0));

  Ref slice;
  if (text.length <= MAX_COPIED_SLICE) {
    slice = copy_text(m, text);
  } else {
    slice = allocate_bytes(m, sizeof(StringCell), true);
    *AT(StringCell, slice) =
        (StringCell){.kind = KIND_STRING, .wide = text.wide, .string_length = text.length, .chars = REF_OF(text.bytes)};
  }
  KEEP_ALIVE(string);
  return slice;
}

Ref native_copy_slice(Machine *m, Ref string, int32_t start, int32_t end) {
  Ref copy = copy_text(m, subtext(text_of(m, string), start, end));
  KEEP_ALIVE(string);
  return copy;
}

Ref native_join_strings(Machine *m, Ref vector, int32_t count, Ref separator) {
  if (count == 1) return (Ref)values_of(m, vector)[0];
  Text between = text_of(m, separator);
  uint64_t length = count ? (uint64_t)between.length * (count - 1) : 0;
  bool wide = between.wide;
  for (int32_t i = 0; i < count; i++) {
    StringCell *piece = AT(StringCell, values_of(m, vector)[i]);
    length += piece->string_length;
    wide |= piece->wide;
  }
  if (length > MAX_STRING_LENGTH) return 0;

  Ref result = new_string(m, length, wide);
  uint8_t *to = own_chars(m, result);
  for (int32_t i = 0; i < count; i++) {
    if (i && between.length) {
      write_text(to, wide, between);
      to += between.length << wide;
    }
    Ref piece = (Ref)values_of(m, vector)[i];
    write_string(m, to, wide, piece);
    to += length_of(m, piece) << wide;
  }
  KEEP_ALIVE(vector);
  KEEP_ALIVE(separator);
  return result;
}

/* The difference of the first units that differ, among the first `length`. */
INLINE int compare_units(Text a, Text b, uint32_t length) {
  if (!a.wide && !b.wide) {
    /* Sorting mostly compares strings that differ at once. */
    if (length && a.bytes[0] != b.bytes[0]) return a.bytes[0] - b.bytes[0];
    return memcmp(a.bytes, b.bytes, length);
  }
  for (uint32_t i = 0; i < length; i++) {
    int difference = unit_at(a, i) - unit_at(b, i);
    if (difference) return difference;
  }
  return 0;
}

bool same_text(Text a, Text b) {
  if (a.length != b.length) return false;
  if (a.wide == b.wide) return memcmp(a.bytes, b.bytes, (size_t)a.length << a.wide) == 0;
  return compare_units(a, b, a.length) == 0;
}

int32_t native_equal_text(Machine *m, Ref a, Ref b) {
  if (length_of(m, a) != length_of(m, b)) return false;
  Text a_text = text_of(m, a), b_text = text_of(m, b);
  Ref a_atom = AT(StringCell, a)->atom, b_atom = AT(StringCell, b)->atom;
  return a_atom && b_atom ? a_atom == b_atom : same_text(a_text, b_text);
}

int32_t native_compare_text(Machine *m, Ref a, Ref b) {
  Text a_text = text_of(m, a), b_text = text_of(m, b);
  KEEP_ALIVE(a);
  int order = compare_units(a_text, b_text, MIN(a_text.length, b_text.length));
  if (!order) order = a_text.length - b_text.length;
  return (order > 0) - (order < 0);
}

/* The first index of a unit from `start` on and below `end`, or -1. */
static int32_t find_unit(Text text, uint16_t unit, uint32_t start, uint32_t end) {
  if (!text.wide) {
    const uint8_t *found = unit > 0xff ? NULL : memchr(text.bytes + start, unit, end - start);
    return found ? found - text.bytes : -1;
  }
  for (uint32_t i = start; i < end; i++) {
    if (unit_at(text, i) == unit) return i;
  }
  return -1;
}

static __m128i sixteen_equal(const uint8_t *bytes, uint8_t byte) {
  return _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)bytes), _mm_set1_epi8((char)byte));
}

/* The first index at which a pattern may start, or -1. Three of its units rule out far more places than one does. */
static int32_t find_candidate(Text text, Text pattern, uint32_t start, uint32_t end) {
  uint32_t middle = pattern.length / 2, last = pattern.length - 1;
  if (last && !text.wide && !pattern.wide) {
    for (; start + 16 <= end; start += 16) {
      const uint8_t *at = text.bytes + start;
      int places = _mm_movemask_epi8(sixteen_equal(at, pattern.bytes[0]) &
                                     sixteen_equal(at + middle, pattern.bytes[middle]) &
                                     sixteen_equal(at + last, pattern.bytes[last]));
      if (places) return start + __builtin_ctz(places);
    }
  }
  return find_unit(text, unit_at(pattern, 0), start, end);
}

/* libc's search of bytes is linear, but slow to set up. */
static int32_t find_in_linear_time(Machine *m, Text text, Text pattern, uint32_t start) {
  if (pattern.wide != text.wide) {
    if (needs_wide(pattern)) return -1;
    Ref converted = new_string(m, pattern.length, text.wide);
    convert_units(own_chars(m, converted), pattern);
    pattern = flat_text(m, converted);
  }
  size_t size = (size_t)text.length << text.wide;
  for (size_t offset = start << text.wide;; offset++) {
    const uint8_t *found = memmem(text.bytes + offset, size - offset, pattern.bytes, pattern.length << text.wide);
    if (!found) return -1;
    offset = found - text.bytes;
    bool starts_a_unit = !(offset & text.wide);
    if (starts_a_unit) return offset >> text.wide;
  }
}

int32_t native_find_text(Machine *m, Ref haystack, Ref needle, int32_t from) {
  enum { FREE_FALSE_STARTS = 16 };
  Text text = text_of(m, haystack), pattern = text_of(m, needle);
  KEEP_ALIVE(haystack);
  if ((uint64_t)(uint32_t)from + pattern.length > text.length) return -1;
  if (!pattern.length) return from;

  uint32_t end = text.length - pattern.length + 1;
  for (int32_t index = from, false_starts = 0;; index++) {
    index = find_candidate(text, pattern, index, end);
    if (index < 0 || pattern.length == 1) return index;
    if (same_text(subtext(text, index, index + pattern.length), pattern)) return index;
    /* Comparing may cost only as much as the text that has been passed. */
    int32_t allowed = FREE_FALSE_STARTS + (index - from) / (pattern.length + 16);
    if (++false_starts >= allowed) return find_in_linear_time(m, text, pattern, index);
  }
}
