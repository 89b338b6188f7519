/** Reads the characters, escapes and classes of a pattern that the host's RegExp has accepted. */
import type { Ask, ClassAnswer } from './questions';
import {
  CODE_POINTS_END,
  difference,
  DIGITS,
  intersection,
  LATIN1_END,
  LEAD_START,
  NOTHING,
  setOf,
  SPACES,
  TRAIL_END,
  TRAIL_START,
  union,
  unionOfAll,
  UNITS_END,
  withAsciiCases,
  WORD_CHARACTERS,
  type CharSet,
} from './sets';

/** In place of a character: an escape such as `\d`. */
const CLASS_ESCAPE = -1;
/** Below the micro sign, only ASCII letters have cases. */
const FIRST_OTHER_CASED = 0xb5;
const BACKSLASH = 0x5c;
const HYPHEN = 0x2d;
const CONTROL_ESCAPES = 'btnvfr';
const FIRST_CONTROL_ESCAPE = 8;
const NO_STRINGS: readonly number[][] = [];

/** Up to 36, which stands for no digit. */
function digitValue(unit: number): number {
  if (unit >= 0x30 && unit <= 0x39) return unit - 0x30;
  const letter = (unit | 0x20) - 0x61;
  return letter >= 0 && letter < 26 ? letter + 10 : 36;
}

function joinPair(lead: number, trail: number): number {
  return UNITS_END + ((lead - LEAD_START) << 10) + (trail - TRAIL_START);
}

export class CharacterReader {
  position = 0;
  /** A group's modifiers may change it. */
  ignoresCase: boolean;
  readonly isUnicode: boolean;
  /** All that a subject can hold. */
  readonly alphabet: CharSet;
  private readonly hasSetNotation: boolean;
  /** Of the atom in hand: what its class escapes match, and whether only the host knows what it does. */
  private escaped: CharSet = NOTHING;
  private needsHost = false;

  constructor(
    readonly source: string,
    flags: string,
    isWide: boolean,
    private readonly ask: Ask,
  ) {
    this.ignoresCase = flags.includes('i');
    this.hasSetNotation = flags.includes('v');
    this.isUnicode = this.hasSetNotation || flags.includes('u');
    this.alphabet = [0, !isWide ? LATIN1_END : this.isUnicode ? CODE_POINTS_END : UNITS_END];
  }

  get wordCharacters(): CharSet {
    return this.ignoresCase ? withAsciiCases(WORD_CHARACTERS, this.isUnicode) : WORD_CHARACTERS;
  }

  get caseTable(): readonly number[] | undefined {
    return this.ignoresCase ? this.askAbout(undefined, NO_STRINGS).bounds : undefined;
  }

  sees(text: string): boolean {
    return this.source.startsWith(text, this.position);
  }

  eat(text: string): boolean {
    if (!this.sees(text)) return false;
    this.position += text.length;
    return true;
  }

  /** Reads from `least` to `most` digits, up to a bound on their value. With too few it reads nothing, and gives -1. */
  number(radix: number, least: number, most: number, bound: number): number {
    const start = this.position;
    let value = 0;
    for (; this.position - start < most && this.digitAt(0) < radix; this.position++) {
      value = Math.min(value * radix + this.digitAt(0), bound) | 0;
    }
    if (this.position - start >= least) return value;
    this.position = start;
    return -1;
  }

  /** Up to and past its `>`. */
  groupName(): string {
    let name = '';
    while (!this.eat('>')) name += String.fromCodePoint(this.eat('\\u') ? this.unicodeEscape(true) : this.next(false));
    return name;
  }

  /** A class, an escape or a plain character. */
  atom(): ClassAnswer {
    const start = this.position;
    if (this.hasSetNotation && this.sees('[')) return this.askHost(start, this.skipNestedClass());
    this.escaped = NOTHING;
    this.needsHost = false;
    const isClass = this.eat('[');
    const isNegated = isClass && this.eat('^');
    let set = isClass ? this.classItems() : this.listed(this.item(false));
    const mayHaveOtherCases = this.ignoresCase && set.length > 0 && set[set.length - 1] > FIRST_OTHER_CASED;
    if (this.needsHost || mayHaveOtherCases) return this.askHost(start, NO_STRINGS);
    set = union(this.ignoresCase ? withAsciiCases(set, this.isUnicode) : set, this.escaped);
    return { bounds: (isNegated ? difference : intersection)(this.alphabet, set), strings: NO_STRINGS };
  }

  /** What matches one character of a class's string. */
  casesOf(character: number): CharSet {
    if (!this.ignoresCase) return intersection(this.alphabet, setOf(character));
    return this.askAbout(`\\u{${character.toString(16)}}`, NO_STRINGS).bounds;
  }

