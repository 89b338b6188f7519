/** The table of functions: each one's FunctionInfo in the heap, its IR, and the cells that its constants stand for. */
import type { Constant, FunctionTemplate, Instruction, Library, Source } from '../../ir/ir';
import { Variable } from '../../ir/scopes/variables';
import {
  CELLS,
  Kind,
  NO_REF,
  Offset,
  PropertyFlag,
  Root,
  Tag,
  type Boxed,
  type Heap,
  type Ref,
} from '../../runtime/view';
import { cellValue, HOLE, NO_CELL, REF_SIZE, UNDEFINED } from '../context';
import { Chunk, CompiledFunction, Tier } from './compiled-function';
import type { KeptCells } from './kept-cells';
import { OwnedCode, OwnedSource } from './owners';
import type { Tiers } from './tiers';

/** Books the time that some work takes. */
export type Stopwatch = <T>(phase: 'lower' | 'compile', work: () => T) => T;

export interface FunctionHooks {
  onFunction?(fn: CompiledFunction): void;
  onLower?(fn: CompiledFunction): void;
  /** A Property has been made for a captured variable or a cache, or for the arrays that an instruction makes. */
  onRecord?(property: Ref, fn: CompiledFunction, subject: object | Instruction): void;
  onFunctionFreed?(fn: CompiledFunction): void;
  onSourceFreed?(source: Source): void;
}

/** The functions of precompiled scripts. */
export interface SavedFunctions {
  infoOf(id: number): Ref;
  templateOf(id: number): FunctionTemplate;
}

/** What the collector is charged for a source, since it cannot see what the compiler keeps of one. */
const CHARGE_PER_SOURCE = 2048;
const CHARGE_PER_CHARACTER = 4;
const MAX_CHARGE = 1 << 18;

export class FunctionTable {
  /** Whether the program's functions have owners. The build's, which are to be sealed, last like the library's. */
  hasOwners = true;
  /** These three are by id. The library's functions come first, at their own indexes. A record waits for its first use. */
  private records: (CompiledFunction | undefined)[];
  private templates: (FunctionTemplate | undefined)[] = [];
  private infos: Ref[] = [];
  private readonly freeIds: number[] = [];
  /** By the cells that are watched. A function is here as its id. */
  private readonly owners = new Map<Ref, number | OwnedCode | OwnedSource>();
  private readonly sources = new Map<Source, OwnedSource>();
  private readonly byName = new Map<string, CompiledFunction>();
  /** Those of the library, and of sources that have no owner. */
  private readonly properties = new Map<object, Ref>();
  /** These are good until the next collection. */
  private readonly strings = new Map<string, Boxed>();
  private collections = 0;
  /** They have the ids from the library's last up to `savedEnd`. */
  private saved: SavedFunctions | undefined = undefined;
  private savedEnd = 0;

  constructor(
    private readonly heap: Heap,
    private readonly library: Library,
    private readonly cells: KeptCells,
    private readonly tiers: Tiers,
    private readonly timed: Stopwatch,
    private readonly hooks: FunctionHooks,
  ) {
    this.records = new Array<CompiledFunction | undefined>(library.functionCount).fill(undefined);
    if (heap.root(Root.libraryFunctions) === 0) this.createRoots();
  }

  /** Before any function of the program's has an id. */
  reserveSaved(end: number, saved: SavedFunctions): void {
    this.saved = saved;
    this.savedEnd = end;
    this.records = new Array<CompiledFunction | undefined>(end).fill(undefined);
    this.templates = new Array<FunctionTemplate | undefined>(end - this.library.functionCount).fill(undefined);
    this.infos = new Array<Ref>(this.templates.length).fill(NO_REF);
  }

  /** Those that have a record. */
  all(): CompiledFunction[] {
    return this.records.filter((fn) => fn !== undefined);
  }

