/** The leaf services of BigInts, for values beyond what the library handles itself. */
import { raisingGuestErrors } from './helpers';
import type { Services } from './service';

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': () => {
    throw new TypeError('BigInts have no unsigned right shift, use >> instead');
  },
};

function parseBigInt(text: string): bigint | undefined {
  try {
    return BigInt(text);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

function compare(a: bigint, b: number): number {
  if (a < b) return -1;
  return a > b ? 1 : 0;
}

export function createBigIntServices(): Services {
  return raisingGuestErrors({
    operateOnBigInts: (call) => OPERATORS[call.string(0)](call.bigint(1), call.bigint(2)),
    compareBigIntToNumber: (call) => compare(call.bigint(0), call.number(1)),
    truncateBigInt: (call) => (call.boolean(2) ? BigInt.asIntN : BigInt.asUintN)(call.number(0), call.bigint(1)),
    formatBigInt: (call) => call.bigint(0).toString(call.number(1)),
    parseBigInt: (call) => parseBigInt(call.string(0)),
    roundBigInt: (call) => Number(call.bigint(0)),
    bigintFromLargeNumber: (call) => BigInt(call.number(0)),
  });
}
