/*
 * A heap that is mapped from a file, where image.c's is copied: a header, the tables, and then each run of blocks in use.
 * Its cells live for ever. They stay marked and nothing is allocated among them, so a page is read only when a cell on it is
 * used, and copied only when one is changed. Their cards are never cleared, which makes the changed ones roots.
 */
#include <stdlib.h>
#include <sys/mman.h>

#include "sealed.h"

#define HUGE_PAGE_BYTES (2 * MB)
/* The first of the machine's own blocks are in small pages, which are cheaper for a run that needs no more. */
#define SMALL_PAGED_BYTES MB

/* It has a page. Then come the intern table, a record for each block in use, and from `blocks_offset` on, those blocks. */
typedef struct {
  Ref roots[16];
  uint32_t atom_count, atom_capacity, block_count, blocks_offset;
} Header;

typedef struct {
  uint64_t index;
  Block block;
  uint64_t marks[MARK_WORDS_PER_BLOCK];
} BlockRecord;

static void *write_heap(Machine *m, size_t *size) {
  size_t atom_bytes = m->atoms.capacity * sizeof(AtomEntry);
  size_t blocks_offset = round_up(PAGE_BYTES + atom_bytes + m->used_blocks * sizeof(BlockRecord), PAGE_BYTES);
  *size = blocks_offset + used_bytes(m);
  Header *header = calloc(1, *size);
  if (!header) return NULL;
  *header = (Header){{0}, m->atoms.count, m->atoms.capacity, m->used_blocks, blocks_offset};
  memcpy(header->roots, m->roots, sizeof m->roots);
  BlockRecord *record = mempcpy((char *)header + PAGE_BYTES, m->atoms.entries, atom_bytes);
  char *out = (char *)header + blocks_offset;
  for (uint32_t index = FIRST_BLOCK; index < m->block_count; index++) {
    Block *block = block_at(m, index);
    if (block->state == BLOCK_FREE) continue;
    *record = (BlockRecord){.index = index, .block = *block};
    memcpy(record->marks, block_marks(m, index), sizeof record->marks);
    FOR_EACH_CELL(cell, index) memcpy(out + (cell - block_start(index)), AT(char, cell), block->cell_size);
    record++, out += BLOCK_SIZE;
  }
  return header;
}

/* A shape's list of keys is only a cache, and one that was made late would have a block to itself. */
static void forget_late_keys(Machine *m) {
  for (uint32_t index = FIRST_BLOCK; index < m->first_own_block; index++) {
    FOR_EACH_CELL(cell, index) {
      Shape *shape = AT(Shape, cell);
      if (shape->kind == KIND_SHAPE && shape->enumerable_keys >= block_start(m->first_own_block)) shape->enumerable_keys = 0;
    }
  }
}

void *save_mappable_heap(Machine *m, size_t *size) {
  forget_late_keys(m);
  return save_live_cells(m, size, write_heap);
}

bool map_heap(Machine *m, int descriptor, const char *file, size_t offset) {
  const Header *header = (const Header *)(file + offset);
  size_t atom_bytes = header->atom_capacity * sizeof(AtomEntry);
  const BlockRecord *records = (const BlockRecord *)(file + offset + PAGE_BYTES + atom_bytes);
  uint32_t count = header->block_count;
  AtomEntry *atoms = mmap(NULL, atom_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, offset + PAGE_BYTES);
  if (atoms == MAP_FAILED) return false;
  m->atoms = (AtomTable){atoms, header->atom_count, header->atom_capacity, true};
  memcpy(m->roots, header->roots, sizeof m->roots);
  for (uint32_t i = 0, first = 0; i < count; i++) {
    *block_at(m, records[i].index) = records[i].block;
    memcpy(block_marks(m, records[i].index), records[i].marks, sizeof records->marks);
    if (i + 1 < count && records[i + 1].index == records[i].index + 1) continue;
    void *start = AT(char, block_start(records[first].index));
    size_t size = block_start(i + 1 - first), position = offset + header->blocks_offset + block_start(first);
    if (mmap(start, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_FIXED, descriptor, position) == MAP_FAILED) return false;
    first = i + 1;
  }
  size_t huge_start = round_up(block_start(records[count - 1].index + 1) + SMALL_PAGED_BYTES, HUGE_PAGE_BYTES);
  madvise((char *)m + huge_start, HUGE_PAGED_BYTES, MADV_HUGEPAGE);
  m->first_own_block = m->first_free_block = m->block_count = blocks_for(huge_start - SMALL_PAGED_BYTES);
  return true;
}
