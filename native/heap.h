/*
 * The heap is divided into blocks. A block holds cells of one size, or is part of one large cell.
 *
 * Sweeping is lazy, so a dead cell keeps its stale contents until the allocator reaches it. A cell is therefore valid,
 * and safe to trace, only if it is marked or the allocator has passed over it since the last collection. Marks stay
 * set until a full collection, so a marked cell is an old one.
 */
#pragma once

#include "cells.h"

enum {
  BLOCK_SHIFT = 14,
  BLOCK_SIZE = 1 << BLOCK_SHIFT,
  /* The blocks below hold the Machine. */
  FIRST_BLOCK = 1,
  MAX_BLOCKS = HEAP_SIZE >> BLOCK_SHIFT,
  CARD_SIZE = 1 << CARD_SHIFT,
  MAX_SMALL_SIZE = BLOCK_SIZE / 2,
  MARK_WORDS_PER_BLOCK = BLOCK_SIZE / 8 / 64,
};
_Static_assert(sizeof(Machine) <= FIRST_BLOCK * BLOCK_SIZE, "the Machine overlaps the first block");

typedef enum { BLOCK_FREE, BLOCK_SMALL, BLOCK_LARGE, BLOCK_LARGE_TAIL } BlockState;

typedef struct {
  uint32_t cell_size;
  /* Of a small block: the cells below have been zeroed and handed to the allocator since the last collection. */
  Ref swept_end;
  /* Of a small block, the next one to sweep; of a tail, the block where its cell starts. */
  uint32_t link;
  /* How many of its cells are marked. */
  uint16_t live_count;
  uint8_t state;
  bool is_fragmented : 1;
  /* Of a free block: it may hold bytes that are not zero. */
  bool dirty : 1;
} Block;

/* Only the pages in use take memory. */
typedef struct {
  uint64_t used_blocks[4 * GB / BLOCK_SIZE / 64];
  Block blocks[4 * GB / BLOCK_SIZE];
  /* A bit for each 8 bytes, set at the start of a live cell. */
  uint64_t marks[4 * GB / 8 / 64];
  /* Room for every cell at once, so the marker never checks for overflow. */
  Ref mark_stack[4 * GB / 8];
} SideTables;

INLINE SideTables *side_tables(Machine *m) { return (SideTables *)((uintptr_t)m + 4 * GB); }
INLINE Block *block_at(Machine *m, uint32_t index) { return &side_tables(m)->blocks[index]; }
INLINE Block *block_of(Machine *m, Ref ref) { return block_at(m, ref >> BLOCK_SHIFT); }
INLINE Ref block_start(uint32_t index) { return index << BLOCK_SHIFT; }
INLINE uint32_t blocks_for(size_t bytes) { return (bytes + BLOCK_SIZE - 1) >> BLOCK_SHIFT; }
INLINE uint64_t *block_marks(Machine *m, uint32_t index) {
  return side_tables(m)->marks + index * MARK_WORDS_PER_BLOCK;
}
INLINE uint64_t mark_bit(Ref cell) { return 1ull << (cell >> 3 & 63); }
INLINE bool is_marked(Machine *m, Ref cell) { return side_tables(m)->marks[cell >> 9] & mark_bit(cell); }
/* True if the cell had no mark. */
INLINE bool set_mark(Machine *m, Ref cell) {
  if (is_marked(m, cell)) return false;
  side_tables(m)->marks[cell >> 9] |= mark_bit(cell);
  return true;
}

/*
 * The write barrier, for a store of a reference at this address. A small cell that was made since the helper began
 * needs none: either it is young, or the collector found it on the stack and marked its card.
 */
INLINE void remember(Machine *m, const void *address) { cards_of(m)[REF_OF(address) >> CARD_SHIFT] = 1; }

INLINE size_t used_bytes(Machine *m) { return (size_t)m->used_blocks << BLOCK_SHIFT; }

/* The end of the last cell that starts in a block in use. */
INLINE Ref cells_end(Machine *m, uint32_t index) {
  uint32_t size = block_at(m, index)->cell_size;
  return block_start(index) + (size > MAX_SMALL_SIZE ? size : BLOCK_SIZE - BLOCK_SIZE % size);
}

/* Above the inline sizes, a class is a number of cells to the block, with at most three significant bits. */
INLINE uint32_t size_class(uint32_t size) {
  if (size <= MAX_INLINE_ALLOCATION) return size / 8;
  uint32_t count = BLOCK_SIZE / size;
  int dropped = MAX(29 - __builtin_clz(count), 0);
  return INLINE_CLASS_COUNT + (count >> dropped << dropped);
}

INLINE uint32_t class_size(uint32_t class) {
  return class < INLINE_CLASS_COUNT ? class * 8 : BLOCK_SIZE / (class - INLINE_CLASS_COUNT) & ~7u;
}

INLINE Run *run_of(Machine *m, uint32_t class) {
  return class < INLINE_CLASS_COUNT ? &m->runs[class] : &m->medium_runs[class - INLINE_CLASS_COUNT];
}

/* The cell that an address inside it belongs to. */
INLINE Ref enclosing_cell(Machine *m, Ref inside) {
  Block *block = block_of(m, inside);
  if (block->state == BLOCK_LARGE_TAIL) return block_start(block->link);
  return inside - (inside & (BLOCK_SIZE - 1)) % block->cell_size;
}

