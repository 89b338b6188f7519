/** The table of functions: each one's FunctionInfo in the heap, its IR, and the cells that its constants stand for. */
import type { Constant, FunctionTemplate, Instruction, Library } from '../../ir/ir';
import { CELLS, Kind, Offset, PropertyFlag, Root, Tag, type Boxed, type Heap, type Ref } from '../../runtime/view';
import { cellValue, HOLE, NO_CELL, REF_SIZE, UNDEFINED } from '../context';
import { CompiledFunction } from './compiled-function';
import type { KeptCells } from './kept-cells';
import type { Tiers } from './tiers';

/** Books the time that some work takes. */
export type Stopwatch = <T>(phase: 'lower' | 'compile', work: () => T) => T;

export interface FunctionHooks {
  onFunction?(fn: CompiledFunction): void;
  onLower?(fn: CompiledFunction): void;
}

export class FunctionTable {
  /** Library functions come first, at their own indexes. */
  private readonly byId: (CompiledFunction | undefined)[];
  private readonly byTemplate = new Map<FunctionTemplate, CompiledFunction>();
  private readonly byName = new Map<string, CompiledFunction>();
  private readonly strings = new Map<string, Boxed>();
  private readonly properties = new Map<object, Ref>();

  constructor(
    private readonly heap: Heap,
    private readonly library: Library,
    private readonly cells: KeptCells,
    private readonly tiers: Tiers,
    private readonly timed: Stopwatch,
    private readonly hooks: FunctionHooks,
  ) {
    this.byId = new Array<CompiledFunction | undefined>(library.functionCount).fill(undefined);
    if (heap.root(Root.libraryFunctions) === 0) this.createRoots();
  }

  all(): CompiledFunction[] {
    return this.byId.filter((fn) => fn !== undefined);
  }

  ofTemplate(template: FunctionTemplate): CompiledFunction {
    if (template.libraryIndex >= 0) return this.ofId(template.libraryIndex);
    let fn = this.byTemplate.get(template);
    if (fn === undefined) {
      const id = this.byId.length;
      fn = this.register(new CompiledFunction(id, template, this.cells.keep(this.createInfo(template, id))));
      this.byTemplate.set(template, fn);
    }
    return fn;
  }

  ofId(id: number): CompiledFunction {
    const known = this.byId[id];
    if (known !== undefined) return known;
    const template = this.library.template(id);
    const entry = this.rootEntry(Root.libraryFunctions, id);
    if (this.heap.u32[entry] === 0) this.heap.writeRef(REF_SIZE * entry, this.createInfo(template, id));
    return this.register(new CompiledFunction(id, template, this.heap.u32[entry] as Ref));
  }

  ofInfo(info: Ref): CompiledFunction {
    return this.ofId(this.heap.read(info, 'functionId'));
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
    fn.isLowered = true;
    this.tiers.chooseFirst(fn);
    this.hooks.onLower?.(fn);
    return fn;
  }

  constant(fn: CompiledFunction, index: number): Boxed {
    const known = fn.constants[index];
    if (known !== undefined) return known;
    const constant = (fn.constants[index] = this.resolve(fn.ir.constants[index]));
    if (fn.isLibrary && constant.tag >= Tag.String) this.cells.keep(constant.payload, true);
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
    if (!sites.has(instruction)) sites.set(instruction, this.cells.keep(this.newProperty()));
    return cellValue(sites.get(instruction));
  }

  /** Clears what this run's code left in the library's FunctionInfos, which an image must not carry. */
  forgetEntries(): void {
    for (const fn of this.all()) this.heap.write(fn.info, 'entry', 0);
  }

  private register(fn: CompiledFunction): CompiledFunction {
    this.byId[fn.id] = fn;
    this.hooks.onFunction?.(fn);
    return fn;
  }

  private resolve(constant: Constant): Boxed {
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
        return cellValue(this.ofTemplate(constant.template).info);
      case 'internalSlot':
        return { tag: Tag.Symbol, payload: this.heap.u32[this.rootEntry(Root.internalSlots, constant.index)] };
      case 'property': {
        let property = this.properties.get(constant.identity);
        if (property === undefined)
          this.properties.set(constant.identity, (property = this.cells.keep(this.newProperty())));
        return cellValue(property);
      }
    }
  }

  private string(text: string): Boxed {
    let string = this.strings.get(text);
    if (string === undefined)
      this.strings.set(text, (string = { tag: Tag.String, payload: this.cells.keep(this.heap.intern(text)) }));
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
