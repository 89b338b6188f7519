/** The two suites of real packages. Each has its pinned packages in a folder of bench/, and runs in bench/tools/project. */

export interface ToolSuite {
  readonly title: string;
  readonly folder: string;
  /** What follows `node` on each command line. */
  readonly jobs: Record<string, readonly string[]>;
}

const tool = (name: string, args: string): string[] => [`node_modules/.bin/${name}`, ...args.split(' ')];

const TOOLS: ToolSuite['jobs'] = {
  eslint: tool('eslint', 'lib test tap programs'),
  prettier: tool('prettier', 'lib test programs src styles'),
  tsc: tool('tsc', '--project .'),
  mocha: tool('mocha', '--slow 10000 test'),
  tape: tool('tape', 'tap/*.js'),
  terser: tool('terser', 'lib/ledger.js programs/tokenizer.js programs/tree-walker.js --compress --mangle'),
  sass: tool('sass', 'styles/main.scss out/main.css'),
  glob: ['scripts/glob.mjs'],
  'fs-extra': ['scripts/fs-extra.cjs'],
  commander: ['scripts/commander.mjs', 'show', 'test/january.csv', '--order', 'down'],
  luxon: ['scripts/luxon.mjs'],
  pino: ['scripts/pino.cjs'],
  cheerio: ['scripts/cheerio.mjs'],
  'react-dom/server': ['scripts/react-dom.cjs'],
};

function scripted(file: string, names: string): ToolSuite['jobs'] {
  return Object.fromEntries(names.split(' ').map((name) => [name, [`scripts/${file}`, name]]));
}

/** The first 40 were used to find faults, and the last 20 to measure what was left. */
const ECOSYSTEM: ToolSuite['jobs'] = {
  ...scripted(
    'first.cjs',
    '@babel/core @babel/preset-env webpack postcss autoprefixer less pug ejs markdown-it yargs chalk',
  ),
  ...scripted(
    'first.cjs',
    'debug execa tar archiver jszip chokidar rimraf fast-glob winston date-fns moment rxjs sinon chai',
  ),
  ...scripted('first.cjs', 'inquirer ora dotenv uuid jsonwebtoken csv-parse xml2js graphql vue axios express'),
  rollup: tool('rollup', 'specs/ava.mjs --format cjs --external ava,../lib/ledger.js --silent'),
  ava: tool('ava', '--tap specs/ava.mjs'),
  jasmine: tool('jasmine', '--random=false specs/jasmine.js'),
  'ts-node': tool('ts-node', '--transpile-only --print --eval require("./src/operands")'),
  ...scripted('second.cjs', 'esbuild stylelint svgo shelljs gulp liquidjs cosmiconfig nodemailer pdfkit exceljs'),
  ...scripted('second.cjs', 'pngjs through2 prompts bcryptjs bluebird joi knex mongoose'),
  concurrently: tool('concurrently', '--group --no-color --names a,b pwd false'),
  'markdownlint-cli': tool('markdownlint', 'node_modules/ms/readme.md'),
};

export const TOOL_SUITES = {
  tools: { title: 'Real tools', folder: 'bench/tools', jobs: TOOLS },
  ecosystem: { title: 'Much-used packages', folder: 'bench/ecosystem', jobs: ECOSYSTEM },
} satisfies Record<string, ToolSuite>;
