/*
 * Tells the compiler which of its cells have died: those of functions, of their code and of their sources. It frees what
 * they own. See src/bbv/functions/owners.ts.
 */
#include <stdlib.h>

#include "heap.h"

/* What is charged brings the next full collection nearer by this many times as much. */
enum { FULL_CHARGE = 16 };

/* With no memory to remember it, it is never freed. */
void native_watch_cell(Machine *m, Ref cell) { append_ref(&m->owners, cell); }

void native_tenure_cell(Machine *m, Ref cell) {
  if (!set_mark(m, cell)) return;
  block_of(m, cell)->live_count++;
  remember(m, AT(Cell, cell));
}

void native_charge_collector(Machine *m, int32_t charge) {
  m->collect_at -= MIN(m->collect_at, (uint64_t)charge);
  m->full_at -= MIN(m->full_at, (uint64_t)charge * FULL_CHARGE);
}

/* The list has the old ones, then the young, and then the dead that are yet to be taken. */
void find_dead_owners(Machine *m, bool is_full) {
  Ref *owners = m->owners.items;
  size_t alive = m->owners.count - m->dead_owners;
  for (size_t index = is_full ? 0 : m->old_owners; index < alive;) {
    if (is_marked(m, owners[index])) {
      index++;
      continue;
    }
    Ref dead = owners[index];
    owners[index] = owners[--alive];
    owners[alive] = dead;
  }
  m->old_owners = alive;
  m->dead_owners = m->owners.count - alive;
}

Ref native_take_dead_cell(Machine *m) {
  m->dead_owners--;
  return m->owners.items[--m->owners.count];
}

void native_forget_code(Machine *m) {
  free_frame_maps(&m->frame_maps);
  free(m->landings.entries);
  m->frame_maps = (FrameMaps){0};
  m->landings = (Landings){0};
}
