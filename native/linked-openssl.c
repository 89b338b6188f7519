/*
 * The common hashes, by Node's OpenSSL. Its low-level functions keep all their state in plain bytes, so a hash in
 * progress lives in the guest's heap, and needs no handle.
 */
#include <stdlib.h>

#include "linked.h"

/* In the order of DIGESTS in the library's digests.ts. */
static const char *const FUNCTIONS[] = {
    "MD5_Init MD5_Update MD5_Final",          "SHA1_Init SHA1_Update SHA1_Final",
    "SHA224_Init SHA224_Update SHA224_Final", "SHA256_Init SHA256_Update SHA256_Final",
    "SHA384_Init SHA384_Update SHA384_Final", "SHA512_Init SHA512_Update SHA512_Final",
};

struct Digest {
  int (*start)(void *);
  int (*update)(void *, const void *, size_t);
  int (*finish)(void *, void *);
};

typedef struct {
  int32_t algorithm;
  void *state, *bytes;
  uint32_t count;
} Job;

static void *start(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  if (!m->digests && !(m->digests = calloc(COUNT_OF(FUNCTIONS), sizeof(Digest)))) return NULL;
  Digest *digest = &m->digests[job->algorithm];
  if (!digest->finish && !find_functions(digest, FUNCTIONS[job->algorithm], "")) return NULL;
  return digest->start(job->state) ? job : NULL;
}

static void *update(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  m->digests[job->algorithm].update(job->state, job->bytes, job->count);
  return NULL;
}

static void *finish(Machine *m, uintptr_t argument) {
  Job *job = (Job *)argument;
  m->digests[job->algorithm].finish(job->bytes, job->state);
  return NULL;
}

int32_t native_start_digest(Machine *m, int32_t algorithm, int32_t state) {
  return on_host_stack(m, start, &(Job){algorithm, AT(char, state), NULL, 0}) != NULL;
}

void native_update_digest(Machine *m, int32_t algorithm, int32_t state, int32_t bytes, int32_t count) {
  on_host_stack(m, update, &(Job){algorithm, AT(char, state), AT(char, bytes), count});
}

void native_finish_digest(Machine *m, int32_t algorithm, int32_t state, int32_t bytes) {
  on_host_stack(m, finish, &(Job){algorithm, AT(char, state), AT(char, bytes), 0});
}
