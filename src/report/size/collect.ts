/** The size of each function, read from a guest that has run. */
import type { CompiledFunction, VersionLog } from '../../compiler';
import type { Guest } from '../../engine/guest';
import { blockName, sourceSpot } from '../spots';
import { groupBy, sum } from '../figures';
import type { Locations } from '../locations';
import { functionName } from '../names';
import type { FunctionSize } from './model';

/** In the order of `Jit.compiledUnits`. */
export function measureFunctions({ jit }: Guest, log: VersionLog, locations: Locations): FunctionSize[] {
  const limited = groupBy(log.limited, ([, { frame }]) => frame.root);
  const blocksAtLimit = (fn: CompiledFunction) =>
    (limited.get(fn) ?? []).map(([point, spot]) => {
      const { frame, block, index } = sourceSpot(spot);
      const location = locations.label(frame.fn.template, block.instructions[index].position);
      return { location, block: blockName(spot), versions: point.count };
    });
  return jit.compiledFunctions().map((fn) => ({
    name: functionName(fn.template),
    location: locations.label(fn.template),
    owner: locations.isProgram(fn.template) ? 'program' : 'library',
    inlineBytes: fn.inlineBytes,
    outlinedBytes: fn.outlinedBytes,
    blocks: fn.blocks.length,
    versions: sum(fn.blocks.map(({ count }) => count)),
    blocksAtLimit: blocksAtLimit(fn),
  }));
}
