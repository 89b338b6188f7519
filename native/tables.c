/* The tables in which shapes find their properties, and dictionaries. The library probes the same tables. */
#include <stdlib.h>

#include "shapes.h"

enum { MIN_TABLE_CAPACITY = 4 };

static uint32_t capacity_for(uint32_t count) {
  uint32_t capacity = MIN_TABLE_CAPACITY;
  while (capacity < 2 * count) capacity *= 2;
  return capacity;
}

Ref allocate_shared_table(Machine *m, uint32_t count) {
  Ref table = allocate_lasting(m, KIND_REFS, sizeof(Vector) + capacity_for(count) * sizeof(Ref));
  AT(Vector, table)->capacity = capacity_for(count);
  return table;
}

/* The host adds to a dictionary only for code to bet on it. */
Ref allocate_table(Machine *m, uint32_t count) {
  return m->in_guest ? allocate_refs(m, capacity_for(count)) : allocate_shared_table(m, count);
}

void insert_entry(Machine *m, Ref table, Ref entry, EntryHash *hash) {
  uint32_t mask = capacity_of(m, table) - 1, index = hash(m, entry) & mask;
  while (refs_of(m, table)[index]) index = (index + 1) & mask;
  refs_of(m, table)[index] = entry;
  remember(m, refs_of(m, table) + index);
}

void copy_entries(Machine *m, Ref to, Ref from, EntryHash *hash) {
  for (uint32_t i = 0; i < capacity_of(m, from); i++) {
    if (refs_of(m, from)[i]) insert_entry(m, to, refs_of(m, from)[i], hash);
  }
}

void remove_entry_at(Machine *m, Ref table, uint32_t gap, EntryHash *hash) {
  Ref *entries = refs_of(m, table);
  uint32_t mask = capacity_of(m, table) - 1;
  for (uint32_t index = (gap + 1) & mask; entries[index]; index = (index + 1) & mask) {
    bool may_move_back = ((index - hash(m, entries[index])) & mask) >= ((index - gap) & mask);
    if (!may_move_back) continue;
    entries[gap] = entries[index];
    remember(m, entries + gap);
    gap = index;
  }
  entries[gap] = 0;
}

Ref new_property(Machine *m, Value key, int flags, int location, int order) {
  Ref property = (flags & PROPERTY_OWN && m->in_guest ? allocate : allocate_lasting)(m, KIND_PROPERTY, sizeof(Property));
  *AT(Property, property) = (Property){.kind = KIND_PROPERTY, .flags = flags, .key = key, .value = UNDEFINED_VALUE,
                                       .location = location, .order = order};
  return property;
}

static uint32_t hash_property(Machine *m, Ref property) { return hash_payload(AT(Property, property)->key); }

/* The slot that holds the key's Property, or the empty one where it belongs. */
INLINE Ref *probe(Machine *m, Ref table, Value key) {
  for (uint32_t mask = capacity_of(m, table) - 1, index = hash_payload(key) & mask;; index = (index + 1) & mask) {
    Ref *slot = refs_of(m, table) + index;
    if (!*slot || AT(Property, *slot)->key == key) return slot;
  }
}

static bool is_placeholder(Machine *m, Ref property) { return AT(Property, property)->flags & PROPERTY_ABSENT; }

#define FOR_EACH_ADDED(property, shape)                                                                                \
  for (Ref link_ = (shape), property; (property = AT(Shape, link_)->added); link_ = AT(Shape, link_)->parent)

void native_build_table(Machine *m, Ref ref) {
  Shape *shape = AT(Shape, ref);
  if (shape->table) return;
  Ref table = allocate_shared_table(m, shape->property_count);
  Ref inherited = shape->parent ? AT(Shape, shape->parent)->table : 0;
  if (capacity_of(m, inherited) == capacity_of(m, table)) {
    memcpy(refs_of(m, table), refs_of(m, inherited), capacity_of(m, table) * sizeof(Ref));
    insert_entry(m, table, shape->added, hash_property);
  } else {
    FOR_EACH_ADDED(property, ref) insert_entry(m, table, property, hash_property);
  }
  shape->table = table;
  remember(m, shape);
}

Ref native_find_property(Machine *m, Ref shape, Value key) {
  if (AT(Shape, shape)->table) return *probe(m, AT(Shape, shape)->table, key);
  FOR_EACH_ADDED(property, shape) {
    if (AT(Property, property)->key == key) return property;
  }
  return 0;
}

/* The Properties move over, with the bets on them, and so do the roots of a prototype's instances. */
static void take_over_dictionary(Shape *shape, const Shape *old) {
  shape->table = old->table;
  shape->property_count = old->property_count;
  shape->used_size = old->used_size;
  shape->next_order = old->next_order;
  shape->transitions = old->transitions;
  shape->transition_count = old->transition_count;
  shape->instance_root = old->instance_root;
}

