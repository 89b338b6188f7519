/** Makes a program's code complete, so that it runs with no compiler. docs/bootstrap.md tells the whole story. */
import type { Library } from '../../ir/ir';
import { Kind, Root } from '../../runtime/view';
import { REF_SIZE, VECTOR_DATA } from '../context';
import type { SealParts } from './parts';
import { Sealer } from './sealer';
import { SealedTables } from './tables';
import type { Training } from './training';

export { Training } from './training';

/** Gives the sections of the file, by `SealedSection`, and readies the heap to be saved. The guest must not run again. */
export function seal(parts: SealParts, library: Library, training: Training): Uint8Array[] {
  const { heap, cells } = parts;
  const trained = training.pieces.splice(0);
  const sealer = new Sealer(parts, library, training);
  sealer.seal();

  // Pins do not survive in an image, so the cells that the code refers to get a root.
  const root = heap.allocate(Kind.Refs, VECTOR_DATA + REF_SIZE * cells.pinned.size);
  heap.u32.set([...cells.pinned.keys()], (root + VECTOR_DATA) >>> 2);
  heap.setRoot(Root.compiledCells, root);
  const { start, pieces: generic } = training;
  return new SealedTables(parts, { start, landings: sealer.landings, trained, generic }).sections();
}
