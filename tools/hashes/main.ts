/** `npm run hashes`: the net under a change that should leave the machine code alone. */
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { CompilerMaker } from '../../src/engine/compiler-link';
import { runTraining } from '../build/training';
import { hashOfCompiler } from './compiler';
import { CONFIGURATIONS, hashOfRun } from './hash';

interface Program {
  readonly name: string;
  readonly once: readonly string[];
}

const load = createRequire(__filename);
const { parseArguments, refuse } = load('../command') as {
  parseArguments(usage: string, options: object): { values: Record<string, string | undefined>; positionals: string[] };
  refuse(message: string): never;
};
const { higgsSuite, programSuite } = load('../bench/suites') as Record<string, (folder: string) => Program[]>;

const USAGE = `Usage: npm run hashes -- [options] [NAME...]

Prints a hash of the machine code emitted for each test program, under every preset and with counters,
and one for the compiler itself, as it is trained.
A NAME keeps the rows that contain it.

  --higgs DIR     Also the thesis's 26, from a checkout of https://github.com/higgsjs/Higgs
  --programs DIR  Also each program in DIR, such as bench/packages
  --compiler NAME Use the compiler on Lazuli (self, the default) or on Node (node)
  --against FILE  Print only the rows that differ from this earlier output, and exit with 1 if there are any`;

function testPrograms(): Program[] {
  const folder = join(__dirname, '../../tests/programs');
  return (readdirSync(folder, { recursive: true }) as string[])
    .filter((name) => /\.[cm]?js$/.test(name) && !/(^|\/)(fixtures|node_modules)\//.test(name))
    .sort()
    .map((name) => ({ name, once: [join(folder, name)] }));
}

function readRows(file: string): Set<string> {
  try {
    return new Set(readFileSync(resolve(process.env.INIT_CWD ?? '.', file), 'utf8').split('\n'));
  } catch (error) {
    return refuse(`cannot read ${file}: ${(error as Error).message}`);
  }
}

function main(): number {
  const text = { type: 'string' };
  const { values, positionals: names } = parseArguments(USAGE, {
    higgs: text,
    programs: text,
    compiler: text,
    against: text,
  });
  const earlier = values.against === undefined ? undefined : readRows(values.against);
  const { compiler = 'self' } = values;
  if (compiler !== 'self' && compiler !== 'node') return refuse(`--compiler must be self or node, not ${compiler}`);
  const train = (maker: CompilerMaker): void => runTraining(join(__dirname, '../..'), maker, () => {});
  const runs = [
    ...testPrograms(),
    ...(values.higgs === undefined ? [] : higgsSuite(values.higgs)),
    ...(values.programs === undefined ? [] : programSuite(values.programs)),
  ]
    .flatMap(({ name, once }) =>
      CONFIGURATIONS.map((flags) => ({
        title: `${name} ${flags}`,
        hash: () => hashOfRun(['--compiler', compiler, ...flags.split(' '), ...once]),
      })),
    )
    .concat({ title: 'the compiler', hash: () => hashOfCompiler(compiler, train) })
    .filter(({ title }) => names.length === 0 || names.some((part) => title.includes(part)));
  if (runs.length === 0) refuse(`No row contains ${names.join(' or ')}`);
  let differences = 0;
  for (const { title, hash } of runs) {
    const row = `${hash()} ${title}`;
    if (earlier?.has(row)) continue;
    differences++;
    console.log(row);
  }
  if (earlier === undefined) return 0;
  console.error(`${differences} of ${runs.length} rows differ`);
  return differences === 0 ? 0 : 1;
}

process.exitCode = main();
