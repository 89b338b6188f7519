/** The figures that follow from the counters in emitted code. */
import { NATIVE_NAMES, type Heap } from '../../runtime/view';
import { branchCounter, eventCounter, nativeCounter, REASONS, TEST_KINDS } from '../tables';
import type { CountedEvent, ReasonName } from '../tables';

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

export function readCounter({ u32 }: Heap, offset: number): number {
  return u32[offset >>> 2] + u32[(offset >>> 2) + 1] * 2 ** 32;
}

/** The host counts its own services. */
export function readCounters(heap: Heap, hostCalls: ReadonlyMap<string, number>): ExecutedCounts {
  const read = (counter: number): number => readCounter(heap, counter);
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
