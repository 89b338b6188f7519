/** The state of lowering one function, and the short ways to emit what every part of it needs. */
import type * as t from '@babel/types';
import { Builder, UNDEFINED, type Label, type Local } from '../builder';
import { referrerOf, type FunctionTemplate, type Library, type Operand } from '../ir';
import type { Workspace } from '../multimap';
import { Op } from '../ops';
import type { Analysis, FunctionCode, Scope } from '../scopes/scope';
import type { Sink } from './conditions';
import type { Control } from './control';
import type { Coroutine } from './coroutines';
import type { Reference } from './references';

/** Copies of the runtime's `Types`, which this folder may not import. A unit test keeps them equal. */
export const enum TypeSet {
  Float64 = 1,
  Int32 = 2,
  Undefined = 4,
  Null = 8,
  Boolean = 16,
  String = 64,
  Symbol = 128,
  BigInt = 256,
  Object = 512,
  Number = Float64 | Int32,
  Nullish = Undefined | Null,
}

/** How the library's code differs from a program's. A method that gives undefined or false leaves the usual meaning. */
export interface Dialect {
  load(cx: Lowering, name: string): Operand;
  store(cx: Lowering, name: string, value: Operand): void;
  /** The value of a constant's name or an enum's member. Emits nothing. */
  constant(cx: Lowering, node: t.Node): Operand | undefined;
  /** A raw field or an internal slot. */
  property(cx: Lowering, base: Operand, name: string): Reference | undefined;
  /** The key of an internal slot. */
  slot(cx: Lowering, name: string): Operand | undefined;
  call(cx: Lowering, node: t.CallExpression): Operand | undefined;
  isPredicate(cx: Lowering, node: t.CallExpression): boolean;
  /** Lowers a call for which `isPredicate` holds. */
  test(cx: Lowering, node: t.CallExpression, whenTrue: Label, whenFalse: Label): void;
  /** Lowers the left side of `??`, if it is an attempt. */
  attempt(cx: Lowering, node: t.Node, onSuccess: Sink, onFailure: Label): boolean;
  fold(cx: Lowering, operator: string, left: Operand, right: Operand): Operand | undefined;
}

/** A source that has been parsed and analysed. */
export interface AnalysedSource {
  readonly analysis: Analysis;
  readonly library: Pick<Library, 'functionIndex' | 'fieldNames'>;
  readonly dialect: Dialect | undefined;
  readonly workspace?: Workspace;
  /** Called once for each function in it. */
  templateFor(code: FunctionCode, name: string): FunctionTemplate;
}

export type Place = t.Node | number;

export class Lowering {
  readonly builder = new Builder();
  readonly callee = this.builder.parameter();
  readonly thisValue = this.builder.parameter();
  readonly newTarget = this.builder.parameter();
  readonly analysis: Analysis;
  readonly dialect: Dialect | undefined;
  scope: Scope;
  /** The innermost statement that `break`, `continue` and `return` must heed. */
  control: Control | undefined = undefined;
  /** The cell of the nearest scope outside the function that has one, or none. */
  outerCell: Operand = UNDEFINED;
  /** In a script or eval: the value of the last statement. */
  completion: Local | undefined = undefined;
  coroutine: Coroutine | undefined = undefined;
  /** Leaves the function, once every `finally` has run and every iterator is closed. */
  finish: Sink = (value) => this.builder.exit(Op.return, value);
  private fixedPosition: number | undefined = undefined;

  constructor(
    readonly source: AnalysedSource,
    readonly code: FunctionCode,
  ) {
    this.analysis = source.analysis;
    this.dialect = source.dialect;
    this.scope = code.scope;
    this.at(code.node);
  }

  get strict(): Operand {
    return this.builder.boolean(this.scope.isStrict);
  }

  /** What `import()` resolves against here. */
  get referrer(): string {
    return referrerOf(this.analysis.source);
  }

  /** Makes the instructions that follow point at a node, or at a position. */
  at(place: Place): this {
    this.builder.position = this.fixedPosition ?? (typeof place === 'number' ? place : place.start!);
    return this;
  }

  /** Makes all that `emit` emits point at one position, wherever it would point by itself. */
  allAt(position: number, emit: () => void): void {
    this.fixedPosition = position;
    emit();
    this.fixedPosition = undefined;
  }

  /** Calls an exported function of the library. */
  call(name: string, ...operands: Operand[]): Operand {
    return this.builder.emit(Op.callLibrary, operands, this.source.library.functionIndex(name));
  }

  /** Calls a function of the library that always throws. */
  raise(name: string, ...operands: Operand[]): void {
    this.call(name, ...operands);
    this.builder.exit(Op.return, UNDEFINED);
  }

  /** Branches on a predicate of the library. */
  test(name: string, operands: Operand[], whenTrue: Label, whenFalse: Label): void {
    this.builder.test(Op.testLibrary, operands, whenTrue, whenFalse, this.source.library.functionIndex(name));
  }

  testType(value: Operand, types: TypeSet, whenTrue: Label, whenFalse: Label): void {
    this.builder.test(Op.hasType, [value, this.builder.int32(types)], whenTrue, whenFalse);
  }

  /** The value of one of two pieces of code, picked by a branch. */
  choose(branch: (whenTrue: Label, whenFalse: Label) => void, first: () => Operand, second: () => Operand): Operand {
    const { builder } = this;
    const whenTrue = builder.label();
    const whenFalse = builder.label();
    const end = builder.label();
    branch(whenTrue, whenFalse);
    builder.bind(whenTrue);
    builder.jump(end, first());
    builder.bind(whenFalse);
    builder.jump(end, second());
    return builder.bindValue(end);
  }

  /** Emits code that runs only if a branch takes its first label. */
  when(branch: (whenTrue: Label, whenFalse: Label) => void, emit: () => void): void {
    const { builder } = this;
    const whenTrue = builder.label();
    const end = builder.label();
    branch(whenTrue, end);
    builder.bind(whenTrue);
    emit();
    builder.bind(end);
  }
}
