/**
 * A double that is loaded only to be stored again goes through a general register, from which a later load gets it several
 * cycles sooner. Departures still have it as a double.
 */
import { Types, Unit } from '../../runtime/view';
import { Low, type Block, type Graph, type Node } from '../backend';
import type { Switchboard } from '../tables';
import { countUses, forEachNode } from './structure';

const STORED = 2;

function isLoadedDouble({ op, detail, types }: Node): boolean {
  return op === Low.Load && detail === Unit.Value && types === Types.Float64;
}

export function copyDoublesAsBits(graph: Graph, switches: Switchboard): void {
  const storesOf = new Map<Node, Node[]>();
  forEachNode(graph, (node) => {
    if (node.op !== Low.Store || node.detail !== Unit.Value || !isLoadedDouble(node.inputs[STORED])) return;
    storesOf.set(node.inputs[STORED], [...(storesOf.get(node.inputs[STORED]) ?? []), node]);
  });
  if (storesOf.size > 0) countUses(graph);
  for (const [load, stores] of storesOf) {
    if (load.uses > stores.length || !switches.apply('double-copies')) continue;
    const block = load.block as Block;
    const bits = graph.copyOf(load, load.inputs.splice(0));
    [bits.types, bits.block] = [Types.Number, block];
    block.nodes.splice(block.nodes.indexOf(load), 0, bits);
    load.op = Low.Unbox;
    load.inputs.push(bits);
    for (const store of stores) store.inputs[STORED] = bits;
  }
}
