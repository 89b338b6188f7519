/** Array, object and template literals. */
import type * as t from '@babel/types';
import { TRUE } from '../builder';
import type { Operand } from '../ir';
import { Hidden } from '../scopes/scope';
import { indexSpelledBy, isSpread, keyText } from '../syntax';
import { lowerClosure } from './closures';
import type { FunctionName } from './closures';
import type { Lowering } from './context';
import { describeIterable, quoted } from './descriptions';
import { lowerExpression, lowerNamed } from './expressions';
import { encodeLargeLiteral } from './literal-data';
import { positionOfValue } from './positions';
import { keyConstant } from './references';
import { initialiseHidden, inScope } from './variables';

/** Up to this many values are all evaluated before their array or object is made. More would crowd the registers. */
const MAX_PENDING_VALUES = 8;

export function newList(cx: Lowering, values: readonly Operand[]): Operand {
  const list = cx.call('newArray', cx.builder.int32(values.length));
  values.forEach((value, index) => cx.call('initElement', list, cx.builder.int32(index), value));
  return list;
}

/** An array of some elements, with their spreads and holes. */
export function lowerElements(cx: Lowering, nodes: readonly (t.Node | null)[]): Operand {
  const { builder } = cx;
  const firstSpread = nodes.findIndex(isSpread);
  const fixedCount = firstSpread < 0 ? nodes.length : firstSpread;
  let array = firstSpread === 0 ? undefined : cx.call('newArray', builder.int32(fixedCount));
  nodes.forEach((node, index) => {
    if (node === null) {
      if (index > fixedCount) cx.call('appendHole', array!);
    } else if (isSpread(node)) {
      const iterable = lowerExpression(cx, node.argument);
      const text = quoted(cx, describeIterable(node.argument));
      cx.at(positionOfValue(cx, node.argument));
      if (array === undefined) array = cx.call('spreadIntoNewArray', iterable, builder.int32(nodes.length - 1), text);
      else cx.call('appendSpread', array, iterable, text);
    } else if (index < fixedCount) {
      cx.call('initElement', array!, builder.int32(index), lowerExpression(cx, node));
    } else {
      cx.call('append', array!, lowerExpression(cx, node));
    }
  });
  return array!;
}

export function lowerData(cx: Lowering, data: string): Operand {
  return cx.call('decodeLiteral', cx.builder.string(data));
}

function lowerAsData(cx: Lowering, node: t.Node): Operand | undefined {
  const data = cx.dialect === undefined ? encodeLargeLiteral(node) : undefined;
  return data === undefined ? undefined : lowerData(cx, data);
}

export function lowerArray(cx: Lowering, node: t.ArrayExpression): Operand {
  const { elements } = node;
  const data = lowerAsData(cx, node);
  if (data !== undefined) return data;
  if (elements.length > MAX_PENDING_VALUES || elements.some((element) => element === null || isSpread(element))) {
    return lowerElements(cx.at(node), elements);
  }
  const values = elements.map((element) => lowerExpression(cx, element!));
  return newList(cx.at(node), values);
}

/** Evaluates the key of a property or class member. */
export function lowerPropertyName(
  cx: Lowering,
  { key, computed }: { key: t.Node; computed?: boolean | null },
): FunctionName {
  if (!computed) return keyText(key);
  const value = lowerExpression(cx, key);
  return cx.at(key).call('toPropertyKey', value);
}

export function keyOperand(cx: Lowering, name: FunctionName): Operand {
  return typeof name === 'string' ? keyConstant(cx, name) : name;
}

export function defineAccessor(cx: Lowering, kind: 'get' | 'set', operands: Operand[]): void {
  cx.call(kind === 'get' ? 'defineGetter' : 'defineSetter', ...operands);
}

export function setsPrototype(property: t.Node): boolean {
  return (
    property.type === 'ObjectProperty' &&
    !property.computed &&
    !property.shorthand &&
    keyText(property.key) === '__proto__'
  );
}

