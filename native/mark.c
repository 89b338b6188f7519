/* Marks what the roots reach, and settles the weak references. */
#include <stdlib.h>

#include "shapes.h"
#include "trace.h"

/* How many cells are on their way into the cache while one is traced. */
enum { PREFETCH_DEPTH = 16 };

/* A cell is marked as it is pushed. */
typedef struct {
  Machine *m;
  uint64_t *marks;
  Ref *top;
} Marker;

/*
 * The ephemeron pairs whose keys are not marked yet, hashed by key. Looking up each newly traced cell here keeps a
 * chain of pairs linear, where repeated passes over the tables would be quadratic.
 */
typedef struct {
  Ref *pairs;
  uint32_t count, capacity;
} WaitingPairs;

bool append_ref(RefList *list, Ref item) {
  if (list->count == list->capacity) {
    size_t capacity = MAX(2 * list->capacity, 256);
    Ref *items = realloc(list->items, capacity * sizeof(Ref));
    if (!items) return false;
    *list = (RefList){items, list->count, capacity};
  }
  list->items[list->count++] = item;
  return true;
}

INLINE void mark_ref(void *context, Ref cell) {
  Marker *marker = context;
  uint64_t *word = &marker->marks[cell >> 9];
  if (*word & mark_bit(cell)) return;
  *word |= mark_bit(cell);
  *marker->top++ = cell;
}

INLINE void mark_value(void *context, Value value) {
  if (is_reference(value)) mark_ref(context, (Ref)value);
}

INLINE void mark_interior(void *context, Ref inside) {
  if (inside) mark_ref(context, enclosing_cell(((Marker *)context)->m, inside));
}

/* Here and below, what there is no memory to remember is held strongly. */
INLINE void defer_weak_vector(void *context, Ref vector) {
  Machine *m = ((Marker *)context)->m;
  if (append_ref(AT(Cell, vector)->kind == KIND_EPHEMERONS ? &m->ephemerons : &m->weak_vectors, vector)) return;
  for (uint32_t i = 0; i < capacity_of(m, vector); i++) mark_value(context, values_of(m, vector)[i]);
}

INLINE void defer_branching_shape(void *context, Ref shape) {
  Marker *marker = context;
  Machine *m = marker->m;
  Ref table = AT(Shape, shape)->transitions;
  if (!m->keeps_shapes && append_ref(&m->branching_shapes, shape)) marker->marks[table >> 9] |= mark_bit(table);
  else mark_ref(marker, table);
}

INLINE Value constant_in(Machine *m, Ref cell) {
  return AT(Cell, cell)->kind == KIND_PROPERTY ? AT(Property, cell)->value : AT(FunctionInfo, cell)->sole_closure;
}

/* Both outlive the objects that they describe, and must not keep what the first of those held. */
INLINE void defer_weak_constant(void *context, Ref cell) {
  Machine *m = ((Marker *)context)->m;
  Value value = constant_in(m, cell);
  if (is_reference(value) && !append_ref(&m->weak_constants, cell)) mark_value(context, value);
}

#define MARKING                                                                                                        \
  ((Visitor){mark_ref, mark_value, mark_interior, defer_weak_vector, defer_branching_shape, defer_weak_constant})

/* Traces the stack to its end. Cells pass through a short queue, so that each is in the cache when its turn comes. */
static void drain(Machine *m, Ref *top) {
  Marker marker = {m, side_tables(m)->marks, top};
  Ref *const bottom = side_tables(m)->mark_stack;
  Ref queue[PREFETCH_DEPTH];
  for (uint32_t head = 0, tail = 0;;) {
    while (marker.top > bottom && tail - head < PREFETCH_DEPTH) {
      Ref cell = queue[tail++ % PREFETCH_DEPTH] = *--marker.top;
      __builtin_prefetch(AT(char, cell));
      __builtin_prefetch(AT(char, cell) + 64);
    }
    if (head == tail) return;
    trace_cell(m, queue[head++ % PREFETCH_DEPTH], MARKING, &marker);
  }
}

static bool is_dead(Machine *m, Value value) { return is_reference(value) && !is_marked(m, (Ref)value); }

