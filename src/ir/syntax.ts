/** Small questions about syntax trees. */
import type * as t from '@babel/types';

/** The expression inside any TypeScript assertions. */
export function unwrap(node: t.Node): t.Node {
  for (;;) {
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSNonNullExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
      case 'TSInstantiationExpression':
        node = node.expression;
        break;
      default:
        return node;
    }
  }
}

/** Whether a statement or class member only speaks of types. */
export function isTypeOnly(node: t.Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSDeclareMethod':
    case 'TSIndexSignature':
      return true;
    case 'ImportDeclaration':
    case 'ImportSpecifier':
      return node.importKind === 'type';
    case 'ExportNamedDeclaration':
    case 'ExportAllDeclaration':
    case 'ExportSpecifier':
      return node.exportKind === 'type';
    case 'ClassProperty':
      return node.declare === true || node.abstract === true;
    default:
      return (node as { declare?: boolean }).declare === true;
  }
}

/** A function's parameters, without TypeScript's `this` and modifiers. */
export function parametersOf({ params }: t.Function): readonly t.Node[] {
  const declared = params.length > 0 && isIdentifier(params[0], 'this') ? params.slice(1) : params;
  if (!declared.some(({ type }) => type === 'TSParameterProperty')) return declared;
  return declared.map((node) => (node.type === 'TSParameterProperty' ? node.parameter : node));
}

export function forEachBoundName(pattern: t.Node | null, visit: (identifier: t.Identifier) => void): void {
  switch (pattern?.type) {
    case 'Identifier':
      return visit(pattern);
    case 'AssignmentPattern':
      return forEachBoundName(pattern.left, visit);
    case 'RestElement':
      return forEachBoundName(pattern.argument, visit);
    case 'ObjectProperty':
      return forEachBoundName(pattern.value, visit);
    case 'ArrayPattern':
      return pattern.elements.forEach((element) => forEachBoundName(element, visit));
    case 'ObjectPattern':
      return pattern.properties.forEach((property) => forEachBoundName(property, visit));
  }
}

/** The names that a declaration declares. Any other statement has none. */
export function forEachDeclaredName(node: t.Node, visit: (identifier: t.Identifier) => void): void {
  if (node.type === 'VariableDeclaration') for (const { id } of node.declarations) forEachBoundName(id, visit);
  else if ('id' in node && node.id?.type === 'Identifier') visit(node.id);
}

/** ContainsExpression: whether a pattern has a default value or a computed key. */
export function containsExpression(pattern: t.Node | null): boolean {
  switch (pattern?.type) {
    case 'AssignmentPattern':
      return true;
    case 'RestElement':
      return containsExpression(pattern.argument);
    case 'ObjectProperty':
      return pattern.computed || containsExpression(pattern.value);
    case 'ArrayPattern':
      return pattern.elements.some(containsExpression);
    case 'ObjectPattern':
      return pattern.properties.some(containsExpression);
    default:
      return false;
  }
}

export function isIdentifier(node: t.Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}

export function isSpread(node: t.Node | null): node is t.SpreadElement {
  return node?.type === 'SpreadElement';
}

/** The name after the dot of `object.name`. */
export function memberName(node: t.MemberExpression | t.OptionalMemberExpression): string | undefined {
  return !node.computed && node.property.type === 'Identifier' ? node.property.name : undefined;
}

/** Whether a call has the form `f.apply(x, arguments)`. */
export function isApplyOfArguments({ callee, arguments: values }: t.CallExpression): boolean {
  if (values.length !== 2 || !isIdentifier(values[1], 'arguments') || isSpread(values[0])) return false;
  return callee.type === 'MemberExpression' && callee.object.type !== 'Super' && memberName(callee) === 'apply';
}

/** The text of a key that is not computed. */
export function keyText(key: t.Node): string {
  switch (key.type) {
    case 'Identifier':
      return key.name;
    case 'PrivateName':
      return `#${key.id.name}`;
    case 'BigIntLiteral':
      return String(BigInt(key.value));
    default:
      return String((key as t.StringLiteral | t.NumericLiteral).value);
  }
}

/** The int32 that a property name spells, or -1. */
export function indexSpelledBy(name: string): number {
  const first = name.charCodeAt(0);
  if (!(first >= 0x30 && first <= 0x39)) return -1;
  const index = Number(name) | 0;
  return String(index) === name ? index : -1;
}

export function isInt32(value: number): boolean {
  return Object.is(value | 0, value);
}

/** Whether a number is an int32 written without a point or an exponent. The quick reader keeps no text of a short one. */
export function isInt32Literal(node: t.NumericLiteral): boolean {
  return isInt32(node.value) && (node.extra === undefined || !/^[\d_]*[.eE]/.test(node.extra.raw as string));
}
