/** Whether two accesses may be of the same memory. */
import { Low, Trait, type Loop, type Node } from '../backend';
import { BYTES, ENTRIES, isElements, isFixed, isNamed, overlaps, VALUE_SIZE } from '../context';
import { hasIndex } from './folding';

/** A cell that has just been allocated is no value that existed before it. Nodes are numbered as they are made. */
function isNewerThan(cell: Node, other: Node): boolean {
  return cell.op === Low.Allocate && (other.op === Low.Allocate || other.constant !== undefined || other.id < cell.id);
}

function isLoose({ region }: Node): boolean {
  return region === BYTES || region === ENTRIES;
}

export function isSameAddress(one: Node, other: Node): boolean {
  const { inputs } = one;
  return (
    one.offset === other.offset &&
    inputs[0] === other.inputs[0] &&
    inputs[1] === other.inputs[1] &&
    one.shift === other.shift
  );
}

/** Whether a store may change what another access has read or written. */
export function mayChange(store: Node, access: Node): boolean {
  if (!overlaps(store.region, access.region)) return false;
  const [base, other] = [store.inputs[0], access.inputs[0]];
  const isInSameWord = Math.abs(store.offset - access.offset) < VALUE_SIZE;
  const sharesIndex = store.inputs[1] === access.inputs[1] && store.shift === access.shift;
  if (base === other) return isInSameWord || !sharesIndex;
  // Text and the data of views start in the middle of cells, and so do the elements of an array that has been shifted.
  if (isLoose(store) || isLoose(access)) return true;
  if (isNewerThan(base, other) || isNewerThan(other, base)) return false;
  if (isNamed(store.region) && base.constant !== undefined && other.constant !== undefined) return false;
  if (!isElements(store.region) || hasIndex(store) || hasIndex(access)) return true;
  return store.offset >> 3 === access.offset >> 3;
}

/** All that a loop may write. */
export class Writes {
  readonly stores: Node[] = [];
  hasCalls = false;

  constructor({ blocks }: Loop) {
    for (const { nodes } of blocks) {
      for (const node of nodes) {
        if (node.op === Low.Store) this.stores.push(node);
        else if (node.has(Trait.Calls)) this.hasCalls = true;
      }
    }
  }

  mayChange(access: Node): boolean {
    return (this.hasCalls && !isFixed(access.region)) || this.stores.some((store) => mayChange(store, access));
  }
}
