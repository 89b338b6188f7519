/** The leaf services of BigInts, for values beyond what the library handles itself. */
import type { Watchdog } from './deadline';
import { raisingGuestErrors } from './helpers';
import type { ServiceCall, Services } from './service';
import type { Ref } from '../tags';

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

/** Below this many digits, no operation but `**` takes long enough to need the watchdog. */
const QUICK_DIGITS = 100000;

export function createBigIntServices(watchdog: Watchdog): Services {
  const isLong = (call: ServiceCall, index: number): boolean =>
    call.heap.read(call.boxed(index).payload as Ref, 'digitCount') > QUICK_DIGITS;
  const watchedIf = <T>(mayTakeLong: boolean, work: () => T): T => (mayTakeLong ? watchdog.run(work) : work());
  return raisingGuestErrors({
    operateOnBigInts: (call) => {
      const operator = call.string(0);
      const work = () => OPERATORS[operator](call.bigint(1), call.bigint(2));
      return watchedIf(operator === '**' || isLong(call, 1) || isLong(call, 2), work);
    },
    compareBigIntToNumber: (call) => compare(call.bigint(0), call.number(1)),
    truncateBigInt: (call) => (call.boolean(2) ? BigInt.asIntN : BigInt.asUintN)(call.number(0), call.bigint(1)),
    formatBigInt: (call) => watchedIf(isLong(call, 0), () => call.bigint(0).toString(call.number(1))),
    parseBigInt: (call) => watchedIf(call.string(0).length > QUICK_DIGITS, () => parseBigInt(call.string(0))),
    roundBigInt: (call) => Number(call.bigint(0)),
    bigintFromLargeNumber: (call) => BigInt(call.number(0)),
  });
}
