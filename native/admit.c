/* What a Property says of its values, and how that widens. Every step widens, so recompiling comes to an end. */
#include "shapes.h"

/* A variable often starts as undefined or 0 before it gets its real type. */
enum { MAX_RETYPINGS = 2 };

/* The heap may be searched this much, and then in proportion to what the program allocates. */
#define CONVERSION_ALLOWANCE (256 * MB)

static bool has_property(Machine *m, Ref ref, Ref property) {
  Shape *shape = AT(Shape, ref);
  if (!ref || shape->shape_flags & SHAPE_DICTIONARY) return false;
  while (shape->property_count > AT(Property, property)->order + 1) shape = AT(Shape, shape->parent);
  return shape->added == property;
}

/* Makes a double of the property's int32 in every object that has it. False if that would cost too much. */
static bool convert_to_doubles(Machine *m, Ref ref) {
  Property *property = AT(Property, ref);
  bool is_overflow = property->flags & PROPERTY_OVERFLOW;
  /* A variable's values are in scopes, where nothing identifies them. */
  if (!is_overflow && !property->location) return false;
  if (m->converted_bytes + used_bytes(m) > CONVERSION_ALLOWANCE + m->allocated_bytes / 2) return false;
  m->converted_bytes += used_bytes(m);

  uint32_t least_size = is_overflow ? sizeof(JSObject) : property->location + sizeof(Value);
  Ref last_shape = 0;
  bool last_has_it = false;
  for (uint32_t index = FIRST_BLOCK; index < m->block_count; index++) {
    if (block_at(m, index)->cell_size < least_size) continue;
    FOR_EACH_CELL(cell, index) {
      JSObject *object = AT(JSObject, cell);
      if (object->kind < KIND_ORDINARY) continue;
      if (object->shape != last_shape) last_has_it = has_property(m, last_shape = object->shape, ref);
      Value *slot = last_has_it ? value_slot(m, cell, property) : NULL;
      if (slot && tag_of(*slot) == TAG_INT32) *slot = box_double((int32_t)*slot);
    }
  }
  return true;
}

static int widened_types(Machine *m, Ref ref, int type) {
  Property *property = AT(Property, ref);
  if (property->types & type) return property->types;
  if (property->flags & PROPERTY_OWN) {
    if (property->retypings < MAX_RETYPINGS) return property->retypings++, type;
  } else if ((property->types | type) == TYPES_NUMBER) {
    if (property->types == TYPES_FLOAT64 || convert_to_doubles(m, ref)) return TYPES_FLOAT64;
  }
  int types = property->types | type;
  return __builtin_popcount(types) < 3 ? types : types | (TYPES_ANY & ~TYPES_HOLE);
}

/* A hoisted variable holds undefined, or a lexical one the hole, until it gets the value that it was declared for. */
static bool is_still_unset(const Property *property) {
  return property->constant && !property->retypings && property->types & (TYPES_UNDEFINED | TYPES_HOLE);
}

int32_t native_admit_value(Machine *m, Ref ref, Value value) {
  Property *property = AT(Property, ref);
  bool is_own = property->flags & PROPERTY_OWN;
  int type = 1 << tag_of(value);
  if (is_own && is_still_unset(property) && value != property->value) {
    property->retypings = 1;
    property->types = 0;
  }
  if (!property->types) {
    property->types = type;
    property->constant = is_own || type & (TYPES_OBJECT | TYPES_CELL);
    if (property->constant) property->value = value;
    remember(m, property);
    return true;
  }
  bool changed = property->constant && property->value != value;
  if (changed) {
    property->constant = false;
    if (!is_own) property->value = UNDEFINED_VALUE;
  }
  int types = widened_types(m, ref, type);
  changed |= types != property->types;
  property->types = types;
  return changed;
}
