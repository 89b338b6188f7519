/* The way into the matchers that src/bbv/backend/x64/patterns writes, and the replacing of what they find. */
#include "text.h"

/* Gives a VERDICT_. The numbers are passed as 64 bits, since a matcher indexes with them. */
typedef int32_t Matcher(const uint8_t *units, uint64_t start, uint64_t length, int32_t *offsets, Machine *m);

int32_t native_run_pattern(Machine *m, Ref code, Ref subject, int32_t start, Ref offsets, int32_t first_group) {
  StringCell *text = AT(StringCell, subject);
  uint32_t entry = AT(uint32_t, code + sizeof(Vector))[text->wide];
  if (UNLIKELY(!entry)) return VERDICT_UNKNOWN;
  Matcher *matcher = (Matcher *)(code_start(m) + entry);
  int32_t *to = AT(int32_t, offsets + sizeof(Vector)) + 2 * first_group;
  return matcher(AT(uint8_t, text->chars), (uint32_t)start, (uint32_t)text->string_length, to, m);
}

typedef struct {
  int32_t start, end;
} Group;

Ref native_splice_matches(Machine *m, Ref subject, Ref offsets, int32_t total, int32_t stride, Ref replacement) {
  const Text text = flat_text(m, subject), piece = flat_text(m, replacement);
  const Group *groups = AT(Group, offsets + sizeof(Vector));
  int64_t length = text.length;
  for (int32_t i = 0; i < total; i += stride) length += (int64_t)piece.length - (groups[i].end - groups[i].start);
  if (length > MAX_STRING_LENGTH) return 0;
  if (length == text.length && !piece.length) return subject;

  bool wide = text.wide || piece.wide;
  Ref result = new_string(m, length, wide);
  uint8_t *to = own_chars(m, result);
  int32_t copied = 0;
  for (int32_t i = 0; i < total; i += stride) {
    write_text(to, wide, subtext(text, copied, groups[i].start));
    to += (size_t)(groups[i].start - copied) << wide;
    write_text(to, wide, piece);
    to += (size_t)piece.length << wide;
    copied = groups[i].end;
  }
  write_text(to, wide, subtext(text, copied, text.length));
  KEEP_ALIVE(subject);
  KEEP_ALIVE(offsets);
  KEEP_ALIVE(replacement);
  return result;
}
