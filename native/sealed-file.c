/* Maps a sealed machine's file, and reads its tables. Machines share its pages until one of them writes to a page. */
#include <stdlib.h>
#include <sys/mman.h>

#include "sealed.h"

enum { STRETCH_WORDS = 3 };

static uint32_t section_offset(const char *file, int section) { return ((const uint32_t *)file)[2 * section]; }

static Words section_words(const char *file, int section) {
  return (Words){(const int32_t *)(file + section_offset(file, section)), ((const uint32_t *)file)[2 * section + 1] / 4};
}

/* A file system may be mounted so that nothing on it can be executed. The code is then copied. */
static bool map_stretch(char *address, size_t size, int descriptor, const char *file, size_t offset) {
  if (mmap(address, size, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_FIXED, descriptor, offset) != MAP_FAILED) return true;
  if (mmap(address, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS, -1, 0) == MAP_FAILED) return false;
  memcpy(address, file + offset, size);
  return mprotect(address, size, PROT_READ | PROT_EXEC) == 0;
}

bool load_sealed(Machine *m, int descriptor, const char *file) {
  Sealed *sealed = m->sealed = calloc(1, sizeof *sealed);
  if (!sealed) return false;
  sealed->routines = section_words(file, SECTION_ROUTINES);
  sealed->calls = section_words(file, SECTION_CALLS);
  sealed->exits = section_words(file, SECTION_EXITS);
  sealed->bets = section_words(file, SECTION_BETS);
  sealed->pool = section_words(file, SECTION_POOL);
  sealed->stretches = section_words(file, SECTION_CODE_STRETCHES);
  if (!(sealed->lost = calloc(sealed->bets.count / 2 + 1, 1))) return false;
  for (uint32_t i = 0; i < sealed->stretches.count; i += STRETCH_WORDS) {
    const int32_t *stretch = sealed->stretches.words + i;
    size_t offset = section_offset(file, SECTION_CODE) + stretch[1];
    if (!map_stretch(code_start(m) + stretch[0], stretch[2], descriptor, file, offset)) return false;
  }
  /* Generic code may hold an int32 for a cell that it has yet to allocate, and cannot be told of a conversion. */
  m->converted_bytes = UINT64_MAX / 2;
  m->frame_mapper = sealed;
  return map_heap(m, descriptor, file, section_offset(file, SECTION_HEAP));
}

bool copy_sealed_code(Machine *m) {
  for (uint32_t i = 0; i < m->sealed->stretches.count; i += STRETCH_WORDS) {
    const int32_t *stretch = m->sealed->stretches.words + i;
    char *address = code_start(m) + stretch[0];
    size_t size = stretch[2];
    char *copy = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (copy == MAP_FAILED) return false;
    memcpy(copy, address, size);
    if (mremap(copy, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, address) == MAP_FAILED) return false;
    if (mprotect(address, size, PROT_READ | PROT_EXEC)) return false;
  }
  return true;
}

void free_sealed(Sealed *sealed) {
  if (sealed) free(sealed->lost);
  free(sealed);
}

static const int32_t *find_row(Words table, int32_t key) {
  for (uint32_t low = 0, high = table.count / 2; low < high;) {
    uint32_t middle = (low + high) / 2;
    const int32_t *row = table.words + 2 * middle;
    if (row[0] == key) return row;
    if (row[0] < key) low = middle + 1;
    else high = middle;
  }
  return NULL;
}

const int32_t *find_record(const Sealed *sealed, Words table, int32_t key) {
  const int32_t *row = find_row(table, key);
  return row ? sealed->pool.words + row[1] : NULL;
}

const FrameMap *sealed_frame_map(Machine *m, uint32_t offset) {
  const int32_t *call = find_record(m->sealed, m->sealed->calls, offset);
  return call ? (const FrameMap *)(m->sealed->pool.words + call[CALL_FRAME_MAP]) : NULL;
}

/* Each patch is a jump, over the start of a segment, to the generic code that was made for it in advance. */
void native_break_sealed_bets(Machine *m, int32_t subject) {
  enum { JUMP = 0xe9, JUMP_SIZE = 5, PAGE_MASK = 4095 };
  Sealed *sealed = m->sealed;
  const int32_t *row = find_row(sealed->bets, subject);
  if (!row || sealed->lost[(row - sealed->bets.words) / 2]) return;
  sealed->lost[(row - sealed->bets.words) / 2] = true;
  const int32_t *patches = sealed->pool.words + row[1];
  sealed->lost_count += patches[0] > 0;
  for (int32_t i = 0; i < patches[0]; i++) {
    int32_t address = patches[1 + 2 * i], distance = patches[2 + 2 * i] - (address + JUMP_SIZE);
    char *place = code_start(m) + address, *page = code_start(m) + (address & ~PAGE_MASK);
    if (mprotect(page, place + JUMP_SIZE - page, PROT_READ | PROT_WRITE)) stop_machine(m, STOP_OUT_OF_MEMORY);
    *place = (char)JUMP;
    memcpy(place + 1, &distance, sizeof distance);
    if (mprotect(page, place + JUMP_SIZE - page, PROT_READ | PROT_EXEC)) stop_machine(m, STOP_OUT_OF_MEMORY);
  }
}
