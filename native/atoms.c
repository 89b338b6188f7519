/* The intern table: open addressing, outside the heap, and weak. */
#include <stdlib.h>
#include <sys/mman.h>

#include "text.h"

enum { MIN_ATOM_CAPACITY = 1024 };

/* Four units from `index` on, 16 bits each, so that both widths of one text hash alike. */
INLINE uint64_t four_units(Text text, size_t index) {
  uint64_t units = 0;
  if (text.wide) {
    memcpy(&units, text.bytes + 2 * index, 8);
    return units;
  }
  memcpy(&units, text.bytes + index, 4);
  units = (units | units << 16) & 0x0000ffff0000ffff;
  return (units | units << 8) & 0x00ff00ff00ff00ff;
}

INLINE uint64_t mix(uint64_t hash, uint64_t units) {
  unsigned __int128 product = (unsigned __int128)(hash ^ units) * 0x9e3779b97f4a7c15;
  return (uint64_t)product ^ (uint64_t)(product >> 64);
}

static uint32_t hash_text(Text text) {
  uint64_t hash = (uint64_t)text.length << 24, last = 0;
  if (text.length >= 4) {
    for (size_t i = 0; i + 4 < text.length; i += 4) hash = mix(hash, four_units(text, i));
    last = four_units(text, text.length - 4);
  } else {
    for (size_t i = 0; i < text.length; i++) last = last << 16 | unit_at(text, i);
  }
  return mix(mix(hash, last), 0);
}

static void insert_atom(AtomTable *table, AtomEntry entry) {
  uint32_t mask = table->capacity - 1, index = entry.hash & mask;
  while (table->entries[index].string) index = (index + 1) & mask;
  table->entries[index] = entry;
  table->count++;
}

void free_atoms(AtomTable *table) {
  if (table->is_mapped) munmap(table->entries, table->capacity * sizeof(AtomEntry));
  else free(table->entries);
}

static bool resize_atoms(AtomTable *table, uint32_t capacity) {
  AtomTable resized = {calloc(capacity, sizeof(AtomEntry)), 0, capacity, false};
  if (!resized.entries) return false;
  for (uint32_t i = 0; i < table->capacity; i++) {
    if (table->entries[i].string) insert_atom(&resized, table->entries[i]);
  }
  free_atoms(table);
  *table = resized;
  return true;
}

static Ref find_atom(Machine *m, Text text, uint32_t hash) {
  if (!m->atoms.count) return 0;
  for (uint32_t mask = m->atoms.capacity - 1, index = hash & mask;; index = (index + 1) & mask) {
    AtomEntry entry = m->atoms.entries[index];
    if (!entry.string || (entry.hash == hash && same_text(text, flat_text(m, entry.string)))) return entry.string;
  }
}

Ref native_intern_string(Machine *m, Ref string) {
  Text text = text_of(m, string);
  if (AT(StringCell, string)->atom) return AT(StringCell, string)->atom;
  uint32_t hash = hash_text(text);
  Ref atom = find_atom(m, text, hash);
  if (!atom) {
    /* A key can live long, and must not hold on to the larger text that it was cut from. */
    atom = text.bytes == own_chars(m, string) ? string : copy_text(m, text);
    AtomTable *table = &m->atoms;
    if (2 * table->count >= table->capacity && !resize_atoms(table, MAX(2 * table->capacity, MIN_ATOM_CAPACITY))) {
      stop_machine(m, STOP_OUT_OF_MEMORY);
    }
    insert_atom(table, (AtomEntry){hash, atom});
    AT(StringCell, atom)->atom = atom;
    m->has_young_atoms = true;
  }
  remember(m, AT(StringCell, string));
  return AT(StringCell, string)->atom = atom;
}

void drop_dead_atoms(Machine *m) {
  AtomTable *table = &m->atoms;
  if (!table->count) return;
  uint32_t mask = table->capacity - 1, count_before = table->count, start = 0;
  while (table->entries[start].string) start++;

  /* From an empty slot on, every probe sequence is met from its start. Entries after a new gap are placed again. */
  bool after_gap = false;
  for (uint32_t i = 1; i <= mask; i++) {
    AtomEntry *slot = &table->entries[(start + i) & mask], entry = *slot;
    bool is_live = is_marked(m, entry.string);
    after_gap &= entry.string != 0;
    if (LIKELY(is_live & !after_gap)) continue;
    slot->string = 0;
    table->count--;
    after_gap = true;
    if (is_live) insert_atom(table, entry);
  }
  bool is_sparse = table->capacity > MIN_ATOM_CAPACITY && count_before < table->capacity / 8;
  if (is_sparse) resize_atoms(table, table->capacity / 2);
}

void create_character_strings(Machine *m) {
  Ref characters = m->roots[ROOT_CHARACTERS] = allocate_refs(m, 256);
  for (int unit = 0; unit < 256; unit++) {
    Ref string = copy_text(m, (Text){&(uint8_t){unit}, 1, false});
    refs_of(m, characters)[unit] = native_intern_string(m, string);
  }
}
