/** Drops a store that a later one in its block overwrites, if nothing between them can read memory or leave. */
import { Unit } from '../../runtime/view';
import { Halves, Low, Trait, type Graph, type Node } from '../backend';
import type { Switchboard } from '../tables';
import { isSameAddress, mayChange } from './aliases';
import { isOfValue } from './folding';

function covers(later: Node, store: Node): boolean {
  const isWhole = later.detail === Unit.Value || later.detail === Halves.Both;
  return isSameAddress(later, store) && (later.detail === store.detail || (isWhole && isOfValue(store)));
}

/** The collector reads memory too. */
function readsEverything(node: Node): boolean {
  return node.departure !== undefined || node.has(Trait.Calls) || node.op === Low.Allocate || node.op === Low.SafePoint;
}

export function dropDeadStores({ blocks }: Graph, switches: Switchboard): void {
  for (const { nodes } of blocks) {
    let later: Node[] = [];
    for (let index = nodes.length - 1; index >= 0; index--) {
      const node = nodes[index];
      if (node.op === Low.Store) {
        if (later.some((store) => covers(store, node)) && switches.apply('dead-stores')) nodes.splice(index, 1);
        else later.push(node);
      } else if (later.length > 0 && (node.op === Low.Load || readsEverything(node))) {
        later = node.op === Low.Load ? later.filter((store) => !mayChange(store, node)) : [];
      }
    }
  }
}
