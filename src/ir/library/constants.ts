/** The library's constant expressions: literals, top-level `const`s, members of enums, and operators on those. */
import type * as t from '@babel/types';
import type { Constant } from '../ir';
import { isInt32, isInt32Literal, keyText, unwrap } from '../syntax';
import type { Definition, EnumDefinition, FileSet, LibraryFile } from './files';

export type Scalar = Extract<Constant, { value: unknown }>;

const BITWISE: Readonly<Record<string, ((a: number, b: number) => number) | undefined>> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
};

const ARITHMETIC: typeof BITWISE = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

const MINUS_ONE: Scalar = { kind: 'int32', value: -1 };
const ONE: Scalar = { kind: 'int32', value: 1 };

/** The result has the tag that it would have at run time. */
export function fold(operator: string, a: Constant | undefined, b: Constant | undefined): Scalar | undefined {
  if (operator === '+' && a?.kind === 'string' && b?.kind === 'string')
    return { kind: 'string', value: a.value + b.value };
  if ((a?.kind !== 'int32' && a?.kind !== 'float64') || (b?.kind !== 'int32' && b?.kind !== 'float64'))
    return undefined;
  const value = (BITWISE[operator] ?? ARITHMETIC[operator])?.(a.value, b.value);
  if (value === undefined) return undefined;
  const isIntegral = operator in BITWISE || (a.kind === 'int32' && b.kind === 'int32');
  return { kind: isIntegral && isInt32(value) ? 'int32' : 'float64', value };
}

export class ConstantEvaluator {
  private readonly variables = new Map<Definition, Scalar | undefined>();
  private readonly enums = new Map<Definition, Map<string, Scalar | undefined>>();

  constructor(private readonly files: FileSet) {}

  valueOf(definition: Definition | undefined): Scalar | undefined {
    if (definition?.kind !== 'variable' || definition.initialiser === undefined) return undefined;
    if (!this.variables.has(definition)) {
      // A cycle finds this first.
      this.variables.set(definition, undefined);
      this.variables.set(definition, this.evaluate(definition.file, definition.initialiser));
    }
    return this.variables.get(definition);
  }

  /** `siblings` are the earlier members of the enum that the expression is in. */
  evaluate(file: LibraryFile, expression: t.Node, siblings?: Map<string, Scalar | undefined>): Scalar | undefined {
    const node = unwrap(expression);
    switch (node.type) {
      case 'NumericLiteral':
        return { kind: isInt32Literal(node) ? 'int32' : 'float64', value: node.value };
      case 'StringLiteral':
        return { kind: 'string', value: node.value };
      case 'BooleanLiteral':
        return { kind: 'boolean', value: node.value };
      case 'Identifier':
        if (node.name === 'NaN' || node.name === 'Infinity') return { kind: 'float64', value: Number(node.name) };
        return siblings?.get(node.name) ?? this.valueOf(this.files.resolve(file, node.name));
      case 'MemberExpression': {
        const owner = node.object.type === 'Identifier' ? this.files.resolve(file, node.object.name) : undefined;
        return owner?.kind === 'enum' && !node.computed ? this.membersOf(owner).get(keyText(node.property)) : undefined;
      }
      case 'UnaryExpression':
        if (node.operator !== '-' && node.operator !== '~') return undefined;
        return fold(node.operator === '-' ? '*' : '^', this.evaluate(file, node.argument, siblings), MINUS_ONE);
      case 'BinaryExpression':
        return fold(node.operator, this.evaluate(file, node.left, siblings), this.evaluate(file, node.right, siblings));
      default:
        return undefined;
    }
  }

  private membersOf(definition: EnumDefinition): Map<string, Scalar | undefined> {
    let members = this.enums.get(definition);
    if (members !== undefined) return members;
    this.enums.set(definition, (members = new Map()));
    let previous: Scalar | undefined = MINUS_ONE;
    for (const { id, initializer } of definition.node.members) {
      previous = initializer ? this.evaluate(definition.file, initializer, members) : fold('+', previous, ONE);
      members.set(keyText(id), previous);
    }
    return members;
  }
}
