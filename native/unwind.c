/*
 * Exceptions and stack traces that need no compiler. The first throw past a return address goes to the compiler, which
 * then notes here where it lands, if anywhere. Later throws follow these notes, and never leave the guest's stack.
 */
#include <stdlib.h>

#include "heap.h"

static Landing *entry_for(const Landings *table, uint32_t offset) {
  for (uint32_t mask = table->capacity - 1, index = hash_payload(offset) & mask;; index = (index + 1) & mask) {
    Landing *entry = &table->entries[index];
    if (!entry->call_end || entry->call_end == offset) return entry;
  }
}

static bool grow(Landings *table) {
  uint32_t capacity = MAX(2 * table->capacity, 64);
  Landings grown = {calloc(capacity, sizeof(Landing)), table->count, capacity};
  if (!grown.entries) return false;
  for (uint32_t i = 0; i < table->capacity; i++) {
    if (table->entries[i].call_end) *entry_for(&grown, table->entries[i].call_end) = table->entries[i];
  }
  free(table->entries);
  *table = grown;
  return true;
}

void native_note_landing(Machine *m, int32_t call_end, int32_t target, int32_t is_programs) {
  Landings *table = &m->landings;
  if (2 * table->count >= table->capacity && !grow(table)) return;
  Landing *entry = entry_for(table, call_end);
  if (!entry->call_end) table->count++;
  *entry = (Landing){call_end, target, is_programs != 0};
}

/* A termination, and the RangeError that has been lent some stack, are the compiler's to deal with. */
__attribute__((no_sanitize_address)) FrameLink find_landing(Machine *m, FrameLink *base, uintptr_t return_address,
                                                            Value exception) {
  const FrameLink nowhere = {NULL, 0};
  if (!m->landings.count || exception == HOLE_VALUE || is_stack_lent(m)) return nowhere;
  uint32_t thrower = 0;
  for (FrameLink link = {base, return_address};; link = *link.base) {
    const Landing *entry = entry_for(&m->landings, link.return_address - (uintptr_t)code_start(m));
    if (!entry->call_end) return nowhere;
    if (!thrower && entry->is_programs) thrower = entry->call_end;
    if (!entry->target) continue;
    if (thrower) m->last_throw = thrower;
    return (FrameLink){link.base, (uintptr_t)code_start(m) + entry->target};
  }
}

__attribute__((no_sanitize_address)) Ref native_capture_trace(Machine *m, int32_t most) {
  FrameLink first = innermost_guest_frame(m);
  int32_t count = 0;
  for (FrameLink link = first; link.base && count < most; link = *link.base) count++;
  Ref trace = allocate(m, KIND_CODE_OFFSETS, sizeof(Vector) + count * sizeof(uint32_t));
  AT(Vector, trace)->capacity = count;
  uint32_t *offsets = refs_of(m, trace);
  for (FrameLink link = first; count-- > 0; link = *link.base) *offsets++ = link.return_address - (uintptr_t)code_start(m);
  return trace;
}
