/**
 * A kernel: a function of loops over arrays that calls nothing, which is where the second pass has most to change. Its
 * driver gives it the same kind of arguments until it has been optimised, and then longer counts, aliases and holes.
 */
import fc from 'fast-check';
import { anyOf, code, lines, oneWordOf, weighted, type Code } from './syntax';

const TURNS = 48;

const array = oneWordOf('us us vs');
const index = oneWordOf('k k k k+1 k-1 j j j+k k+d d+k k+k 0 1 2 k&3 n-k-1');
const local = oneWordOf('s t u');
const held = oneWordOf('cell.x cell.y other.x sum');
const constant = oneWordOf('0 1 1 2 3 7 16 25 31 (-1) (-5) 255 65535 1073741824 2147483647 4294967295 0.5');
const term = weighted([4, local], [4, code`${array}[${index}]`], [2, held], [3, oneWordOf('k k j d n')], [3, constant]);

function operation(operand: Code): Code {
  return weighted(
    [3, operand],
    [6, code`(${operand} ${oneWordOf('+ + + - - * & | ^ << >> >>>')} ${operand})`],
    [
      2,
      code`(${operand} ${oneWordOf('+ - *')} ${operand} ${oneWordOf('+ -')} ${operand} ${oneWordOf('|0 >>>0 &255')})`,
    ],
    [1, code`(${operand} ${oneWordOf('% /')} ${oneWordOf('2 3 8 n')})`],
    [
      1,
      fc
        .tuple(local, oneWordOf('7|25 1|31 8|25'))
        .map(([name, counts]) => `(${name} << ${counts.replace('|', ` | ${name} >>> `)})`),
    ],
    [1, code`(${operand} ${oneWordOf('& | ^')} (${operand} ${oneWordOf('< ===')} ${operand}))`],
    [
      1,
      fc
        .tuple(term, oneWordOf('- - << >> +'), term)
        .map(([x, op, y]) => `((${x} ${op} ${y}) ^ ((${y} ${op} ${x}) << 1))`),
    ],
    [1, code`Math.${oneWordOf('imul min max')}(${operand}, ${operand})`],
  );
}

const value = operation(operation(term));
const test = anyOf(
  code`${term} ${oneWordOf('< <= > >= === !==')} ${term}`,
  code`${term} & ${oneWordOf('1 2 4')}`,
  code`${term} ${oneWordOf('+ - *')} ${term} ${oneWordOf('>2147483647 <=2147483647 <-2147483648')}`,
  local.map((name) => `${name} === (${name} | 0)`),
  oneWordOf('k&1 k<3 k>d k<=n k>=0 k===2 d>1'),
);
const assignment = weighted(
  [5, code`${local} ${oneWordOf('= = += ^=')} ${value};`],
  [3, code`${local} = ${value} ${oneWordOf('|0 |0 >>>0 &1023')};`],
  [3, code`${array}[${index}] = ${value} ${oneWordOf('|0 |0 &255 ;')};`],
  [3, code`${held} ${oneWordOf('= +=')} ${anyOf(term, code`${value} & 1023`)};`],
  [1, code`${held} = ${term}; ${local} ^= ${held}; ${held} = ${term};`],
  [1, code`${anyOf(held, code`${array}[${index}]`)} = ${anyOf(held, code`${array}[${index}]`)};`],
  [1, held.chain((place) => code`${local} = (${place} ^ (${place} = ${term} & 255, k)) + ${term} | 0;`)],
  [1, code`${local} ^= us[k] ^ (us[k] = j & 7, vs[k] = k, k);`],
  [1, oneWordOf('j++; j--; [s,t]=[t,s];')],
);
const step = weighted(
  [6, assignment],
  [2, code`if (${test}) { ${assignment} }`],
  [2, code`if (${test}) ${local} = ${term} & 255; else ${local} = ${anyOf(local, constant)};`],
  [1, code`if (${test}) ${oneWordOf('break; continue;')}`],
);
const header = fc.constantFrom(
  'k = 0; k < n; k++',
  'k = 0; k < n; k++, j++',
  'k = 1; k <= n; k++, j += 2',
  'k = d; k < n; k++',
  'k = n - 1; k >= 0; k--',
  'k = n; k > d; k--, j++',
  'k = 0; k < 4; k++',
  'k = 1; k < 100; k <<= 1',
  'k = 0; k < us.length && k < 40; k++',
);
const loop = code`j = ${oneWordOf('0 0 d n')};\nfor (${header}) {\n${lines(step, 4, 1)}\n}`;
const body = weighted(
  [3, loop],
  [1, code`${loop}\n${loop}`],
  [1, code`for (let m = 0; m < ${oneWordOf('2 d')}; m++) {\n${loop}\n}`],
);

const newArray = anyOf(
  code`Array.from({ length: 40 }, (_, k) => ${oneWordOf('k k k*7&15 k+0.5 k*99999989|0 -k')})`,
  code`${oneWordOf('Int32 Uint32 Uint8 Float64')}Array.from({ length: 40 }, (_, k) => k * ${oneWordOf('1 3 99999989')})`,
);
const change = oneWordOf(
  'n=39 n=40 n=41 n=0 d=-1 d=25 d=0.5 vs=us other=cell us.length=9 us[3]=0.5 us[5]=2147483647 cell.x=2147483600 sum=0.5 vs=[1,,3]',
);
const lateChange = code`if (turn === ${oneWordOf('30 36 42')}) try { ${change}; } catch {}`;

export const kernel: Code = code`var sum = 0;
function kernel(us, vs, cell, other, n, d, s) {
let t = d, u = 1, j = 0, k = 0;
${body}
return s + t + u + j + k;
}
{
let us = ${newArray}, vs = ${anyOf(newArray, fc.constant('us'))}, cell = { x: 1, y: 2 }, other = { x: 3, y: 4 }, n = ${oneWordOf('12 16 3')}, d = 2;
for (let turn = 0; turn < ${TURNS}; turn++) {
${lines(lateChange, 3)}
note(kernel(us, vs, cell, other, n, d, turn));
note(cell.x); note(cell.y); note(other.x); note(sum);
}
for (let k = -1; k < 44; k++) { note(us[k]); note(vs[k]); }
}`;