  /** Nothing keeps a new one alive. `holder` is the function that has it as a constant, if any. */
  infoOf(template: FunctionTemplate, holder?: CompiledFunction): Ref {
    const { functionCount } = this.library;
    if (template.libraryIndex >= 0) return this.ofId(template.libraryIndex).info;
    if (template.functionId! >= 0) return this.infos[template.functionId! - functionCount];
    const id = (template.functionId = this.freeIds.pop() ?? this.records.push(undefined) - 1);
    const info = (this.infos[id - functionCount] = this.createInfo(template, id));
    this.templates[id - functionCount] = template;
    if (!this.hasOwners) return this.cells.pin(info, false);
    this.heap.write(info, 'keptCells', this.ownerOf(template.source ?? holder!.template.source!).keeper.cell);
    this.watch(info, id);
    return info;
  }

  /** Leaves the heap alone, even for a function of the library that has no FunctionInfo yet. */
  templateOf(id: number): FunctionTemplate {
    const { library } = this;
    if (id < library.functionCount) return library.template(id);
    return this.templates[id - library.functionCount] ?? this.restoreTemplate(id);
  }

  ofTemplate(template: FunctionTemplate): CompiledFunction {
    return this.ofInfo(this.infoOf(template));
  }

  ofId(id: number): CompiledFunction {
    return this.records[id] ?? this.createRecord(id);
  }

  ofInfo(info: Ref): CompiledFunction {
    return this.ofId(this.heap.i32[(info + Offset.functionId) >>> 2]);
  }

  /** The source's own cell keeps another for as long as any of its functions lives. */
  keepWith(source: Source, cell: Ref): void {
    if (this.hasOwners) this.cells.keepIn(this.ownerOf(source).keeper, cell);
  }

  /** Lets a precompiled function have code that can be freed, and so be optimised. It lasts itself. */
  adopt(fn: CompiledFunction): void {
    fn.keeper = this.cells.newKeeper();
    this.heap.write(fn.info, 'keptCells', fn.keeper.cell);
    this.renewCode(fn);
  }

  /** Gives a function a new generation of code, which the old one keeps alive, since it may jump there. */
  renewCode(fn: CompiledFunction): void {
    const { cells } = this;
    const old = fn.code;
    const code = new OwnedCode(fn, cells.newKeeper());
    cells.keepIn(code.keeper, fn.info);
    if (old !== undefined) cells.keepIn(old.keeper, code.keeper.cell);
    this.heap.write(fn.info, 'presentCode', code.keeper.cell);
    this.watch(code.keeper.cell, code);
    // Versioned code stores its constants with no barrier, so they must grow old even if the code dies young.
    if (fn.tier !== Tier.Cold) this.heap.callNative('tenureCell', code.keeper.cell);
    fn.chunk = new Chunk(false, code);
  }

  codeOf(cell: Ref): OwnedCode {
    return this.owners.get(cell) as OwnedCode;
  }

  /** Drops the owner whose cell has died, and gives it if it has anything in the code region. */
  forget(cell: Ref): OwnedCode | CompiledFunction | undefined {
    const owner = this.owners.get(cell)!;
    this.owners.delete(cell);
    if (owner instanceof OwnedCode) return owner;
    if (typeof owner === 'number') return this.forgetFunction(owner);
    this.sources.delete(owner.source);
    this.hooks.onSourceFreed?.(owner.source);
    return undefined;
  }

  named(libraryFunction: string): CompiledFunction {
    let fn = this.byName.get(libraryFunction);
    if (fn === undefined)
      this.byName.set(libraryFunction, (fn = this.ofId(this.library.functionIndex(libraryFunction))));
    return fn;
  }

  lower(fn: CompiledFunction): CompiledFunction {
    if (fn.isLowered) return fn;
    fn.ir = this.timed('lower', () => fn.template.lower());
    const { blocks } = fn.ir;
    for (let id = 0, count = 0; id < blocks.length; id++) {
      const { instructions, handler } = blocks[id];
      if (handler !== undefined) fn.hasHandlers = true;
      for (let index = 0; index < instructions.length; index++) {
        const instruction = instructions[index];
        instruction.id = count++;
        if (instruction.operands.length > fn.maxOperands) fn.maxOperands = instruction.operands.length;
      }
    }
    fn.constants = new Array<Boxed | undefined>(fn.ir.constants.length).fill(undefined);
    fn.isLowered = true;
    this.tiers.chooseFirst(fn);
    if (fn.keeper !== undefined) this.renewCode(fn);
    this.hooks.onLower?.(fn);
    return fn;
  }

