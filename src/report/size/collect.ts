/** The size of each function, read from a guest that has run. */
import type { MeasuredFunction } from '../../compiler/protocol';
import type { Guest } from '../../engine/guest';
import type { Locations } from '../locations';
import { blockName, functionName } from '../names';
import type { FunctionSize } from './model';

/** Those that have machine code, in the order of their ids. */
export function measureFunctions({ compiler }: Guest): MeasuredFunction[] {
  return JSON.parse(compiler.measuredFunctions()) as MeasuredFunction[];
}

export function sizeOf(measured: MeasuredFunction, { functions }: Guest, locations: Locations): FunctionSize {
  const { functionId, inlineBytes, outlinedBytes, blocks, versions } = measured;
  const fn = functions.ofId(functionId);
  return {
    name: functionName(fn),
    location: locations.label(fn),
    owner: locations.isProgram(fn) ? 'program' : 'library',
    inlineBytes,
    outlinedBytes,
    blocks,
    versions,
    blocksAtLimit: measured.blocksAtLimit.map(({ point, block, versions }) => ({
      location: locations.label(functions.ofId(point.functionId), point.position),
      block: blockName(block, functions),
      versions,
    })),
  };
}
