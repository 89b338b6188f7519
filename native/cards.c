/* The old cells that a minor collection must trace: those on the cards that write barriers have marked. */
#include "trace.h"

/* A large vector of strong references is traced a card at a time. Any other cell is traced whole. */
static bool is_traced_by_card(Machine *m, Ref cell) {
  int kind = AT(Cell, cell)->kind;
  return block_of(m, cell)->state == BLOCK_LARGE && (kind == KIND_VALUES || kind == KIND_REFS);
}

static Ref *trace_slice(Machine *m, Ref vector, Ref card, Ref *top) {
  bool has_values = AT(Cell, vector)->kind == KIND_VALUES;
  uint32_t step = has_values ? sizeof(Value) : sizeof(Ref);
  Ref data = vector + sizeof(Vector), end = MIN(card + CARD_SIZE, data + capacity_of(m, vector) * step);
  for (Ref at = MAX(card, data); at < end; at += step) {
    if ((!has_values || is_reference(*AT(Value, at))) && set_mark(m, *AT(Ref, at))) *top++ = *AT(Ref, at);
  }
  return top;
}

/* `last` keeps a cell that lies on several cards from being pushed for each. */
static Ref *push_old_cells(Machine *m, Ref card, Ref *last, Ref *top) {
  Ref first = enclosing_cell(m, card);
  if (first != *last && is_marked(m, first) && !is_traced_by_card(m, first)) *top++ = *last = first;
  if (block_of(m, card)->state != BLOCK_SMALL) return top;
  _Static_assert(CARD_SIZE == 64 * 8, "a card has one word of marks");
  for (uint64_t marks = side_tables(m)->marks[card >> CARD_SHIFT] & ~1ull; marks; marks &= marks - 1) {
    *top++ = *last = card + 8 * __builtin_ctzll(marks);
  }
  return top;
}

/* Most marked cards are in blocks that have only young cells. */
INLINE bool has_old_cells(const Block *block) {
  return block->state == BLOCK_LARGE_TAIL || (block->state != BLOCK_FREE && block->live_count);
}

#define FOR_EACH_MARKED_CARD(card)                                                                                     \
  for (uint64_t *word_ = (uint64_t *)cards_of(m), *end_ = word_ + (block_start(m->block_count) >> CARD_SHIFT) / 8;     \
       word_ < end_; word_++)                                                                                          \
    for (uint64_t bits_ = *word_, card; bits_; bits_ &= bits_ - 1)                                                     \
      if (card = (uint64_t)((uint8_t *)word_ - cards_of(m) + __builtin_ctzll(bits_) / 8) << CARD_SHIFT,                \
          has_old_cells(block_of(m, card)))

Ref *gather_remembered(Machine *m, Ref *top) {
  Ref last = 0;
  FOR_EACH_MARKED_CARD(card) top = push_old_cells(m, card, &last, top);
  /* Only now, since a cell that a slice marks is on the stack already. */
  FOR_EACH_MARKED_CARD(card) {
    if (block_of(m, card)->state == BLOCK_SMALL) continue;
    Ref cell = enclosing_cell(m, card);
    if (is_marked(m, cell) && is_traced_by_card(m, cell)) top = trace_slice(m, cell, card, top);
  }
  return top;
}

void clear_cards(Machine *m) {
  uint64_t *cards = (uint64_t *)cards_of(m), *end = cards + (block_start(m->block_count) >> CARD_SHIFT) / 8;
  for (uint64_t *word = cards + (block_start(m->first_own_block) >> CARD_SHIFT) / 8; word < end; word++) {
    if (*word) *word = 0;
  }
}

void native_move_references(Machine *m, Ref to, int32_t to_offset, Ref from, int32_t from_offset, int32_t bytes) {
  if (!bytes) return;
  native_move_bytes(m, to, to_offset, from, from_offset, bytes);
  Ref start = to + to_offset, first = start >> CARD_SHIFT;
  memset(cards_of(m) + first, 1, ((start + (uint32_t)bytes - 1) >> CARD_SHIFT) - first + 1);
}