  private askHost(start: number, strings: readonly number[][]): ClassAnswer {
    const atom = this.source.slice(start, this.position);
    // Alone, an octal escape could be taken for a reference.
    return this.askAbout(atom[0] === '\\' && !this.isUnicode ? `[${atom}]` : atom, strings);
  }

  private askAbout(atom: string | undefined, strings: readonly number[][]): ClassAnswer {
    const flags = (this.ignoresCase ? 'i' : '') + (this.hasSetNotation ? 'v' : this.isUnicode ? 'u' : '');
    const limit = this.alphabet[1] - 1;
    return this.ask({ key: `${limit}/${flags}/${atom ?? ''}`, atom, flags, limit, strings });
  }

  /** Gives the strings that it names. */
  private skipNestedClass(): number[][] {
    const strings: number[][] = [];
    let depth = 0;
    do {
      if (this.eat('[')) depth++;
      else if (this.eat(']')) depth--;
      else if (!this.eat('\\q{')) this.item(true);
      else {
        do {
          const string: number[] = [];
          while (!this.sees('|') && !this.sees('}')) string.push(this.item(true));
          if (string.length !== 1) strings.push(string);
        } while (this.next(false) !== 0x7d);
      }
    } while (depth > 0);
    return strings;
  }

  /** Gives those that are no class escapes. */
  private classItems(): CharSet {
    const sets: CharSet[] = [];
    while (!this.eat(']')) {
      const low = this.item(true);
      const isRange = !this.sees('-]') && this.eat('-');
      const high = isRange ? this.item(true) : low;
      if (low !== CLASS_ESCAPE && high !== CLASS_ESCAPE) sets.push([low, high + 1]);
      else if (isRange) sets.push(union(setOf(HYPHEN), this.listed(Math.max(low, high))));
    }
    return unionOfAll(sets);
  }

  private listed(item: number): CharSet {
    return item === CLASS_ESCAPE ? NOTHING : setOf(item);
  }

  private digitAt(distance: number): number {
    const at = this.position + distance;
    return at < this.source.length ? digitValue(this.source.charCodeAt(at)) : 36;
  }

  private next(joinsPairs: boolean): number {
    const { source, position } = this;
    const character = joinsPairs ? source.codePointAt(position)! : source.charCodeAt(position);
    this.position += character < UNITS_END ? 1 : 2;
    return character;
  }

  /** https://tc39.es/ecma262/#sec-regular-expressions-patterns has what an escape means without the `u` flag. */
  private item(isInClass: boolean): number {
    if (!this.eat('\\')) return this.next(this.isUnicode);
    const digit = this.digitAt(0);
    if (digit < 8) return this.number(8, 1, digit < 4 ? 3 : 2, LATIN1_END);
    const letter = this.source[this.position];
    const itself = this.next(this.isUnicode);
    const control = CONTROL_ESCAPES.indexOf(letter);
    if (control >= 0) return FIRST_CONTROL_ESCAPE + control;
    if (letter === 'x' || letter === 'u') {
      const value = letter === 'x' ? this.number(16, 2, 2, LATIN1_END) : this.unicodeEscape(this.isUnicode);
      return value < 0 ? itself : value;
    }
    if (letter === 'c') {
      const value = this.digitAt(0);
      if ((value >= 10 && value < 36) || (isInClass && (value < 10 || this.sees('_')))) return this.next(false) % 32;
      this.position--;
      return BACKSLASH;
    }
    if (this.isUnicode && (letter === 'p' || letter === 'P')) {
      this.position = this.source.indexOf('}', this.position) + 1;
      this.needsHost = true;
      return CLASS_ESCAPE;
    }
    const index = 'dDsSwW'.indexOf(letter);
    if (index < 0) return itself;
    const set = index < 2 ? DIGITS : index < 4 ? SPACES : this.wordCharacters;
    this.escaped = union(this.escaped, (index & 1) === 0 ? set : difference(this.alphabet, set));
    return CLASS_ESCAPE;
  }

  /** After `\u`. -1 if no number follows. */
  private unicodeEscape(isUnicode: boolean): number {
    if (isUnicode && this.eat('{')) {
      const value = this.number(16, 1, this.source.length, CODE_POINTS_END);
      this.position++;
      return value;
    }
    const lead = this.number(16, 4, 4, UNITS_END);
    const end = this.position;
    if (!isUnicode || lead < LEAD_START || lead >= TRAIL_START || !this.eat('\\u')) return lead;
    const trail = this.number(16, 4, 4, UNITS_END);
    if (trail >= TRAIL_START && trail < TRAIL_END) return joinPair(lead, trail);
    this.position = end;
    return lead;
  }
}
