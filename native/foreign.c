/* The helpers through which a compiler that is a guest reaches its client: the machine that it compiles for. */
#include "cells.h"

static char *start_of_view(Machine *m, Ref view) {
  if (AT(Cell, view)->kind >= KIND_FOREIGN_UINT8) return (char *)AT(ForeignCell, view)->foreign_address;
  return AT(char, AT(JSTypedArray, view)->view_data);
}

void native_move_between_views(Machine *m, Ref to, int32_t to_byte, Ref from, int32_t from_byte, int32_t bytes) {
  memmove(start_of_view(m, to) + to_byte, start_of_view(m, from) + from_byte, (uint32_t)bytes);
}

int32_t native_call_client_native(Machine *m, int32_t index) { return call_native(m->client, index); }
