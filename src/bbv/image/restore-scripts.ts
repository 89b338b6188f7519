/** Installs the cold code that the build compiled for a script. The compiler learns of a function only when it has work to do on it. */
import type { FunctionTemplate, IrFunction } from '../../ir/ir';
import { Types, type Ref } from '../../runtime/view';
import { cellValue } from '../context';
import { Tier, type CompiledFunction, type SavedFunctions } from '../functions';
import { NO_HOLDER, RECORDS, Section, WORD_SIZE, type ImageParts, type Saved } from './format';
import type { ImageReader } from './reader';

/** Gives the top level of a script, from its cache entry. */
export type ScriptOpener = (entry: Uint8Array) => FunctionTemplate;

export class PrecompiledScripts implements SavedFunctions {
  /** By name: the index of each script. */
  private indexes: Map<string, number> | undefined = undefined;
  private readonly openers = new Map<number, ScriptOpener>();

  constructor(
    private readonly parts: ImageParts,
    private readonly reader: ImageReader,
  ) {
    const table = reader.sections[Section.ScriptFunctions];
    if (table.length > 0) parts.functions.reserveSaved(table[table.length - 2] + 1, this);
  }

  /** Gives the FunctionInfo of the script's top level, or undefined if the image has no such script. */
  install(name: string, open: ScriptOpener): Ref | undefined {
    const { reader } = this;
    const { heap, code, backend, switches } = this.parts;
    this.indexes ??= new Map(reader.find(Section.ScriptNames, 0, RECORDS.names)?.map((each, index) => [each, index]));
    const index = this.indexes.get(name);
    if (index === undefined) return undefined;
    const { start, end, infos, loops } = this.scriptAt(index);
    if (this.openers.has(index)) return infos[0] as Ref;
    this.openers.set(index, open);
    code.words.set(reader.sections[Section.InlineCode].subarray(start / WORD_SIZE, end / WORD_SIZE), start / WORD_SIZE);
    for (const info of infos) heap.write(info as Ref, 'warmth', switches.tuning['cold-runs']);
    for (const offset of loops) backend.safePoints.add(offset);
    return infos[0] as Ref;
  }

  infoOf(id: number): Ref {
    return this.functionAt(id).info as Ref;
  }

  templateOf(id: number): FunctionTemplate {
    const { script, holder, constant } = this.functionAt(id);
    if (holder !== NO_HOLDER) {
      const { constants } = this.parts.functions.templateOf(holder).lower();
      return (constants[constant] as { template: FunctionTemplate }).template;
    }
    const { entry } = this.scriptAt(script);
    // A foreign view has no buffer.
    const words = new Int32Array(entry.length);
    for (let index = 0; index < words.length; index++) words[index] = entry[index];
    return this.openers.get(script)!(new Uint8Array(words.buffer));
  }

  /** It may be the collector that asks, for a frame's map, so a function that has code must get its record with no allocation. */
  restore(fn: CompiledFunction): void {
    const { heap, functions } = this.parts;
    const { cells, sites } = this.functionAt(fn.id);
    const warmth = heap.read(fn.info, 'warmth');
    const { ir } = functions.lower(fn);
    let next = 0;
    ir.constants.forEach(({ kind }, index) => {
      if (kind === 'function' || kind === 'property') fn.constants[index] = cellValue(cells[next++] as Ref);
    });
    if (fn.tier !== Tier.Cold) return functions.adopt(fn);
    heap.write(fn.info, 'warmth', warmth);
    fn.coldTypes = new Array<Types>(ir.slots.length).fill(Types.None);
    if (sites.length > 0) fn.allocationSites = sitesOf(ir, sites);
  }

  private scriptAt(index: number): Saved<'script'> {
    return this.reader.find(Section.Scripts, index, RECORDS.script)!;
  }

  private functionAt(id: number): Saved<'scriptFunction'> {
    return this.reader.find(Section.ScriptFunctions, id, RECORDS.scriptFunction)!;
  }
}

function sitesOf({ blocks }: IrFunction, sites: Saved<'scriptFunction'>['sites']): CompiledFunction['allocationSites'] {
  const byId = blocks.flatMap(({ instructions }) => instructions);
  return new Map(sites.map(({ instruction, cell }) => [byId[instruction], cell as Ref]));
}