static void insert_pair(Machine *m, WaitingPairs *waiting, Ref pair) {
  uint32_t mask = waiting->capacity - 1, index = hash_payload(*AT(Ref, pair)) & mask;
  while (waiting->pairs[index]) index = (index + 1) & mask;
  waiting->pairs[index] = pair;
  waiting->count++;
}

static bool wait_for_key(Machine *m, WaitingPairs *waiting, Ref pair) {
  if (2 * waiting->count >= waiting->capacity) {
    uint32_t capacity = MAX(4 * waiting->count, 256);
    WaitingPairs grown = {calloc(capacity, sizeof(Ref)), 0, capacity};
    if (!grown.pairs) return false;
    for (uint32_t i = 0; i < waiting->capacity; i++) {
      if (waiting->pairs[i]) insert_pair(m, &grown, waiting->pairs[i]);
    }
    free(waiting->pairs);
    *waiting = grown;
  }
  insert_pair(m, waiting, pair);
  return true;
}

static void wake_pairs(Marker *marker, const WaitingPairs *waiting, Ref key) {
  Machine *m = marker->m;
  uint32_t mask = waiting->capacity - 1;
  for (uint32_t index = hash_payload(key) & mask; waiting->pairs[index]; index = (index + 1) & mask) {
    Value *pair = AT(Value, waiting->pairs[index]);
    if ((Ref)pair[0] == key) mark_value(marker, pair[1]);
  }
}

static void mark_through_ephemerons(Machine *m) {
  Ref *const bottom = side_tables(m)->mark_stack;
  Marker marker = {m, side_tables(m)->marks, bottom};
  WaitingPairs waiting = {0};
  for (size_t done = 0; done < m->ephemerons.count; done++) {
    Ref vector = m->ephemerons.items[done];
    for (uint32_t i = 0; i + 1 < capacity_of(m, vector); i += 2) {
      Value *pair = values_of(m, vector) + i;
      if (!is_dead(m, pair[1])) continue;
      if (!is_dead(m, pair[0]) || !wait_for_key(m, &waiting, REF_OF(pair))) mark_value(&marker, pair[1]);
    }
    while (marker.top > bottom) {
      Ref cell = *--marker.top;
      if (waiting.count) wake_pairs(&marker, &waiting, cell);
      trace_cell(m, cell, MARKING, &marker);
    }
  }
  free(waiting.pairs);
}

/* No code has folded it, or it would be pinned. */
static void forget_constant(Machine *m, Ref cell) {
  if (AT(Cell, cell)->kind == KIND_PROPERTY) {
    /* It stays a constant, for stores that bet on that, but one that none can match. */
    AT(Property, cell)->value = HOLE_VALUE;
  } else {
    AT(FunctionInfo, cell)->sole_closure = UNDEFINED_VALUE;
    AT(FunctionInfo, cell)->has_many_closures = true;
  }
}

static void clear_weak_references(Machine *m) {
  while (m->ephemerons.count) {
    Ref vector = m->ephemerons.items[--m->ephemerons.count];
    for (uint32_t i = 0; i + 1 < capacity_of(m, vector); i += 2) {
      Value *pair = values_of(m, vector) + i;
      if (is_dead(m, pair[0])) pair[0] = NULL_VALUE, pair[1] = UNDEFINED_VALUE;
    }
  }
  while (m->weak_vectors.count) {
    Ref vector = m->weak_vectors.items[--m->weak_vectors.count];
    for (uint32_t i = 0; i < capacity_of(m, vector); i++) {
      if (is_dead(m, values_of(m, vector)[i])) values_of(m, vector)[i] = UNDEFINED_VALUE;
    }
  }
  while (m->weak_constants.count) {
    Ref cell = m->weak_constants.items[--m->weak_constants.count];
    if (is_dead(m, constant_in(m, cell))) forget_constant(m, cell);
  }
  while (m->branching_shapes.count) drop_dead_transitions(m, m->branching_shapes.items[--m->branching_shapes.count]);
}

void mark_heap(Machine *m, Ref *top) {
  drain(m, top);
  mark_through_ephemerons(m);
  clear_weak_references(m);
}
