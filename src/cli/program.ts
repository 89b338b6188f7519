/** What a command line asks to have run: by the rules of `lazuli`, or by Node's. */
import { resolve } from 'node:path';
import type { Source } from '../compiler/protocol';
import { USUAL_SETTINGS, type NodeSettings } from '../shell/node/settings';
import type { Shell } from '../shell/shell';
import { readSource, readStandardInput, UnreadableFile } from '../shell/sources';
import { hintFor, UsageError, type Command } from './arguments';
import type { NodeCommand } from './node-arguments';

/** A later file of any other kind may well be a tool's input, and no part of the program. */
const SCRIPT_EXTENSION = /\.[cm]?[jt]s$/;

export function nodeSettingsOf(command: Command | NodeCommand): NodeSettings {
  return 'node' in command ? command.node : { ...USUAL_SETTINGS, standsInForNode: command.flags.has('node') };
}

function codeOf({ flags }: Command): string | undefined {
  const pieces = [...(flags.get('eval') ?? []), ...(flags.get('print') ?? [])];
  if (pieces.length > 1) throw new UsageError('give only one -e or -p');
  return pieces[0];
}

function checkForNode({ flags, files }: Command, code: string | undefined): void {
  if (flags.has('bare') || flags.has('test262')) throw new UsageError('--node cannot go with --bare or --test262');
  if (files.length + Number(code !== undefined) <= 1) return;
  throw new UsageError("--node takes one FILE or CODE. The program's own arguments go after --");
}

export class Program {
  private readonly sources: Source[];
  /** Under Node's rules: the absolute path that is to be resolved and run. */
  private readonly mainPath: string | undefined;
  private readonly settings: NodeSettings;
  private running: Source | undefined;

  /** Every file is read before any runs, so that a misspelt name costs no time. */
  constructor(private readonly command: Command) {
    const { files } = command;
    const code = codeOf(command);
    this.settings = nodeSettingsOf(command);
    if (this.settings.standsInForNode) checkForNode(command, code);
    if (this.settings.standsInForNode && files.length > 0 && files[0] !== '-') this.mainPath = resolve(files[0]);
    this.sources = this.mainPath === undefined ? files.map((file, index) => this.read(file, index)) : [];
    if (code !== undefined) this.sources.push({ name: '[eval]', text: code });
  }

  get isEmpty(): boolean {
    return this.sources.length === 0 && this.mainPath === undefined && this.settings.flags.test === undefined;
  }

  /** What to say after an uncaught exception, if a tool's input may have been run as a script, or the tool given none. */
  get hint(): string {
    const { files } = this.command;
    const [first] = this.sources;
    if (files.length < 2 || this.running === undefined) return '';
    const looksLikeTool = first.text.startsWith('#!') || first.text.includes('process.argv');
    const looksLikeInput = this.running !== first && !SCRIPT_EXTENSION.test(this.running.name);
    const said = `lazuli: ${files[1]} was taken for a script.`;
    return looksLikeTool || looksLikeInput ? `${said}${hintFor(files[0])}\n` : '';
  }

  takeStandardInput(): void {
    this.sources.push(readStandardInput());
  }

  /** Runs its top levels. Call it within `shell.run`. */
  start(shell: Shell): void {
    const runCode = (): void => this.runSources(shell);
    if (!this.settings.standsInForNode || this.isEmpty) return runCode();
    shell.node!.startAsNode(this.mainPath ?? { text: this.sources[0]?.text ?? '', runCode });
  }

  private runSources(shell: Shell): void {
    const { sources } = this;
    const { flags } = this.command;
    for (const source of sources) {
      this.running = source;
      const result = shell.runSource(source, flags.has('module'));
      if (source !== sources.at(-1)) shell.settle();
      else if (flags.has('print')) shell.stdout.write(`${shell.show(result)}\n`);
    }
  }

  private read(file: string, index: number): Source {
    try {
      return file === '-' ? readStandardInput() : readSource(file);
    } catch (error) {
      if (error instanceof UnreadableFile && index > 0) error.message += hintFor(this.command.files[0]);
      throw error;
    }
  }
}
