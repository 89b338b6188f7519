/** The back end that emits x86-64 at once, an op at a time. */
import type { MachineView } from '../../../runtime/view';
import type { Cursor, FunctionTable } from '../../functions';
import type { Backend } from '../backend';
import { ExitTable } from '../exit-table';
import type { BackendHooks } from '../hooks';
import { CallSequences } from './call-sequences';
import { Calls } from './calls';
import { CodeSpace } from './code-space';
import { Doubles } from './doubles';
import { Exits } from './exits';
import { Frames } from './frames';
import { Gates } from './gates';
import { Integers } from './integers';
import { Joins } from './joins';
import { Links } from './links';
import { Memory } from './memory';
import { Probes } from './probes';
import { Registers } from './registers';
import { Routines } from './routines';
import { SafePoints } from './safe-points';
import { Segments } from './segments';
import { SlotMachine } from './slot-machine';
import { StoppedGuest } from './stopped-guest';
import { Tests } from './tests';
import { Transfer } from './transfer';
import { Verifier } from './verify';

export type X64Backend = ReturnType<typeof buildX64Backend>;

export function buildX64Backend(
  machine: MachineView,
  cursor: Cursor,
  functions: FunctionTable,
  isCounted: boolean,
  hooks: BackendHooks,
) {
  const table = new ExitTable(machine.codeWords, functions);
  const guest = new StoppedGuest(machine);
  const safePoints = new SafePoints(machine);
  const code = new CodeSpace(machine, isCounted, hooks);
  const registers = new Registers(code, cursor);
  const transfer = new Transfer(code, registers);
  const segments = new Segments(code, safePoints);
  const exits = new Exits(code, registers, segments, table, cursor, hooks);
  const links = new Links(code, segments, exits, hooks);
  const routines = new Routines(code, registers, transfer, exits);
  const tests = new Tests(code, registers, hooks);
  const tools = { code, registers, transfer, exits, tests, guest, cursor };
  const sequences = new CallSequences(tools);
  const ops = {
    values: registers,
    ints: new Integers(tools),
    doubles: new Doubles(tools),
    tests,
    memory: new Memory(tools),
    exits,
    joins: new Joins(tools, links),
    calls: new Calls(tools, sequences),
    frames: new Frames(tools, routines),
  } satisfies Backend;
  const slots = new SlotMachine(tools, ops.memory, ops.frames, routines);
  const checks = { verifier: new Verifier(tools), probes: new Probes(tools, hooks) };
  const gates = new Gates(tools, segments);
  const graphs = { ...tools, sequences, segments, safePoints, frames: ops.frames, gates, hooks };
  return { ...ops, ...checks, gates, graphs, table, guest, safePoints, code, segments, links, routines, slots };
}
