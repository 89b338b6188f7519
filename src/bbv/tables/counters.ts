/** The counters that emitted code keeps in the machine's state, and the figures that follow from them. */
import type { Address } from '../../asm';
import type { Heap } from '../../runtime';
import { State } from '../../runtime/layout';
import { NATIVE_NAMES, type NativeName } from '../../runtime/natives';
import { Types } from '../../runtime/tags';
import { stateAddress } from '../backend/x64/conventions';
import { REASONS, type Reason, type ReasonName } from './reasons';

/** The kinds of type test, by the set tested for. Any other set, and a comparison of unknown tags, is `other`. */
const TEST_KINDS: readonly (readonly [string, Types])[] = [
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
const EVENTS = [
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

export type CountedEvent = (typeof EVENTS)[number];

const FIRST_TEST_KIND = REASONS.length;
const FIRST_EVENT = FIRST_TEST_KIND + TEST_KINDS.length;
const FIRST_NATIVE = FIRST_EVENT + EVENTS.length;

function counterAt(index: number): Address {
  return stateAddress(State.counters + 8 * index);
}

export function branchCounter(reason: Reason): Address {
  if (typeof reason === 'string') return counterAt(REASONS.indexOf(reason));
  const kind = TEST_KINDS.findIndex(([, types]) => types === reason);
  return counterAt(FIRST_TEST_KIND + Math.max(0, kind));
}

export function eventCounter(event: CountedEvent): Address {
  return counterAt(FIRST_EVENT + EVENTS.indexOf(event));
}

export function nativeCounter(name: NativeName): Address {
  return counterAt(FIRST_NATIVE + NATIVE_NAMES.indexOf(name));
}

/** What the counter at this heap offset counts, for a listing. */
export function nameOfCounter(offset: number): string {
  const names = [
    ...REASONS,
    ...TEST_KINDS.map(([name]) => `typeTest ${name}`),
    ...EVENTS,
    ...NATIVE_NAMES.map((name) => `nativeCall ${name}`),
  ];
  return names[(offset - State.counters) / 8];
}

export interface ExecutedCounts {
  typeTests: { total: number; byKind: Record<string, number> };
  tagCompares: number;
  holeChecks: number;
  shapeTests: number;
  identityTests: number;
  overflowChecks: number;
  boundsChecks: number;
  tdzChecks: number;
  writeBarriers: number;
  branches: { total: number; byReason: Record<ReasonName, number> };
  throws: number;
  calls: {
    total: number;
    knownCallee: number;
    inlined: number;
    native: number;
    host: number;
    nativeByName: Record<string, number>;
    hostByName: Record<string, number>;
  };
  returns: { total: number; knownType: number };
}

function total(counts: Record<string, number>): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

function busiestFirst(counts: Iterable<readonly [string, number]>): Record<string, number> {
  return Object.fromEntries([...counts].filter(([, count]) => count > 0).sort(([, a], [, b]) => b - a));
}

/** The host counts its own services. */
export function readCounters({ u32 }: Heap, hostCalls: ReadonlyMap<string, number>): ExecutedCounts {
  const read = ({ displacement }: Address): number => u32[displacement >> 2] + u32[(displacement >> 2) + 1] * 2 ** 32;
  const events = (event: CountedEvent): number => read(eventCounter(event));
  const byKind = Object.fromEntries(TEST_KINDS.map(([name, types]) => [name, read(branchCounter(types))]));
  const reasons = REASONS.map((reason) => [reason, read(branchCounter(reason))]);
  const byReason = Object.fromEntries(reasons) as Record<ReasonName, number>;
  byReason.typeTest += total(byKind);
  byKind.other += events('tagRead');
  const tdzChecks = byReason.tdzCheck + byReason.absenceCheck;
  const nativeByName = busiestFirst(NATIVE_NAMES.map((name) => [name, read(nativeCounter(name))]));
  const hostByName = busiestFirst(hostCalls);
  return {
    typeTests: { total: total(byKind), byKind },
    tagCompares: total(byKind) + byReason.holeCheck + tdzChecks + byReason.chainEndCheck,
    holeChecks: byReason.holeCheck,
    shapeTests: byReason.shapeTest + byReason.callableTest,
    identityTests: byReason.identityTest + events('boxedIdentityTest'),
    overflowChecks: byReason.overflowCheck,
    boundsChecks: byReason.boundsCheck + byReason.holeCheck,
    tdzChecks,
    writeBarriers: events('writeBarrier'),
    branches: { total: total(byReason), byReason },
    throws: events('throw'),
    calls: {
      total: events('unknownCall') + events('knownCall'),
      knownCallee: events('knownCall'),
      inlined: events('inlinedCall'),
      native: total(nativeByName),
      host: total(hostByName),
      nativeByName,
      hostByName,
    },
    returns: { total: events('unknownReturn') + events('knownReturn'), knownType: events('knownReturn') },
  };
}