  constant(fn: CompiledFunction, index: number): Boxed {
    const known = fn.constants[index];
    if (known !== undefined) return known;
    const constant = (fn.constants[index] = this.resolve(fn.ir.constants[index], fn));
    if (constant.tag >= Tag.String) this.cells.keepFor(fn, constant.payload);
    return constant;
  }

  /** The Property that holds a top-level variable of the library. */
  libraryVariable(index: number): Ref {
    return this.heap.u32[this.rootEntry(Root.libraryVariables, index)] as Ref;
  }

  valueOfVariable(name: string): Boxed {
    return this.heap.readBoxed(this.libraryVariable(this.library.variableIndex(name)) + Offset.value);
  }

  /** The Property that records the element types of the arrays that one instruction makes. */
  allocationSite(fn: CompiledFunction, instruction: Instruction): Boxed {
    const sites = (fn.allocationSites ??= new Map());
    if (!sites.has(instruction)) {
      sites.set(instruction, this.cells.keepFor(fn, this.newProperty()));
      this.hooks.onRecord?.(sites.get(instruction), fn, instruction);
    }
    return cellValue(sites.get(instruction));
  }

  /**
   * Clears what this run's code left in the library's FunctionInfos, which an image must not carry. A precompiled script's
   * are reached only once its code is installed, so they keep their entries.
   */
  forgetEntries(): void {
    for (const { info, chunk, isLibrary, genericEntry } of this.all())
      this.heap.write(info, 'entry', chunk.isLibrary && !isLibrary && genericEntry ? genericEntry.address : 0);
  }

  private createRecord(id: number): CompiledFunction {
    const { heap, cells, library } = this;
    const template = this.templateOf(id);
    const info = id < library.functionCount ? this.libraryInfo(template, id) : this.infos[id - library.functionCount];
    const isPrecompiled = id >= library.functionCount && id < this.savedEnd;
    const fn = (this.records[id] = new CompiledFunction(id, template, info, isPrecompiled));
    if (!fn.isLibrary && !isPrecompiled && this.hasOwners) {
      fn.keeper = cells.newKeeper();
      cells.keepIn(fn.keeper, heap.read(info, 'keptCells'));
      heap.write(info, 'keptCells', fn.keeper.cell);
    }
    this.hooks.onFunction?.(fn);
    return fn;
  }

  private restoreTemplate(id: number): FunctionTemplate {
    const template = this.saved!.templateOf(id);
    template.functionId = id;
    this.infos[id - this.library.functionCount] = this.saved!.infoOf(id);
    return (this.templates[id - this.library.functionCount] = template);
  }

  private libraryInfo(template: FunctionTemplate, id: number): Ref {
    const entry = this.rootEntry(Root.libraryFunctions, id);
    if (this.heap.u32[entry] === 0) this.heap.writeRef(REF_SIZE * entry, this.createInfo(template, id));
    return this.heap.u32[entry] as Ref;
  }

  private forgetFunction(id: number): CompiledFunction | undefined {
    const fn = this.records[id];
    this.templateOf(id).functionId = -1;
    this.records[id] = this.templates[id - this.library.functionCount] = undefined;
    this.freeIds.push(id);
    if (fn === undefined) return undefined;
    fn.isFreed = true;
    this.hooks.onFunctionFreed?.(fn);
    return fn;
  }

  private watch(cell: Ref, owner: number | OwnedCode | OwnedSource): void {
    this.owners.set(cell, owner);
    this.cells.watch(cell);
  }

  private ownerOf(source: Source): OwnedSource {
    let owner = this.sources.get(source);
    if (owner === undefined) {
      this.sources.set(source, (owner = new OwnedSource(source, this.cells.newKeeper())));
      const charge = Math.min(CHARGE_PER_SOURCE + CHARGE_PER_CHARACTER * source.text.length, MAX_CHARGE);
      this.watch(owner.keeper.cell, owner);
      this.heap.callNative('chargeCollector', charge);
    }
    return owner;
  }

