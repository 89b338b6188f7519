import { parse, tokenizer } from 'acorn';

const options = { ecmaVersion: 'latest', sourceType: 'module' };
const code = 'export class A extends B { static #n = 1n; async *f({ a = /x+/u, ...b }) { yield* `${a?.[0] ?? b}`; } }';
console.dir(parse(code, options), { depth: null });
print([...tokenizer(code, options)].map((token) => token.type.label).join(' '));
try {
  parse('let a;\nlet a;', options);
} catch (error) {
  print(error.message);
}
