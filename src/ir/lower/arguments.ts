/** `arguments` and rest parameters. While `arguments` does not escape, its uses read the caller's values directly. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { Op } from '../ops';
import { hasMappedArguments } from '../scopes/resolve';
import { lookUp } from '../scopes/scope';
import { isIdentifier, parametersOf } from '../syntax';
import { TypeSet, type Lowering } from './context';
import { lowerExpression } from './expressions';
import { newList } from './literals';
import { cellOf } from './variables';

/** This many elements of a rest array are stored before any loop, so that a short one can stay virtual. */
const UNROLLED_REST = 3;

/** For a parameter that comes after very many, and is read when its turn comes so that they are not all live at once. */
export function argumentOrUndefined(cx: Lowering, position: number): Operand {
  const { builder } = cx;
  const index = builder.int32(position);
  return cx.choose(
    (yes, no) => builder.test(Op.lessI32, [index, builder.emit(Op.argumentCount, [])], yes, no),
    () => builder.emit(Op.argumentAt, [index]),
    () => UNDEFINED,
  );
}

/** The array of a rest parameter at this index. */
export function collectRest(cx: Lowering, start: number): Operand {
  return collectArguments(cx, start, UNROLLED_REST);
}

/** A new array of the arguments from an index on. */
function collectArguments(cx: Lowering, start: number, unrolled = 0): Operand {
  const { builder } = cx;
  const first = builder.int32(start);
  const count = builder.emit(Op.argumentCount, []);
  const list = cx.call('newRestArray', count, first);
  const done = builder.label();
  const stopAt = (index: Operand): void => {
    const more = builder.label();
    builder.test(Op.lessI32, [index, count], more, done);
    builder.bind(more);
  };
  const copy = (index: Operand, place: Operand): void =>
    void cx.call('initElement', list, place, builder.emit(Op.argumentAt, [index]));

  for (let place = 0; place < unrolled; place++) {
    stopAt(builder.int32(start + place));
    copy(builder.int32(start + place), builder.int32(place));
  }
  if (unrolled > 0) stopAt(builder.int32(start + unrolled));
  const index = builder.declare(builder.int32(start + unrolled));
  const header = builder.openLoop();
  const current = builder.read(index);
  stopAt(current);
  copy(current, builder.emit(Op.subI32, [current, first]));
  builder.write(index, builder.emit(Op.addI32, [current, builder.int32(1)]));
  builder.jump(header);
  builder.closeLoop(header);
  builder.localCount--;
  builder.bind(done);
  return list;
}

/** An arguments object whose elements are not tied to the parameters. */
export function snapshotArguments(cx: Lowering): Operand {
  return cx.call('createArguments', collectArguments(cx, 0), hasMappedArguments(cx.code) ? cx.callee : UNDEFINED);
}

export function newArgumentsObject(cx: Lowering): Operand {
  const { code, builder } = cx;
  const names = parametersOf(code.node as t.Function).map((parameter) => (parameter as t.Identifier).name);
  if (!hasMappedArguments(code) || names.length === 0) return snapshotArguments(cx);
  const lastIndexes = new Map(names.map((name, index) => [name, index]));
  const places = names.map((name, i) =>
    builder.int32(lastIndexes.get(name) === i ? code.scope.bindings.get(name)!.index : -1),
  );
  return cx.call(
    'createMappedArguments',
    cx.callee,
    cellOf(cx, code.scope),
    newList(cx, places),
    collectArguments(cx, 0),
  );
}

export function isVirtualArguments(cx: Lowering, node: t.Node): boolean {
  const { code } = cx;
  return (
    code.hasVirtualArguments && isIdentifier(node, 'arguments') && lookUp(cx.scope, 'arguments') === code.arguments
  );
}

/** Lowers `arguments.length` or `arguments[key]` if there is no object. */
export function lowerArgumentsMember(cx: Lowering, node: t.MemberExpression): Operand | undefined {
  if (!isVirtualArguments(cx, node.object)) return undefined;
  const { builder } = cx;
  if (!node.computed) return builder.emit(Op.argumentCount, []);
  const key = lowerExpression(cx, node.property);
  const byIndex = (): Operand =>
    cx.choose(
      (yes, no) => builder.test(Op.belowU32, [key, builder.emit(Op.argumentCount, [])], yes, no),
      () => builder.emit(Op.argumentAt, [key]),
      () => cx.call('missingArgument', key),
    );
  if (builder.constantOf(key)?.kind === 'int32') return byIndex();
  return cx.at(node).choose(
    (yes, no) => cx.testType(key, TypeSet.Int32, yes, no),
    byIndex,
    () => cx.call('getKeyedSlowly', snapshotArguments(cx), key),
  );
}
