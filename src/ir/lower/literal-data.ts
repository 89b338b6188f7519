/** Large constant literals become a string of 16-bit units, which src/library/language/literals.ts decodes. */
import type * as t from '@babel/types';
import { textOfUnits } from '../binary/text';
import { asDataLiteral } from '../quick/skipped';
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
export const MIN_DATA_VALUES = 48;
/** Bounds the recursion of the decoder, and how often the encoder meets the same node. */
export const MAX_DATA_DEPTH = 16;

const UNIT_BITS = 16;

export class DataWriter {
  private units = new Uint16Array(4 * MIN_DATA_VALUES);
  private length = 0;

  add(unit: number): void {
    if (this.length === this.units.length) {
      const larger = new Uint16Array(2 * this.length);
      larger.set(this.units);
      this.units = larger;
    }
    this.units[this.length++] = unit;
  }

  /** Gives the word's place. */
  addWord(datum: Datum, word: number): number {
    this.add(datum);
    this.add(word);
    this.add(word >> UNIT_BITS);
    return this.length - 2;
  }

  setWord(place: number, word: number): void {
    this.units[place] = word;
    this.units[place + 1] = word >> UNIT_BITS;
  }

  addNumber(value: number, isInt: boolean): void {
    if (isInt) return void this.addWord(Datum.Int32, value | 0);
    this.add(Datum.Float64);
    for (const unit of new Uint16Array(Float64Array.of(value).buffer)) this.add(unit);
  }

  addString(text: string): void {
    this.addWord(Datum.String, text.length);
    this.addUnits(text);
  }

  addUnits(text: string): void {
    for (let i = 0; i < text.length; i++) this.add(text.charCodeAt(i));
  }

  finish(): string {
    return textOfUnits(this.units.subarray(0, this.length));
  }
}

const NOT_DATA = -1;

function isNumber(node: t.Node): boolean {
  const magnitude = node.type === 'UnaryExpression' && node.operator === '-' ? node.argument : node;
  return magnitude.type === 'NumericLiteral';
}

/** How many values a node holds, itself included. */
function countValues(node: t.Node | null, depth: number): number {
  if (node === null || depth > MAX_DATA_DEPTH) return NOT_DATA;
  const { type } = node;
  if (type !== 'ArrayExpression' && type !== 'ObjectExpression') {
    if (type === 'StringLiteral' || type === 'NullLiteral' || type === 'BooleanLiteral' || isNumber(node)) return 1;
    return asDataLiteral(node) ? MIN_DATA_VALUES : NOT_DATA;
  }
  let count = 1;
  for (const item of type === 'ArrayExpression' ? node.elements : node.properties) {
    const isPlain = item?.type === 'ObjectProperty' && !item.computed && !setsPrototype(item);
    const inner = countValues(isPlain ? item.value : item, depth + 1);
    if (inner === NOT_DATA) return NOT_DATA;
    count += inner;
  }
  return count;
}

function encode(writer: DataWriter, node: t.Node): void {
  switch (node.type) {
    case 'NullLiteral':
      return writer.add(Datum.Null);
    case 'BooleanLiteral':
      return writer.add(node.value ? Datum.True : Datum.False);
    case 'NumericLiteral':
      return writer.addNumber(node.value, isInt32Literal(node));
    case 'UnaryExpression': {
      const magnitude = node.argument as t.NumericLiteral;
      return writer.addNumber(-magnitude.value, isInt32Literal(magnitude) && isInt32(-magnitude.value));
    }
    case 'StringLiteral':
      return writer.addString(node.value);
    case 'ArrayExpression':
      writer.addWord(Datum.Array, node.elements.length);
      return node.elements.forEach((element) => encode(writer, element!));
    case 'ObjectExpression':
      writer.addWord(Datum.Object, node.properties.length);
      return node.properties.forEach((property) => encode(writer, property));
    case 'ObjectProperty':
      writer.addString(keyText(node.key));
      return encode(writer, node.value);
    default:
      writer.addUnits(asDataLiteral(node)!.data);
  }
}

export function encodeLargeLiteral(node: t.Node): string | undefined {
  if (countValues(node, 0) < MIN_DATA_VALUES) return undefined;
  const writer = new DataWriter();
  encode(writer, node);
  return writer.finish();
}
