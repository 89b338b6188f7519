/** What docs/library.md says of the library's dialect: static names, intrinsics, raw fields and internal slots. */
import type * as t from '@babel/types';
import { HOLE, NONE, UNDEFINED } from '../builder';
import type { Label } from '../builder';
import type { Operand } from '../ir';
import { booleanOf, testTruth } from '../lower/conditions';
import type { Sink } from '../lower/conditions';
import { TypeSet } from '../lower/context';
import type { Dialect, Lowering } from '../lower/context';
import { lowerExpression } from '../lower/expressions';
import { isGlobalName } from '../lower/names';
import type { Reference } from '../lower/references';
import { Op, OPS, VARIADIC } from '../ops';
import type { OpForm, OpName } from '../ops';
import { isSpread, unwrap } from '../syntax';
import { fold } from './constants';
import type { Scalar } from './constants';
import type { Definition, LibraryFile } from './files';
import type { Linker } from './link';

const TYPE_TESTS = new Map<string, TypeSet>([
  ['isInt32', TypeSet.Int32],
  ['isFloat64', TypeSet.Float64],
  ['isNumber', TypeSet.Number],
  ['isUndefined', TypeSet.Undefined],
  ['isNull', TypeSet.Null],
  ['isNullish', TypeSet.Nullish],
  ['isBoolean', TypeSet.Boolean],
  ['isString', TypeSet.String],
  ['isSymbol', TypeSet.Symbol],
  ['isBigInt', TypeSet.BigInt],
  ['isObject', TypeSet.Object],
]);

const AMBIENT_CONSTANTS = new Map([
  ['HOLE', HOLE],
  ['NONE', NONE],
]);

function formOf(definition: Definition | undefined): OpForm | undefined {
  if (definition?.kind !== 'ambient') return undefined;
  if (TYPE_TESTS.has(definition.name)) return 'test';
  return Object.hasOwn(Op, definition.name) ? OPS[Op[definition.name as OpName]].form : undefined;
}

function returnsBoolean({ returnType, async }: t.FunctionDeclaration): boolean {
  const type = returnType?.type === 'TSTypeAnnotation' && !async ? returnType.typeAnnotation : undefined;
  return type?.type === 'TSBooleanKeyword' || (type?.type === 'TSTypePredicate' && !type.asserts);
}

function operandOf({ builder }: Lowering, constant: Scalar | undefined): Operand | undefined {
  if (constant === undefined) return undefined;
  if (constant.kind === 'string') return builder.string(constant.value);
  if (constant.kind === 'boolean') return builder.boolean(constant.value);
  return builder[constant.kind](constant.value);
}

export class LibraryDialect implements Dialect {
  constructor(
    private readonly linker: Linker,
    private readonly file: LibraryFile,
  ) {}

  load(cx: Lowering, name: string): Operand {
    const definition = this.linker.files.resolve(this.file, name);
    if (definition?.kind !== 'function' && definition?.kind !== 'variable') {
      return (definition && AMBIENT_CONSTANTS.get(definition.name)) ?? this.reject(cx, `unresolved ${name}`);
    }
    const constant = operandOf(cx, this.linker.constants.valueOf(definition));
    return constant ?? cx.builder.emit(Op.loadStatic, [], this.linker.variableFor(definition));
  }

  store(cx: Lowering, name: string, value: Operand): void {
    const definition = this.file.definitions.get(name);
    if (definition?.kind === 'variable') cx.builder.emit(Op.storeStatic, [value], this.linker.variableFor(definition));
    else this.reject(cx, `cannot assign to ${name}`);
  }

  constant(cx: Lowering, node: t.Node): Operand | undefined {
    const root = node.type === 'MemberExpression' ? node.object : node;
    if (root.type !== 'Identifier' || !isGlobalName(cx, root.name)) return undefined;
    return operandOf(cx, this.linker.constants.evaluate(this.file, node));
  }

  property(cx: Lowering, base: Operand, name: string): Reference | undefined {
    const { builder } = cx;
    const slot = this.slot(cx, name);
    if (slot !== undefined) {
      return {
        thisValue: base,
        load: () => cx.call('getSlot', base, slot),
        store: (value) => cx.call('setSlot', base, slot, value),
      };
    }
    if (!/^\$[a-z]/.test(name)) return undefined;
    const field = this.linker.fieldNames.indexOf(name.slice(1));
    if (field < 0) this.reject(cx, `the layout has no field ${name}`);
    return {
      thisValue: base,
      load: () => builder.emit(Op.loadField, [base], field),
      store: (value) => builder.emit(Op.storeField, [base, value], field),
    };
  }

