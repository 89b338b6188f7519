/** Large constant literals become a string of 16-bit units, which src/library/language/literals.ts decodes. */
import type * as t from '@babel/types';
import { textOfUnits } from '../binary/text';
import { isInt32, isInt32Literal, keyText } from '../syntax';
import { setsPrototype } from './literals';

/** The first unit of each value. Numbers of 32 bits follow as two units, the low one first. */
export enum Datum {
  Null,
  False,
  True,
  /** Then its 32 bits. */
  Int32,
  /** Then its four units. */
  Float64,
  /** Then the length and the text. */
  String,
  /** Then the length and the elements. */
  Array,
  /** Then the count, and each key and value. */
  Object,
}

/** Smaller literals are faster as code, and cheap enough to compile. */
const MIN_VALUES = 48;
/** Bounds the recursion of the decoder, and how often the encoder meets the same node. */
const MAX_DEPTH = 16;

class Encoder {
  readonly units: number[] = [];
  valueCount = 0;

  /** Tells whether the node is constant. */
  add(node: t.Node | null, depth: number): boolean {
    if (node === null || depth > MAX_DEPTH) return false;
    this.valueCount++;
    switch (node.type) {
      case 'NullLiteral':
        return this.units.push(Datum.Null) > 0;
      case 'BooleanLiteral':
        return this.units.push(node.value ? Datum.True : Datum.False) > 0;
      case 'NumericLiteral':
        return this.addNumber(node, node.value);
      case 'UnaryExpression':
        return (
          node.operator === '-' &&
          node.argument.type === 'NumericLiteral' &&
          this.addNumber(node.argument, -node.argument.value)
        );
      case 'StringLiteral':
        return this.addString(node.value);
      case 'ArrayExpression':
        this.addWord(Datum.Array, node.elements.length);
        return node.elements.every((element) => this.add(element, depth + 1));
      case 'ObjectExpression':
        this.addWord(Datum.Object, node.properties.length);
        return node.properties.every((property) => this.addProperty(property, depth + 1));
      default:
        return false;
    }
  }

  private addProperty(node: t.Node, depth: number): boolean {
    if (node.type !== 'ObjectProperty' || node.computed || setsPrototype(node)) return false;
    return this.addString(keyText(node.key)) && this.add(node.value, depth);
  }

  private addWord(datum: Datum, word: number): void {
    this.units.push(datum, word & 0xffff, word >>> 16);
  }

  private addNumber(literal: t.NumericLiteral, value: number): true {
    if (isInt32Literal(literal) && isInt32(value)) this.addWord(Datum.Int32, value);
    else this.units.push(Datum.Float64, ...new Uint16Array(Float64Array.of(value).buffer));
    return true;
  }

  private addString(text: string): true {
    this.addWord(Datum.String, text.length);
    for (let i = 0; i < text.length; i++) this.units.push(text.charCodeAt(i));
    return true;
  }
}

export function encodeLargeLiteral(node: t.Node): string | undefined {
  const encoder = new Encoder();
  if (!encoder.add(node, 0) || encoder.valueCount < MIN_VALUES) return undefined;
  return textOfUnits(encoder.units);
}
