/* Checks that each valid cell fits its space and refers only to valid cells of the right kinds. */
#include <stdio.h>

#include "trace.h"

typedef struct {
  Machine *m;
  const char *when;
  Ref cell;
} Verifier;

__attribute__((cold)) static void report(const Verifier *verifier, const char *problem, uint64_t detail) {
  Machine *m = verifier->m;
  snprintf(m->fault, sizeof m->fault, "%s a collection, cell 0x%x of kind %d has %s (0x%llx)", verifier->when,
           verifier->cell, AT(Cell, verifier->cell)->kind, problem, (unsigned long long)detail);
  stop_machine(m, STOP_FAULT);
}

INLINE void check(const Verifier *verifier, bool holds, const char *problem, uint64_t detail) {
  if (UNLIKELY(!holds)) report(verifier, problem, detail);
}

INLINE void check_ref(void *context, Ref cell) {
  Machine *m = ((Verifier *)context)->m;
  /* Marks can be trusted, since the marker follows only references that have been checked. */
  bool is_known_cell = cell % 8 == 0 && is_marked(m, cell);
  check(context, is_known_cell || find_cell(m, cell) == cell, "a reference to no live cell", cell);
}

INLINE bool tag_suits_kind(int tag, int kind) {
  switch (tag) {
  case TAG_STRING: return kind == KIND_STRING;
  case TAG_SYMBOL: return kind == KIND_SYMBOL;
  case TAG_BIGINT: return kind == KIND_BIGINT;
  case TAG_OBJECT: return kind >= KIND_ORDINARY;
  default: return tag == TAG_CELL;
  }
}

INLINE void check_value(void *context, Value value) {
  Machine *m = ((Verifier *)context)->m;
  if (!is_reference(value)) return;
  check_ref(context, (Ref)value);
  check(context, tag_suits_kind(tag_of(value), AT(Cell, value)->kind), "a value with the wrong tag", value);
}

static void check_interior(void *context, Ref inside) {
  check(context, !inside || find_cell(((Verifier *)context)->m, inside), "an index into no live cell", inside);
}

static void check_weak_vector(void *context, Ref vector) {
  Machine *m = ((Verifier *)context)->m;
  for (uint32_t i = 0; i < capacity_of(m, vector); i++) check_value(context, values_of(m, vector)[i]);
}

static void check_transitions(void *context, Ref shape) {
  Machine *m = ((Verifier *)context)->m;
  check_ref(context, AT(Shape, shape)->transitions);
}

static size_t needed_size(Machine *m, Ref cell) {
  StringCell *string = AT(StringCell, cell);
  int kind = string->kind;
  switch (kind) {
  case KIND_BYTES: return sizeof(Vector) + capacity_of(m, cell);
  case KIND_CODE_OFFSETS:
  case KIND_REFS: return sizeof(Vector) + capacity_of(m, cell) * sizeof(Ref);
  case KIND_VALUES:
  case KIND_WEAK_VALUES:
  case KIND_EPHEMERONS: return sizeof(Vector) + capacity_of(m, cell) * sizeof(Value);
  case KIND_STRING:
    if (string->chars != cell + sizeof *string) return sizeof *string;
    return sizeof *string + ((size_t)string->string_length << string->wide);
  case KIND_SYMBOL: return sizeof(SymbolCell);
  case KIND_BIGINT: return sizeof(BigIntCell) + AT(BigIntCell, cell)->digit_count * sizeof(uint32_t);
  case KIND_SHAPE: return sizeof(Shape);
  case KIND_PROPERTY: return sizeof(Property);
  case KIND_ACCESSOR: return sizeof(Accessor);
  case KIND_FUNCTION_INFO: return sizeof(FunctionInfo);
  default: return kind >= KIND_ORDINARY ? fixed_size(kind) : 0;
  }
}

static void check_cell(Verifier *verifier) {
  Machine *m = verifier->m;
  Ref cell = verifier->cell;
  int kind = AT(Cell, cell)->kind;
  check(verifier, kind < KIND_COUNT, "an unknown kind", kind);
  size_t size = needed_size(m, cell);
  check(verifier, size <= block_of(m, cell)->cell_size, "more contents than space", size);
  Visitor checks = {check_ref, check_value, check_interior, check_weak_vector, check_transitions, NULL};
  trace_cell(m, cell, checks, verifier);
  Ref shape = kind >= KIND_ORDINARY ? AT(JSObject, cell)->shape : 0;
  check(verifier, !shape || AT(Cell, shape)->kind == KIND_SHAPE, "a shape that is another kind of cell", shape);
}

void verify_heap(Machine *m, const char *when) {
  for (uint32_t index = FIRST_BLOCK; index < m->block_count; index++) {
    FOR_EACH_CELL(cell, index) check_cell(&(Verifier){m, when, cell});
  }
}

static bool lists(Machine *m, Ref refs, Ref cell) {
  for (uint32_t i = 0; i < capacity_of(m, refs); i++) {
    if (refs_of(m, refs)[i] == cell) return true;
  }
  return false;
}

/* Compiled code stores its constants without a barrier. They are pinned, or kept by an old owner's chain of Refs. */
static bool is_constant_of_code(Machine *m, Ref cell) {
  for (size_t i = 0; i < m->owners.count - m->dead_owners; i++) {
    Ref owner = m->owners.items[i];
    FunctionInfo *info = AT(Cell, owner)->kind == KIND_FUNCTION_INFO ? AT(FunctionInfo, owner) : NULL;
    if (!is_marked(m, info && info->present_code ? info->present_code : owner)) continue;
    for (Ref link = info ? info->kept_cells : owner; link; link = refs_of(m, link)[0]) {
      if (lists(m, link, cell)) return true;
    }
  }
  return lists(m, m->compiler_pins, cell);
}

static void check_is_old(void *context, Ref cell) {
  Machine *m = ((Verifier *)context)->m;
  if (is_marked(m, cell) || is_constant_of_code(m, cell)) return;
  report(context, "a young reference that no write barrier saw", cell);
}

static void check_value_is_old(void *context, Value value) {
  if (is_reference(value)) check_is_old(context, (Ref)value);
}

static void check_interior_is_old(void *context, Ref inside) {
  if (inside) check_is_old(context, enclosing_cell(((Verifier *)context)->m, inside));
}

static void check_weak_values_are_old(void *context, Ref vector) {
  Machine *m = ((Verifier *)context)->m;
  for (uint32_t i = 0; i < capacity_of(m, vector); i++) check_value_is_old(context, values_of(m, vector)[i]);
}

static void check_transitions_are_old(void *context, Ref shape) {
  Machine *m = ((Verifier *)context)->m;
  check_is_old(context, AT(Shape, shape)->transitions);
}

void verify_cards(Machine *m) {
  Visitor checks = {check_is_old, check_value_is_old, check_interior_is_old, check_weak_values_are_old,
                    check_transitions_are_old, NULL};
  for (uint32_t index = FIRST_BLOCK; index < m->block_count; index++) {
    FOR_EACH_CELL(cell, index) {
      Ref first = cell >> CARD_SHIFT, last = (cell + block_at(m, index)->cell_size - 1) >> CARD_SHIFT;
      if (!is_marked(m, cell) || memchr(cards_of(m) + first, 1, last - first + 1)) continue;
      trace_cell(m, cell, checks, &(Verifier){m, "before", cell});
    }
  }
}
