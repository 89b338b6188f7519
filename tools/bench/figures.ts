/** Means, and figures as the tables print them. A run that failed is NaN, and spoils its mean: the reports' means skip it. */
import { percent as percentWithDigits } from '../../src/report/figures';

export function arithmeticMean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(arithmeticMean(values.map(Math.log)));
}

/** Of an even count, the higher of the middle two. */
export function median(values: readonly number[]): number {
  return values.some(Number.isNaN) ? NaN : values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const whole = (value: number): string => Math.round(value).toLocaleString('en');
export const amount = (value: number): string => (value >= 100 ? whole(value) : value.toPrecision(3));
export const ratio = (value: number): string => value.toFixed(2);
export const percent = (share: number, isMean = false): string => percentWithDigits(share, isMean ? 2 : 1);
