/* Case, normalisation and collation, by Node's ICU. */
#include <stdio.h>
#include <stdlib.h>

#include "linked.h"

/* A longer text is left to the host, as the crossing is then a small part of the work. */
enum { MAX_UNITS = 2048, MAX_COLLATORS = 16, MAX_SETTINGS = 256 };
/* ICU's names end in its major version. */
enum { OLDEST_VERSION = 72, NEWEST_VERSION = 127 };
/* As `Mapping` in the library's string-case.ts. */
enum { TO_LOWER, TO_UPPER, FIRST_FORM, FORM_COUNT = 4 };
/* UCOL_ALTERNATE_HANDLING. `recipeOf` in text-collation.ts gives a unit for each attribute from this one on. */
enum { FIRST_ATTRIBUTE = 1 };

typedef uint16_t Units[MAX_UNITS];

typedef struct {
  void *icu_collator;
  uint32_t length;
  uint8_t settings[MAX_SETTINGS];
} Collator;

/* A positive status is a failure. */
struct Icu {
  struct {
    int32_t (*change_case[FIRST_FORM])(uint16_t *, int32_t, const uint16_t *, int32_t, const char *, int *);
    const void *(*normalizer[FORM_COUNT])(int *);
    int32_t (*normalize)(const void *, const uint16_t *, int32_t, uint16_t *, int32_t, int *);
    void *(*open)(const char *, int *);
    void (*set_attribute)(void *, int, int, int *);
    int (*compare)(const void *, const uint16_t *, int32_t, const uint16_t *, int32_t);
    void (*close)(void *);
  } call;
  bool is_linked;
  Collator collators[MAX_COLLATORS];
  uint32_t opened;
  Units scratch[2];
};

static const char FUNCTIONS[] = "u_strToLower u_strToUpper unorm2_getNFCInstance unorm2_getNFDInstance "
                                "unorm2_getNFKCInstance unorm2_getNFKDInstance unorm2_normalize "
                                "ucol_open ucol_setAttribute ucol_strcoll ucol_close";

typedef struct {
  Text texts[2];
  void *collator;
  int32_t mapping, result;
} Job;

static Icu *linked_icu(Machine *m) {
  if (UNLIKELY(!m->icu) && (m->icu = calloc(1, sizeof(Icu)))) {
    for (int version = OLDEST_VERSION; version <= NEWEST_VERSION && !m->icu->is_linked; version++) {
      char suffix[8];
      snprintf(suffix, sizeof suffix, "_%d", version);
      m->icu->is_linked = find_functions(&m->icu->call, FUNCTIONS, suffix);
    }
  }
  return m->icu && m->icu->is_linked ? m->icu : NULL;
}

void free_icu(Icu *icu) {
  for (uint32_t i = 0; icu && i < MIN(icu->opened, MAX_COLLATORS); i++) icu->call.close(icu->collators[i].icu_collator);
  free(icu);
}

static const uint16_t *widened(Text text, uint16_t *room) {
  if (text.wide) return (const uint16_t *)text.bytes;
  convert_units((uint8_t *)room, text);
  return room;
}

static void *map_units(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  Icu *icu = linked_icu(m);
  if (!icu) return NULL;
  const uint16_t *from = widened(job->texts[0], icu->scratch[0]);
  uint16_t *to = icu->scratch[1];
  int32_t length = job->texts[0].length;
  int status = 0;
  if (job->mapping < FIRST_FORM) {
    job->result = icu->call.change_case[job->mapping](to, MAX_UNITS, from, length, "", &status);
  } else {
    const void *form = icu->call.normalizer[job->mapping - FIRST_FORM](&status);
    if (status <= 0) job->result = icu->call.normalize(form, from, length, to, MAX_UNITS, &status);
  }
  return status > 0 ? NULL : to;
}

Ref native_map_text(Machine *m, Ref string, int32_t mapping) {
  if (length_of(m, string) > MAX_UNITS) return 0;
  Job job = {.texts = {text_of(m, string)}, .mapping = mapping};
  const uint8_t *units = on_host_stack(m, map_units, &job);
  if (!units) return 0;
  Text result = {units, job.result, true};
  return same_text(result, job.texts[0]) ? string : copy_text(m, result);
}

static void *collator_for(Icu *icu, Text settings) {
  for (uint32_t i = 0; i < MIN(icu->opened, MAX_COLLATORS); i++) {
    Collator *collator = &icu->collators[i];
    if (same_text((Text){collator->settings, collator->length, false}, settings)) return collator->icu_collator;
  }
  return NULL;
}

void native_open_collator(Machine *m, Ref settings, Ref locale, Ref attributes) {
  Icu *icu = linked_icu(m);
  Text key = text_of(m, settings), tag = text_of(m, locale), values = text_of(m, attributes);
  char name[MAX_SETTINGS] = "";
  if (!icu || key.wide || key.length > MAX_SETTINGS || tag.length >= MAX_SETTINGS || collator_for(icu, key)) return;
  write_text((uint8_t *)name, false, tag);
  int status = 0;
  void *opened = icu->call.open(name, &status);
  if (status > 0) return;
  for (uint32_t i = 0; i < values.length; i++) {
    icu->call.set_attribute(opened, FIRST_ATTRIBUTE + i, unit_at(values, i), &status);
  }
  if (status > 0) return icu->call.close(opened);
  Collator *collator = &icu->collators[icu->opened++ % MAX_COLLATORS];
  if (collator->icu_collator) icu->call.close(collator->icu_collator);
  collator->icu_collator = opened;
  collator->length = key.length;
  write_text(collator->settings, false, key);
}

static void *compare_units(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  Text left = job->texts[0], right = job->texts[1];
  job->result = m->icu->call.compare(job->collator, widened(left, m->icu->scratch[0]), left.length,
                                     widened(right, m->icu->scratch[1]), right.length);
  return NULL;
}

int32_t native_collate(Machine *m, Ref left, Ref right, Ref settings) {
  enum { UNDECIDED = 2 };
  void *collator = m->icu ? collator_for(m->icu, text_of(m, settings)) : NULL;
  if (!collator || length_of(m, left) > MAX_UNITS || length_of(m, right) > MAX_UNITS) return UNDECIDED;
  Job job = {.texts = {text_of(m, left), text_of(m, right)}, .collator = collator};
  on_host_stack(m, compare_units, &job);
  KEEP_ALIVE(left);
  KEEP_ALIVE(right);
  return job.result;
}
