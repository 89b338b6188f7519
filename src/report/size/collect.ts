/** The size of each function, read from a guest that has run. */
import type { Unit, VersionLog } from '../../bbv';
import type { Guest } from '../../engine/guest';
import { blockName, sourceSpot } from '../spots';
import { groupBy, sum } from '../figures';
import type { Locations } from '../locations';
import { functionName } from '../names';
import type { FunctionSize } from './model';

/** In the order of `Jit.compiledUnits`. */
export function measureFunctions({ jit }: Guest, log: VersionLog, locations: Locations): FunctionSize[] {
  const limited = groupBy(log.limited, ([, { site }]) => site.root);
  const blocksAtLimit = (unit: Unit) =>
    (limited.get(unit) ?? []).map(([point, spot]) => {
      const { site, block, index } = sourceSpot(spot);
      const location = locations.label(site.unit.template, block.instructions[index].position);
      return { location, block: blockName(spot), versions: point.count };
    });
  return jit.compiledUnits().map((unit) => ({
    name: functionName(unit.template),
    location: locations.label(unit.template),
    owner: locations.isProgram(unit.template) ? 'program' : 'library',
    inlineBytes: unit.inlineBytes,
    outlinedBytes: unit.outlinedBytes,
    blocks: unit.blocks.length,
    versions: sum(unit.blocks.map(({ count }) => count)),
    blocksAtLimit: blocksAtLimit(unit),
  }));
}