  /** A variable's record must last while any code of its source may still be compiled. */
  private propertyFor(identity: object, fn: CompiledFunction): Ref {
    const { keeper } = fn;
    if (keeper !== undefined && !(identity instanceof Variable)) return this.newProperty();
    const owner = keeper && this.ownerOf((identity as Variable).source);
    const properties = owner ? (owner.properties ??= new Map()) : this.properties;
    let property = properties.get(identity);
    if (property === undefined) {
      properties.set(identity, (property = this.newProperty()));
      if (owner) this.cells.keepIn(owner.keeper, property);
      this.hooks.onRecord?.(property, fn, identity);
    }
    return property;
  }

  private resolve(constant: Constant, holder: CompiledFunction): Boxed {
    switch (constant.kind) {
      case 'undefined':
        return UNDEFINED;
      case 'null':
        return { tag: Tag.Null, payload: 0 };
      case 'hole':
        return HOLE;
      case 'none':
        return NO_CELL;
      case 'boolean':
        return { tag: Tag.Boolean, payload: constant.value ? 1 : 0 };
      case 'int32':
        return { tag: Tag.Int32, payload: constant.value };
      case 'float64':
        return { tag: Tag.Float64, payload: constant.value };
      case 'string':
        return this.string(constant.value);
      case 'function':
        return cellValue(this.infoOf(constant.template, holder));
      case 'internalSlot':
        return { tag: Tag.Symbol, payload: this.heap.u32[this.rootEntry(Root.internalSlots, constant.index)] };
      case 'property':
        return cellValue(this.propertyFor(constant.identity, holder));
    }
  }

  private string(text: string): Boxed {
    const { heap, strings } = this;
    if (heap.collections !== this.collections) strings.clear();
    this.collections = heap.collections;
    let string = strings.get(text);
    if (string === undefined) strings.set(text, (string = { tag: Tag.String, payload: heap.intern(text) }));
    return string;
  }

  private newProperty(): Ref {
    const property = this.heap.allocate(Kind.Property, CELLS.Property.size);
    this.heap.writeBoxed(property + Offset.key, UNDEFINED);
    this.heap.writeBoxed(property + Offset.value, UNDEFINED);
    return property;
  }

  private createInfo(template: FunctionTemplate, id: number): Ref {
    const { heap } = this;
    const info = this.heap.allocate(Kind.FunctionInfo, CELLS.FunctionInfo.size);
    heap.write(info, 'functionId', id);
    heap.write(info, 'functionFlags', template.flags);
    heap.write(info, 'functionName', this.string(template.name).payload);
    heap.write(info, 'functionLength', template.length);
    heap.write(info, 'expectedProperties', template.expectedProperties);
    heap.writeBoxed(info + Offset.soleClosure, UNDEFINED);
    return info;
  }

  private createRoots(): void {
    const { heap, library } = this;
    const fill = (root: number, count: number, create: () => number): void => {
      heap.setRoot(root, this.heap.allocate(Kind.Refs, CELLS.Vector.size + REF_SIZE * count));
      for (let index = 0; index < count; index++) heap.u32[this.rootEntry(root, index)] = create();
    };
    fill(Root.libraryFunctions, library.functionCount, () => 0);
    fill(Root.libraryVariables, library.variableCount, () => {
      const property = this.newProperty();
      heap.write(property, 'flags', PropertyFlag.Own);
      return property;
    });
    fill(Root.internalSlots, library.internalSlotCount, () => {
      const symbol = this.heap.allocate(Kind.Symbol, CELLS.SymbolCell.size);
      heap.write(symbol, 'isPrivate', 1);
      heap.writeBoxed(symbol + Offset.description, UNDEFINED);
      return symbol;
    });
  }

  /** The index in `heap.u32` of an element of a root's Refs. */
  private rootEntry(root: number, index: number): number {
    return ((this.heap.root(root) + CELLS.Vector.size) >>> 2) + index;
  }
}
