/** Compiles one text with the quick pass and with Babel alone, and compares all that comes of it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  compileCommonJs,
  compileModule,
  compileScript,
  decodeLibrary,
  EvalSite,
  ParseError,
  QuickParser,
} from '../../src/ir';
import type { Constant, FunctionTemplate, Source } from '../../src/ir/ir';
import { Variable } from '../../src/ir/scopes/variables';

export const GOALS = ['script', 'commonJs', 'module'] as const;
export type Goal = (typeof GOALS)[number];

/** `invalid` and `unsure` texts were both left to Babel, which refused the first sort. */
export type Verdict = 'same' | 'invalid' | 'unsure' | { readonly difference: string };

const library = decodeLibrary(readFileSync(join(__dirname, '../../dist/library.bin')));
/** One for all texts, as in a run, so that what a text leaves behind in it is tried too. */
const quick = new QuickParser(library.checkPattern);

function describeConstant(constant: Constant): string {
  if (constant.kind === 'function') return constant.template instanceof EvalSite ? 'eval' : 'function';
  if (constant.kind === 'property')
    return constant.identity instanceof Variable ? `variable ${constant.identity.index}` : 'cache';
  return `${constant.kind} ${'value' in constant ? (Object.is(constant.value, -0) ? '-0' : constant.value) : ''}`;
}

/** Its outline and its IR, with positions, and then those of the functions within it. */
function describeFunction(template: FunctionTemplate, lines: string[]): void {
  const { name, path, flags, length, start, end } = template;
  const { blocks, constants } = template.lower();
  lines.push(JSON.stringify({ name, path, flags, length, start, end }), ...constants.map(describeConstant));
  for (const { parameters, instructions, edges, handler } of blocks) {
    const ways = [...edges, handler].map((edge) => edge && [edge.target.id, edge.operands]);
    lines.push(JSON.stringify([parameters, ways]), ...instructions.map((each) => JSON.stringify(each)));
  }
  for (const constant of constants) {
    if (constant.kind === 'function' && !(constant.template instanceof EvalSite))
      describeFunction(constant.template, lines);
  }
}

function describeSource(source: Source, goal: Goal, parser: QuickParser | undefined): string[] {
  const lines: string[] = [];
  try {
    if (goal === 'module') {
      const module = compileModule(source, library, undefined, parser);
      lines.push(JSON.stringify([module.entries.toData(), module.hasAwait]));
      module.link(
        0,
        Array.from(module.entries.imports, () => ({ module: 1, variable: undefined, identity: undefined })),
      );
      describeFunction(module.template, lines);
    } else {
      describeFunction(
        (goal === 'script' ? compileScript : compileCommonJs)(source, library, undefined, parser),
        lines,
      );
    }
    return lines;
  } catch (error) {
    return [
      error instanceof ParseError
        ? `SyntaxError at ${error.position}: ${error.message}`
        : `Fault: ${(error as Error).stack}`,
    ];
  }
}

export function compareParsers(text: string, goal: Goal): Verdict {
  const source = { name: 'text.js', text };
  const { passedSources } = quick.counts;
  const actual = describeSource(source, goal, quick);
  if (actual[0].startsWith('Fault')) return { difference: actual[0] };
  if (quick.counts.passedSources === passedSources) return actual[0].startsWith('SyntaxError') ? 'invalid' : 'unsure';
  const expected = describeSource(source, goal, undefined);
  const line = expected.findIndex((each, index) => each !== actual[index]);
  if (line < 0 && actual.length === expected.length) return 'same';
  return { difference: `Babel: ${expected[line]}\nquick: ${actual[line]}` };
}
