/* The allocator's slow paths, and the helpers that make vectors. */
#include "heap.h"

/*
 * Zeroing this much at a time, with the next run prefetched, overlaps its cache misses with the program's own work.
 * Zeroing a whole block at once stalls on them.
 */
enum { RUN_BYTES = 2048 };

static bool fits_limit(Machine *m, size_t bytes) {
  /* The host holds references that the collector cannot see, so its allocations go over the limit instead. */
  return !m->in_guest || used_bytes(m) + bytes <= m->heap_limit;
}

/* A helper's C frames have no map, so it finishes first, and returns to a routine that collects. */
static void collect_on_return(Machine *m) {
  FrameLink *link = link_to_guest(m);
  if (link->return_address == (uintptr_t)collection_routine) return;
  m->diverted_return = link->return_address;
  link->return_address = (uintptr_t)collection_routine;
}

static void collect_if_due(Machine *m, size_t size) {
  if (m->allocations_to_strike) count_allocation(m, size);
  bool stressed = m->options.gc_stress && ++m->stress_count >= m->options.gc_stress;
  if (!m->in_guest) {
    if (stressed) m->collect_at = 0;
  } else if (stressed || m->allocated_bytes >= m->collect_at) {
    /* A helper that meets the heap's limit collects where it is, so stress tries that too. */
    bool may_wait = m->frame_mapper && !m->guest_registers && !(stressed && m->collections % 3);
    if (may_wait) collect_on_return(m);
    else collect_as_due(m);
  }
}

/* The first marked cell in a block from `cell` on, or else `end`. */
INLINE Ref next_marked(Machine *m, Ref cell, Ref end) {
  while (cell < end) {
    uint64_t marks = side_tables(m)->marks[cell >> 9] >> (cell >> 3 & 63);
    if (marks) return cell + 8 * __builtin_ctzll(marks);
    cell = (cell | 511) + 1;
  }
  return end;
}

/* Moves a class on to its next stretch of free cells, with an empty run at the start. False if no block has any. */
static bool sweep_to_next_stretch(Machine *m, uint32_t class) {
  Sweeper *sweeper = &m->sweepers[class];
  for (uint32_t index; (index = sweeper->block); sweeper->block = block_at(m, index)->link) {
    Block *block = block_at(m, index);
    Ref cursor = block->swept_end, end = cells_end(m, index);
    while (cursor < end && is_marked(m, cursor)) cursor += block->cell_size;
    if (cursor == end) continue;

    bool is_one_at_a_time = m->options.gc_stress || m->allocations_to_strike;
    sweeper->free_end = is_one_at_a_time ? cursor + block->cell_size : next_marked(m, cursor, end);
    sweeper->run_bytes = MAX(RUN_BYTES / block->cell_size, 1) * block->cell_size;
    *run_of(m, class) = (Run){cursor, cursor};
    return true;
  }
  return false;
}

__attribute__((noinline)) static void find_free_cells(Machine *m, uint32_t class) {
  collect_if_due(m, class_size(class));
  for (bool collected = false; !sweep_to_next_stretch(m, class);) {
    if (fits_limit(m, BLOCK_SIZE) && (m->sweepers[class].block = acquire_blocks(m, 1, class_size(class)))) continue;
    if (!m->in_guest || (collected && fits_limit(m, BLOCK_SIZE))) stop_machine(m, STOP_OUT_OF_MEMORY);
    if (collected) run_out_of_memory(m, BLOCK_SIZE);
    else make_room(m, 0);
    collected = true;
  }
}

/* Also starts to fetch the memory of the next run. */
INLINE void zero_run(char *start, char *end) {
  typedef char Chunk __attribute__((vector_size(32), aligned(8)));
  for (; end - start >= 64; start += 64) {
    __builtin_prefetch(start + RUN_BYTES, 1);
    ((Chunk *)start)[0] = ((Chunk *)start)[1] = (Chunk){0};
  }
  if ((end - start) & 32) *(Chunk *)start = (Chunk){0};
  if ((end - start) & 16) memset(start + ((end - start) & 32), 0, 16);
  if ((end - start) & 8) memset(end - 8, 0, 8);
}

