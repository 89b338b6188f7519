/* Between numbers and decimal text. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "powers.generated.h"
#include "text.h"

typedef struct {
  uint64_t digits;
  int exponent;
} Decimal;

/* Writes a number's digits so that they end at `end`, and gives their start. */
static char *write_digits(char *end, uint64_t number) {
  do *--end = '0' + number % 10;
  while (number /= 10);
  return end;
}

static Ref ascii_string(Machine *m, const char *start, const char *end) {
  return copy_text(m, (Text){(const uint8_t *)start, end - start, false});
}

Ref native_format_int32(Machine *m, int32_t value) {
  if ((uint32_t)value < 10) return character_string(m, '0' + value);
  __auto_type entry = &m->int32_cache[(uint32_t)value % INT32_CACHE_SIZE];
  if (entry->value == value) return entry->string;

  char buffer[16], *end = buffer + sizeof buffer, *start = write_digits(end, llabs(value));
  if (value < 0) *--start = '-';
  entry->string = ascii_string(m, start, end);
  entry->value = value;
  return entry->string;
}

/* The integer part of `number` times a power of ten's 128 bits, made odd if there is a fraction. */
static uint64_t scale(uint64_t number, int exponent) {
  __auto_type power = POWERS_OF_TEN[exponent - LEAST_POWER_OF_TEN];
  unsigned __int128 product = (unsigned __int128)power.high * number + ((unsigned __int128)power.low * number >> 64);
  return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/*
 * The shortest decimal that reads back as a positive double, and the closest of those, by Giulietti's Schubfach method.
 * The interval that rounds to the double is scaled so that it holds at least one integer and at most one multiple of
 * ten. The arithmetic is in quarters.
 */
static Decimal shortest_decimal(double number) {
  uint64_t bits = box_double(number), fraction = bits & ((1ull << 52) - 1);
  int biased = bits >> 52, binary_exponent = MAX(biased, 1) - 1075;
  uint64_t significand = biased ? fraction | 1ull << 52 : fraction;
  bool narrow_below = !fraction && biased > 1, is_open = significand & 1;

  /* The constants are log10(2), log10(4/3) and log2(10) in fixed point. */
  int exponent = (binary_exponent * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
  int shift = binary_exponent + (-exponent * 1741647 >> 19) + 1;
  uint64_t lowest = scale((4 * significand - 2 + narrow_below) << shift, -exponent) + is_open;
  uint64_t exact = scale(4 * significand << shift, -exponent);
  uint64_t highest = scale((4 * significand + 2) << shift, -exponent) - is_open;

  uint64_t units = exact / 4, tens = units / 10;
  bool down_fits = lowest <= 40 * tens, up_fits = 40 * (tens + 1) <= highest;
  if (tens && down_fits != up_fits) return (Decimal){tens + up_fits, exponent + 1};
  down_fits = lowest <= 4 * units, up_fits = 4 * (units + 1) <= highest;
  if (down_fits != up_fits) return (Decimal){units + up_fits, exponent};
  uint64_t halfway = 4 * units + 2;
  return (Decimal){units + (exact > halfway || (exact == halfway && units & 1)), exponent};
}

static char *write_zeros(char *out, int count) { return (char *)memset(out, '0', count) + count; }

/* Writes `count` digits with a point after the first `whole`, unless none would follow it. */
static char *write_with_point(char *out, const char *digits, int count, int whole) {
  out = mempcpy(out, digits, whole);
  if (whole < count) *out++ = '.';
  return mempcpy(out, digits + whole, count - whole);
}

/* https://tc39.es/ecma262/#sec-numeric-types-number-tostring */
static char *write_positive(char *out, double number) {
  Decimal decimal = shortest_decimal(number);
  for (; decimal.digits % 10 == 0; decimal.digits /= 10) decimal.exponent++;
  char buffer[24], *end = buffer + sizeof buffer, *digits = write_digits(end, decimal.digits);
  int count = end - digits, point = count + decimal.exponent;

  if (count <= point && point <= 21) return write_zeros(mempcpy(out, digits, count), point - count);
  if (0 < point && point <= 21) return write_with_point(out, digits, count, point);
  if (-6 < point && point <= 0) return mempcpy(write_zeros(mempcpy(out, "0.", 2), -point), digits, count);
  out = mempcpy(write_with_point(out, digits, count, 1), point > 0 ? "e+" : "e-", 2);
  digits = write_digits(end, abs(point - 1));
  return mempcpy(out, digits, end - digits);
}

Ref native_format_float64(Machine *m, double number) {
  if (fabs(number) <= INT32_MAX && number == (int32_t)number) return native_format_int32(m, number);
  char buffer[32], *out = buffer;
  if (number < 0) *out++ = '-';
  if (isfinite(number)) out = write_positive(out, fabs(number));
  else out = stpcpy(out, isnan(number) ? "NaN" : "Infinity");
  return ascii_string(m, buffer, out);
}

static bool is_digit(uint16_t unit) { return unit >= '0' && unit <= '9'; }

/* Steps over a sign, and tells whether it was a minus. */
static bool read_sign(Text text, uint32_t *index) {
  uint16_t unit = *index < text.length ? unit_at(text, *index) : 0;
  *index += unit == '-' || unit == '+';
  return unit == '-';
}

/* Saturates far beyond the length of any string. */
static int64_t read_exponent(Text text, uint32_t index) {
  bool negative = read_sign(text, &index);
  int64_t exponent = 0;
  for (; index < text.length && is_digit(unit_at(text, index)); index++) {
    exponent = MIN(exponent * 10 + (unit_at(text, index) - '0'), 1ll << 40);
  }
  return negative ? -exponent : exponent;
}

static double read_unsigned(Text text, uint32_t index) {
  /* No boundary between two doubles has more digits, so all that matters of the rest is whether they are zeros. */
  enum { MAX_DIGITS = 780, MAX_EXACT_DIGITS = 15 };
  static const double exact_powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  char digits[MAX_DIGITS + 24];
  int count = 0;
  int64_t exponent = 0;
  uint64_t integer = 0;
  for (bool in_fraction = false; index < text.length; index++) {
    uint16_t unit = unit_at(text, index);
    if (unit == 'I') return INFINITY;
    if (unit == '.') {
      in_fraction = true;
      continue;
    }
    if (!is_digit(unit)) {
      exponent += read_exponent(text, index + 1);
      break;
    }
    exponent -= in_fraction;
    if (count == MAX_DIGITS) {
      exponent++;
      if (unit != '0') digits[count - 1] = '1';
    } else if (count || unit != '0') {
      digits[count++] = unit;
      integer = integer * 10 + (unit - '0');
    }
  }
  if (!count) return 0;
  if (count <= MAX_EXACT_DIGITS && llabs(exponent) < (int)COUNT_OF(exact_powers)) {
    return exponent < 0 ? integer / exact_powers[-exponent] : integer * exact_powers[exponent];
  }
  /* Without a decimal point, the locale has no say. */
  snprintf(digits + count, sizeof digits - count, "e%lld", (long long)exponent);
  return strtod(digits, NULL);
}

double native_parse_decimal(Machine *m, Ref string, int32_t start, int32_t end) {
  Text text = subtext(text_of(m, string), start, end);
  uint32_t index = 0;
  bool negative = read_sign(text, &index);
  double magnitude = read_unsigned(text, index);
  return negative ? -magnitude : magnitude;
}
