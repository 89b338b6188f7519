/*
 * A backtracking matcher for the programs of src/runtime/pattern-format.ts. Most matches take far less time than a
 * crossing to the host. It gives up on a search that needs too much stack or time, which the host then repeats where
 * the time-out can stop it.
 */
#include "text.h"

typedef struct {
  int32_t op, table, a, b;
} Step;

/* Goes on at `step` with each position from `position` down to `least`. With no step, register `least` gets `position`. */
typedef struct {
  const Step *step;
  int32_t position, least;
} Choice;

enum { MAX_CHOICES = 1024, FAILED = -1, GAVE_UP = -2 };
/* The budget counts choices. Past it the host's compiled matcher would have been quicker, crossing included. */
enum { BASE_BUDGET = 512, MAX_BUDGET = 1 << 24, UNITS_PER_CHOICE = 8 };

typedef struct {
  const uint8_t *program;
  Text text;
  /* The choices that are left to spend. */
  int64_t budget;
  int32_t registers[PATTERN_LIMIT_REGISTERS];
  Choice choices[MAX_CHOICES];
} Search;

static int sort_of_wide_unit(uint16_t unit) {
  if (unit == 0x2028 || unit == 0x2029) return WIDE_LINE_TERMINATOR;
  if (unit >= 0xd800 && unit <= 0xdfff) return WIDE_SURROGATE;
  bool is_space = (unit >= 0x2000 && unit <= 0x200a) || unit == 0x1680 || unit == 0x202f || unit == 0x205f ||
                  unit == 0x3000 || unit == 0xfeff;
  return is_space ? WIDE_SPACE : WIDE_OTHER;
}

INLINE int verdict_at(const uint8_t *table, Text text, int32_t index) {
  uint16_t unit = unit_at(text, index);
  return table[unit <= 0xff ? unit : sort_of_wide_unit(unit)];
}

/* No for a position outside the text. */
INLINE int verdict_near(const uint8_t *table, Text text, int32_t index) {
  return (uint32_t)index < text.length ? verdict_at(table, text, index) : VERDICT_NO;
}

/* The length of a group's text if that comes again at `position`, or else FAILED. */
static int32_t repeated_length(Text text, const int32_t *group, int32_t position) {
  if (group[1] < 0) return 0;
  int32_t length = group[1] - group[0];
  if (position + length > (int32_t)text.length) return FAILED;
  return same_text(subtext(text, group[0], group[1]), subtext(text, position, position + length)) ? length : FAILED;
}

static int32_t run_narrow(Search *search, const Step *step, int32_t position, Choice *bottom);
static int32_t run_wide(Search *search, const Step *step, int32_t position, Choice *bottom);

INLINE int32_t run_from(Search *search, const Step *step, int32_t position, Choice *bottom, bool wide) {
  return wide ? run_wide(search, step, position, bottom) : run_narrow(search, step, position, bottom);
}

#define PUSH(...)                                                                                                      \
  do {                                                                                                                 \
    if (UNLIKELY(top == search->choices + MAX_CHOICES)) return GAVE_UP;                                                \
    *top++ = (Choice){__VA_ARGS__};                                                                                    \
  } while (0)

