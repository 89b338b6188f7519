/** The templates of a program's functions, which are lowered when first called. */
import { FunctionFlag } from './ir';
import type { FunctionTemplate, IrFunction, Library, Source } from './ir';
import { Lowering } from './lower/context';
import type { Unit } from './lower/context';
import { functionNodeOf, lowerFunction } from './lower/function';
import { isHostStackOverflow, TOO_DEEP } from './parse';
import { CodeKind } from './scopes/scope';
import type { Analysis, FunctionCode } from './scopes/scope';
import { parametersOf } from './syntax';

function kindFlags(code: FunctionCode): number {
  switch (code.kind) {
    case CodeKind.Function:
      return code.isAsync || code.isGenerator ? 0 : FunctionFlag.BaseConstructor;
    case CodeKind.Arrow:
      return FunctionFlag.Arrow;
    case CodeKind.BaseConstructor:
      return FunctionFlag.Class | FunctionFlag.BaseConstructor;
    case CodeKind.DerivedConstructor:
      return FunctionFlag.Class | FunctionFlag.SelfConstructor;
    default:
      return code.isTopLevel ? FunctionFlag.TopLevel : 0;
  }
}

export function flagsOf(code: FunctionCode): number {
  const strict = code.scope.isStrict ? FunctionFlag.Strict : 0;
  return (
    kindFlags(code) | strict | (code.isAsync ? FunctionFlag.Async : 0) | (code.isGenerator ? FunctionFlag.Generator : 0)
  );
}

/** A function's `length`. In the library, TypeScript's optional parameters count as having a default. */
export function lengthOf(code: FunctionCode, stopsAtOptional: boolean): number {
  const node = functionNodeOf(code);
  const parameters = node === undefined ? [] : parametersOf(node);
  const first = parameters.findIndex(
    (parameter) =>
      parameter.type === 'AssignmentPattern' ||
      parameter.type === 'RestElement' ||
      (stopsAtOptional && parameter.type === 'Identifier' && parameter.optional),
  );
  return first < 0 ? parameters.length : first;
}

class ProgramFunction implements FunctionTemplate {
  readonly flags: number;
  readonly length: number;
  readonly expectedProperties: number;
  readonly source: Source;
  readonly start: number;
  readonly end: number;
  readonly libraryIndex = -1;
  /** The syntax is let go once it has been lowered. */
  private state: { readonly unit: Unit; readonly code: FunctionCode } | IrFunction;

  constructor(
    unit: Unit,
    code: FunctionCode,
    readonly name: string,
  ) {
    this.state = { unit, code };
    this.flags = flagsOf(code);
    this.length = lengthOf(code, false);
    this.expectedProperties = code.assignedProperties?.size ?? 0;
    this.source = unit.analysis.source;
    const { node } = this.flags & FunctionFlag.Class ? code.outer! : code;
    const isStatic = 'static' in node && node.static;
    this.start =
      node.start! + (isStatic ? STATIC_PREFIX.exec(this.source.text.slice(node.start!, node.end!))![0].length : 0);
    this.end = node.end!;
  }

  lower(): IrFunction {
    if ('unit' in this.state) this.state = this.lowerOrFail(this.state.unit, this.state.code);
    return this.state;
  }

  private lowerOrFail(unit: Unit, code: FunctionCode): IrFunction {
    try {
      return lowerFunction(unit, code, this.name);
    } catch (error) {
      if (!isHostStackOverflow(error)) throw error;
      const cx = new Lowering(unit, code);
      cx.raise('throwRangeError', cx.builder.string(TOO_DEEP));
      return cx.builder.finish();
    }
  }
}

/** What comes before the source text of a static method. */
const STATIC_PREFIX = /^(static(\s|\/\/.*|\/\*[^]*?\*\/)*)?/;

export function createUnit(analysis: Analysis, library: Library): Unit {
  const unit: Unit = {
    analysis,
    library,
    dialect: undefined,
    templateFor: (code, name) => new ProgramFunction(unit, code, name),
  };
  return unit;
}