static Ref refill_run(Machine *m, uint32_t size) {
  uint32_t class = size_class(size);
  Run *run = run_of(m, class);
  if (run->cursor == run->limit) {
    Sweeper *sweeper = &m->sweepers[class];
    if (run->limit == sweeper->free_end) find_free_cells(m, class);
    uint32_t bytes = MIN(sweeper->run_bytes, sweeper->free_end - run->cursor);
    block_of(m, run->cursor)->swept_end = run->limit = run->cursor + bytes;
    m->allocated_bytes += bytes;
    zero_run(AT(char, run->cursor), AT(char, run->limit));
  }
  Ref cell = run->cursor;
  run->cursor += block_of(m, cell)->cell_size;
  return cell;
}

Ref refill_for_guest(Machine *m, uint32_t size, Value *registers) {
  m->guest_registers = registers;
  if (!size) collect_as_due(m);
  Ref cell = size ? refill_run(m, size) : 0;
  m->guest_registers = NULL;
  return cell;
}

static Ref allocate_large(Machine *m, size_t size, bool zeroed) {
  if (size >= HEAP_SIZE) stop_machine(m, STOP_OUT_OF_MEMORY);
  uint32_t count = blocks_for(size);
  collect_if_due(m, size);
  uint32_t first = fits_limit(m, block_start(count)) ? acquire_blocks(m, count, size) : 0;
  if (!first && m->in_guest) {
    make_room(m, block_start(count));
    first = acquire_blocks(m, count, size);
  }
  if (!first) stop_machine(m, STOP_OUT_OF_MEMORY);

  Ref cell = block_start(first);
  for (size_t offset = 0; zeroed && offset < size; offset += BLOCK_SIZE) {
    if (block_of(m, cell + offset)->dirty) memset(AT(char, cell + offset), 0, MIN(size - offset, BLOCK_SIZE));
  }
  block_at(m, first)->swept_end = cell + size;
  m->allocated_bytes += block_start(count);
  return cell;
}

Ref allocate_slowly(Machine *m, size_t size, bool zeroed) {
  return size > MAX_SMALL_SIZE ? allocate_large(m, size, zeroed) : refill_run(m, size);
}

uint64_t bytes_left_in_runs(Machine *m) {
  uint64_t bytes = 0;
  for (uint32_t class = 0; class < CLASS_COUNT; class++) bytes += run_of(m, class)->limit - run_of(m, class)->cursor;
  return bytes;
}

Ref native_allocate_cell(Machine *m, int32_t kind, int32_t size) {
  uint32_t bytes = MAX((uint32_t)size, sizeof(Cell));
  /* The host passes its data as strings and Values. What else it makes is for code to refer to. */
  Ref cell = m->in_guest || kind == KIND_VALUES ? allocate(m, kind, bytes) : allocate_lasting(m, kind, bytes);
  if (kind >= KIND_BYTES && kind <= KIND_EPHEMERONS) {
    int unit_shift = kind == KIND_BYTES ? 0 : kind == KIND_REFS ? 2 : 3;
    AT(Vector, cell)->capacity = (bytes - sizeof(Vector)) >> unit_shift;
  }
  return cell;
}

Ref allocate_refs(Machine *m, uint32_t capacity) {
  Ref refs = allocate(m, KIND_REFS, sizeof(Vector) + capacity * sizeof(Ref));
  AT(Vector, refs)->capacity = capacity;
  return refs;
}

Ref native_resize_values(Machine *m, Ref old, int32_t new_capacity) {
  uint32_t capacity = new_capacity, kept = MIN(capacity, capacity_of(m, old));
  Ref vector = allocate_bytes(m, sizeof(Vector) + capacity * sizeof(Value), false);
  *AT(Vector, vector) = (Vector){.kind = KIND_VALUES, .capacity = capacity};
  Value *values = values_of(m, vector);
  if (kept) memcpy(values, values_of(m, old), kept * sizeof(Value));

  typedef Value Pair __attribute__((vector_size(16), aligned(8)));
  size_t i = kept;
  for (; i + 2 <= capacity; i += 2) *(Pair *)(values + i) = (Pair){HOLE_VALUE, HOLE_VALUE};
  if (i < capacity) values[i] = HOLE_VALUE;
  return vector;
}

Ref native_allocate_holes(Machine *m, int32_t capacity) { return native_resize_values(m, 0, capacity); }

void native_move_bytes(Machine *m, Ref to, int32_t to_offset, Ref from, int32_t from_offset, int32_t bytes) {
  memmove(AT(char, to + to_offset), AT(char, from + from_offset), (uint32_t)bytes);
}
