/* Shapes, and the open-addressed tables of their properties and transitions. */
#pragma once

#include "heap.h"

/* A table is Refs whose capacity is a power of two. It is probed linearly, and is at most half full. */
typedef uint32_t EntryHash(Machine *m, Ref entry);

/* tables.c */
Ref allocate_table(Machine *m, uint32_t count);
/* For a shared shape, which is likely to last. */
Ref allocate_shared_table(Machine *m, uint32_t count);
void insert_entry(Machine *m, Ref table, Ref entry, EntryHash *hash);
void copy_entries(Machine *m, Ref to, Ref from, EntryHash *hash);
void remove_entry_at(Machine *m, Ref table, uint32_t index, EntryHash *hash);
Ref new_property(Machine *m, Value key, int flags, int location, int order);

INLINE bool has_room(Machine *m, Ref table, uint32_t count) { return 2 * count <= capacity_of(m, table); }

/* Where an object of a shared shape keeps a property's value. Null if its slots have yet to grow that far. */
INLINE Value *value_slot(Machine *m, Ref object, const Property *property) {
  if (!(property->flags & PROPERTY_OVERFLOW)) return AT(Value, object + property->location);
  Ref slots = AT(JSObject, object)->slots;
  return (uint32_t)property->location < capacity_of(m, slots) ? values_of(m, slots) + property->location : NULL;
}

enum { PROPERTY_ATTRIBUTES = PROPERTY_PLAIN | PROPERTY_ACCESSOR };

/* shapes.c */
Ref new_shape(Machine *m, Value prototype, int kind, int flags, int element_types);
void drop_dead_transitions(Machine *m, Ref shape);
void create_null_prototype(Machine *m);