static void move_properties_out(Machine *m, Ref object, Shape *shape) {
  Ref old = AT(JSObject, object)->shape;
  int count = old ? AT(Shape, old)->property_count : 0;
  shape->table = allocate_table(m, count + 1);
  shape->property_count = shape->used_size = shape->next_order = count;
  if (!count) return;
  FOR_EACH_ADDED(ref, old) {
    Property *shared = AT(Property, ref);
    Ref own = new_property(m, shared->key, (shared->flags & PROPERTY_ATTRIBUTES) | PROPERTY_OWN, 0, shared->order);
    native_admit_value(m, own, *value_slot(m, object, shared));
    insert_entry(m, shape->table, own, hash_property);
  }
  /* Only now that no allocation can fail: the old copies would keep their values alive. */
  FOR_EACH_ADDED(ref, old) *value_slot(m, object, AT(Property, ref)) = UNDEFINED_VALUE;
  AT(JSObject, object)->slots = 0;
}

void native_reshape_as_dictionary(Machine *m, Ref ref, Value prototype, int32_t flags) {
  JSObject *object = AT(JSObject, ref);
  Ref shape = new_shape(m, prototype, object->kind, flags | SHAPE_DICTIONARY, TYPES_ANY);
  Shape *old = AT(Shape, object->shape);
  if (object->shape && old->shape_flags & SHAPE_DICTIONARY) take_over_dictionary(AT(Shape, shape), old);
  else move_properties_out(m, ref, AT(Shape, shape));
  object->shape = shape;
  remember(m, object);
}

static void resize_dictionary(Machine *m, Shape *shape, uint32_t count) {
  Ref table = allocate_table(m, count);
  copy_entries(m, table, shape->table, hash_property);
  shape->table = table;
  remember(m, shape);
}

static void count_entry(Machine *m, Shape *shape, Ref property, int change) {
  shape->used_size += change;
  if (is_placeholder(m, property)) return;
  shape->property_count += change;
  shape->enumerable_keys = 0;
}

void native_reserve_entries(Machine *m, Ref ref, int32_t count) {
  Shape *shape = AT(Shape, ref);
  if (!has_room(m, shape->table, shape->used_size + count)) resize_dictionary(m, shape, shape->used_size + count);
}

Ref native_add_entry(Machine *m, Ref ref, Value key, int32_t flags) {
  Shape *shape = AT(Shape, ref);
  native_reserve_entries(m, ref, 1);
  Ref property = new_property(m, key, flags | PROPERTY_OWN, 0, shape->next_order);
  shape->next_order += 1u;
  Ref *slot = probe(m, shape->table, key);
  if (*slot) count_entry(m, shape, *slot, -1);
  count_entry(m, shape, property, 1);
  remember(m, slot);
  return *slot = property;
}

void native_remove_entry(Machine *m, Ref ref, Ref property) {
  Shape *shape = AT(Shape, ref);
  Ref *slot = probe(m, shape->table, AT(Property, property)->key);
  if (*slot != property) return;
  remove_entry_at(m, shape->table, slot - refs_of(m, shape->table), hash_property);
  count_entry(m, shape, property, -1);
  bool is_sparse = (uint32_t)shape->used_size + 4 < capacity_of(m, shape->table) / 16;
  if (is_sparse) resize_dictionary(m, shape, 2 * shape->used_size);
}

static int compare_order(const void *a, const void *b, void *machine) {
  Machine *m = machine;
  uint32_t first = AT(Property, *(const Ref *)a)->order, second = AT(Property, *(const Ref *)b)->order;
  return (first > second) - (first < second);
}

/* Unless many keys have been deleted, each order can have its own slot, and nothing needs sorting. */
static Ref list_dictionary(Machine *m, const Shape *shape) {
  bool is_dense = (uint32_t)shape->next_order <= capacity_of(m, shape->table);
  Ref spread = allocate_refs(m, is_dense ? shape->next_order : shape->used_size);
  uint32_t count = 0;
  for (uint32_t i = 0; i < capacity_of(m, shape->table); i++) {
    Ref property = refs_of(m, shape->table)[i];
    if (!property || is_placeholder(m, property)) continue;
    refs_of(m, spread)[is_dense ? (uint32_t)AT(Property, property)->order : count] = property;
    count++;
  }
  if (!is_dense) qsort_r(refs_of(m, spread), count, sizeof(Ref), compare_order, m);
  for (uint32_t from = 0, to = 0; to < count; from++) {
    if (refs_of(m, spread)[from]) refs_of(m, spread)[to++] = refs_of(m, spread)[from];
  }
  AT(Vector, spread)->capacity = count;
  return spread;
}

Ref native_list_properties(Machine *m, Ref shape) {
  if (AT(Shape, shape)->shape_flags & SHAPE_DICTIONARY) return list_dictionary(m, AT(Shape, shape));
  Ref list = allocate_refs(m, AT(Shape, shape)->property_count);
  FOR_EACH_ADDED(property, shape) refs_of(m, list)[AT(Property, property)->order] = property;
  return list;
}
