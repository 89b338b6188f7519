/** `npm run parsers`. */
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import { compareParsers, GOALS, type Goal } from './compare';
import { mutate, mutations } from './mutate';

const USAGE = `Usage: npm run parsers -- [options] PATH...

Compares the quick pass with Babel on each JavaScript file under the paths: as a script, as a strict script, as CommonJS
and as a module. Whatever the quick pass lets through must give the same IR as Babel's tree does.

  --mutants N    try N changed copies of each file of up to 8 KB, and not the file itself
  --seed SEED    of the changes (default 1)
  --show-unsure  name the files that are valid and were left to Babel under every goal
  --output DIR   where to save the texts that differ (default build/parsers)`;

const MAX_MUTATED_LENGTH = 8192;
const MAX_SAVED = 20;
const FRONT_MATTER = /^[^]*?---\*\//;

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: 'utf8' }).filter((name) => /\.[cm]?js$/.test(name));
  return names
    .sort()
    .map((name) => join(path, name))
    .filter((file) => statSync(file).isFile());
}

function main(args: string[]): number {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      mutants: { type: 'string', default: '0' },
      seed: { type: 'string', default: '1' },
      'show-unsure': { type: 'boolean', default: false },
      output: { type: 'string', default: join('build', 'parsers') },
    },
  });
  const [mutants, seed] = [values.mutants, values.seed].map(Number);
  if (positionals.length === 0 || !Number.isInteger(mutants) || !Number.isInteger(seed))
    throw new Error('give a path, and whole numbers');
  const tally = { same: 0, invalid: 0, unsure: 0, different: 0 };

  const compare = (file: string, text: string, goal: Goal): string => {
    const verdict = compareParsers(text, goal);
    if (typeof verdict === 'string') return (tally[verdict]++, verdict);
    if (++tally.different <= MAX_SAVED) {
      const path = join(values.output, `${tally.different}.js`);
      mkdirSync(values.output, { recursive: true });
      writeFileSync(path, text);
      console.log(`${path}, from ${file}, as ${goal}\n${verdict.difference}\n`);
    }
    return 'different';
  };

  positionals.flatMap(filesUnder).forEach((file, index) => {
    const text = readFileSync(file, 'utf8');
    if (mutants === 0) {
      const verdicts = [
        ...GOALS.map((goal) => compare(file, text, goal)),
        compare(file, `'use strict';\n${text}`, 'script'),
      ];
      if (values['show-unsure'] && verdicts.includes('unsure') && !verdicts.includes('same')) console.log(file);
    } else if (text.length <= MAX_MUTATED_LENGTH) {
      const code = text.replace(FRONT_MATTER, '');
      fc.sample(mutations, { seed: seed + index, numRuns: mutants }).forEach((changes, count) => {
        const goal = /^(import|export)\b/m.test(code) ? 'module' : GOALS[(index + count) % GOALS.length];
        compare(file, mutate(code, changes), goal);
      });
    }
  });
  console.log(
    Object.entries(tally)
      .map(([name, count]) => `${count} ${name}`)
      .join(', '),
  );
  return tally.different === 0 ? 0 : 1;
}

try {
  process.exitCode = main(process.argv.slice(2));
} catch (error) {
  console.error(`parsers: ${(error as Error).message}\n\n${USAGE}`);
  process.exitCode = 2;
}
