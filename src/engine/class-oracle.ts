/** What an atom such as `\p{L}` matches. The host's RegExp decides, so a pattern means the same once it is compiled. */
import type { ClassAnswer, ClassQuestion } from '../compiler/protocol';
import { CASE_BLOCK_SHIFT, CASED_END } from '../runtime/pattern-format';
import { remember } from '../runtime/services/helpers';

const MAX_ANSWERS = 1024;
const LAST_UNIT = 0xffff;
const FIRST_LEAD = 0xd800;
const FIRST_TRAIL = 0xdc00;
const LAST_TRAIL = 0xdfff;
const FIRST_ASTRAL = 0x10000;
/** No case of a character lies in another plane, so without one of these an atom matches nothing astral. */
const MAY_BE_ASTRAL = /[\^\ud800-\udfff]|\\(?:[DSWpP]|u[{dD])/;
/** The host cannot list the strings of these. */
const PROPERTY_OF_STRINGS = /\\p\{(?:RGI_|Basic_Emoji|Emoji_Keycap_Sequence)/;

/** Every code point from `start` to before `end`, which are all astral or all not. */
function textOf(start: number, end: number): string {
  const units = new Uint16Array((end - start) * (start < FIRST_ASTRAL ? 1 : 2));
  for (let point = start, at = 0; point < end; point++) {
    if (point >= FIRST_ASTRAL) units[at++] = 0xd7c0 + (point >> 10);
    units[at++] = point < FIRST_ASTRAL ? point : FIRST_TRAIL | (point & 0x3ff);
  }
  return Buffer.from(units.buffer).toString('utf16le');
}

function caseTable(flags: string, end: number): number[] {
  const blockSize = 1 << CASE_BLOCK_SHIFT;
  const blockCount = end / blockSize;
  // After the index comes one block of zeros, for all those that have no cases.
  const caseless = Math.ceil(blockCount / blockSize);
  const table = new Array<number>((caseless + 1) * blockSize).fill(0);
  for (let block = 0; block < blockCount; block++) table[block] = block ^ caseless;
  const twice = new RegExp('^(.)\\1$', flags);
  const byCapital = new Map<string, string[]>();
  const text = textOf(0, Math.min(end, FIRST_LEAD)) + (end > FIRST_LEAD ? textOf(LAST_TRAIL + 1, FIRST_ASTRAL) : '');
  for (const letter of (end > FIRST_ASTRAL ? text + textOf(FIRST_ASTRAL, end) : text).match(/\p{CWCM}/gu)!) {
    const capital = letter.toLowerCase().toUpperCase();
    const earlier = byCapital.get(capital) ?? [];
    byCapital.set(capital, [...earlier, letter]);
    const first = earlier.find((other) => twice.test(other + letter));
    if (first === undefined) continue;
    const point = letter.codePointAt(0)!;
    const block = point >> CASE_BLOCK_SHIFT;
    if (table[block] === (block ^ caseless)) {
      table[block] = block ^ (table.length / blockSize);
      table.push(...new Array<number>(blockSize).fill(0));
    }
    table[point ^ (table[block] << CASE_BLOCK_SHIFT)] = point ^ first.codePointAt(0)!;
  }
  return table;
}

export class ClassOracle {
  private readonly answers = new Map<string, ClassAnswer>();
  private readonly texts = new Map<number, string>();

  /** Undefined if it cannot tell. */
  answer(question: ClassQuestion): ClassAnswer | undefined {
    const { key, atom } = question;
    if (atom !== undefined && PROPERTY_OF_STRINGS.test(atom)) return undefined;
    return this.answers.get(key) ?? remember(this.answers, MAX_ANSWERS, key, this.findAnswer(question));
  }

  private findAnswer({ atom, flags, limit, strings }: ClassQuestion): ClassAnswer {
    if (atom === undefined) return { bounds: caseTable(flags, Math.min(limit + 1, CASED_END)), strings };
    const end = 1 + (MAY_BE_ASTRAL.test(atom) ? limit : Math.min(limit, LAST_UNIT));
    const runs = new RegExp(strings.length === 0 ? `${atom}+` : `[${atom}&&\\p{Any}]+`, `${flags}g`);
    const bounds: number[] = [];
    // The last lead surrogate must not meet the first trail.
    const cuts = [...[0, FIRST_TRAIL, FIRST_ASTRAL].filter((cut) => cut < end), end];
    for (let index = 1; index < cuts.length; index++) this.addRuns(runs, cuts[index - 1], cuts[index], bounds);
    const whole = strings.length === 0 ? undefined : new RegExp(`^${atom}$`, flags);
    return { bounds, strings: strings.filter((string) => whole!.test(String.fromCodePoint(...string))) };
  }

  private addRuns(runs: RegExp, start: number, end: number, bounds: number[]): void {
    const text = this.texts.get(end) ?? remember(this.texts, Infinity, end, textOf(start, end));
    const shift = start < FIRST_ASTRAL ? 0 : 1;
    for (let run = runs.exec(text); run !== null; run = runs.exec(text)) {
      const first = start + (run.index >> shift);
      if (bounds.at(-1) === first) bounds.pop();
      else bounds.push(first);
      bounds.push(start + (runs.lastIndex >> shift));
    }
  }
}
