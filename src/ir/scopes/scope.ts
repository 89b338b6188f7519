/** What scope analysis finds: functions, their scopes, and the bindings in those. */
import type * as t from '@babel/types';
import type { Local } from '../builder';
import type { Source } from '../ir';
import type { LinkedImport } from '../modules';
import { NO_NODES, NO_ROW } from '../quick/skipped';
import type { Survey } from '../quick/survey';
import type { VariableTable } from './variables';

export const enum BindingKind {
  /** Also a function declared at the top of a function. Reads as undefined until it is stored to. */
  Var,
  Parameter,
  /** A plain name in a catch clause, which a `var` may repeat. */
  CatchParameter,
  /** Also a class, or a function declared in a block. */
  Let,
  Const,
  /** The name by which a function expression knows itself. */
  Self,
  Import,
  /** One of the engine's own, or a private name. */
  Hidden,
}

/** The names of hidden bindings. No identifier spells one. */
export const enum Hidden {
  This = 'this',
  NewTarget = 'new.target',
  Callee = '%callee',
  /** The object of a `with`, or the one that holds the variables that `eval` declares. */
  Object = '%object',
  Home = '%home',
  StaticHome = '%staticHome',
  /** The function that gives an instance its fields. */
  Fields = '%fields',
  /** The private symbol that marks the objects which have a class's private methods. */
  Brand = '%brand',
  DefaultExport = '*default*',
}

/** Hidden bindings for a computed field key, and for the functions behind a private name. */
export const fieldKeyName = (field: t.Node): string => `%key${field.start}`;
export const privateFunctionName = (name: string, kind: string): string => `%${kind}${name}`;

export class Binding {
  /** Lives in its scope's cell, at `index`. Otherwise its values are SSA values. */
  isCaptured = false;
  /** Also written by code that does not say so to the compiler, which must therefore assume nothing of its values. */
  isUntracked = false;
  /** A top-level lexical declaration of a script, or any of the library's, which is reached by name. */
  isGlobal = false;
  /** Other modules read it straight from its cell. */
  isExported = false;
  /** Of an import: how often the code mentions it, lists of exports aside. */
  mentions = 0;
  /** Of an import, set by linking. */
  target: LinkedImport | undefined = undefined;
  index = 0;
  /** How often it may be stored to in one instance of its scope. Anything above one means any number of times. */
  stores = 0;
  /** The source range, without its end, in which it is certain to have been stored to. */
  readyFrom = Infinity;
  readyUntil = Infinity;
  /** The function declaration that gives it its first value. */
  hoisted: FunctionCode | undefined = undefined;
  /** Of a private name. A method or accessor's own binding holds nothing. */
  member: { readonly isField: boolean; readonly isStatic: boolean } | undefined = undefined;
  /** Set by lowering if it is not captured. */
  local = -1 as Local;

  constructor(
    readonly name: string,
    public kind: BindingKind,
    readonly scope: Scope,
  ) {}
}

const NO_BINDINGS: ReadonlyMap<string, Binding> = new Map();

export class Scope {
  /** It is the same in every analysis of one text: see `scopeId`. */
  id = 0;
  /** Those of its source. */
  variables: VariableTable | undefined = undefined;
  bindings: ReadonlyMap<string, Binding> = NO_BINDINGS;
  /** The function declarations to instantiate on entry. */
  functions: t.FunctionDeclaration[] = NO_NODES;
  /** Where names that have no binding here are looked for next: see `Hidden.Object`. */
  object: Binding | undefined = undefined;
  isWith = false;
  /** Takes the `var` declarations within it. */
  holdsVars = false;
  /** A direct `eval` can see it. */
  isOpen = false;
  /** The number of values in its cell, counting the link to the parent. 0 if it needs no cell. */
  size = 0;
  /** Set by lowering: the local that holds the cell. */
  local = -1 as Local;
  /** Its analysis is over, so that of a function within it may only read it. */
  isLaidOut = false;
  /** It keeps these of its node and not the node, which would keep the tree of all the code in it. */
  readonly start: number;
  readonly end: number;
  readonly isOfForLoop: boolean;
  className: string | undefined = undefined;

  constructor(
    node: t.Node,
    readonly parent: Scope | undefined,
    readonly owner: FunctionCode,
    public isStrict: boolean,
  ) {
    this.start = node.start!;
    this.end = node.end!;
    this.isOfForLoop = owner.node !== node && node.type === 'ForStatement';
  }

  /** The binding with this name, which is added if it is missing. */
  declare(name: string, kind: BindingKind): Binding {
    if (this.bindings === NO_BINDINGS) this.bindings = new Map();
    let binding = this.bindings.get(name);
    if (binding === undefined)
      (this.bindings as Map<string, Binding>).set(name, (binding = new Binding(name, kind, this)));
    return binding;
  }

  undeclare(name: string): void {
    (this.bindings as Map<string, Binding>).delete(name);
  }

  addFunction(node: t.FunctionDeclaration): void {
    if (this.functions === NO_NODES) this.functions = [node];
    else this.functions.push(node);
  }

  /** Once its function is lowered, if no other can see it. */
  forgetBindings(): void {
    this.bindings = NO_BINDINGS;
  }

  /** A hidden binding that is stored to once, before any code that reads it can run. */
  declareHidden(name: string): Binding {
    const binding = this.declare(name, BindingKind.Hidden);
    if (binding.stores === 0) {
      binding.stores = 1;
      binding.readyFrom = -Infinity;
    }
    return binding;
  }

  get varScope(): Scope {
    return this.holdsVars ? this : this.parent!.varScope;
  }
}

