// Tools that walk trees and text: old-style constructors, large switches, tables and regular expressions.
const { RegExpParser, visitRegExpAST } = require('@eslint-community/regexpp');
const esquery = require('esquery');
const { analyze } = require('eslint-scope');
const estraverse = require('estraverse');
const levn = require('levn');
const { parse } = require('@babel/parser');

const text = require('node:fs').readFileSync(require.resolve('natural-compare'), 'utf8');
const { program } = parse(text, { plugins: ['estree'], ranges: true });
let count = analyze(program, { ecmaVersion: 2022 }).scopes.length;
estraverse.traverse(program, { enter: () => void count++, fallback: 'iteration' });
for (const selector of ['CallExpression > Identifier', 'IfStatement :matches([operator="<"], Literal)']) {
  count += esquery(program, selector, { fallback: 'iteration' }).length;
}
for (let round = 0; round < 20; round++) {
  const pattern = new RegExpParser().parsePattern(`^(?<n>[a-z\\d]{${round},})+?(?:x|\\u0041)*$`);
  visitRegExpAST(pattern, { onCharacterEnter: () => void count++ });
  count += levn.parse('{a: [Number], b: Maybe String}', `a: [1, ${round}], b: text`).a.length;
}
console.log(count);
