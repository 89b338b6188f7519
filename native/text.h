/* Strings are Latin-1 or UTF-16. A wide string may hold only Latin-1 text, so width says nothing of equality. */
#pragma once

#include "heap.h"

/* The code units of a string that is no rope. */
typedef struct {
  const uint8_t *bytes;
  uint32_t length;
  bool wide;
} Text;

INLINE uint32_t length_of(Machine *m, Ref string) { return AT(StringCell, string)->string_length; }

INLINE Text flat_text(Machine *m, Ref string) {
  StringCell *cell = AT(StringCell, string);
  return (Text){AT(uint8_t, cell->chars), cell->string_length, cell->wide};
}

/* Flattens a rope, and so may collect. */
INLINE Text text_of(Machine *m, Ref string) {
  if (UNLIKELY(!AT(StringCell, string)->chars)) native_flatten_rope(m, string);
  return flat_text(m, string);
}

INLINE uint16_t unit_at(Text text, size_t index) {
  return text.wide ? ((const uint16_t *)text.bytes)[index] : text.bytes[index];
}

INLINE Text subtext(Text text, uint32_t start, uint32_t end) {
  return (Text){text.bytes + (start << text.wide), end - start, text.wide};
}

/* A flat string whose text is yet to be written. */
INLINE Ref new_string(Machine *m, uint32_t length, bool wide) {
  Ref string = allocate_bytes(m, sizeof(StringCell) + ((size_t)length << wide), false);
  *AT(StringCell, string) =
      (StringCell){.kind = KIND_STRING, .wide = wide, .string_length = length, .chars = string + sizeof(StringCell)};
  return string;
}

INLINE uint8_t *own_chars(Machine *m, Ref string) { return (uint8_t *)(AT(StringCell, string) + 1); }

INLINE Ref character_string(Machine *m, uint8_t unit) { return refs_of(m, m->roots[ROOT_CHARACTERS])[unit]; }

/* Most pieces are a few bytes long, for which the call of memcpy would cost more than the copy. */
INLINE void copy_bytes(uint8_t *to, const uint8_t *from, size_t count) {
  if (count > 16) {
    memcpy(to, from, count);
  } else if (count >= 8) {
    memcpy(to, from, 8);
    memcpy(to + count - 8, from + count - 8, 8);
  } else if (count >= 4) {
    memcpy(to, from, 4);
    memcpy(to + count - 4, from + count - 4, 4);
  } else if (count) {
    to[0] = from[0];
    to[count / 2] = from[count / 2];
    to[count - 1] = from[count - 1];
  }
}

/* strings.c */
void convert_units(uint8_t *to, Text text);
/* A flat string of the text, narrow if it can be. */
Ref copy_text(Machine *m, Text text);
bool same_text(Text a, Text b);

INLINE void write_text(uint8_t *to, bool wide, Text text) {
  if (LIKELY(wide == text.wide)) copy_bytes(to, text.bytes, (size_t)text.length << wide);
  else convert_units(to, text);
}

/* ropes.c */
void write_rope(Machine *m, uint8_t *to, bool wide, Ref rope);

/* Writes any string's text without allocating. */
INLINE void write_string(Machine *m, uint8_t *to, bool wide, Ref string) {
  if (LIKELY(AT(StringCell, string)->chars)) write_text(to, wide, flat_text(m, string));
  else write_rope(m, to, wide, string);
}

/* atoms.c */
void drop_dead_atoms(Machine *m);
void create_character_strings(Machine *m);
