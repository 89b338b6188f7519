/** The base of the reader: names, primitives, templates and plain data. It trusts the text, which the checker has passed. */
import type * as t from '@babel/types';
import { DataWriter, Datum } from '../lower/literal-data';
import { isInt32, isInt32Literal, keyText } from '../syntax';
import { Char, cook, isDigit } from './characters';
import type { QuickCounts } from './counts';
import type { NameTable } from './names';
import { Scanner } from './scanner';
import type { DataLiteral } from './skipped';
import { Column, NOTHING_TO_SKIP } from './survey';
import { Token } from './tokens';

/** So many digits always fit an int32. */
const MAX_SHORT_DIGITS = 9;
const NOT_SHORT = -1;

export abstract class LiteralReader extends Scanner {
  protected survey = NOTHING_TO_SKIP;
  /** The first row that has not been passed. */
  protected row = 0;

  constructor(
    names: NameTable,
    protected readonly counts: QuickCounts,
  ) {
    super(names);
  }

  protected abstract readExpression(allowsIn: boolean): t.Expression;

  /** Any word. */
  protected readName(): t.Identifier {
    const node: t.Identifier = {
      type: 'Identifier',
      start: this.start,
      end: this.end,
      name: this.names.texts[this.name],
    };
    this.next();
    return node;
  }

  protected readPrivateName(): t.PrivateName {
    const { start, end } = this;
    const id: t.Identifier = { type: 'Identifier', start: start + 1, end, name: this.names.texts[this.name].slice(1) };
    this.next();
    return { type: 'PrivateName', start, end, id };
  }

  protected readString(): t.StringLiteral {
    const node: t.StringLiteral = {
      type: 'StringLiteral',
      start: this.start,
      end: this.end,
      value: this.stringValue(),
    };
    this.next();
    return node;
  }

  protected readNumber(): t.NumericLiteral {
    const { start, end } = this;
    const short = this.shortInteger();
    const raw = short === NOT_SHORT ? this.text.slice(start, end) : '';
    this.next();
    if (short !== NOT_SHORT) return { type: 'NumericLiteral', start, end, value: short, extra: undefined };
    return { type: 'NumericLiteral', start, end, value: Number(raw.replaceAll('_', '')), extra: { raw } };
  }

  /** One that is not computed. */
  protected readPlainKey(): t.Identifier | t.StringLiteral | t.NumericLiteral | t.BigIntLiteral | t.PrivateName {
    const { token, start, end } = this;
    if (token <= Token.Name) return this.readName();
    if (token === Token.String) return this.readString();
    if (token === Token.Number) return this.readNumber();
    if (token === Token.PrivateName) return this.readPrivateName();
    this.next();
    return { type: 'BigIntLiteral', start, end, value: this.text.slice(start, end - 1).replaceAll('_', '') };
  }

  protected readRegExp(): t.RegExpLiteral {
    const { start, text } = this;
    const patternEnd = this.rescanAsPattern();
    const { end } = this;
    this.next();
    return {
      type: 'RegExpLiteral',
      start,
      end,
      pattern: text.slice(start + 1, patternEnd),
      flags: text.slice(patternEnd + 1, end),
    };
  }

  protected readTemplate(): t.TemplateLiteral {
    const { start } = this;
    const quasis: t.TemplateElement[] = [];
    const expressions: t.Expression[] = [];
    for (;;) {
      const from = this.end;
      const tail = !this.scanTemplatePart();
      const end = this.end - (tail ? 1 : 2);
      let raw = this.text.slice(from, end);
      if (raw.includes('\r')) raw = raw.replaceAll('\r\n', '\n').replaceAll('\r', '\n');
      quasis.push({
        type: 'TemplateElement',
        start: from,
        end,
        value: { raw, cooked: this.hasBadEscape ? undefined : cook(raw) },
        tail,
      });
      this.next();
      if (tail) return { type: 'TemplateLiteral', start, end: this.lastEnd, expressions, quasis };
      expressions.push(this.readExpression(true));
    }
  }

  /** At the literal that has the next row. */
  protected readData(): t.Expression {
    const { start, token } = this;
    const writer = new DataWriter();
    this.readDatum(writer);
    this.counts.dataLiterals++;
    this.row = this.survey.read(this.row, Column.Next);
    const node: DataLiteral = {
      type: 'DataLiteral',
      start,
      end: this.lastEnd,
      isArray: token === Token.OpenBracket,
      data: writer.finish(),
    };
    return node as unknown as t.Expression;
  }

  private shortInteger(): number {
    const { text, start, end } = this;
    if (end - start > MAX_SHORT_DIGITS) return NOT_SHORT;
    let value = 0;
    for (let at = start; at < end; at++) {
      const unit: Char = text.charCodeAt(at);
      if (!isDigit(unit)) return NOT_SHORT;
      value = 10 * value + unit - Char.Zero;
    }
    return value;
  }

  private readDatum(writer: DataWriter): void {
    const { token } = this;
    if (token === Token.Number || token === Token.Sign) return this.readNumberDatum(writer);
    if (token === Token.String) writer.addString(this.stringValue());
    else if (token === Token.OpenBracket || token === Token.OpenBrace)
      this.readItems(writer, token === Token.OpenBracket);
    else writer.add(token === Token.Null ? Datum.Null : token === Token.True ? Datum.True : Datum.False);
    this.next();
  }

  private readNumberDatum(writer: DataWriter): void {
    const isNegated = this.eat(Token.Sign);
    const short = isNegated ? NOT_SHORT : this.shortInteger();
    if (short !== NOT_SHORT) {
      writer.addWord(Datum.Int32, short);
      return this.next();
    }
    const node = this.readNumber();
    const value = isNegated ? -node.value : node.value;
    writer.addNumber(value, isInt32Literal(node) && isInt32(value));
  }

  /** Stops at the closing bracket. */
  private readItems(writer: DataWriter, isArray: boolean): void {
    const place = writer.addWord(isArray ? Datum.Array : Datum.Object, 0);
    let count = 0;
    for (this.next(); this.token < Token.CloseBracket; this.eat(Token.Comma), count++) {
      if (!isArray) {
        writer.addString(keyText(this.readPlainKey()));
        this.next();
      }
      this.readDatum(writer);
    }
    writer.setWord(place, count);
  }
}
