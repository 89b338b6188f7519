import { isEven } from './fixtures/even.mjs';

export const label = 'odd';
export function isOdd(n) {
  return n !== 0 && isEven(n - 1);
}
print(isOdd(101), isEven(101));
