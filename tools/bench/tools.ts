/** Runs real tools, through their own commands, under Node and `lazuli-node`: do they agree, and at what cost? */
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { environmentOfRuns } from '../../src/report/runs';
import { MEMORY_PROBE, TIMEOUT_MS } from './engines';
import { geometricMean, median, ratio, whole } from './figures';
import { report, type Column, type Settings } from './method';
import { inScratchFolder } from './scratch';
import type { ToolSuite } from './tool-suites';

const ROOT = join(__dirname, '../..');
const ROUNDS = 7;

interface Run {
  readonly milliseconds: number;
  /** All that it printed and wrote, and its exit code. */
  readonly effects: string;
}

interface Row {
  readonly name: string;
  readonly agrees: boolean;
  /** Lazuli's, and then Node's. */
  readonly milliseconds: readonly number[];
  readonly megabytes: readonly number[];
}

/** The project, with some of Lazuli's own sources to work on. */
export function layOutProject(suite: ToolSuite, folder: string): void {
  cpSync(join(ROOT, 'bench/tools/project'), folder, { recursive: true });
  cpSync(join(ROOT, suite.folder, 'scripts'), join(folder, 'scripts'), { recursive: true });
  cpSync(join(ROOT, 'src/asm'), join(folder, 'src'), { recursive: true });
  mkdirSync(join(folder, 'programs'));
  for (const name of readdirSync(join(ROOT, 'bench')).filter((each) => each.endsWith('.js'))) {
    cpSync(join(ROOT, 'bench', name), join(folder, 'programs', name));
  }
  symlinkSync(join(ROOT, suite.folder, 'node_modules'), join(folder, 'node_modules'));
}

/** Durations differ in every run, and the frames of a stack are each engine's own. */
function comparable(text: string): string {
  return text.replace(/^ +at:? .*\n/gm, '').replace(/[\d.]+ ?(ms|s|seconds?)\b/g, 'some time');
}

function filesIn(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort() : [];
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return files.map((name) => `${name}\n${readFileSync(join(folder, name), 'utf8')}`);
}

function run(folder: string, [program, ...args]: readonly string[]): Run {
  rmSync(join(folder, 'out'), { recursive: true, force: true });
  const options = { cwd: folder, env: environmentOfRuns(), encoding: 'utf8', timeout: TIMEOUT_MS } as const;
  const start = performance.now();
  const { status, signal, stdout, stderr } = spawnSync(program, args, options);
  const milliseconds = performance.now() - start;
  const effects = [`exit ${signal ?? status}`, comparable(stderr), comparable(stdout), ...filesIn(join(folder, 'out'))];
  return { milliseconds, effects: effects.join('\n') };
}

function showDifference(name: string, own: string, nodes: string): void {
  const [ownLines, nodeLines] = [own, nodes].map((text) => text.split('\n'));
  const first = nodeLines.findIndex((line, index) => line !== ownLines[index]);
  const excerpt = (lines: string[]) =>
    lines
      .slice(first < 0 ? nodeLines.length : first)
      .slice(0, 8)
      .join('\n');
  console.error(`${name} differs. Lazuli:\n${excerpt(ownLines)}\nNode:\n${excerpt(nodeLines)}\n`);
  process.exitCode = 1;
}

function measure(folder: string, name: string, job: readonly string[], { flags, quick }: Settings): Row {
  const commands = [[join(ROOT, 'bin/lazuli-node.js'), ...flags], [process.execPath]];
  const runBoth = (...nodeFlags: string[]) => commands.map((start) => run(folder, [...start, ...nodeFlags, ...job]));
  const [own, nodes] = runBoth().map(({ effects }) => effects);
  if (own !== nodes) showDifference(name, own, nodes);
  const rounds = Array.from({ length: quick ? 1 : ROUNDS }, () => runBoth());
  return {
    name,
    agrees: own === nodes,
    milliseconds: commands.map((_, engine) => median(rounds.map((round) => round[engine].milliseconds))),
    megabytes: runBoth(...MEMORY_PROBE).map(({ effects }) => Number(/^RESULT memory (\S+)$/m.exec(effects)?.[1])),
  };
}

function columnsOf(figures: 'milliseconds' | 'megabytes', unit: string, title: string): Column<Row>[] {
  return [
    [`Lazuli ${unit}`, (row) => row[figures][0], whole],
    [`Node ${unit}`, (row) => row[figures][1], whole],
    [title, (row) => row[figures][0] / row[figures][1], ratio, geometricMean],
  ];
}

export function realTools(suite: ToolSuite, names: readonly string[], settings: Settings): string {
  const rows = inScratchFolder((folder) => {
    layOutProject(suite, folder);
    return names.map((name) => measure(folder, name, suite.jobs[name], settings));
  });
  return report(`${suite.title} (Node = 1, lower is better, geometric mean)`, rows, [
    ['Same output', ({ agrees }) => Number(agrees), (agrees) => (agrees ? 'yes' : 'no')],
    ...columnsOf('milliseconds', 'ms', 'Time'),
    ...columnsOf('megabytes', 'MB', 'Memory'),
  ]);
}

export function isInstalled(suite: ToolSuite): boolean {
  return existsSync(join(ROOT, suite.folder, 'node_modules'));
}
