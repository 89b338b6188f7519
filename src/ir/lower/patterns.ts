/** Destructuring, and the simple targets that it ends in. */
import type * as t from '@babel/types';
import { UNDEFINED } from '../builder';
import type { Operand } from '../ir';
import { isSpread, keyText, unwrap } from '../syntax';
import { MAX_OPERAND_ARGUMENTS } from './calls';
import { TypeSet, type Lowering } from './context';
import { describeExpression, describeIterable, quoted } from './descriptions';
import { lowerExpression, lowerValueFor } from './expressions';
import { Iteration } from './iteration';
import { keyOperand, lowerPropertyName, newList } from './literals';
import { isMember, keyedReference, lowerReference, namedReference } from './references';
import { initialiseBinding, inScope } from './variables';

/** A lexical declaration or a parameter initialises bindings of the current scope. All else assigns. */
export type BindingMode = 'initialise' | 'assign';

/** Where a pattern's value comes from, for error messages. A pattern within another has none. */
type Origin = t.Node | 'parameter' | '.for' | '.catch' | undefined;

export function isPattern(node: t.Node): node is t.ArrayPattern | t.ObjectPattern {
  return node.type === 'ArrayPattern' || node.type === 'ObjectPattern';
}

/** Evaluates what must come before a target's value does, and gives the way to store that value. */
export function prepareTarget(
  cx: Lowering,
  node: t.Node,
  mode: BindingMode,
  origin?: Origin,
): (value: Operand) => void {
  switch (node.type) {
    case 'ArrayPattern':
      return (value) => inScope(cx, undefined, () => assignElements(cx, node, value, mode, origin));
    case 'ObjectPattern':
      return (value) => assignProperties(cx, node, value, mode, origin);
    case 'RestElement':
      return prepareTarget(cx, node.argument, mode);
    case 'AssignmentPattern': {
      const store = prepareTarget(cx, node.left, mode, origin);
      return (value) =>
        store(
          cx.choose(
            (yes, no) => cx.testType(value, TypeSet.Undefined, yes, no),
            () => lowerValueFor(cx, node.left, node.right),
            () => value,
          ),
        );
    }
    default:
      if (mode === 'assign') return lowerReference(cx, node).store;
      return (value) => initialiseBinding(cx, cx.scope.bindings.get((node as t.Identifier).name)!, value);
  }
}

export function assignPattern(cx: Lowering, node: t.Node, value: Operand, mode: BindingMode, origin?: Origin): void {
  prepareTarget(cx, node, mode, origin)(value);
}

/**
 * Lowers `[a, b] = [b, a]` with no array, for as long as iterating one would be unobservable. Tells whether the two
 * sides had that form.
 */
export function assignInParallel(cx: Lowering, left: t.Node, right: t.Node, mode: BindingMode): boolean {
  if (left.type !== 'ArrayPattern' || right.type !== 'ArrayExpression') return false;
  const { elements } = right;
  if (left.elements.length !== elements.length || elements.some((node) => node === null || isSpread(node)))
    return false;
  if (elements.length > MAX_OPERAND_ARGUMENTS || !left.elements.every(isSimpleTarget)) return false;
  const values = elements.map((node) => lowerExpression(cx, node!));
  cx.at(left).choose(
    (yes, no) => cx.test('isArrayIterationPristine', [], yes, no),
    () => (values.forEach((value, i) => assignPattern(cx, left.elements[i]!, value, mode)), UNDEFINED),
    () => (assignPattern(cx, left, newList(cx, values), mode), UNDEFINED),
  );
  return true;
}

/** Whether a target is small, and holds nothing that may only be lowered once. */
function isSimpleTarget(node: t.Node | null): boolean {
  switch (node?.type) {
    case 'MemberExpression':
      return isSimpleTarget(node.object) && isSimpleTarget(node.property);
    case 'BinaryExpression':
      return isSimpleTarget(node.left) && isSimpleTarget(node.right);
    default:
      return node?.type === 'Identifier' || node?.type === 'ThisExpression' || node?.type === 'NumericLiteral';
  }
}

/** Where reading the first property is the first thing that can be seen to happen, V8 often lets that fail instead. */
function checkDestructurable(cx: Lowering, node: t.ObjectPattern, source: Operand, origin: Origin): void {
  const [first] = node.properties;
  const named = first?.type === 'ObjectProperty' && !first.computed ? first : undefined;
  if (named !== undefined) {
    const { value } = named;
    const hasDefault = value.type === 'AssignmentPattern';
    if ((hasDefault || origin === undefined) && !isMember(unwrap(hasDefault ? value.left : value))) return;
  }
  const text = typeof origin === 'object' ? describeExpression(origin) : origin === 'parameter' ? undefined : origin;
  cx.at(named?.value ?? node).call(
    'requireDestructurable',
    source,
    quoted(cx, named && keyText(named.key)),
    quoted(cx, text),
  );
}

function assignProperties(
  cx: Lowering,
  node: t.ObjectPattern,
  source: Operand,
  mode: BindingMode,
  origin: Origin,
): void {
  checkDestructurable(cx, node, source, origin);
  const keys: Operand[] = [];
  for (const property of node.properties) {
    if (property.type === 'RestElement') {
      const store = prepareTarget(cx, property, mode);
      store(cx.at(property).call('copyRestProperties', source, newList(cx, keys)));
      continue;
    }
    const name = lowerPropertyName(cx, property);
    keys.push(keyOperand(cx, name));
    const store = prepareTarget(cx, property.value, mode);
    store(
      (typeof name === 'string'
        ? namedReference(cx, source, name, property.value)
        : keyedReference(cx, source, name, property)
      ).load(),
    );
  }
}

/** V8 names a property's value rather than the property. */
function describeElementSource(origin: Origin): string | undefined {
  if (typeof origin !== 'object') return origin === 'parameter' ? undefined : origin;
  const node = unwrap(origin);
  return isMember(node.type === 'CallExpression' ? node.callee : node) ? undefined : describeIterable(node);
}

function assignElements(cx: Lowering, node: t.ArrayPattern, source: Operand, mode: BindingMode, origin: Origin): void {
  const { builder } = cx;
  const iteration = new Iteration(
    cx,
    source,
    typeof origin === 'object' ? origin : node,
    describeElementSource(origin),
  );
  const nextValue = (isWanted: boolean): Operand => {
    const onDone = builder.label();
    const end = builder.label();
    const read = iteration.step(onDone);
    builder.jump(end, isWanted ? read() : UNDEFINED);
    builder.bind(onDone);
    iteration.markDone();
    builder.jump(end, UNDEFINED);
    return builder.bindValue(end);
  };
  for (const element of node.elements) {
    if (element === null) {
      nextValue(false);
      continue;
    }
    const store = iteration.guard(() => prepareTarget(cx, element, mode));
    const value = element.type === 'RestElement' ? iteration.drain() : nextValue(true);
    iteration.guard(() => store(value));
  }
  iteration.close();
}
