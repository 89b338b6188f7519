/** The counters that emitted code keeps in the machine's state. Each is known by its offset in the heap. */
import { NATIVE_NAMES, State, Types, type NativeName } from '../../runtime/view';
import { REASONS, type Reason } from './reasons';

/** The kinds of type test, by the set tested for. Any other set, and a comparison of unknown tags, is `other`. */
export const TEST_KINDS: readonly (readonly [string, Types])[] = [
  ['other', Types.None],
  ['int32', Types.Int32],
  ['float64', Types.Float64],
  ['number', Types.Number],
  ['undefined', Types.Undefined],
  ['null', Types.Null],
  ['nullish', Types.Nullish],
  ['boolean', Types.Boolean],
  ['string', Types.String],
  ['symbol', Types.Symbol],
  ['bigint', Types.BigInt],
  ['object', Types.Object],
];

/** What is counted besides branches. No two count the same thing. */
export const COUNTED_EVENTS = [
  /** An unknown tag is read as a set: a type test, whatever then branches on the set. */
  'tagRead',
  /** An identity test of a boxed value follows, whose branch has a type test for its reason. */
  'boxedIdentityTest',
  'writeBarrier',
  'unknownCall',
  'knownCall',
  'inlinedCall',
  'unknownReturn',
  'knownReturn',
  'throw',
] as const;

export type CountedEvent = (typeof COUNTED_EVENTS)[number];

export const COUNTER_BYTES = 8;
const FIRST_TEST_KIND = REASONS.length;
const FIRST_EVENT = FIRST_TEST_KIND + TEST_KINDS.length;
const FIRST_NATIVE = FIRST_EVENT + COUNTED_EVENTS.length;

function counterAt(index: number): number {
  return State.counters + COUNTER_BYTES * index;
}

export function branchCounter(reason: Reason): number {
  if (typeof reason === 'string') return counterAt(REASONS.indexOf(reason));
  const kind = TEST_KINDS.findIndex(([, types]) => types === reason);
  return counterAt(FIRST_TEST_KIND + Math.max(0, kind));
}

export function eventCounter(event: CountedEvent): number {
  return counterAt(FIRST_EVENT + COUNTED_EVENTS.indexOf(event));
}

export function nativeCounter(name: NativeName): number {
  return counterAt(FIRST_NATIVE + NATIVE_NAMES.indexOf(name));
}

/** What the counter at this heap offset counts, for a listing. */
export function nameOfCounter(offset: number): string {
  const tests = TEST_KINDS.map(([name]) => `typeTest ${name}`);
  const names = [...REASONS, ...tests, ...COUNTED_EVENTS, ...NATIVE_NAMES.map((name) => `nativeCall ${name}`)];
  return names[(offset - State.counters) / COUNTER_BYTES];
}
