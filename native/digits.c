/*
 * Schoolbook arithmetic on the magnitudes of BigInts, two digits at a time: a cell is padded with zeroes to a whole
 * word. The caller provides each result, zeroed and long enough.
 */
#include "cells.h"

typedef uint64_t Word;
typedef unsigned __int128 DoubleWord;

typedef struct {
  Word *words;
  int32_t count;
} Magnitude;

static Magnitude magnitude_of(Machine *m, Ref value) {
  BigIntCell *cell = AT(BigIntCell, value);
  return (Magnitude){(Word *)(cell + 1), (cell->digit_count + 1) / 2};
}

static Word word_at(Magnitude x, int32_t index) { return index >= 0 && index < x.count ? x.words[index] : 0; }

/* A word of x << bits, for fewer than 64 bits. */
static Word shifted_word(Magnitude x, int32_t index, int bits) {
  return word_at(x, index) << bits | word_at(x, index - 1) >> 1 >> (63 - bits);
}

/* Adds x * factor to as many words as x has, and gives the carry. */
static Word add_multiple(Word *to, Magnitude x, Word factor) {
  Word carry = 0;
  for (int32_t i = 0; i < x.count; i++) {
    DoubleWord sum = (DoubleWord)x.words[i] * factor + to[i] + carry;
    to[i] = sum;
    carry = sum >> 64;
  }
  return carry;
}

/* The same for subtracting, which gives the borrow. */
static Word subtract_multiple(Word *from, Magnitude x, Word factor) {
  Word borrow = 0;
  for (int32_t i = 0; i < x.count; i++) {
    DoubleWord taken = (DoubleWord)x.words[i] * factor + borrow;
    borrow = (taken >> 64) + __builtin_sub_overflow(from[i], (Word)taken, &from[i]);
  }
  return borrow;
}

void native_add_digits(Machine *m, Ref result, Ref larger, Ref smaller, int32_t subtracts) {
  Magnitude x = magnitude_of(m, larger), y = magnitude_of(m, smaller);
  Word *to = memcpy(magnitude_of(m, result).words, x.words, x.count * sizeof(Word));
  Word carry = subtracts ? subtract_multiple(to, y, 1) : add_multiple(to, y, 1);
  for (to += y.count; carry; to++) carry = subtracts ? (*to)-- == 0 : ++*to == 0;
}

void native_multiply_digits(Machine *m, Ref result, Ref shorter, Ref longer) {
  Magnitude x = magnitude_of(m, shorter), y = magnitude_of(m, longer);
  Word *to = magnitude_of(m, result).words;
  for (int32_t i = 0; i < x.count; i++) {
    Word carry = add_multiple(to + i, y, x.words[i]);
    /* Two odd counts of digits leave no room for a last word, which is then zero. */
    if (carry) to[i + y.count] = carry;
  }
}

/* Long division. The remainder needs a word more than the dividend, and the divisor is not zero. */
void native_divide_digits(Machine *m, Ref quotient, Ref remainder, Ref dividend, Ref divisor) {
  Magnitude x = magnitude_of(m, dividend), y = magnitude_of(m, divisor), rest = magnitude_of(m, remainder);
  memcpy(rest.words, x.words, x.count * sizeof(Word));
  /* With both scaled so that the divisor's top bit is set, a guess from the top words is at most 2 too high. */
  int bits = __builtin_clzll(y.words[y.count - 1]);
  Word leading = shifted_word(y, y.count - 1, bits);
  for (int32_t place = x.count - y.count; place >= 0; place--) {
    int32_t top = place + y.count;
    Word high = shifted_word(rest, top, bits), low = shifted_word(rest, top - 1, bits);
    Word guess = high >= leading ? UINT64_MAX : ((DoubleWord)high << 64 | low) / leading;
    rest.words[top] -= subtract_multiple(rest.words + place, y, guess);
    for (; rest.words[top] != 0; guess--) rest.words[top] += add_multiple(rest.words + place, y, 1);
    if (guess) magnitude_of(m, quotient).words[place] = guess;
  }
}

/* A negative count shifts right, and drops the bits that fall off. */
void native_shift_digits(Machine *m, Ref result, Ref value, int32_t count) {
  Magnitude to = magnitude_of(m, result), x = magnitude_of(m, value);
  for (int32_t i = 0; i < to.count; i++) to.words[i] = shifted_word(x, i - (count >> 6), count & 63);
}

/* The next word of a number that is being negated, if it is to be. The carry starts at 1. */
static Word negate_if(bool negates, Word word, Word *carry) {
  if (!negates) return word;
  word = ~word + *carry;
  *carry &= word == 0;
  return word;
}

/* `&`, `|` or `^`, given as its character, on the two's complements. The result has its sign already. */
void native_combine_digits(Machine *m, Ref result, Ref a, Ref b, int32_t symbol) {
  Magnitude to = magnitude_of(m, result), x = magnitude_of(m, a), y = magnitude_of(m, b);
  Word carries[] = {1, 1, 1};
  for (int32_t i = 0; i < to.count; i++) {
    Word left = negate_if(AT(BigIntCell, a)->negative, word_at(x, i), &carries[0]);
    Word right = negate_if(AT(BigIntCell, b)->negative, word_at(y, i), &carries[1]);
    Word word = symbol == '&' ? left & right : symbol == '|' ? left | right : left ^ right;
    to.words[i] = negate_if(AT(BigIntCell, result)->negative, word, &carries[2]);
  }
}

/* Compiled code stores and loads the digits singly. Reading two at once would stall, hence the volatile. */
void native_divide_in_state(Machine *m, int32_t count) {
  volatile uint32_t *digits = m->wide_division;
  Word divisor = digits[0] | (Word)digits[1] << 32, rest = 0;
  for (int32_t i = count; i > 0; i--) {
    Word word = digits[2 * i] | (Word)digits[2 * i + 1] << 32, quotient = 0;
    if (rest) quotient = ((DoubleWord)rest << 64 | word) / divisor;
    else if (word >= divisor) quotient = word / divisor;
    rest = word - quotient * divisor;
    digits[2 * i] = quotient;
    digits[2 * i + 1] = quotient >> 32;
  }
  digits[0] = rest;
  digits[1] = rest >> 32;
}
