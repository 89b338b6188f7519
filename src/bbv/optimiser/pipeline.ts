/** The passes, in their order. */
import type { Graph } from '../backend';
import { X64_REGISTERS } from '../backend/x64';
import type { Switchboard, SwitchName } from '../tables';
import { layOut, turnLoops } from './block-layout';
import { hoistBounds } from './bounds-hoisting';
import { makeConditionalMoves } from './conditional-moves';
import { dropDeadNodes } from './dead-nodes';
import { dropDeadStores } from './dead-stores';
import { copyDoublesAsBits } from './double-copies';
import { hoist } from './hoisting';
import { foldLoads, foldOffsets, legaliseAccesses } from './memory-operands';
import { analyseRanges } from './range-analysis';
import { allocateRegisters } from './register-allocation';
import { sink } from './sinking';
import { analyse } from './structure';
import { truncate } from './truncation';
import { numberValues } from './value-numbering';
import { verifyAllocation, verifyGraph } from './verifier';

type Pass = (graph: Graph, switches: Switchboard) => boolean | void;

/** `onPass` is told the name of each that has run. */
export function optimise(
  graph: Graph,
  switches: Switchboard,
  verifies: boolean,
  onPass?: (name: string) => void,
): void {
  const run = (name: string, pass: Pass, check = verifyGraph): boolean => {
    const hasChanged = pass(graph, switches) === true;
    onPass?.(name);
    try {
      if (verifies) check(graph);
    } catch (error) {
      throw new Error(`The graph is wrong after ${name}. ${(error as Error).message}`, { cause: error });
    }
    return hasChanged;
  };
  const runIfOn = (name: SwitchName, pass: Pass): boolean => switches.on[name] && run(name, pass);

  run('building', analyse);
  run('value-numbering', numberValues);
  runIfOn('truncation', truncate);
  const hasHoisted = runIfOn('hoisting', hoist);
  if (hasHoisted || graph.loops.length > 0) run('value-numbering', numberValues);
  runIfOn('range-analysis', analyseRanges);
  if (switches.on['range-analysis'] && runIfOn('bounds-hoisting', hoistBounds)) {
    run('value-numbering', numberValues);
    run('range-analysis', analyseRanges);
  }
  runIfOn('memory-operands', foldOffsets);
  runIfOn('dead-stores', dropDeadStores);
  runIfOn('dead-nodes', dropDeadNodes);
  runIfOn('conditional-moves', makeConditionalMoves);
  runIfOn('double-copies', copyDoublesAsBits);
  run('legalising', legaliseAccesses);
  runIfOn('sinking', sink);
  runIfOn('memory-operands', foldLoads);
  run('block-layout', layOut);
  run(
    'register-allocation',
    () => allocateRegisters(graph, X64_REGISTERS),
    () => verifyAllocation(graph, X64_REGISTERS),
  );
  turnLoops(graph, switches);
}
