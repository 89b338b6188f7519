/** Timing one benchmark with and without some switches. */
import type { SwitchName } from '../../src/compiler/protocol';
import { LoopingEngine } from './runs';

const TURN_MS = 8;
const WARM_UP_MS = 80;
const MIN_WARM_UP_CALLS = 4;
const TIMED_TURNS = 6;
const CALIBRATION_MS = 200;

/** Every engine of a benchmark makes the same calls, and so is timed at the same stage of its life. */
export interface Workload {
  readonly files: readonly string[];
  readonly warmUpCalls: number;
  readonly callsPerTurn: number;
}

export function calibrate(files: readonly string[]): Workload {
  const engine = new LoopingEngine(files, []);
  let calls = 1;
  let milliseconds = engine.time(calls);
  while (milliseconds < CALIBRATION_MS) milliseconds = engine.time((calls *= 2));
  engine.dispose();
  const callsIn = (span: number): number => Math.ceil((span * calls) / milliseconds);
  return { files, warmUpCalls: Math.max(MIN_WARM_UP_CALLS, callsIn(WARM_UP_MS)), callsPerTurn: callsIn(TURN_MS) };
}

export function totalCalls({ warmUpCalls, callsPerTurn }: Workload): number {
  return warmUpCalls + TIMED_TURNS * callsPerTurn;
}

/** The speed of a new engine without the switches, with a new one that has them at 1. They take short turns. */
export function timePair(workload: Workload, disable: SwitchName[], isOffFirst: boolean): number {
  const { files, warmUpCalls, callsPerTurn } = workload;
  const sides = (isOffFirst ? [disable, []] : [[], disable]).map((off) => {
    const engine = new LoopingEngine(files, off);
    engine.time(warmUpCalls);
    return { engine, milliseconds: 0 };
  });
  for (let turn = 0; turn < TIMED_TURNS; turn++) {
    for (const side of sides) side.milliseconds += side.engine.time(callsPerTurn);
  }
  for (const { engine } of sides) engine.dispose();
  const [on, off] = isOffFirst ? sides.toReversed() : sides;
  return on.milliseconds / off.milliseconds;
}