INLINE bool is_valid_cell(Machine *m, Ref cell) { return cell < block_of(m, cell)->swept_end || is_marked(m, cell); }

/* The valid cell that any 32 bits point into, or 0. */
INLINE Ref find_cell(Machine *m, uint32_t bits) {
  if (bits >> BLOCK_SHIFT >= m->block_count || block_of(m, bits)->state == BLOCK_FREE) return 0;
  Ref cell = enclosing_cell(m, bits);
  return is_valid_cell(m, cell) && bits - cell < block_of(m, cell)->cell_size ? cell : 0;
}

/* Runs the statement that follows for each valid cell that starts in a block. */
#define FOR_EACH_CELL(cell, index)                                                                                     \
  if (block_at(m, index)->state == BLOCK_SMALL || block_at(m, index)->state == BLOCK_LARGE)                            \
    for (Ref cell = block_start(index), end_ = cells_end(m, index), step_ = block_at(m, index)->cell_size;             \
         cell < end_; cell += step_)                                                                                   \
      if (is_valid_cell(m, cell))

/* The cell that owns the code before a return address, or 0. */
INLINE Ref owner_of_code(Machine *m, uint32_t return_offset) {
  if (!m->writable_code || return_offset - 1 >= OWNERS_START) return 0;
  return ((Ref *)(m->writable_code + OWNERS_START))[2 * ((return_offset - 1) >> GRANULE_SHIFT)];
}

/* blocks.c */
/* The first of `count` adjacent blocks, now set up for cells of this size, or 0 if the address space is full. */
uint32_t acquire_blocks(Machine *m, uint32_t count, uint32_t cell_size);
void claim_blocks(Machine *m, uint32_t first, uint32_t count, uint32_t cell_size);
void clear_marks(Machine *m);
/* Frees the blocks without marks, queues the rest for sweeping, and counts the live bytes. */
void start_sweeping(Machine *m, bool is_full);
void return_spare_memory(Machine *m, size_t bytes_to_keep);

/* allocate.c */
Ref allocate_slowly(Machine *m, size_t size, bool zeroed);
/* For emitted code, with its registers in x86 order. Size 0 asks for a collection and no cell. */
Ref refill_for_guest(Machine *m, uint32_t size, Value *registers);
uint64_t bytes_left_in_runs(Machine *m);
Ref allocate_refs(Machine *m, uint32_t capacity);

/* Unless `zeroed`, the contents of a large cell may be anything. */
INLINE Ref allocate_bytes(Machine *m, size_t bytes, bool zeroed) {
  size_t size = (bytes + 7) & ~(size_t)7;
  if (LIKELY(size <= MAX_INLINE_ALLOCATION)) {
    Run *run = &m->runs[size / 8];
    Ref cell = run->cursor;
    if (LIKELY(cell + size <= run->limit)) {
      run->cursor = cell + size;
      return cell;
    }
  }
  return allocate_slowly(m, size, zeroed);
}

INLINE Ref allocate(Machine *m, int kind, size_t bytes) {
  Ref cell = allocate_bytes(m, bytes, true);
  AT(Cell, cell)->kind = kind;
  return cell;
}

/* lasting.c */
void freeze_heap(Machine *m, uint32_t lasting_blocks);
/* For a cell that is likely to live as long as the machine. It is `allocate`, until the heap is frozen. */
Ref allocate_lasting(Machine *m, int kind, size_t bytes);

/* collect.c */
void collect(Machine *m, bool is_full);
void collect_as_due(Machine *m);
/* Collects fully, and runs out of memory if what is left, with `wanted_bytes` more, is over the limit. */
void make_room(Machine *m, size_t wanted_bytes);
/* Returns if the reserve can give the bytes, and then the guest stops as soon as it is back in emitted code. */
void run_out_of_memory(Machine *m, size_t wanted_bytes);
/* Takes back the reserve, once the guest has stopped. */
void close_reserve(Machine *m);
void schedule_collection(Machine *m, bool after_full);

/* roots.c */
/* Writes the cells from `roots` on, and gives their end. */
Ref *gather_roots(Machine *m, Ref *roots);
/* In a helper: the record of the guest's call of it. */
FrameLink *link_to_guest(Machine *m);
/* A copy of that, with the true return address. */
FrameLink innermost_guest_frame(Machine *m);
/* From the words that the compiler gives. Null if memory ran out. */
FrameMap *copy_frame_map(const int32_t *words, size_t count);
void free_frame_maps(FrameMaps *maps);

/* cards.c */
/* Pushes the marked cells that the marked cards make it necessary to trace. */
Ref *gather_remembered(Machine *m, Ref *top);
void clear_cards(Machine *m);

/* mark.c */
/* Marks all that the marked cells on the mark stack reach, and clears the weak references to the rest. */
void mark_heap(Machine *m, Ref *top);

/* False if memory ran out. */
bool append_ref(RefList *list, Ref item);

/* owners.c */

void find_dead_owners(Machine *m, bool is_full);

/* verify.c */
void verify_heap(Machine *m, const char *when);
void verify_cards(Machine *m);
