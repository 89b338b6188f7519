'use strict';
// Every program under tests/programs prints what Node prints, however it is compiled.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { PRESETS, runToEnd, useScratchFolder } = require('./support/lazuli');
const { expectedOutput } = require('./support/oracle');

const ROOT = path.join(__dirname, 'programs');
/** Folders of files that programs import or read. */
const SUPPORTING = /(^|\/)(fixtures|node_modules)\//;
/** Folders whose programs run in every configuration. The others run under `full` and two more, in rotation. */
const THOROUGH = /^(versioning|regressions)\//;

const CONFIGURATIONS = [
  ...Object.keys(PRESETS).flatMap((preset) => {
    const { maxVersions, mode } = PRESETS[preset];
    const limits = maxVersions === 0 || mode ? [] : [0, 1, 5].filter((limit) => limit !== maxVersions);
    return [`--preset ${preset}`, ...limits.map((limit) => `--preset ${preset} --maxvers ${limit}`)];
  }),
  '--preset full --disable cold-code',
  '--preset full --enable split-shapes --hot-after 50',
  '--preset full --hot-after 20 --optimise-after 10 --verify',
];

/** Collections in a run under stress. A fixed interval would miss a short program or stall a long one. */
const STRESS_COLLECTIONS = 100;
const TYPICAL_CELL_BYTES = 32;

/** By the program's name, so that adding a program changes no other's turn. */
function configurationsOf(name) {
  if (process.env.LAZULI_FLAGS !== undefined) return [process.env.LAZULI_FLAGS];
  if (THOROUGH.test(name)) return CONFIGURATIONS;
  const turn = Buffer.from(name).reduce((sum, byte) => sum + byte);
  const rotation = [0, CONFIGURATIONS.length >> 1].map((step) => CONFIGURATIONS[(turn + step) % CONFIGURATIONS.length]);
  return [...new Set(['--preset full', ...rotation])];
}

describe('programs', () => {
  const scratch = useScratchFolder();
  const names = fs.readdirSync(ROOT, { recursive: true }).filter((name) => /\.[cm]?js$/.test(name));
  for (const name of names.filter((each) => !SUPPORTING.test(each)).sort()) {
    const program = path.join(ROOT, name);
    let expected;

    const check = async (...flags) => {
      expected ??= expectedOutput(program);
      assert.notEqual(expected, '', 'a program that prints nothing checks nothing');
      const { status, stdout, stderr } = await runToEnd('--timeout', '40000', ...flags, program);
      assert.equal(status, 0, `exit ${status}\n${stderr}`);
      assert.equal(stdout, expected);
    };

    for (const flags of configurationsOf(name))
      it(`${name} ${flags}`, () => check(...flags.split(' ').filter(Boolean)));

    if (process.env.LAZULI_FLAGS !== undefined) continue;
    it(`${name} --cache, twice`, async () => {
      await check('--cache', scratch('cache'));
      await check('--cache', scratch('cache'), '--verify');
    });
    it(`${name} --stats, then --verify --gc-stress`, async () => {
      await check(`--stats=${scratch('stats.json')}`);
      const { allocatedBytes } = JSON.parse(fs.readFileSync(scratch('stats.json'), 'utf8')).gc;
      await check(
        '--verify',
        `--gc-stress=${Math.ceil(allocatedBytes / TYPICAL_CELL_BYTES / STRESS_COLLECTIONS) || 1}`,
      );
    });
  }
});
