/*
 * Flattening. A flattened rope points into a text buffer. When the next rope starts with all that a buffer holds, as in
 * a loop that appends to a string and then reads it, the rest is written in place, and a full buffer grows by half.
 * Such a loop is therefore linear.
 */
#include "text.h"

/* A Bytes cell. */
typedef struct {
  uint8_t kind;
  bool is_text_buffer;
  uint32_t capacity;
  /* The end of the text that strings point into. */
  Ref used_end;
  uint8_t text[];
} TextBuffer;

/* Shorter text is not worth extending in place. */
enum { MIN_EXTENDED_LENGTH = 64 };

INLINE bool is_rope(Machine *m, Ref string) { return !AT(StringCell, string)->chars; }

/* Writes the text of a rope but for the leaf at its very start, if that is `written`. */
static void write_leaves(Machine *m, uint8_t *start, bool wide, Ref string, Ref written) {
  /* The longer half waits, so the stack is no deeper than the logarithm of the length. */
  struct {
    uint8_t *to;
    Ref string;
  } waiting[32];
  int count = 0;
  for (uint8_t *to = start;;) {
    while (is_rope(m, string)) {
      Ref left = AT(Rope, string)->left, right = AT(Rope, string)->right;
      uint32_t right_length = length_of(m, right), left_length = length_of(m, string) - right_length;
      uint8_t *right_to = to + (left_length << wide);
      if (!is_rope(m, right)) {
        write_text(right_to, wide, flat_text(m, right));
        string = left;
      } else if (left_length < right_length) {
        waiting[count].to = right_to, waiting[count++].string = right;
        string = left;
      } else {
        waiting[count].to = to, waiting[count++].string = left;
        to = right_to, string = right;
      }
    }
    if (to != start || string != written) write_text(to, wide, flat_text(m, string));
    if (!count--) return;
    to = waiting[count].to, string = waiting[count].string;
  }
}

void write_rope(Machine *m, uint8_t *to, bool wide, Ref rope) { write_leaves(m, to, wide, rope, 0); }

/* The first leaf, if it is at least half of the rope and not far down; or else 0. */
static Ref dominant_prefix(Machine *m, Ref rope) {
  enum { MAX_DEPTH = 64 };
  uint32_t least = MAX(length_of(m, rope) / 2, MIN_EXTENDED_LENGTH);
  for (int depth = 0; depth < MAX_DEPTH && length_of(m, rope) >= least; depth++) {
    if (!is_rope(m, rope)) return rope;
    rope = AT(Rope, rope)->left;
  }
  return 0;
}

/* The buffer whose text ends with this string, if any. */
static TextBuffer *buffer_ending_with(Machine *m, Ref string) {
  StringCell *cell = AT(StringCell, string);
  TextBuffer *buffer = AT(TextBuffer, enclosing_cell(m, cell->chars));
  bool is_buffer = buffer->kind == KIND_BYTES && buffer->is_text_buffer;
  return is_buffer && buffer->used_end == cell->chars + (cell->string_length << cell->wide) ? buffer : NULL;
}

int32_t native_text_bound(Machine *m, Ref string, int32_t is_end) {
  Ref owner = enclosing_cell(m, AT(StringCell, string)->chars);
  if (AT(Cell, owner)->kind == KIND_BYTES) {
    return is_end ? AT(TextBuffer, owner)->used_end : REF_OF(AT(TextBuffer, owner)->text);
  }
  StringCell *whole = AT(StringCell, owner);
  return is_end ? whole->chars + (whole->string_length << whole->wide) : whole->chars;
}

static TextBuffer *new_buffer(Machine *m, size_t text_bytes) {
  size_t size = sizeof(TextBuffer) + text_bytes;
  TextBuffer *buffer = AT(TextBuffer, allocate_bytes(m, size, false));
  *buffer = (TextBuffer){.kind = KIND_BYTES, .is_text_buffer = true, .capacity = size - sizeof(Vector)};
  return buffer;
}

void native_flatten_rope(Machine *m, Ref string) {
  if (!is_rope(m, string)) return;
  Rope *rope = AT(Rope, string);
  size_t bytes = (size_t)rope->string_length << rope->wide;
  Ref prefix = dominant_prefix(m, string);
  TextBuffer *buffer = prefix && AT(StringCell, prefix)->wide == rope->wide ? buffer_ending_with(m, prefix) : NULL;

  Ref chars = buffer ? AT(StringCell, prefix)->chars : 0;
  if (!buffer || chars + bytes > REF_OF(buffer) + sizeof(Vector) + buffer->capacity) {
    buffer = new_buffer(m, buffer ? bytes + bytes / 2 : bytes);
    chars = REF_OF(buffer->text);
    prefix = 0;
  }
  write_leaves(m, AT(uint8_t, chars), rope->wide, string, prefix);
  buffer->used_end = chars + bytes;
  rope->chars = chars;
  remember(m, rope);
  rope->left = rope->right = 0;
}
