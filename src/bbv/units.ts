/** The table of functions: each one's FunctionInfo in the heap, its IR, and the cells that its constants stand for. */
import type { Constant, FunctionTemplate, Library } from '../ir/ir';
import type { Boxed, Heap } from '../runtime';
import { CELLS, Kind, Offset, PropertyFlag, Root } from '../runtime/layout';
import { Tag } from '../runtime/tags';
import type { Ref } from '../runtime/tags';
import type { JitOptions } from './options';
import { Unit } from './unit';

export const UNDEFINED: Boxed = { tag: Tag.Undefined, payload: 0 };
export const HOLE: Boxed = { tag: Tag.Hole, payload: 0 };
export const NO_CELL: Boxed = { tag: Tag.Cell, payload: 0 };

export function cellValue(cell: number): Boxed {
  return { tag: Tag.Cell, payload: cell };
}

export class Units {
  /** Library functions come first, at their own indexes. */
  private readonly byId: (Unit | undefined)[];
  private readonly byTemplate = new Map<FunctionTemplate, Unit>();
  private readonly byName = new Map<string, Unit>();
  private readonly strings = new Map<string, Boxed>();
  private readonly properties = new Map<object, Ref>();
  /** Each kept cell, and whether the library's code may refer to it. */
  readonly pinned = new Map<number, boolean>();
  /** Whether the code being compiled is the library's. */
  isForLibrary = true;
  /** How many functions of its own the program has called. */
  calledCount = 0;

  constructor(
    private readonly heap: Heap,
    readonly library: Library,
    private readonly options: Pick<JitOptions, 'observer' | 'timed'>,
    private readonly hooks: { onCreate(unit: Unit): void; onLower(unit: Unit): void },
  ) {
    this.byId = new Array<Unit | undefined>(library.functionCount).fill(undefined);
    if (heap.root(Root.libraryFunctions) === 0) this.createRoots();
  }

  all(): Unit[] {
    return this.byId.filter((unit) => unit !== undefined);
  }

  ofTemplate(template: FunctionTemplate): Unit {
    if (template.libraryIndex >= 0) return this.ofId(template.libraryIndex);
    let unit = this.byTemplate.get(template);
    if (unit === undefined) {
      const id = this.byId.length;
      unit = this.register(new Unit(id, template, this.keep(this.createInfo(template, id))));
      this.byTemplate.set(template, unit);
    }
    return unit;
  }

  ofId(id: number): Unit {
    const known = this.byId[id];
    if (known !== undefined) return known;
    const template = this.library.template(id);
    const entry = this.rootEntry(Root.libraryFunctions, id);
    if (this.heap.u32[entry] === 0) this.heap.writeRef(4 * entry, this.createInfo(template, id));
    return this.register(new Unit(id, template, this.heap.u32[entry] as Ref));
  }

  ofInfo(info: Ref): Unit {
    return this.ofId(this.heap.read(info, 'functionId'));
  }

  named(libraryFunction: string): Unit {
    let unit = this.byName.get(libraryFunction);
    if (unit === undefined)
      this.byName.set(libraryFunction, (unit = this.ofId(this.library.functionIndex(libraryFunction))));
    return unit;
  }

  lower(unit: Unit): Unit {
    if (unit.isLowered) return unit;
    unit.ir = this.options.timed('lower', () => unit.template.lower());
    const { blocks } = unit.ir;
    for (let id = 0; id < blocks.length; id++) {
      const { instructions, handler } = blocks[id];
      if (handler !== undefined) unit.hasHandlers = true;
      for (let index = 0; index < instructions.length; index++) {
        const instruction = instructions[index];
        instruction.id = unit.size++;
        if (instruction.operands.length > unit.maxOperands) unit.maxOperands = instruction.operands.length;
      }
    }
    unit.isLowered = true;
    if (!unit.isLibrary) this.calledCount++;
    this.hooks.onLower(unit);
    this.options.observer?.onLower?.(unit.template);
    return unit;
  }

  constant(unit: Unit, index: number): Boxed {
    const known = unit.constants[index];
    if (known !== undefined) return known;
    const constant = (unit.constants[index] = this.resolve(unit.ir.constants[index]));
    if (unit.isLibrary && constant.tag >= Tag.String) this.keep(constant.payload, true);
    return constant;
  }

  /** The Property that holds a top-level variable of the library. */
  libraryVariable(index: number): Ref {
    return this.heap.u32[this.rootEntry(Root.libraryVariables, index)] as Ref;
  }

  valueOfVariable(name: string): Boxed {
    return this.heap.readBoxed(this.libraryVariable(this.library.variableIndex(name)) + Offset.value);
  }

  newProperty(): Ref {
    const property = this.allocate(Kind.Property, CELLS.Property.size);
    this.heap.writeBoxed(property + Offset.key, UNDEFINED);
    this.heap.writeBoxed(property + Offset.value, UNDEFINED);
    return property;
  }

  /** Keeps a cell alive for as long as the engine, because code or a context refers to it. */
  keep(cell: number, isForLibrary = this.isForLibrary): Ref {
    const wasForLibrary = this.pinned.get(cell);
    if (cell === 0 || wasForLibrary === true) return cell as Ref;
    if (wasForLibrary === undefined) this.heap.pinForGood(cell as Ref);
    if (wasForLibrary !== isForLibrary) this.pinned.set(cell, isForLibrary);
    return cell as Ref;
  }

  /** Clears what this run's code left in the library's FunctionInfos, which an image must not carry. */
  forgetEntries(): void {
    for (const unit of this.all()) this.heap.write(unit.info, 'entry', 0);
  }

  private register(unit: Unit): Unit {
    this.byId[unit.id] = unit;
    this.hooks.onCreate(unit);
    return unit;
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
        if (property === undefined) this.properties.set(constant.identity, (property = this.keep(this.newProperty())));
        return cellValue(property);
      }
    }
  }

  private string(text: string): Boxed {
    let string = this.strings.get(text);
    if (string === undefined)
      this.strings.set(text, (string = { tag: Tag.String, payload: this.keep(this.heap.intern(text)) }));
    return string;
  }

  private createInfo(template: FunctionTemplate, id: number): Ref {
    const { heap } = this;
    const info = this.allocate(Kind.FunctionInfo, CELLS.FunctionInfo.size);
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
      heap.setRoot(root, this.allocate(Kind.Refs, CELLS.Vector.size + 4 * count));
      for (let index = 0; index < count; index++) heap.u32[this.rootEntry(root, index)] = create();
    };
    fill(Root.libraryFunctions, library.functionCount, () => 0);
    fill(Root.libraryVariables, library.variableCount, () => {
      const property = this.newProperty();
      heap.write(property, 'flags', PropertyFlag.Own);
      return property;
    });
    fill(Root.internalSlots, library.internalSlotCount, () => {
      const symbol = this.allocate(Kind.Symbol, CELLS.SymbolCell.size);
      heap.write(symbol, 'isPrivate', 1);
      heap.writeBoxed(symbol + Offset.description, UNDEFINED);
      return symbol;
    });
  }

  /** The index in `heap.u32` of an element of a root's Refs. */
  private rootEntry(root: number, index: number): number {
    return ((this.heap.root(root) + CELLS.Vector.size) >>> 2) + index;
  }

  private allocate(kind: number, bytes: number): Ref {
    return this.heap.callNative('allocateCell', kind, bytes) as Ref;
  }
}
