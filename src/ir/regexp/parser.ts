/** Makes the tree of a pattern that the host's RegExp has accepted, so it checks nothing. */
import { CharacterReader } from './characters';
import type { Ask } from './questions';
import {
  ANYTHING,
  difference,
  LEAD_START,
  LINE_TERMINATORS,
  ONLY_EDGE,
  setOf,
  sizeOf,
  TRAIL_START,
  union,
  UNITS_END,
  type CharSet,
} from './sets';
import { character, choice, group, peek, reference, repeat, sequence, Term, TermKind, UNBOUNDED } from './tree';

/** Each pass over the tree recurses. */
const MAX_NESTING = 200;

export interface PatternSource {
  readonly source: string;
  readonly flags: string;
  /** The whole match is group 0, and a group without a name has null. */
  readonly groupNames: readonly (string | null)[];
}

export class PatternParser {
  /** Whether a surrogate pair is one character. */
  readonly readsPairs: boolean;
  isTooDeep = false;
  hasReferences = false;
  private readonly reader: CharacterReader;
  private readonly groupNames: readonly (string | null)[];
  private readonly hasNames: boolean;
  private isMultiline: boolean;
  private isDotAll: boolean;
  private isBackward = false;
  private groupCount = 1;
  private nesting = 0;

  constructor({ source, flags, groupNames }: PatternSource, isWide: boolean, ask: Ask) {
    this.reader = new CharacterReader(source, flags, isWide, ask);
    this.readsPairs = isWide && this.reader.isUnicode;
    this.groupNames = groupNames;
    this.hasNames = groupNames.some((name) => name !== null);
    this.isMultiline = flags.includes('m');
    this.isDotAll = flags.includes('s');
  }

  disjunction(): Term {
    const { reader } = this;
    const alternatives: Term[] = [];
    do {
      const parts: Term[] = [];
      while (reader.position < reader.source.length && !reader.sees('|') && !reader.sees(')')) {
        parts.push(this.quantified(this.atom()));
      }
      alternatives.push(sequence(parts, this.isBackward));
    } while (reader.eat('|'));
    return choice(alternatives, this.isBackward);
  }

  private quantified(body: Term): Term {
    const { reader } = this;
    const start = reader.position;
    let min = 0;
    let max = UNBOUNDED;
    if (reader.eat('+')) min = 1;
    else if (reader.eat('?')) max = 1;
    else if (reader.eat('{')) {
      min = max = this.count();
      if (reader.eat(',')) max = reader.sees('}') ? UNBOUNDED : this.count();
      if (min < 0 || !reader.eat('}')) {
        reader.position = start;
        return body;
      }
    } else if (!reader.eat('*')) return body;
    return repeat(body, min, max, reader.eat('?'), this.isBackward);
  }

  private count(): number {
    return this.reader.number(10, 1, UNBOUNDED, UNBOUNDED);
  }

  private atom(): Term {
    const { reader, isBackward } = this;
    if (reader.eat('(')) return this.parenthesised();
    if (reader.eat('.')) return this.character(difference(reader.alphabet, this.isDotAll ? [] : LINE_TERMINATORS));
    const isStart = reader.eat('^');
    if (isStart || reader.eat('$')) {
      return peek(this.isMultiline ? union(ONLY_EDGE, LINE_TERMINATORS) : ONLY_EDGE, isStart, isStart === isBackward);
    }
    const escape = reader.sees('\\') ? this.assertionOrReference() : undefined;
    if (escape !== undefined) return escape;
    const { bounds, strings } = reader.atom();
    return strings.length === 0 ? this.character(bounds) : this.classWithStrings(bounds, strings);
  }

  private assertionOrReference(): Term | undefined {
    const { reader, groupNames, isBackward } = this;
    const isNegated = reader.eat('\\B');
    if (isNegated || reader.eat('\\b')) {
      const boundary = new Term(TermKind.Boundary, isBackward);
      boundary.set = reader.wordCharacters;
      boundary.isNegated = isNegated;
      return boundary;
    }
    const start = reader.position++;
    const references: Term[] = [];
    if (this.hasNames && reader.eat('k<')) {
      const name = reader.groupName();
      // Of groups that share a name, one at most has matched.
      for (let at = groupNames.indexOf(name); at >= 0; at = groupNames.indexOf(name, at + 1)) {
        references.push(reference(at, reader.caseTable, isBackward));
      }
    } else {
      const number = reader.sees('0') ? -1 : this.count();
      if (number > 0 && number < groupNames.length) references.push(reference(number, reader.caseTable, isBackward));
    }
    if (references.length === 0) return void (reader.position = start);
    this.hasReferences = true;
    return sequence(references, isBackward);
  }

  private character(set: CharSet): Term {
    const { isBackward } = this;
    if (sizeOf(set) !== 1 || set[0] < UNITS_END) return character(set, this.readsPairs, isBackward);
    const lead = character(setOf(LEAD_START + ((set[0] - UNITS_END) >> 10)), false, isBackward);
    return sequence([lead, character(setOf(TRAIL_START + (set[0] & 0x3ff)), false, isBackward)], isBackward);
  }

  /** The longest string is tried first, and the empty one after the single characters. */
  private classWithStrings(set: CharSet, strings: readonly (readonly number[])[]): Term {
    const alternatives: Term[] = [];
    let hasEmpty = false;
    for (const string of strings.slice().sort((a, b) => b.length - a.length)) {
      const parts = string.map((each) => this.character(this.reader.casesOf(each)));
      if (parts.length === 0) hasEmpty = true;
      else alternatives.push(sequence(parts, this.isBackward));
    }
    alternatives.push(this.character(set));
    if (hasEmpty) alternatives.push(sequence([], this.isBackward));
    return choice(alternatives, this.isBackward);
  }

  private parenthesised(): Term {
    const { reader, isBackward, isMultiline, isDotAll } = this;
    const { ignoresCase } = reader;
    if (reader.eat('?=') || reader.eat('?!')) return this.look(false);
    if (reader.eat('?<=') || reader.eat('?<!')) return this.look(true);
    if (reader.eat('?<')) reader.groupName();
    if (!reader.eat('?')) {
      const number = this.groupCount++;
      return group(this.body(), number, isBackward);
    }
    for (let isOn = true; !reader.eat(':');) {
      const modifier = reader.source[reader.position++];
      if (modifier === '-') isOn = false;
      else if (modifier === 'i') reader.ignoresCase = isOn;
      else if (modifier === 'm') this.isMultiline = isOn;
      else this.isDotAll = isOn;
    }
    const body = this.body();
    reader.ignoresCase = ignoresCase;
    this.isMultiline = isMultiline;
    this.isDotAll = isDotAll;
    return body;
  }

  private look(isBehind: boolean): Term {
    const { reader, isBackward } = this;
    const isNegated = reader.source[reader.position - 1] === '!';
    this.isBackward = isBehind;
    const body = this.body();
    this.isBackward = isBackward;
    if (body.kind === TermKind.Unit) {
      return peek(isNegated ? difference(ANYTHING, body.set) : body.set, isBehind, isBehind === isBackward);
    }
    const look = new Term(TermKind.Look, isBehind, [body]);
    look.isNegated = isNegated;
    return look;
  }

  /** Up to and past the closing parenthesis. */
  private body(): Term {
    const { reader } = this;
    if (++this.nesting > MAX_NESTING) {
      this.isTooDeep = true;
      reader.position = reader.source.length;
    }
    const body = this.disjunction();
    this.nesting--;
    reader.eat(')');
    return body;
  }
}
