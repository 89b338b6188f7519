/* A sealed machine runs code that needs no compiler, from the file that src/runtime/sealed-format.ts describes. */
#pragma once

#include "heap.h"

typedef struct {
  const int32_t *words;
  uint32_t count;
} Words;

struct Sealed {
  /* In the file, which stays mapped for the rest of the process. */
  Words routines, calls, exits, bets, pool, stretches;
  /* A byte for each row of `bets`: whether its patches have been made. */
  uint8_t *lost;
  uint32_t lost_count;
  /* Asks the host, which must be waiting in a call of this machine. Gives an ANSWER_. */
  int (*serve)(void *host, int32_t service, int32_t argument_count);
  void *host;
  bool is_lending_stack;
};

/* sealed-file.c */
/* False, with errno set, if the file cannot be mapped. */
bool load_sealed(Machine *m, int descriptor, const char *file);
/* Puts anonymous memory in place of the file's code. */
bool copy_sealed_code(Machine *m);
void free_sealed(Sealed *sealed);
/* The record with this key in one of the sorted sections, or null. */
const int32_t *find_record(const Sealed *sealed, Words table, int32_t key);
const FrameMap *sealed_frame_map(Machine *m, uint32_t offset);

/* sealed.c */
/* Calls one of `Root.exports` with the first of `State.hostValues`, and gives a STATUS_. */
int call_sealed(Machine *m, uint32_t export_index, uint32_t count);
/* Runs the compiler's client, and has the compiler serve it, until there is an event for the host. */
int run_client(Machine *compiler, bool may_collect, bool was_paused);
FrameMap *ask_sealed_for_frame_map(Machine *compiler, uint32_t offset);

/* mapped-heap.c */
/* The caller frees the result. Null if memory ran out. */
void *save_mappable_heap(Machine *m, size_t *size);
bool map_heap(Machine *m, int descriptor, const char *file, size_t offset);
