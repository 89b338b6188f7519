/*
 * Finds the cells that the guest's stack and registers hold.
 *
 * The compiler knows, at each call and allocation, which places are live and what is in them. The collector asks for
 * that frame map the first time that it meets a return address, and follows rbp from frame to frame. So neither a loop
 * counter nor a dead slot keeps a cell alive, and one cell can be much: the first node of a queue leads to all the rest.
 * Frames without a map, which are C's and the host's call, are searched for anything that could be a reference.
 */
#include <stdlib.h>

#include "sealed.h"

__attribute__((no_sanitize_address)) static Ref *search_words(Machine *m, Ref *roots, uintptr_t start, uintptr_t end) {
  for (const uint32_t *word = (uint32_t *)(start & -sizeof *word); word < (uint32_t *)end; word++) {
    Ref cell = find_cell(m, *word);
    if (cell) *roots++ = cell;
  }
  return roots;
}

/* An int32 of the library's can point only at text or bytes, which lead no further. */
static Ref find_addressed_cell(Machine *m, uint32_t address) {
  Ref cell = find_cell(m, address);
  int kind = AT(Cell, cell)->kind;
  return kind == KIND_BYTES || (kind == KIND_STRING && AT(StringCell, cell)->chars) ? cell : 0;
}

INLINE Ref *add_root(Machine *m, Ref *roots, Value word, int holding) {
  Ref cell = 0;
  if (holding == HOLDS_REFERENCE || (holding != HOLDS_ADDRESS && is_reference(word))) {
    cell = find_cell(m, word);
  } else if (holding == HOLDS_ADDRESS || (holding == HOLDS_VALUE_OR_ADDRESS && tag_of(word) == TAG_INT32)) {
    cell = find_addressed_cell(m, word);
  }
  if (cell) *roots++ = cell;
  return roots;
}

static FrameMapEntry *entry_for(const FrameMaps *maps, uint32_t offset) {
  for (uint32_t mask = maps->capacity - 1, index = hash_payload(offset) & mask;; index = (index + 1) & mask) {
    FrameMapEntry *entry = &maps->entries[index];
    if (!entry->map || entry->offset == offset) return entry;
  }
}

static bool grow(FrameMaps *maps) {
  uint32_t capacity = MAX(2 * maps->capacity, 64);
  FrameMaps grown = {calloc(capacity, sizeof(FrameMapEntry)), maps->count, capacity};
  if (!grown.entries) return false;
  for (uint32_t i = 0; i < maps->capacity; i++) {
    if (maps->entries[i].map) *entry_for(&grown, maps->entries[i].offset) = maps->entries[i];
  }
  free(maps->entries);
  *maps = grown;
  return true;
}

FrameMap *copy_frame_map(const int32_t *words, size_t count) {
  FrameMap *map = malloc((1 + count) * sizeof(int32_t));
  if (!map) return NULL;
  memcpy((int32_t *)map + 1, words, count * sizeof(int32_t));
  map->count = 1 + count - sizeof(FrameMap) / sizeof(int32_t);
  return map;
}

void free_frame_maps(FrameMaps *maps) {
  for (uint32_t i = 0; i < maps->capacity; i++) free(maps->entries[i].map);
  free(maps->entries);
}

static const FrameMap *map_at(Machine *m, uintptr_t address) {
  static const FrameMap unknown = {.flags = FRAME_OPAQUE | FRAME_READS_ARGUMENTS};
  uint32_t offset = address - (uintptr_t)code_start(m);
  if (m->sealed) return sealed_frame_map(m, offset) ?: &unknown;
  FrameMaps *maps = &m->frame_maps;
  if (2 * maps->count >= maps->capacity && !grow(maps)) return &unknown;
  FrameMapEntry *entry = entry_for(maps, offset);
  if (entry->map) return entry->map;
  *entry = (FrameMapEntry){offset, ask_for_frame_map(m, offset)};
  if (!entry->map) return &unknown;
  maps->count++;
  return entry->map;
}

/* `lowest` is the frame's rsp. Only the innermost frame can have anything in registers. */
__attribute__((no_sanitize_address)) static Ref *walk_frames(Machine *m, Ref *roots, FrameLink link, Value *lowest,
                                                             const Value *registers) {
  for (bool callee_reads_arguments = false; link.base; registers = NULL) {
    const FrameMap *map = map_at(m, link.return_address);
    Value *base = (Value *)link.base;
    Ref code = owner_of_code(m, link.return_address - (uintptr_t)code_start(m));
    if (code) *roots++ = code;
    if (map->flags & FRAME_OPAQUE) {
      roots = search_words(m, roots, (uintptr_t)lowest, (uintptr_t)base);
    } else if (callee_reads_arguments) {
      for (; lowest < base - map->slots_above_arguments; lowest++) roots = add_root(m, roots, *lowest, HOLDS_VALUE);
    }
    for (int32_t i = 0; i < map->count; i++) {
      int32_t place = map->places[i] >> HOLDS_BITS, holding = map->places[i] & ((1 << HOLDS_BITS) - 1);
      if (place >= 0) roots = add_root(m, roots, base[-1 - place], holding);
      else if (registers) roots = add_root(m, roots, registers[~place], holding);
    }
    callee_reads_arguments = map->flags & FRAME_READS_ARGUMENTS;
    lowest = (Value *)(link.base + 1);
    link = *link.base;
  }
  return roots;
}

__attribute__((no_sanitize_address)) FrameLink *link_to_guest(Machine *m) {
  FrameLink *link = __builtin_frame_address(0);
  while (!is_in_code(m, link->return_address) && link->return_address != (uintptr_t)collection_routine) link = link->base;
  return link;
}

__attribute__((no_sanitize_address)) FrameLink innermost_guest_frame(Machine *m) {
  FrameLink link = *link_to_guest(m);
  if (link.return_address == (uintptr_t)collection_routine) link.return_address = m->diverted_return;
  return link;
}

static Ref *gather_from_running_guest(Machine *m, Ref *roots, uintptr_t lowest) {
  FrameLink *link = link_to_guest(m);
  if (!m->guest_registers) roots = search_words(m, roots, lowest, (uintptr_t)link);
  return walk_frames(m, roots, innermost_guest_frame(m), (Value *)(link + 1), m->guest_registers);
}

/* For a machine whose code is written by hand. */
static Ref *gather_without_maps(Machine *m, Ref *roots, uintptr_t lowest) {
  uintptr_t top = (uintptr_t)stack_top(m);
  roots = search_words(m, roots, lowest >= (uintptr_t)m->stack_bottom && lowest < top ? lowest : top, top);
  uintptr_t registers = (uintptr_t)m->general_registers;
  return m->in_guest ? roots : search_words(m, roots, registers, (uintptr_t)m->host_arguments);
}

/* Not inlined, so that its frame lies below the registers that `collect` spilled. */
__attribute__((noinline)) Ref *gather_roots(Machine *m, Ref *roots) {
  uintptr_t lowest = m->in_guest ? (uintptr_t)__builtin_frame_address(0) : m->general_registers[REGISTER_RSP];
  roots = search_words(m, roots, (uintptr_t)m->roots, (uintptr_t)(&m->compiler_pins + 1));
  if (!m->frame_mapper) {
    return gather_without_maps(m, roots, m->guest_registers ? (uintptr_t)m->guest_registers : lowest);
  }
  if (m->in_guest) return gather_from_running_guest(m, roots, lowest);
  FrameLink link = {(FrameLink *)m->general_registers[REGISTER_RBP], m->resume_address};
  return walk_frames(m, roots, link, (Value *)lowest, m->general_registers);
}
