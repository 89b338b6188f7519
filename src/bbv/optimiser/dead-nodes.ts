/**
 * Drops the nodes that no effect depends on, cycles of phis among them. A check of overflow is an effect: tests that
 * have been folded away, such as `a + b > 2 ** 31 - 1`, rest on it.
 */
import { Low, Trait, type Graph, type Node } from '../backend';
import type { Switchboard } from '../tables';
import { forEachNode } from './structure';

function isNeeded(node: Node): boolean {
  return node.has(Trait.Effect) || node.op === Low.Parameter || (node.op === Low.Int && node.test !== undefined);
}

export function dropDeadNodes(graph: Graph, switches: Switchboard): void {
  const isLive = new Uint8Array(graph.nodeCount);
  const pending: Node[] = [];
  const mark = (node: Node): void => {
    if (isLive[node.id] === 1) return;
    isLive[node.id] = 1;
    pending.push(node);
  };
  forEachNode(graph, (node) => isNeeded(node) && mark(node));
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
