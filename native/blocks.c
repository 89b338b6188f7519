/* Hands out blocks, lowest first so that a small heap stays in the cache, and takes them back after a collection. */
#include <sys/mman.h>

#include "heap.h"

/* A block with less free space than this is not worth sweeping for its short runs. */
enum { MIN_SWEPT_BYTES = BLOCK_SIZE / 8 };
/* Nor, until the next full collection, is one whose stretches of free cells are on average shorter than this. */
enum { MIN_MEAN_STRETCH = 512 };

/* The first block from `index` on, and below `limit`, that is used or free as asked; or else `limit`. */
static uint32_t find_block(Machine *m, uint32_t index, uint32_t limit, bool used) {
  while (index < limit) {
    uint64_t word = side_tables(m)->used_blocks[index / 64];
    uint64_t matches = (used ? word : ~word) >> index % 64;
    if (matches) return MIN(index + __builtin_ctzll(matches), limit);
    index = (index | 63) + 1;
  }
  return limit;
}

void claim_blocks(Machine *m, uint32_t first, uint32_t count, uint32_t cell_size) {
  for (uint32_t index = first; index < first + count; index++) {
    side_tables(m)->used_blocks[index / 64] |= 1ull << index % 64;
    block_at(m, index)->state = BLOCK_LARGE_TAIL;
    block_at(m, index)->link = first;
  }
  Block *block = block_at(m, first);
  block->state = cell_size > MAX_SMALL_SIZE ? BLOCK_LARGE : BLOCK_SMALL;
  block->cell_size = cell_size;
  block->swept_end = block_start(first);
  block->link = block->live_count = 0;
  m->block_count = MAX(m->block_count, first + count);
  m->used_blocks += count;
  m->peak_bytes = MAX(m->peak_bytes, used_bytes(m));
}

uint32_t acquire_blocks(Machine *m, uint32_t count, uint32_t cell_size) {
  uint32_t first = m->first_free_block = find_block(m, m->first_free_block, MAX_BLOCKS, false);
  while (first + count <= MAX_BLOCKS) {
    uint32_t end = find_block(m, first, first + count, true);
    if (end == first + count) {
      claim_blocks(m, first, count, cell_size);
      return first;
    }
    first = find_block(m, end, MAX_BLOCKS, false);
  }
  return 0;
}

static void release_blocks(Machine *m, uint32_t first, uint32_t count) {
  for (uint32_t index = first; index < first + count; index++) {
    side_tables(m)->used_blocks[index / 64] &= ~(1ull << index % 64);
    block_at(m, index)->state = BLOCK_FREE;
    block_at(m, index)->dirty = true;
  }
  m->used_blocks -= count;
}

void clear_marks(Machine *m) {
  for (uint32_t index = m->first_own_block; index < m->block_count; index++) {
    int state = block_at(m, index)->state;
    if (state == BLOCK_SMALL) memset(block_marks(m, index), 0, MARK_WORDS_PER_BLOCK * sizeof(uint64_t));
    else if (state == BLOCK_LARGE) *block_marks(m, index) = 0;
  }
  /* Reference 0 counts as marked, which spares the marker a test. */
  side_tables(m)->marks[0] = 1;
}

/* Counts a block's marks, and judges whether its free cells lie in stretches that are long enough to be quick. */
static void survey(Machine *m, uint32_t index) {
  Block *block = block_at(m, index);
  const uint64_t *marks = block_marks(m, index);
  if (block->state == BLOCK_LARGE) {
    block->live_count = *marks & 1;
    return;
  }
  uint32_t count = 0, gaps = 0, stride = MIN(block->cell_size / 8, 63);
  for (int i = 0; i < MARK_WORDS_PER_BLOCK; i++) {
    count += __builtin_popcountll(marks[i]);
    uint64_t following = marks[i] >> stride | (i + 1 < MARK_WORDS_PER_BLOCK ? marks[i + 1] << (64 - stride) : 0);
    gaps += __builtin_popcountll(marks[i] & ~following);
  }
  block->live_count = count;
  block->is_fragmented = BLOCK_SIZE - count * block->cell_size < gaps * (m->options.keeps_most ? m->options.least_stretch : MIN_MEAN_STRETCH);
}

void start_sweeping(Machine *m, bool is_full) {
  memset(m->sweepers, 0, sizeof m->sweepers);
  m->live_bytes = m->stranded_bytes = 0;
  m->first_free_block = m->first_own_block;
  for (uint32_t index = m->block_count; index-- > m->first_own_block;) {
    Block *block = block_at(m, index);
    if (block->state == BLOCK_FREE || block->state == BLOCK_LARGE_TAIL) continue;
    if (is_full || block->swept_end != block_start(index)) survey(m, index);
    uint32_t live_bytes = block->live_count * block->cell_size;
    uint32_t free_bytes = cells_end(m, index) - block_start(index) - live_bytes;
    m->live_bytes += live_bytes;
    block->swept_end = block_start(index);
    if (!live_bytes) {
      release_blocks(m, index, blocks_for(block->cell_size));
    } else if (free_bytes >= MIN_SWEPT_BYTES && (is_full || !block->is_fragmented)) {
      uint32_t *list = &m->sweepers[size_class(block->cell_size)].block;
      block->link = *list;
      *list = index;
    } else {
      m->stranded_bytes += free_bytes;
    }
  }
}

static bool is_spare(Machine *m, uint32_t index) {
  return index < m->block_count && block_at(m, index)->state == BLOCK_FREE && block_at(m, index)->dirty;
}

void return_spare_memory(Machine *m, size_t bytes_to_keep) {
  uint32_t index = m->first_own_block;
  for (size_t kept = 0; index < m->block_count && kept < bytes_to_keep; index++) {
    if (is_spare(m, index)) kept += BLOCK_SIZE;
  }
  for (; index < m->block_count; index++) {
    uint32_t first = index;
    while (is_spare(m, index)) index++;
    if (index == first || madvise(AT(char, block_start(first)), block_start(index - first), MADV_DONTNEED)) continue;
    while (first < index) block_at(m, first++)->dirty = false;
  }
}