export const enum CodeKind {
  Script,
  Module,
  /** A file of the library. */
  Library,
  IndirectEval,
  DirectEval,
  Arrow,
  Function,
  Method,
  BaseConstructor,
  DerivedConstructor,
  /** A class's instance fields, or its static fields and blocks, as one method. */
  Fields,
  StaticFields,
}

/** A function, or the top level of a source. */
export class FunctionCode {
  /** Holds the parameters. */
  readonly scope: Scope;
  /** Holds the body's declarations. It is `scope` unless the parameters have expressions. */
  bodyScope: Scope;
  /** Of a method: the scope and the name of the binding for its home object. */
  home: { readonly scope: Scope; readonly name: Hidden } | undefined = undefined;
  /** Of a function that is assigned to a property, set by lowering: the names that lead there, with dots. */
  assignedPath = '';
  /** The range of the enclosing function's source in which it first becomes possible to call this one. */
  reachableFrom = 0;
  reachableUntil = 0;
  hasSimpleParameters = true;
  /** If the reader has skipped it: its row in the source's survey, and its `length`. */
  row = NO_ROW;
  length = 0;
  /** The binding of `arguments`, if the code mentions it. */
  arguments: Binding | undefined = undefined;
  /** `arguments` is only read in ways that need no object. */
  hasVirtualArguments = false;
  hasTopLevelAwait = false;
  /** Of a module, set by linking: the number by which the library knows it. */
  moduleIndex = -1;
  /** The names that it assigns to properties of `this`. */
  assignedProperties: Set<string> | undefined = undefined;
  /** Of a script or a sloppy eval: the names that its `var`s declare outside it. */
  outerVars: Set<string> | undefined = undefined;
  /** Likewise, the names that only functions in blocks declare. */
  outerBlockFunctions: Set<string> | undefined = undefined;

  constructor(
    readonly kind: CodeKind,
    /** A function, a program, or the class of a default constructor or of fields. */
    readonly node: t.Node,
    readonly outer: Scope | undefined,
    isStrict: boolean,
  ) {
    this.bodyScope = this.scope = new Scope(node, outer, this, isStrict);
    this.scope.holdsVars = true;
    this.becomesReachableAt(node.start!);
  }

  becomesReachableAt(position: number): void {
    this.reachableFrom = position;
    this.reachableUntil = position + 1;
  }

  get isTopLevel(): boolean {
    return this.kind <= CodeKind.DirectEval;
  }

  get isAsync(): boolean {
    return this.hasTopLevelAwait || (this.node as t.Function).async === true;
  }

  get isGenerator(): boolean {
    return (this.node as t.Function).generator === true;
  }

  /** The code whose `this`, `new.target` and `super` this code sees. */
  get receiver(): FunctionCode {
    return this.kind === CodeKind.Arrow || this.kind === CodeKind.DirectEval ? this.outer!.owner.receiver : this;
  }
}

export interface ClassCode {
  readonly scope: Scope;
  readonly construct: FunctionCode;
  readonly fields: FunctionCode | undefined;
  readonly staticFields: FunctionCode | undefined;
}

/** The result of analysing a source's top level or a skipped function, less the skipped functions within that. */
export interface Analysis {
  readonly source: Source;
  /** What it needs to go on to those. */
  readonly survey: Survey;
  /** The source's top level. */
  readonly top: FunctionCode;
  /** Each after its parent. */
  readonly allScopes: readonly Scope[];
  /** The scope of each block, loop, switch, catch clause, `with` and object literal that needs one. */
  readonly scopes: Map<t.Node, Scope>;
  readonly functions: Map<t.Node, FunctionCode>;
  readonly classes: Map<t.Node, ClassCode>;
  /** The functions in blocks that are also assigned to a `var` (Annex B.3.2). */
  readonly varFunctions: Set<t.Node>;
  /** Those of `functions` that were skipped, in the order of their rows, once a cache has needed them. */
  skipped: FunctionCode[] | undefined;
}

/** From the row of the skipped function whose analysis has the scope, if any, and its index in `allScopes` there. */
export function scopeId({ rowCount }: Survey, row: number, index: number): number {
  return index * (rowCount + 1) + row + 1;
}

export function splitScopeId({ rowCount }: Survey, id: number): { row: number; index: number } {
  return { row: (id % (rowCount + 1)) - 1, index: Math.floor(id / (rowCount + 1)) };
}

/** The binding that a name has in a scope, if any. Adds to `objects` those that may hide it, innermost first. */
export function lookUp(start: Scope | undefined, name: string, objects?: Binding[]): Binding | undefined {
  for (let scope = start; scope !== undefined; scope = scope.parent) {
    const binding = scope.bindings === NO_BINDINGS ? undefined : scope.bindings.get(name);
    if (scope.object !== undefined && (binding === undefined || binding.kind === BindingKind.Self)) {
      objects?.push(scope.object);
    }
    if (binding !== undefined) return binding.isGlobal ? undefined : binding;
  }
  return undefined;
}

/** The function directly inside `owner` that is, or contains, `code`. */
export function childOf(owner: FunctionCode, code: FunctionCode): FunctionCode {
  while (code.outer!.owner !== owner) code = code.outer!.owner;
  return code;
}

/** Whether a binding has been stored to whenever `code` gets to a position. */
export function isReady(binding: Binding, code: FunctionCode, position: number): boolean {
  const { owner } = binding.scope;
  if (code === owner) return position >= binding.readyFrom && position < binding.readyUntil;
  const child = childOf(owner, code);
  return child.reachableFrom >= binding.readyFrom && child.reachableUntil <= binding.readyUntil;
}
