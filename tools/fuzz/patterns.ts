/** Regular expressions of all the syntax, with subjects that they are likely to match in part. */
import fc from 'fast-check';

export interface PatternCase {
  readonly source: string;
  readonly flags: string;
  readonly subjects: readonly string[];
}

const words = (text: string): string[] => text.split(/\s+/);

const PLAIN = words(
  String.raw`a a a b b c A k s 1 - , ab abc abca aBcAb . . \d \D \w \w \W \s \S [ab] [^a] [^b\n] [a-c1]`,
);
const RARER = words(
  String.raw`[^] [] [\s\S] [\w-] [^\W] [^\d\s] [K-S] [\b] \n \t \. \/ \x61 \u0062 \cJ \0 é É ÿ ß \xb5 [à-ÿ] [\x80-\xff] λ Σ ς
  [λa] [^α-ω] [\u0100-\u0200] \u0161 \u2028 \u212a ſ 😀 \ud83d \ude00 \ud83d\ude00 [😀a] [^😀] [\ud800-\udbff] [\udc00-\udfff] 𐐀`,
);
const LEGACY = words(
  String.raw`{ } ] {1, a{,2} \k \c [\c] [\c1] [\c_] \8 \12 \141 \351 \400 \08 [\1] \x \xg \u \u{2} \p \a \- [\d-a] [a-\d] [\B] [--a]`,
);
const UNICODE = words(
  String.raw`\p{L} \P{L} \p{Lu} \P{Ll} \p{Script=Greek} [\p{N}a] [^\p{Lu}] \u{61} \u{1f600} [\u{1f600}-\u{1f64f}] \u{d83d} [\u{10400}b]`,
);
const SET_NOTATION = words(
  String.raw`[[a-z]--[aeiou]] [\w&&[^b]] [\p{L}--\p{Ll}] [^[a][b]] [\q{ab|c}] [\q{abc|ab|}1] [\q{ab|bc}--\q{bc}] [\q{😀a|É1}b] [\q{\x61\|}\]]`,
);
const ASSERTIONS = words(String.raw`^ $ ^ $ \b \B`);
const REFERENCES = words(String.raw`\1 \1 \2 \3 \k<n> \k<\u006e>`);
const OPENINGS = words('( ( ( ( (?: (?: (?: (?<n> (?= (?! (?<= (?<!');
const QUANTIFIERS = words('* * + + ? ? *? +? ?? {2} {1,3} {0,2} {0,2}? {2,} {2,3}? {0} {1} {5} {5,7} {0,4000000000}');

const NARROW_PIECES = [
  ...words('a a a a b b b c A B 1 k K s S ab abc abcab aaaa - , . { ] \\ é É ÿ ß µ \x01'),
  ' ',
  '\n',
];
const WIDE_PIECES = [...words('λ Λ σ ς Σ μ Ÿ š Ţ ſ \u212a 😀 😀 😁 𐐀 𐐨 \ud83d \ude00'), '\u2028', '\u2003'];
/** Long enough to need more than one turn of a scan. */
const FILLERS = ['x'.repeat(15), '_=+'.repeat(6), '~'.repeat(33)];

function isValid(source: string, flags: string): boolean {
  try {
    return Boolean(new RegExp(source, flags));
  } catch {
    return false;
  }
}