  slot(cx: Lowering, name: string): Operand | undefined {
    return /^\$\$\w/.test(name)
      ? cx.builder.constant({ kind: 'internalSlot', index: this.linker.slotFor(name) })
      : undefined;
  }

  call(cx: Lowering, node: t.CallExpression): Operand | undefined {
    const { builder } = cx;
    const callee = this.calleeOf(cx, node);
    if (callee === undefined) return undefined;
    const form = formOf(callee);
    if (form === 'test') return booleanOf(cx, (yes, no) => this.test(cx, node, yes, no));
    if (form === 'attempt') {
      const failed = builder.label();
      const end = builder.label();
      this.attempt(cx, node, (value) => builder.jump(end, value), failed);
      builder.bind(failed);
      builder.jump(end, UNDEFINED);
      return builder.bindValue(end);
    }
    const { name } = callee;
    const operands = this.lowerOperands(cx, node, callee);
    if (callee.kind === 'function') {
      const result = builder.emit(Op.callLibrary, operands, this.linker.templateOf(callee).libraryIndex);
      if (neverReturns(callee.node)) builder.exit(Op.return, UNDEFINED);
      return result;
    }
    if (form !== undefined) return builder.emit(Op[name as OpName], operands, name === 'call' ? -1 : 0);
    if (name === 'currentFunction') return cx.callee;
    const native = this.linker.nativeNames.indexOf(name);
    return native < 0
      ? builder.emit(Op.callHost, operands, ~builder.string(name))
      : builder.emit(Op.callNative, operands, native);
  }

  isPredicate(cx: Lowering, node: t.CallExpression): boolean {
    const callee = this.calleeOf(cx, node);
    return callee?.kind === 'function' ? returnsBoolean(callee.node) : formOf(callee) === 'test';
  }

  test(cx: Lowering, node: t.CallExpression, yes: Label, no: Label): void {
    const callee = this.calleeOf(cx, node)!;
    const operands = this.lowerOperands(cx, node, callee);
    const types = TYPE_TESTS.get(callee.name);
    if (callee.kind === 'function')
      cx.builder.test(Op.testLibrary, operands, yes, no, this.linker.templateOf(callee).libraryIndex);
    else if (types !== undefined) cx.testType(operands[0], types, yes, no);
    else if (callee.name === 'isTrue' && operands[0] < 0) testTruth(cx, operands[0], yes, no);
    else cx.builder.test(Op[callee.name as OpName], operands, yes, no);
  }

  attempt(cx: Lowering, expression: t.Node, onSuccess: Sink, onFailure: Label): boolean {
    const node = unwrap(expression);
    if (node.type !== 'CallExpression') return false;
    const callee = this.calleeOf(cx, node);
    if (callee === undefined || formOf(callee) !== 'attempt') return false;
    onSuccess(cx.builder.attempt(Op[callee.name as OpName], this.lowerOperands(cx, node, callee), onFailure));
    return true;
  }

  fold(cx: Lowering, operator: string, left: Operand, right: Operand): Operand | undefined {
    return operandOf(cx, fold(operator, cx.builder.constantOf(left), cx.builder.constantOf(right)));
  }

  /** The top-level or ambient function that a call names, unless it has to be called as a value. */
  private calleeOf(cx: Lowering, node: t.CallExpression): Definition | undefined {
    const callee = unwrap(node.callee);
    if (callee.type !== 'Identifier' || !isGlobalName(cx, callee.name) || node.arguments.some(isSpread))
      return undefined;
    const definition = this.linker.files.resolve(this.file, callee.name);
    return definition?.kind === 'function' || definition?.kind === 'ambient' ? definition : undefined;
  }

  private lowerOperands(cx: Lowering, node: t.CallExpression, callee: Definition): Operand[] {
    const operands = node.arguments.map((argument) => lowerExpression(cx, argument));
    const isOp = formOf(callee) !== undefined && !TYPE_TESTS.has(callee.name);
    const expected = isOp ? OPS[Op[callee.name as OpName]].operandCount : VARIADIC;
    cx.at(node);
    if (expected !== VARIADIC && expected !== operands.length)
      this.reject(cx, `${callee.name} takes ${expected} operands`);
    return operands;
  }

  /** Reports a fault in the library. If the build goes on, the code throws where the fault is. */
  private reject(cx: Lowering, problem: string): Operand {
    this.linker.complainAt(this.file.source, cx.builder.position, problem);
    cx.builder.exit(Op.throw, cx.builder.string(problem));
    return UNDEFINED;
  }
}

function neverReturns({ returnType }: t.FunctionDeclaration): boolean {
  return returnType?.type === 'TSTypeAnnotation' && returnType.typeAnnotation.type === 'TSNeverKeyword';
}
