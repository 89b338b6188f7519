/* Arithmetic that takes more than a few instructions. */
#include <math.h>

#include "cells.h"

/* For these, C's special cases are the same as the specification's. */
#define FROM_LIBM(name)                                                                                                \
  double native_##name(Machine *m, double x) {                                                                         \
    (void)m;                                                                                                           \
    return name(x);                                                                                                    \
  }

FROM_LIBM(sin)
FROM_LIBM(cos)
FROM_LIBM(tan)
FROM_LIBM(asin)
FROM_LIBM(acos)
FROM_LIBM(atan)
FROM_LIBM(sinh)
FROM_LIBM(cosh)
FROM_LIBM(tanh)
FROM_LIBM(asinh)
FROM_LIBM(acosh)
FROM_LIBM(atanh)
FROM_LIBM(exp)
FROM_LIBM(expm1)
FROM_LIBM(log)
FROM_LIBM(log1p)
FROM_LIBM(log2)
FROM_LIBM(log10)

double native_atan2(Machine *m, double y, double x) {
  (void)m;
  return atan2(y, x);
}

/* libm's double version misses the roots of some perfect cubes. */
double native_cbrt(Machine *m, double x) {
  (void)m;
  return cbrtl(x);
}

double native_power(Machine *m, double base, double exponent) {
  (void)m;
  if (exponent == 2) return base * base;
  if (base == 2 && fabs(exponent) < 1023 && exponent == (int)exponent) {
    return (union { uint64_t bits; double number; }){(uint64_t)((int)exponent + 1023) << 52}.number;
  }
  return fabs(base) == 1 && !isfinite(exponent) ? NAN : pow(base, exponent);
}

double native_remainder(Machine *m, double dividend, double divisor) {
  (void)m;
  double a = fabs(dividend), b = fabs(divisor);
  if (a < b) return dividend;
  bool are_integers = a < 0x1p63 && b >= 1 && a == (int64_t)a && b == (int64_t)b;
  return are_integers ? copysign((int64_t)a % (int64_t)b, dividend) : fmod(dividend, divisor);
}

int32_t native_wrap_to_int32(Machine *m, double number) {
  (void)m;
  if (fabs(number) < 0x1p63) return (int32_t)(int64_t)number;
  uint64_t bits = box_double(number);
  int shift = (bits >> 52 & 0x7ff) - 1075;
  uint32_t magnitude = shift < 32 ? (uint32_t)bits << shift : 0;
  return number < 0 ? -magnitude : magnitude;
}

/* SplitMix64, for which any seed will do. */
double native_random(Machine *m) {
  uint64_t bits = m->random_state += 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return (int64_t)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static double read_clock(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return time.tv_sec * 1e3 + time.tv_nsec / 1e6;
}

double native_current_time(Machine *m) {
  (void)m;
  return read_clock(CLOCK_REALTIME);
}

double native_steady_time(Machine *m) {
  (void)m;
  return read_clock(CLOCK_MONOTONIC);
}