function sourcesFor(mode: string): fc.Arbitrary<string> {
  const special = mode === '' ? LEGACY : mode === 'u' ? UNICODE : [...UNICODE, ...SET_NOTATION, ...SET_NOTATION];
  // Node 20 repeats `[^]` wrongly under the `v` flag.
  const rarer = RARER.filter((each) => isValid(each, mode) && (mode !== 'v' || each !== '[^]'));
  const weighted = (weight: number, arbitrary: fc.Arbitrary<string>) => ({ weight, arbitrary });
  const from = (weight: number, choices: string[]) => weighted(weight, fc.constantFrom(...choices));
  const quantifier = fc.oneof(from(5, ['']), from(4, QUANTIFIERS));
  const atom = fc.oneof(from(12, PLAIN), from(3, rarer), from(2, special), from(1, REFERENCES));
  const leaves = [
    weighted(
      8,
      fc.tuple(atom, quantifier).map((parts) => parts.join('')),
    ),
    from(1, ASSERTIONS),
  ];
  const disjunction = (term: fc.Arbitrary<string>): fc.Arbitrary<string> => {
    const alternative = fc.oneof(
      from(1, ['']),
      weighted(
        12,
        fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join('')),
      ),
    );
    return fc.oneof(
      alternative,
      fc.array(alternative, { minLength: 2, maxLength: 3 }).map((each) => each.join('|')),
    );
  };
  const levels = [disjunction(fc.oneof(...leaves))];
  while (levels.length < 4) {
    const group = fc
      .tuple(fc.constantFrom(...OPENINGS), fc.oneof(...levels), quantifier)
      .map(([opening, body, count]) => `${opening}${body})${isValid(`${opening})${count}`, mode) ? count : ''}`);
    levels.push(disjunction(fc.oneof(...leaves, weighted(7, group))));
  }
  return fc.oneof(...levels.map((level) => weighted(10, level)), from(1, REPEATS));
}

function subjectsOf(...lists: string[][]): fc.Arbitrary<string[]> {
  const subject = fc.array(fc.constantFrom(...lists.flat()), { maxLength: 10 }).map((pieces) => pieces.join(''));
  return fc.array(subject, { minLength: 3, maxLength: 3 });
}

const subjects = fc
  .tuple(
    subjectsOf(words('a a b c')),
    subjectsOf(NARROW_PIECES),
    subjectsOf(NARROW_PIECES, FILLERS),
    subjectsOf(NARROW_PIECES, WIDE_PIECES),
    subjectsOf(words('a b c'), WIDE_PIECES, FILLERS),
  )
  .map((lists) => lists.flat());

/** Few generated references match anything. */
const REPEATS = words(String.raw`(.)\1 (.+)\1 (..?).*?\1 (?<=\1(.+)) (?<=\1.?(.)). (?<n>\S)(?!\k<n>).`);

/** Under `u` or `v`, Node 20 can crash on a reference to a group that has not matched. */
function isSafeInNode({ source, flags }: PatternCase): boolean {
  return !/[uv]/.test(flags) || !/\\[1-9k]/.test(source) || REPEATS.includes(source);
}

export const patternCases: fc.Arbitrary<PatternCase> = fc
  .oneof(
    ...['', '', 'u', 'v'].map((mode) =>
      fc.record({
        source: sourcesFor(mode),
        flags: fc.subarray([...'dgimsy']).map((some) => some.join('') + mode),
        subjects,
      }),
    ),
  )
  .filter(({ source, flags }) => isValid(source, flags))
  .filter(isSafeInNode);

/** Less the subjects in which Node finds a match inside a surrogate pair, where the specification does not look. */
export function withoutSplitPairs({ source, flags, subjects }: PatternCase): PatternCase {
  const search = new RegExp(source, flags.replace(/[gy]/g, '') + 'g');
  const isSplitAt = (subject: string, start: number): boolean => {
    search.lastIndex = start;
    return (subject.codePointAt((search.exec(subject)?.index ?? 0) - 1) ?? 0) > 0xffff;
  };
  const isSplit = (subject: string): boolean => subject.split('').some((_, start) => isSplitAt(subject, start));
  return { source, flags, subjects: /[uv]/.test(flags) ? subjects.filter((subject) => !isSplit(subject)) : subjects };
}

/** Runs in Node and, as text, in the guest. */
export function outcomesOf({ source, flags, subjects }: PatternCase): string[] {
  const pattern = new RegExp(source, flags);
  const search = new RegExp(source, flags.replace(/[gy]/g, '') + 'g');
  return subjects.map((subject) => {
    pattern.lastIndex = subject.length % 3;
    const match = pattern.exec(subject);
    const found = [match, match?.index, match?.groups, match?.indices, pattern.lastIndex];
    return JSON.stringify([subject, found, subject.match(search), subject.replace(search, '<$1|$2|$3>')]);
  });
}
