/*
 * For a heap that is to be saved after long use. Cells never move, so the few that last would lie one to a page among
 * the garbage. Once it is frozen, what it holds lives for ever, and shapes and their like go in a stretch of their own.
 */
#include "heap.h"

void freeze_heap(Machine *m, uint32_t lasting_blocks) {
  collect(m, true);
  m->next_lasting_block = m->block_count;
  m->first_own_block = m->block_count += lasting_blocks;
  m->keeps_shapes = true;
  start_sweeping(m, true);
}

Ref allocate_lasting(Machine *m, int kind, size_t bytes) {
  uint32_t size = round_up(bytes, 8);
  if (!m->next_lasting_block || size > MAX_SMALL_SIZE) return allocate(m, kind, bytes);
  Run *run = &m->lasting_runs[size_class(size)];
  if (run->cursor == run->limit) {
    uint32_t index = m->next_lasting_block;
    if (index == m->first_own_block) return allocate(m, kind, bytes);
    claim_blocks(m, m->next_lasting_block++, 1, class_size(size_class(size)));
    *run = (Run){block_start(index), cells_end(m, index)};
  }
  Ref cell = run->cursor;
  run->cursor += block_of(m, cell)->cell_size;
  block_of(m, cell)->live_count++;
  set_mark(m, cell);
  remember(m, AT(Cell, cell));
  AT(Cell, cell)->kind = kind;
  return cell;
}
