/* Boxed values, and the parts of cells that the layout table does not name. */
#pragma once

#include "machine.h"

#define AT(Type, ref) ((Type *)((uintptr_t)m + (Ref)(ref)))
#define REF_OF(pointer) ((Ref)(uintptr_t)(pointer))

/* Keeps a reference where the collector will see it, up to this point. */
#define KEEP_ALIVE(ref) __asm__ volatile("" : : "g"(ref) : "memory")

#define BOX(tag, payload) ((Value)(uint32_t)(TAG_BASE + (tag)) << 32 | (uint32_t)(payload))
#define UNDEFINED_VALUE BOX(TAG_UNDEFINED, 0)
#define NULL_VALUE BOX(TAG_NULL, 0)
#define HOLE_VALUE BOX(TAG_HOLE, 0)

enum { MAX_STRING_LENGTH = (1 << 29) - 24 };

INLINE int tag_of(Value value) { return value < BOX(TAG_INT32, 0) ? TAG_FLOAT64 : (int32_t)(value >> 32) - TAG_BASE; }
INLINE bool is_reference(Value value) { return value >= BOX(TAG_STRING, 0); }

INLINE Value box_double(double number) {
  Value value;
  memcpy(&value, &number, sizeof value);
  return value;
}

INLINE Value *values_of(Machine *m, Ref vector) { return (Value *)(AT(Vector, vector) + 1); }
INLINE Ref *refs_of(Machine *m, Ref vector) { return (Ref *)(AT(Vector, vector) + 1); }
INLINE uint32_t capacity_of(Machine *m, Ref vector) { return AT(Vector, vector)->capacity; }

INLINE bool is_function_kind(int kind) { return kind == KIND_FUNCTION || kind == KIND_CALLABLE_PROXY; }

/* Where the inline properties of an object start. */
INLINE uint32_t fixed_size(int kind) {
  if (kind == KIND_ARRAY) return sizeof(JSArray);
  if (is_function_kind(kind)) return sizeof(JSFunction);
  return kind >= KIND_INT8_ARRAY ? sizeof(JSTypedArray) : sizeof(JSObject);
}

/* Tables use the low bits, and a multiple of a large power of two leaves its mark only in the highest. */
INLINE uint32_t hash_payload(uint32_t payload) {
  uint32_t hash = payload * 0x9e3779b1u;
  return hash ^ hash >> 15 ^ hash >> 24;
}