function isPlainProperty(property: t.Node): property is t.ObjectProperty {
  return property.type === 'ObjectProperty' && !property.computed && !setsPrototype(property);
}

function initialiseProperty(cx: Lowering, object: Operand, name: FunctionName, value: Operand): void {
  const slot = typeof name === 'string' ? cx.dialect?.slot(cx, name) : undefined;
  if (slot !== undefined) cx.call('setSlot', object, slot, value);
  else if (typeof name === 'string' && indexSpelledBy(name) < 0)
    cx.call('initNamed', object, cx.builder.string(name), value);
  else cx.call('initByName', object, keyOperand(cx, name), value);
}

function lowerProperty(cx: Lowering, object: Operand, property: t.ObjectExpression['properties'][number]): void {
  if (isSpread(property)) {
    const source = lowerExpression(cx, property.argument);
    cx.at(property).call('copyDataProperties', object, source);
    return;
  }
  const name = lowerPropertyName(cx, property);
  if (property.type === 'ObjectProperty') {
    if (setsPrototype(property)) cx.call('setLiteralPrototype', object, lowerExpression(cx, property.value));
    else initialiseProperty(cx, object, name, lowerNamed(cx, property.value, name));
  } else if (property.kind === 'method') {
    initialiseProperty(cx, object, name, lowerClosure(cx, property, name));
  } else {
    defineAccessor(cx, property.kind, [object, keyOperand(cx, name), lowerClosure(cx, property, name), TRUE]);
  }
}

function lowerLeadingSpread(cx: Lowering, spread: t.SpreadElement, room: Operand): Operand {
  const source = lowerExpression(cx, spread.argument);
  return cx.at(spread).call('spreadIntoNewObject', source, room);
}

/** Room for the properties that a spread may bring. */
const SPREAD_ALLOWANCE = 4;

export function lowerObject(cx: Lowering, node: t.ObjectExpression): Operand {
  const { properties } = node;
  const data = lowerAsData(cx, node);
  if (data !== undefined) return data;
  const room = cx.builder.int32(properties.length + (properties.some(isSpread) ? SPREAD_ALLOWANCE : 0));
  const allocate = (): Operand => cx.at(node).call(cx.dialect === undefined ? 'newObject' : 'newRecord', room);
  if (properties.length <= MAX_PENDING_VALUES && properties.every(isPlainProperty)) {
    // With no call between the stores, the compiler never loses track of the object's shape.
    const names = properties.map(({ key }) => keyText(key));
    const values = properties.map(({ value }, i) => lowerNamed(cx, value, names[i]));
    const object = allocate();
    names.forEach((name, i) => initialiseProperty(cx, object, name, values[i]));
    return object;
  }
  const scope = cx.analysis.scopes.get(node);
  return inScope(cx, scope, () => {
    const [first] = properties;
    const object = isSpread(first) ? lowerLeadingSpread(cx, first, room) : allocate();
    if (scope !== undefined) initialiseHidden(cx, Hidden.Home, () => object);
    for (const property of properties.slice(isSpread(first) ? 1 : 0)) lowerProperty(cx, object, property);
    return object;
  });
}

export function lowerTemplate(cx: Lowering, { quasis, expressions }: t.TemplateLiteral): Operand {
  const pending: Operand[] = [];
  const add = (text: Operand): void => {
    if (pending.push(text) === 3) pending.push(cx.call('concatThree', ...pending.splice(0)));
  };
  quasis.forEach(({ value: { cooked } }, i) => {
    if (cooked) add(cx.builder.string(cooked));
    if (i === expressions.length) return;
    const value = lowerExpression(cx, expressions[i]);
    add(cx.at(positionOfValue(cx, expressions[i])).call('toString', value));
  });
  return pending.length === 2 ? cx.call('concatStrings', ...pending) : (pending[0] ?? cx.builder.string(''));
}
