/*
 * Runs a sealed machine: what src/bbv/exits does for any other, from tables. Its exports are leaves. Each call starts with
 * an empty stack and runs to its end, so the client can be stopped, or collect, with no frame of the compiler in the way.
 */
#include <stdio.h>
#include <stdlib.h>

#include "sealed.h"

/* The registers of a generic call, as src/bbv/backend/x64/conventions.ts has them. */
enum { RESULT = 0, COUNT = 0, NEW_TARGET = 2, THIS = 6, CALLEE = 7, SCRATCH = 11 };
/* The stack that is lent, past the limits, to make the RangeError. */
#define OVERFLOW_ALLOWANCE (64 * KB)
/* The event after which the client goes on at once. */
#define RESUME_EVENT BOX(TAG_INT32, 0)
/* No STATUS_: the exit has been dealt with, and the machine is to go on. */
enum { GOES_ON = -1 };

static uintptr_t routine(Machine *m, int index) { return (uintptr_t)code_start(m) + m->sealed->routines.words[index]; }

static void prepare_call(Machine *m, Ref callee, uint32_t count) {
  uint64_t *registers = m->general_registers;
  registers[COUNT] = count;
  registers[CALLEE] = callee;
  registers[THIS] = registers[NEW_TARGET] = UNDEFINED_VALUE;
}

/* Gives the new top, which stays aligned. */
static uint64_t *push_host_values(Machine *m, uint64_t *top, uint32_t count) {
  if (count % 2) *--top = 0;
  return memcpy(top - count, m->host_values, count * sizeof(Value));
}

static void lend_stack(Machine *m, bool lends) {
  if (m->sealed->is_lending_stack == lends) return;
  m->sealed->is_lending_stack = lends;
  reset_stack_limits(m);
  if (lends) m->stack_limit = m->library_stack_limit -= OVERFLOW_ALLOWANCE;
}

static int fail(Machine *m, const char *what) {
  snprintf(m->fault, sizeof m->fault, "%s", what);
  return STATUS_FAULT;
}

static int unwind(Machine *m) {
  lend_stack(m, false);
  FrameLink link = {(FrameLink *)m->general_registers[REGISTER_RBP], m->exit_address};
  for (;; link = *link.base) {
    const int32_t *call = find_record(m->sealed, m->sealed->calls, link.return_address - (uintptr_t)code_start(m));
    if (!call) return STATUS_THREW;
    if (!call[CALL_LANDING]) continue;
    m->general_registers[REGISTER_RBP] = (uintptr_t)link.base;
    m->resume_address = (uintptr_t)code_start(m) + call[CALL_LANDING];
    return GOES_ON;
  }
}

/* Takes back the innermost frame, and has its caller call the library's thrower instead. */
static int overflow(Machine *m) {
  if (m->sealed->is_lending_stack) return fail(m, "The stack overflowed twice");
  lend_stack(m, true);
  FrameLink *base = (FrameLink *)m->general_registers[REGISTER_RBP];
  m->general_registers[REGISTER_RSP] = (uintptr_t)&base->return_address;
  m->general_registers[REGISTER_RBP] = (uintptr_t)base->base;
  prepare_call(m, 0, 0);
  m->resume_address = routine(m, ROUTINE_THROW_OVERFLOW);
  return GOES_ON;
}

static int serve(Machine *m, const int32_t *exit) {
  int answer = m->sealed->serve(m->sealed->host, exit[1], exit[2]);
  if (answer == ANSWER_VALUE) {
    m->general_registers[RESULT] = m->host_values[0];
  } else if (answer == ANSWER_ERROR) {
    /* As if the frame had called the thrower, in place of the host. */
    uint64_t *top = push_host_values(m, (uint64_t *)m->general_registers[REGISTER_RSP], 2);
    *--top = m->exit_address;
    m->general_registers[REGISTER_RSP] = (uintptr_t)top;
    prepare_call(m, 0, 2);
    m->resume_address = routine(m, ROUTINE_THROW_NAMED_ERROR);
  } else {
    return fail(m, "A service of the host failed");
  }
  return GOES_ON;
}

static void invalidate(Machine *m) {
  Ref cell = m->host_arguments[0];
  AT(Watchable, cell)->watched = false;
  native_break_sealed_bets(m, cell);
  m->general_registers[RESULT] = UNDEFINED_VALUE;
}

static int handle_exit(Machine *m) {
  const int32_t *exit = find_record(m->sealed, m->sealed->exits, m->exit_address - (uintptr_t)code_start(m));
  if (!exit) return fail(m, "Sealed code called for a compiler");
  switch (exit[0]) {
  case SEALED_EXIT_DONE: return STATUS_RETURNED;
  case SEALED_EXIT_THROW: return unwind(m);
  case SEALED_EXIT_STACK_OVERFLOW: return overflow(m);
  case SEALED_EXIT_INVALIDATE: return run_stoppable(m, invalidate) == STOP_EXIT ? GOES_ON : STATUS_OUT_OF_MEMORY;
  default: return serve(m, exit);
  }
}

int call_sealed(Machine *m, uint32_t export_index, uint32_t count) {
  Ref callee = values_of(m, m->roots[ROOT_EXPORTS])[export_index];
  FrameLink *base = (FrameLink *)stack_top(m) - 1;
  *base = (FrameLink){NULL, (uintptr_t)code_start(m)};
  m->general_registers[REGISTER_RBP] = (uintptr_t)base;
  m->general_registers[REGISTER_RSP] = (uintptr_t)push_host_values(m, (uint64_t *)base, count);
  m->general_registers[SCRATCH] = (uintptr_t)code_start(m) + AT(FunctionInfo, AT(JSFunction, callee)->info)->entry;
  prepare_call(m, callee, count);
  m->resume_address = routine(m, ROUTINE_TRAMPOLINE);
  for (;;) {
    Stop stop = resume_machine(m, false);
    if (stop != STOP_EXIT) return stop == STOP_OUT_OF_MEMORY ? STATUS_OUT_OF_MEMORY : STATUS_FAULT;
    int status = handle_exit(m);
    if (status != GOES_ON) return status;
  }
}

int run_client(Machine *compiler, bool may_collect, bool was_paused) {
  int status = was_paused ? STATUS_RETURNED : call_sealed(compiler, EXPORT_BEFORE_RUN, 0);
  for (; status == STATUS_RETURNED; may_collect = false) {
    Stop stop = resume_machine(compiler->client, may_collect);
    if (stop == STOP_PAUSE) return STATUS_PAUSED;
    compiler->host_values[0] = BOX(TAG_INT32, stop);
    status = call_sealed(compiler, EXPORT_AFTER_RUN, 1);
    if (compiler->general_registers[RESULT] != RESUME_EVENT) break;
  }
  return status;
}

FrameMap *ask_sealed_for_frame_map(Machine *m, uint32_t offset) {
  m->host_values[0] = BOX(TAG_INT32, offset);
  if (call_sealed(m, EXPORT_FRAME_MAP, 1) != STATUS_RETURNED) return NULL;
  JSTypedArray *words = AT(JSTypedArray, m->general_registers[RESULT]);
  return copy_frame_map(AT(int32_t, words->view_data), words->view_length);
}
