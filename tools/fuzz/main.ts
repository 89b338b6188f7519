/** `npm run fuzz`. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { PRESET_NAMES } from './compare';
import { formatCase, Fuzzer } from './fuzz';

const USAGE = `Usage: npm run fuzz -- [options]

Compares Lazuli with Node on generated programs. Program k of a run has the seed SEED + k.

  --seed SEED      the first seed (default: random)
  --runs N         how many programs (default 1000)
  --seconds N      stop after this long
  --presets A,B    use only these presets
  --failures N     stop after this many disagreements (default 1)
  --shrink N       seconds for each of the two stages of shrinking; 0 for none (default 30)
  --output DIR     where to save disagreements (default build/fuzz)
  --free-code      collect fully and often in every program, so that dead code is freed at once
  --hosted         run the compiler on Node, as a build with --no-image needs
  --show           print the program of SEED, and run nothing`;

const PROGRESS_INTERVAL_MS = 10_000;

function parseOptions(args: string[]) {
  const { values } = parseArgs({
    args,
    options: {
      seed: { type: 'string', default: String(Math.floor(Math.random() * 1e9)) },
      runs: { type: 'string', default: '1000' },
      seconds: { type: 'string' },
      presets: { type: 'string', default: PRESET_NAMES.join() },
      failures: { type: 'string', default: '1' },
      shrink: { type: 'string', default: '30' },
      output: { type: 'string', default: join('build', 'fuzz') },
      'free-code': { type: 'boolean', default: false },
      hosted: { type: 'boolean', default: false },
      show: { type: 'boolean', default: false },
      help: { type: 'boolean', default: false },
    },
  });
  const count = (name: 'seed' | 'runs' | 'seconds' | 'failures' | 'shrink'): number => {
    const text = values[name];
    if (text === undefined) return Infinity;
    if (!/^\d{1,9}$/.test(text)) throw new Error(`--${name} needs a whole number of up to nine digits, not '${text}'`);
    return Number(text);
  };
  const presets = values.presets.split(',');
  const unknown = presets.find((name) => !PRESET_NAMES.includes(name));
  if (unknown !== undefined) throw new Error(`unknown preset '${unknown}'; the presets are ${PRESET_NAMES.join(', ')}`);
  return {
    ...values,
    presets,
    freesCode: values['free-code'],
    compiler: values.hosted ? ('node' as const) : undefined,
    seed: count('seed'),
    runs: count('runs'),
    failures: count('failures'),
    durationMs: count('seconds') * 1000,
    shrinkMs: count('shrink') * 1000,
  };
}

/** Whether every program agreed. */
function runCampaign(options: ReturnType<typeof parseOptions>): boolean {
  const fuzzer = new Fuzzer(options);
  const tally = { agreed: 0, discarded: 0, disagreed: 0 };
  const start = Date.now();
  let lastProgress = start;
  let seed = options.seed;
  const summary = (): string => {
    const rate = ((seed - options.seed) * 1000) / Math.max(Date.now() - start, 1);
    const counts = Object.entries(tally).map(([name, count]) => `${count} ${name}`);
    const { counted, optimised } = fuzzer.reach;
    const reach = `${optimised} of the ${counted} with counters reached the second pass`;
    return `seeds ${options.seed} to ${seed - 1}: ${counts.join(', ')}; ${reach}; ${rate.toFixed(1)} programs/s`;
  };

  const end = options.seed + options.runs;
  for (; seed < end && tally.disagreed < options.failures && Date.now() - start < options.durationMs; seed++) {
    if (Date.now() - lastProgress > PROGRESS_INTERVAL_MS) {
      console.error(summary());
      lastProgress = Date.now();
    }
    const verdict = fuzzer.run(seed);
    if (typeof verdict === 'string') {
      tally[verdict]++;
      continue;
    }
    tally.disagreed++;
    const path = join(options.output, `${seed}.js`);
    mkdirSync(options.output, { recursive: true });
    writeFileSync(path, formatCase(seed, verdict));
    console.log(`${path} (${verdict.configuration.preset}): ${verdict.actual.split('\n')[0]}`);
  }
  console.log(summary());
  return tally.disagreed === 0;
}

function main(args: string[]): number {
  let options;
  try {
    options = parseOptions(args);
  } catch (error) {
    console.error(`fuzz: ${(error as Error).message}\n\n${USAGE}`);
    return 2;
  }
  if (options.help) console.log(USAGE);
  else if (options.show) console.log(formatCase(options.seed, new Fuzzer(options).generate(options.seed)));
  else return runCampaign(options) ? 0 : 1;
  return 0;
}

process.exitCode = main(process.argv.slice(2));
