/* The helpers through which a compiler that is a guest reaches its client: the machine that it compiles for. */
#include <sys/mman.h>

#include "cells.h"

#define LONG_COPY_BYTES (64 * KB)

static char *start_of_view(Machine *m, Ref view) {
  if (AT(Cell, view)->kind >= KIND_FOREIGN_UINT8) return (char *)AT(ForeignCell, view)->foreign_address;
  return AT(char, AT(JSTypedArray, view)->view_data);
}

void native_move_between_views(Machine *m, Ref to, int32_t to_byte, Ref from, int32_t from_byte, int32_t bytes) {
  char *start = start_of_view(m, to) + to_byte;
#ifdef MADV_POPULATE_WRITE
  /* Such a copy is of the library's code, to new pages, and one call is cheaper than a fault for each. */
  size_t slack = (uintptr_t)start % PAGE_BYTES;
  if ((uint32_t)bytes >= LONG_COPY_BYTES) madvise(start - slack, (uint32_t)bytes + slack, MADV_POPULATE_WRITE);
#endif
  memmove(start, start_of_view(m, from) + from_byte, (uint32_t)bytes);
}

int32_t native_call_client_native(Machine *m, int32_t index) { return call_native(m->client, index); }
