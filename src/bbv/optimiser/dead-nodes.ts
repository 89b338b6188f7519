/**
 * Drops the nodes that no effect depends on, cycles of phis among them. Arithmetic that has a test goes too: it departs
 * only to work the same number out as a double.
 */
import { Low, Trait, type Graph, type Node } from '../backend';
import type { Switchboard } from '../tables';
import { forEachNode } from './structure';

export function dropDeadNodes(graph: Graph, switches: Switchboard): void {
  const isLive = new Uint8Array(graph.nodeCount);
  const pending: Node[] = [];
  const mark = (node: Node): void => {
    if (isLive[node.id] === 1) return;
    isLive[node.id] = 1;
    pending.push(node);
  };
  forEachNode(graph, (node) => (node.has(Trait.Effect) || node.op === Low.Parameter) && mark(node));
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    node.inputs.forEach(mark);
    node.departure?.values.forEach(mark);
  }
  const isKept = ({ id }: Node): boolean => isLive[id] === 1 || !switches.apply('dead-nodes');
  for (const block of graph.blocks) {
    block.phis = block.phis.filter(isKept);
    block.nodes = block.nodes.filter(isKept);
    block.restart = undefined;
  }
}
