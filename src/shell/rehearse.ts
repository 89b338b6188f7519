/** The `oracle` preset's silent first run. */
import { Termination } from '../engine/errors';
import { PRESETS } from '../engine/internals';
import { resolveOptions } from '../engine/options';
import { Rehearsal } from '../engine/rehearsal';
import { FileOutput, type Output } from './output';
import { Shell, type ShellOptions } from './shell';

/** Still a file, so that the program finds the same terminal in both runs. */
class MutedFile extends FileOutput {
  override write(): void {}
}

function muted(output: Output): Output {
  return output instanceof FileOutput ? new MutedFile(-1) : { write() {}, flush() {} };
}

/**
 * The options for the shell that is to `run` a program. For the oracle this runs it once already, with no output and no
 * effect on the world. For any other preset they are the options given.
 */
export function rehearsed(options: ShellOptions, run: (shell: Shell) => unknown): ShellOptions {
  const { preset, seed = Math.floor(Math.random() * 2 ** 32) } = resolveOptions(options.engine);
  if (PRESETS[preset].mode !== 'oracle') return options;
  const rehearsal = new Rehearsal(
    () => {
      throw new Termination('The first run has ended');
    },
    (reason) => options.stderr.write(`lazuli: the oracle removes no tests from here on, because ${reason}\n`),
  );
  const second = { ...options, engine: { ...options.engine, seed }, rehearsal, startedAt: undefined };
  // What an observer asks for can take room in the heap, so the first run is asked for the same. Listings take none.
  const shell = new Shell({
    ...second,
    stdout: muted(options.stdout),
    stderr: muted(options.stderr),
    observer: { ...options.observer, wantsListings: false },
  });
  try {
    run(shell);
  } catch {
    // The second run meets the same failure, and reports it.
  }
  rehearsal.outcomes = JSON.parse(shell.guest.compiler.oracleOutcomes()) as number[];
  shell.dispose();
  return second;
}
