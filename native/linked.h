/*
 * Node holds ICU, OpenSSL and Ada, and a helper that calls them gets Node's own results without stopping the guest.
 * Their functions are looked up by name at first use. If one is missing, the guest asks the host instead.
 */
#pragma once

#include "text.h"

/* host.c */
/* Fills a table of function pointers, in the order of the names, which spaces part. False if any is missing. */
bool find_functions(void *table, const char *names, const char *suffix);

/* The guest's stack may have too little room for a library. `work` must not allocate in the guest's heap. */
INLINE void *on_host_stack(Machine *m, void *(*work)(Machine *, uintptr_t), const void *job) {
  return m->in_guest ? call_on_host_stack(m, (uintptr_t)job, work) : work(m, (uintptr_t)job);
}
