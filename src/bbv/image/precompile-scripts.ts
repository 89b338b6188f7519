/**
 * For the build: compiles all the cold code of some scripts, without running them. Cold code knows nothing of a run, so it
 * serves any that starts from this heap, and the cells that it refers to are as new.
 */
import type { FunctionTemplate } from '../../ir/ir';
import type { Stub } from '../backend';
import { canBeCold } from '../cold';
import type { Freeing, Hooks, Rounds } from '../exits';
import { Chunk, ChunkSize, Tier, type CompiledFunction, type KeptCells, type Tiers } from '../functions';
import type { EntryChooser } from '../versioning';
import { NO_HOLDER, WORD_SIZE, type ImageParts, type Saved } from './format';

type Parts = ImageParts & {
  readonly cells: KeptCells;
  readonly entries: EntryChooser;
  readonly rounds: Rounds;
  readonly tiers: Tiers;
  readonly freeing: Freeing;
};

/** Its constants that are a FunctionInfo or a Property. Any other comes out the same whenever it is resolved. */
function cellsOf({ ir, constants }: CompiledFunction): number[] {
  return ir.constants.flatMap(({ kind }, index) =>
    kind === 'function' || kind === 'property' ? [constants[index]!.payload] : [],
  );
}

export class ScriptPrecompiler {
  readonly hooks: Hooks = { onStub: (stub) => this.stubs.push(stub) };
  readonly names: string[] = [];
  readonly scripts: Saved<'script'>[] = [];
  /** By id. */
  readonly functions = new Map<number, Saved<'scriptFunction'>>();
  /** Where the library's own inline code ends, and the scripts' begins. */
  readonly start: number;
  private readonly stubs: Stub[] = [];
  private readonly chunk = new Chunk(true);

  constructor(private readonly parts: Parts) {
    this.start = parts.code.libraryArea.top;
    this.chunk.maxSize = ChunkSize.First;
    parts.freeing.freeDead();
    parts.functions.hasOwners = false;
    parts.tiers.canBeCold = canBeCold;
  }

  /** `entry` is the script's complete cache entry, from which a run gets the IR that it needs. */
  add(name: string, top: FunctionTemplate, entry: Uint8Array): void {
    const { chunk, parts } = this;
    const start = chunk.position || this.start;
    const earlierLoops = parts.backend.safePoints.offsets.length;
    const infos: number[] = [];
    this.compile(parts.functions.ofTemplate(top), NO_HOLDER, 0, infos);
    const words = new Int32Array((entry.length + 3) >> 2);
    new Uint8Array(words.buffer).set(entry);
    const loops = parts.backend.safePoints.offsets.slice(earlierLoops);
    // A run copies the code by words.
    chunk.position = (chunk.position + WORD_SIZE - 1) & -WORD_SIZE;
    this.names.push(name);
    this.scripts.push({ start, end: chunk.position, infos, loops, entry: words });
  }

  private compile(fn: CompiledFunction, holder: number, constant: number, infos: number[]): void {
    const { functions, cells, entries, rounds } = this.parts;
    fn.chunk = this.chunk;
    functions.lower(fn);
    cells.isForLibrary = true;
    infos.push(cells.pin(fn.info, true));
    fn.ir.constants.forEach((_, index) => functions.constant(fn, index));
    if (fn.tier === Tier.Cold) {
      rounds.compileEntry(entries.generic(fn), undefined);
      // What is left is the way out of the tier, at each loop.
      for (let stub = this.stubs.pop(); stub !== undefined; stub = this.stubs.pop())
        if (stub.resumption.outcome.kind !== 'coldBlockStart') rounds.compileStub(stub, false);
    }
    const sites = Array.from(fn.allocationSites ?? [], ([{ id }, cell]) => ({ instruction: id, cell }));
    const script = this.scripts.length;
    this.functions.set(fn.id, { script, holder, constant, info: fn.info, cells: cellsOf(fn), sites });
    fn.ir.constants.forEach((inner, index) => {
      if (inner.kind === 'function' && inner.template.libraryIndex < 0)
        this.compile(functions.ofTemplate(inner.template), fn.id, index, infos);
    });
  }
}
