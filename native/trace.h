/* Where the references in each kind of cell are. The marker and the verifier inline this with their own visitors. */
#pragma once

#include "heap.h"

/* Any of the references may be 0. */
typedef struct {
  void (*ref)(void *context, Ref cell);
  void (*value)(void *context, Value value);
  /* An `index` field. */
  void (*interior)(void *context, Ref inside);
  /* A vector whose elements are left to the visitor: WeakValues or Ephemerons. */
  void (*weak_vector)(void *context, Ref vector);
  /* A shared shape with a table of transitions, which is left to the visitor. */
  void (*branching_shape)(void *context, Ref shape);
  /* A shared Property or a FunctionInfo, whose one value or closure is left to the visitor, unless this is null. */
  void (*weak_constant)(void *context, Ref cell);
} Visitor;

INLINE void trace_values(const Value *values, const Value *end, Visitor visit, void *context) {
  for (; values < end; values++) visit.value(context, *values);
}

INLINE void trace_object(Machine *m, Ref cell, int kind, Visitor visit, void *context) {
  JSObject *object = AT(JSObject, cell);
  visit.ref(context, object->shape);
  visit.ref(context, object->slots);
  if (kind == KIND_ARRAY && AT(JSArray, cell)->is_trimmed) visit.interior(context, object->elements);
  else visit.ref(context, object->elements);
  uint32_t first_property = sizeof(JSObject);
  if (kind >= KIND_ARRAY) {
    first_property = fixed_size(kind);
    if (kind == KIND_ARRAY) {
      visit.ref(context, AT(JSArray, cell)->allocation_site);
    } else if (is_function_kind(kind)) {
      visit.ref(context, AT(JSFunction, cell)->info);
      visit.ref(context, AT(JSFunction, cell)->scope);
    } else if (kind >= KIND_INT8_ARRAY) {
      /* Even an empty view points inside its bytes, and may own them. */
      visit.interior(context, AT(JSTypedArray, cell)->view_data);
    }
  }
  trace_values(AT(Value, cell + first_property), AT(Value, cell + block_of(m, cell)->cell_size), visit, context);
}

INLINE void trace_string(Machine *m, Ref cell, Visitor visit, void *context) {
  StringCell *string = AT(StringCell, cell);
  if (string->chars) {
    visit.ref(context, string->atom);
    if (string->chars != cell + sizeof(StringCell) && string->string_length) visit.interior(context, string->chars);
  } else if (AT(Rope, cell)->left) {
    visit.ref(context, AT(Rope, cell)->left);
    visit.ref(context, AT(Rope, cell)->right);
  }
}

INLINE void trace_shape(Machine *m, Ref cell, Visitor visit, void *context) {
  Shape *shape = AT(Shape, cell);
  visit.value(context, shape->prototype);
  visit.ref(context, shape->parent);
  visit.ref(context, shape->added);
  if (shape->parent) visit.ref(context, AT(GrownShape, cell)->model);
  visit.ref(context, shape->root);
  visit.ref(context, shape->table);
  visit.ref(context, shape->instance_root);
  visit.ref(context, shape->enumerable_keys);
  if (shape->transition_count > 1 && !(shape->shape_flags & SHAPE_DICTIONARY)) visit.branching_shape(context, cell);
  else visit.ref(context, shape->transitions);
}

INLINE void trace_cell(Machine *m, Ref cell, Visitor visit, void *context) {
  int kind = AT(Cell, cell)->kind;
  if (kind >= KIND_ORDINARY) {
    trace_object(m, cell, kind, visit, context);
  } else if (kind == KIND_VALUES) {
    trace_values(values_of(m, cell), values_of(m, cell) + capacity_of(m, cell), visit, context);
  } else if (kind == KIND_STRING) {
    trace_string(m, cell, visit, context);
  } else if (kind == KIND_PROPERTY) {
    visit.value(context, AT(Property, cell)->key);
    if (visit.weak_constant && !(AT(Property, cell)->flags & PROPERTY_OWN)) visit.weak_constant(context, cell);
    else visit.value(context, AT(Property, cell)->value);
  } else if (kind == KIND_REFS) {
    for (Ref *ref = refs_of(m, cell), *end = ref + capacity_of(m, cell); ref < end; ref++) visit.ref(context, *ref);
  } else if (kind == KIND_FUNCTION_INFO) {
    visit.ref(context, AT(FunctionInfo, cell)->function_name);
    visit.ref(context, AT(FunctionInfo, cell)->present_code);
    visit.ref(context, AT(FunctionInfo, cell)->kept_cells);
    if (visit.weak_constant) visit.weak_constant(context, cell);
    else visit.value(context, AT(FunctionInfo, cell)->sole_closure);
  } else if (kind == KIND_SHAPE) {
    trace_shape(m, cell, visit, context);
  } else if (kind == KIND_SYMBOL) {
    visit.value(context, AT(SymbolCell, cell)->description);
  } else if (kind == KIND_ACCESSOR) {
    visit.value(context, AT(Accessor, cell)->getter);
    visit.value(context, AT(Accessor, cell)->setter);
  } else if (kind == KIND_CODE_OFFSETS) {
    for (uint32_t i = 0; i < capacity_of(m, cell); i++) visit.ref(context, owner_of_code(m, refs_of(m, cell)[i]));
  } else if (kind == KIND_WEAK_VALUES || kind == KIND_EPHEMERONS) {
    visit.weak_vector(context, cell);
  }
}
