/**
 * The scripts through which any engine runs a program in the same way: its files as classic scripts in one global scope,
 * with `print`. Given to Node as they are, they would be CommonJS modules, whose variables are locals and faster.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readSource } from '../../shell/sources';

export const STEADY_MARK = 'lazuli-steady-ms';

export interface Pace {
  /** Iterations run for this long untimed, and then the best of three windows counts. */
  readonly warmUpMs: number;
  readonly windowMs: number;
}

export const USUAL_PACE: Pace = { warmUpMs: 400, windowMs: 150 };

interface LaunchedFile {
  readonly path: string;
  readonly folder: string;
  readonly kind: 'script' | 'commonJs' | 'module';
  readonly text: string | undefined;
}

/** Runs `files`, and hands the last one's exports to `finish`. A shell has `load`, and Node has `vm`. Its own cost is timed too. */
const LOADER = `
  var global = (0, eval)('this');
  var say = typeof print === 'function' ? print : console.log;
  var last = files[files.length - 1];
  var runScript = typeof load === 'function' ? load : typeof __loadScript === 'function' ? __loadScript : undefined;
  var needsRequire = typeof require === 'function' && (!runScript || pace || hasCommonJs);
  var ownRequire = needsRequire ? require('node:module').createRequire(last.path) : undefined;
  if (!runScript && ownRequire) {
    var read = ownRequire('node:fs').readFileSync, vm = ownRequire('node:vm');
    global.load = runScript = function (path) { return vm.runInThisContext(read(path, 'utf8'), { filename: path }); };
    global.require = ownRequire;
    process.argv[1] = last.path;
  }
  if (typeof print !== 'function') global.print = function () { say(Array.prototype.map.call(arguments, String).join(' ')); };
  function runFrom(index, exports) {
    for (; index < files.length; index++) {
      var file = files[index];
      if (file.kind === 'module') return importModule(file.path).then(runFrom.bind(null, index + 1));
      exports = file.kind === 'commonJs' ? ownRequire(file.path) : undefined;
      if (file.kind !== 'script') continue;
      if (!runScript && file.text === undefined) throw new Error('this engine has neither load nor require');
      if (runScript) runScript(file.path);
      else (0, eval)(file.text);
    }
    return finish(exports);
  }
  runFrom(0);`;

/** The clock is read once for each batch of iterations, which grows until that costs nothing beside them. */
const STEADY_FINISH = `function (exports, say, ownRequire) {
  var last = files[files.length - 1];
  var iterate = typeof benchmarkFun === 'function' ? benchmarkFun : exports && exports.benchmarkFun;
  if (typeof iterate !== 'function') {
    if (files.some(function (file) { return file.kind === 'module' || /\\.[cm]?ts$/.test(file.path); }))
      throw new Error('a module or TypeScript must define or export benchmarkFun, to be timed with --steady');
    var text = files.map(function (file) { return file.text.replace(/^#!/, '//'); }).join('\\n;\\n');
    var whole = (0, eval)('(function (require, module, exports, __filename, __dirname) {' + text + '\\n})');
    iterate = function () {
      var module = last.kind === 'commonJs' ? { exports: {} } : undefined;
      whole(ownRequire, module, module && module.exports, last.path, last.folder);
    };
  }
  var now = Date.now, batch = 1;
  function timeOne(milliseconds) {
    var start = now(), calls = 0, elapsed = 0;
    do {
      for (var left = batch; left > 0; left--) iterate();
      calls += batch;
      elapsed = now() - start;
      if (calls > 64 * batch * (elapsed + 1)) batch *= 2;
    } while (elapsed < milliseconds);
    return elapsed / calls;
  }
  timeOne(pace.warmUpMs);
  say('\\n${STEADY_MARK} ' + Math.min(timeOne(pace.windowMs), timeOne(pace.windowMs), timeOne(pace.windowMs)));
}`;

function launcherText(files: readonly LaunchedFile[], pace: Pace | undefined): string {
  // An engine without modules may not even parse the word.
  const importer = files.some(({ kind }) => kind === 'module') ? 'function (path) { return import(path); }' : 'null';
  return `(function (files, pace, importModule, hasCommonJs) {
  function finish(exports) { ${pace ? `(${STEADY_FINISH})(exports, say, ownRequire);` : ''} }
${LOADER}
})(${JSON.stringify(files)}, ${JSON.stringify(pace ?? null)}, ${importer}, ${files.some(({ kind }) => kind === 'commonJs')});
`;
}

/** Writes launchers to a folder of its own, which goes when it is disposed of or the process ends. */
export class Launchers {
  private readonly folder = mkdtempSync(join(tmpdir(), 'lazuli-launchers-'));
  private count = 0;
  readonly dispose = (): void => {
    rmSync(this.folder, { recursive: true, force: true });
    process.off('exit', this.dispose);
  };

  /** `modules` are the files that are known to be modules, whatever their extension. By Node's rules the rest are CommonJS. */
  constructor(
    private readonly modules: ReadonlySet<string> = new Set(),
    private readonly runsAsNode = false,
  ) {
    process.on('exit', this.dispose);
  }

  /** The file that runs a program once. */
  once(paths: readonly string[]): string {
    const files = paths.map((path) => this.describe(path, false));
    const needsNoHelp = paths.length === 1 && (this.runsAsNode || /\.[cm][jt]s$/.test(paths[0]));
    return needsNoHelp ? paths[0] : this.write(launcherText(files, undefined));
  }

  /** The file that runs it and then times its `benchmarkFun`, or without one, all its text as the body of a function. */
  steady(paths: readonly string[], pace: Pace): string {
    const files = paths.map((path) => this.describe(path, true));
    return this.write(launcherText(files, pace));
  }

  private describe(path: string, needsText: boolean): LaunchedFile {
    const isModule = this.modules.has(path) || /\.m[jt]s$/.test(path);
    const kind = isModule ? 'module' : this.runsAsNode || /\.c[jt]s$/.test(path) ? 'commonJs' : 'script';
    return { path, folder: dirname(path), kind, text: needsText ? readSource(path).text : undefined };
  }

  private write(text: string): string {
    const file = join(this.folder, `${++this.count}.js`);
    writeFileSync(file, text);
    return file;
  }
}
