/* URLs, by Node's Ada. */
#include <stdlib.h>

#include "linked.h"

/* As `UrlStep` in the library's urls.ts, and the setters as URL_SETTERS in Node's coding-protocol.ts. */
enum { PARSE, PARSE_WITH_BASE, FIRST_SETTER, FALLIBLE_SETTERS = 7, SETTERS = 9 };

typedef struct {
  const uint8_t *bytes;
  size_t length;
} Span;

struct Ada {
  struct {
    void *(*parse)(const uint8_t *, size_t);
    void *(*parse_with_base)(const uint8_t *, size_t, const uint8_t *, size_t);
    bool (*is_valid)(void *);
    Span (*href)(void *);
    void (*free)(void *);
    bool (*try_to_set[FALLIBLE_SETTERS])(void *, const uint8_t *, size_t);
    void (*set[SETTERS - FALLIBLE_SETTERS])(void *, const uint8_t *, size_t);
  } call;
  bool is_linked;
  /* Freed by the next call, since the allocation that copies its text may not return. */
  void *last;
};

static const char FUNCTIONS[] = "ada_parse ada_parse_with_base ada_is_valid ada_get_href ada_free "
                                "ada_set_protocol ada_set_username ada_set_password ada_set_host ada_set_hostname "
                                "ada_set_port ada_set_pathname ada_set_search ada_set_hash";

typedef struct {
  uint32_t step;
  Text url, other;
  Span href;
} Job;

void free_ada(Ada *ada) {
  if (ada && ada->last) ada->call.free(ada->last);
  free(ada);
}

static void *run_step(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  if (UNLIKELY(!m->ada) && (m->ada = calloc(1, sizeof(Ada)))) {
    m->ada->is_linked = find_functions(&m->ada->call, FUNCTIONS, "");
  }
  Ada *ada = m->ada;
  if (!ada || !ada->is_linked) return NULL;
  if (ada->last) ada->call.free(ada->last);
  Text text = job->url, other = job->other;
  void *url = ada->last = job->step == PARSE_WITH_BASE
                              ? ada->call.parse_with_base(text.bytes, text.length, other.bytes, other.length)
                              : ada->call.parse(text.bytes, text.length);
  bool succeeds = ada->call.is_valid(url);
  uint32_t setter = job->step - FIRST_SETTER;
  if (succeeds && setter < FALLIBLE_SETTERS) succeeds = ada->call.try_to_set[setter](url, other.bytes, other.length);
  else if (succeeds && setter < SETTERS) ada->call.set[setter - FALLIBLE_SETTERS](url, other.bytes, other.length);
  if (succeeds) job->href = ada->call.href(url);
  return job;
}

Ref native_rewrite_url(Machine *m, int32_t step, Ref url, Ref other) {
  Job job = {step, flat_text(m, url), flat_text(m, other), {(const uint8_t *)"", 0}};
  if (!on_host_stack(m, run_step, &job) || job.href.length > MAX_STRING_LENGTH) return 0;
  return copy_text(m, (Text){job.href.bytes, job.href.length, false});
}
