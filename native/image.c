/*
 * The heap image: a header, the intern table, and then each block in use. Cells keep their references, so loading is
 * copying.
 */
#include <stdlib.h>
#include <sys/mman.h>

#include "heap.h"

/* Changes with the layout of the State and with the kinds. */
#define IMAGE_MAGIC (0x4c5aull << 48 | (uint64_t)STATE_SIZE << 16 | KIND_COUNT)

typedef struct {
  uint64_t magic, size;
  Ref roots[16];
  uint32_t atom_count, atom_capacity;
} ImageHeader;

/* Followed by the bytes of its cells, up to the end of the last live one. */
typedef struct {
  uint32_t index, cell_size;
  uint64_t byte_count;
  uint64_t marks[MARK_WORDS_PER_BLOCK];
} ImageBlock;

static bool copy_atoms(Machine *m, const void *entries, uint32_t count, uint32_t capacity) {
  if (!capacity) return true;
  m->atoms = (AtomTable){malloc(capacity * sizeof(AtomEntry)), count, capacity, false};
  if (m->atoms.entries) memcpy(m->atoms.entries, entries, capacity * sizeof(AtomEntry));
  return m->atoms.entries;
}

/* A machine with the same cells and roots, but no stack, registers or pins to keep others alive. */
static Machine *copy_heap(Machine *m) {
  Machine *copy = create_machine(&(Options){0});
  if (!copy) return NULL;
  if (!copy_atoms(copy, m->atoms.entries, m->atoms.count, m->atoms.capacity)) {
    destroy_machine(copy);
    return NULL;
  }
  size_t first = block_start(FIRST_BLOCK), end = block_start(m->block_count);
  memcpy((char *)copy + first, (char *)m + first, end - first);
  memcpy(block_at(copy, 0), block_at(m, 0), m->block_count * sizeof(Block));
  memcpy(block_marks(copy, 0), block_marks(m, 0), end / 64);
  memcpy(copy->roots, m->roots, sizeof m->roots);
  copy->block_count = m->block_count;
  copy->used_blocks = m->used_blocks;
  copy->keeps_shapes = m->keeps_shapes;
  return copy;
}

static char *write_block(Machine *m, uint32_t index, char *out) {
  ImageBlock *record = (ImageBlock *)out;
  uint32_t size = block_at(m, index)->cell_size;
  out += sizeof *record;
  FOR_EACH_CELL(cell, index) {
    memcpy(out + (cell - block_start(index)), AT(char, cell), size);
    record->byte_count = cell - block_start(index) + size;
  }
  record->index = index;
  record->cell_size = size;
  memcpy(record->marks, block_marks(m, index), sizeof record->marks);
  return out + record->byte_count;
}

static void *write_image(Machine *m, size_t *size) {
  size_t atom_bytes = m->atoms.capacity * sizeof(AtomEntry);
  ImageHeader *header = calloc(1, sizeof *header + atom_bytes + m->used_blocks * (sizeof(ImageBlock) + BLOCK_SIZE));
  if (!header) return NULL;
  char *out = (char *)(header + 1);
  if (atom_bytes) out = mempcpy(out, m->atoms.entries, atom_bytes);
  for (uint32_t index = FIRST_BLOCK; index < m->block_count; index++) {
    int state = block_at(m, index)->state;
    if (state == BLOCK_SMALL || state == BLOCK_LARGE) out = write_block(m, index, out);
  }
  *size = out - (char *)header;
  *header = (ImageHeader){IMAGE_MAGIC, *size, {0}, m->atoms.count, m->atoms.capacity};
  memcpy(header->roots, m->roots, sizeof m->roots);
  return header;
}

void *save_live_cells(Machine *m, size_t *size, void *(*write)(Machine *, size_t *)) {
  Machine *copy = copy_heap(m);
  if (!copy) return NULL;
  collect(copy, true);
  void *image = write(copy, size);
  destroy_machine(copy);
  return image;
}

void *save_image(Machine *m, size_t *size) { return save_live_cells(m, size, write_image); }

static bool is_well_placed(Machine *m, const ImageBlock *record) {
  uint32_t count = blocks_for(record->cell_size);
  return count && record->cell_size % 8 == 0 && record->index >= m->block_count &&
         (uint64_t)record->index + count <= MAX_BLOCKS && record->byte_count <= block_start(count);
}

bool load_image(Machine *m, const void *image, size_t size) {
  const char *in = image, *end = in + size;
  ImageHeader header;
  if (size < sizeof header) return false;
  memcpy(&header, in, sizeof header);
  in += sizeof header;
  size_t atom_bytes = header.atom_capacity * sizeof(AtomEntry);
  if (header.magic != IMAGE_MAGIC || header.size != size || atom_bytes > (size_t)(end - in)) return false;
  if (!copy_atoms(m, in, header.atom_count, header.atom_capacity)) return false;
  memcpy(m->roots, header.roots, sizeof m->roots);

#ifdef MADV_POPULATE_WRITE
  /* One call is cheaper than a fault for each page. */
  madvise(m, size, MADV_POPULATE_WRITE);
#endif
  for (in += atom_bytes; in < end;) {
    ImageBlock record;
    if ((size_t)(end - in) < sizeof record) return false;
    memcpy(&record, in, sizeof record);
    in += sizeof record;
    if (!is_well_placed(m, &record) || record.byte_count > (size_t)(end - in)) return false;
    claim_blocks(m, record.index, blocks_for(record.cell_size), record.cell_size);
    memcpy(block_marks(m, record.index), record.marks, sizeof record.marks);
    memcpy(AT(char, block_start(record.index)), in, record.byte_count);
    in += record.byte_count;
  }
  start_sweeping(m, true);
  schedule_collection(m, true);
  return true;
}