/* The end of the match, or FAILED with the registers as they were, or GAVE_UP. */
INLINE int32_t run_steps(Search *search, const Step *step, int32_t position, Choice *bottom, bool wide) {
  const Text text = {search->text.bytes, search->text.length, wide};
  const int32_t length = text.length;
  const uint8_t *program = search->program;
  int32_t *registers = search->registers;
  for (Choice *top = bottom;;) {
    const uint8_t *table = program + step->table;
    bool holds = true;
    switch (step->op) {
    case PATTERN_MATCH:
      return position;
    case PATTERN_UNIT:
      holds = position < length && unit_at(text, position++) == step->a;
      break;
    case PATTERN_CLASS: {
      int verdict = verdict_near(table, text, position++);
      if (wide && verdict == VERDICT_UNKNOWN) return GAVE_UP;
      holds = verdict;
      break;
    }
    case PATTERN_REPEAT:
    case PATTERN_REPEAT_ALL: {
      int32_t start = position, least = start + step->a, end = start + MIN(step->b, length - start);
      int verdict = VERDICT_YES;
      while (position < end && (verdict = verdict_at(table, text, position)) == VERDICT_YES) position++;
      if (wide && verdict == VERDICT_UNKNOWN) return GAVE_UP;
      if ((search->budget -= (position - start) / UNITS_PER_CHOICE) < 0) return GAVE_UP;
      if (step->op == PATTERN_REPEAT && position > least) PUSH(step + 1, position - 1, least);
      holds = position >= least;
      break;
    }
    case PATTERN_FORK:
      if (UNLIKELY(--search->budget < 0)) return GAVE_UP;
      if (step->table && !verdict_near(table, text, position)) {
        step += step->b;
      } else {
        PUSH(step + step->b, position, position);
        step += step->a;
      }
      continue;
    case PATTERN_JUMP:
      step += step->a;
      continue;
    case PATTERN_SAVE:
    case PATTERN_FORGET:
      PUSH(NULL, registers[step->a], step->a);
      registers[step->a] = step->op == PATTERN_SAVE ? position : -1;
      break;
    case PATTERN_PROGRESS:
      holds = registers[step->a] != position;
      break;
    case PATTERN_START:
      holds = position == 0;
      break;
    case PATTERN_END:
      holds = position == length;
      break;
    case PATTERN_LINE_START:
      holds = position == 0 || verdict_at(table, text, position - 1);
      break;
    case PATTERN_LINE_END:
      holds = position == length || verdict_at(table, text, position);
      break;
    case PATTERN_BOUNDARY:
      holds = (verdict_near(table, text, position - 1) != verdict_near(table, text, position)) == step->a;
      break;
    case PATTERN_LOOKAHEAD: {
      int32_t end = run_from(search, step + 1, position, top, wide);
      if (end == GAVE_UP) return GAVE_UP;
      holds = (end != FAILED) == step->b;
      step += step->a - 1;
      break;
    }
    case PATTERN_BACKREFERENCE: {
      const int32_t *group = registers + 2 * step->a;
      int32_t repeated = repeated_length(text, group, position);
      if (group[1] >= 0 && (search->budget -= (group[1] - group[0]) / UNITS_PER_CHOICE) < 0) return GAVE_UP;
      holds = repeated != FAILED;
      position += repeated;
      break;
    }
    default:
      __builtin_unreachable();
    }
    if (LIKELY(holds)) {
      step++;
      continue;
    }

    for (; top != bottom && !top[-1].step; top--) registers[top[-1].least] = top[-1].position;
    if (top == bottom) return FAILED;
    if (UNLIKELY(--search->budget < 0)) return GAVE_UP;
    Choice *choice = top - 1;
    step = choice->step;
    position = choice->position--;
    if (position == choice->least) top--;
  }
}

static int32_t run_narrow(Search *search, const Step *step, int32_t position, Choice *bottom) {
  return run_steps(search, step, position, bottom, false);
}

static int32_t run_wide(Search *search, const Step *step, int32_t position, Choice *bottom) {
  return run_steps(search, step, position, bottom, true);
}

/* The first index from `start` to `last` whose unit may be in the table, or else one past `last`. */
INLINE int32_t skip_to_table(const uint8_t *table, Text text, int32_t start, int32_t last) {
  for (; !text.wide && start + 3 <= last; start += 4) {
    const uint8_t *units = text.bytes + start;
    if (table[units[0]] | table[units[1]] | table[units[2]] | table[units[3]]) break;
  }
  while (start <= last && !verdict_at(table, text, start)) start++;
  return start;
}

/* Leaves a match in the registers. */
INLINE int find_match(Search *search, int32_t start, bool wide) {
  const Text text = {search->text.bytes, search->text.length, wide};
  const Step *header = (const Step *)search->program;
  const uint8_t *first_units = search->program + header->table;
  int32_t last = header->a & SEARCH_ONLY_AT_START ? start : (int32_t)text.length;
  if (header->a & SEARCH_ONLY_NEAR_END) start = MAX(start, (int32_t)text.length - header->b);
  bool minds_pairs = wide && header->a & SEARCH_FULL_UNICODE;
  if (header->table) last = MIN(last, (int32_t)text.length - 1);
  for (; start <= last; start++) {
    bool may_split_pair = minds_pairs && start < (int32_t)text.length && (unit_at(text, start) & 0xfc00) == 0xdc00;
    if (may_split_pair) return VERDICT_UNKNOWN;
    if (header->table && (start = skip_to_table(first_units, text, start, last)) > last) break;
    int32_t end = run_from(search, header + 1, start, search->choices, wide);
    if (end == GAVE_UP || --search->budget < 0) return VERDICT_UNKNOWN;
    if (end == FAILED) continue;
    search->registers[0] = start;
    search->registers[1] = end;
    return VERDICT_YES;
  }
  return VERDICT_NO;
}

int32_t native_run_pattern(Machine *m, Ref program, Ref subject, int32_t start, Ref offsets) {
  Search search;
  search.text = text_of(m, subject);
  search.program = AT(uint8_t, program + sizeof(Vector));
  search.budget = MIN(BASE_BUDGET + (search.text.length - start) / 4, MAX_BUDGET);
  memset(search.registers, 0xff, sizeof search.registers);
  int verdict = search.text.wide ? find_match(&search, start, true) : find_match(&search, start, false);
  if (verdict != VERDICT_YES) return verdict;
  int32_t *to = AT(int32_t, offsets + sizeof(Vector));
  for (uint32_t i = 0; i < capacity_of(m, offsets) / sizeof(int32_t); i += 2) {
    to[i] = search.registers[i + 1] < 0 ? -1 : search.registers[i];
    to[i + 1] = search.registers[i + 1];
  }
  return verdict;
}
