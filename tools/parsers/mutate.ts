/** Small changes to a text, token by token, of the kinds that make or just miss an early error. */
import fc from 'fast-check';

const TOKEN =
  /\s+|\/\/.*|\/\*[^]*?\*\/|#?[\w$]+|"(?:\\.|[^"\n])*"|'(?:\\.|[^'\n])*'|=>|\.\.\.|\?\.|[-+*&|?<>=!]{1,3}|[^]/g;
const IS_FILLER = /^(\s|\/[/*])/;

const PIECES = [
  ...`await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if import in instanceof let new null return super switch this throw try typeof var void while with yield
  static private arguments eval async as constructor from get set of meta target __proto__ prototype using accessor a b
  #a #constructor ( ) [ ] { } , ; : . ... ? ?. => = += &&= ++ -- + - * ** / ! ~ && || ?? < > == @ \\ \` \${ 0 1 01 08 1_0
  1_ 0x 1e 1.5n 1n .5 "use\x01strict"; '\\01' '\\u{110000}' '\\x1' "constructor" '__proto__' /a/ /(/ /[b-a]/ /a{2,1}/ /a**/
  /a/gg /(?<a>)/ /\\b+/ /^*/ <!-- --> /* */ // é \\u0061 new.target import.meta super() super.a this.#a a: ()=> async()=>
  function(){} function\x01a(){} function*(){yield} class\x01a{} {a=1} [a]= ({a}= (a) ...a let\x01a; var\x01a; const\x01a=1;
  \`\\1\` catch(a){} for(a\x01of\x01b) for(var\x01a\x01in\x01b) a=>{} export{a}; import\x01a\x01from''; static{} get\x01a(){} set\x01a(b){}`
    .split(/\s+/)
    .map((piece) => piece.replaceAll('\x01', ' ')),
  '\n',
  '\r\n',
  '\u2028',
];

const place = fc.noBias(fc.nat());
const CHANGES = ['insert', 'replace', 'remove', 'copy', 'take', 'wrap', 'cut'] as const;

/** Each says what to do, at which token, with which other token, and with which piece. */
export const mutations = fc.array(
  fc.tuple(fc.constantFrom(...CHANGES), place, place, fc.noBias(fc.constantFrom(...PIECES))),
  {
    minLength: 1,
    maxLength: 2,
  },
);

export type Mutations = typeof mutations extends fc.Arbitrary<infer Value> ? Value : never;

export function mutate(text: string, changes: Mutations): string {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const places = [...tokens.keys()].filter((index) => !IS_FILLER.test(tokens[index]));
  if (places.length === 0) return text;
  for (const [change, first, second, piece] of changes) {
    const at = places[first % places.length];
    const other = tokens[places[second % places.length]];
    const near = places[Math.min(places.length - 1, (first % places.length) + (second % 6))];
    if (change === 'insert') tokens[at] = `${piece} ${tokens[at]}`;
    else if (change === 'replace') tokens[at] = ` ${piece} `;
    else if (change === 'remove') tokens[at] = ' ';
    else if (change === 'copy') tokens[at] = `${other} ${tokens[at]}`;
    else if (change === 'take') tokens[at] = ` ${other} `;
    else if (change === 'cut') tokens.fill(' ', at, near + 1);
    else
      [tokens[at], tokens[near]] =
        at === near ? Array(2).fill(`(${tokens[at]})`) : [`(${tokens[at]}`, `${tokens[near]})`];
  }
  return tokens.join('');
}
