/*
 * For the fuzzer: a time-out or a full heap that comes at an exact place, so that a seed repeats. Stepping towards a
 * time-out also counts the conditional branches on the way, which tests hold the emitted counters against.
 */
#include "heap.h"

void plan_strike(Machine *m, uint32_t steps, uint32_t allocations) {
  m->steps_to_strike = steps;
  m->allocations_to_strike = allocations;
  if (!allocations) return;
  /* From now on each run has one cell, so that every allocation is counted. */
  m->allocated_bytes -= bytes_left_in_runs(m);
  for (uint32_t class = 0; class < CLASS_COUNT; class++) {
    Run *run = run_of(m, class);
    m->sweepers[class].free_end = run->cursor = run->limit;
  }
}

static bool is_conditional_branch(const uint8_t *instruction) {
  return (instruction[0] & 0xf0) == 0x70 || (instruction[0] == 0x0f && (instruction[1] & 0xf0) == 0x80);
}

/* Helpers and the host run at full speed: the guest pauses when it is back from them, and is resumed stepping. */
bool count_step(Machine *m, uintptr_t address) {
  bool is_emitted = is_in_code(m, address);
  if (!is_emitted && !m->is_stepping) return true;
  m->is_stepping = is_emitted && --m->steps_to_strike;
  if (m->is_stepping) m->stepped_branches += is_conditional_branch((const uint8_t *)address);
  else request_stop(m, is_emitted ? STOP_TIMEOUT : STOP_PAUSE);
  return m->is_stepping;
}

/* A cell that is not small could as well be too large for the reserve. */
void count_allocation(Machine *m, size_t size) {
  if (!m->in_guest || --m->allocations_to_strike) return;
  run_out_of_memory(m, size > MAX_INLINE_ALLOCATION ? HEAP_SIZE : 0);
}
