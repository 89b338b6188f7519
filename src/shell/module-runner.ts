/** Runs the modules that are named on the command line. */
import { existsSync, realpathSync } from 'node:fs';
import type { Guest } from '../engine/guest';
import type { CompiledModule } from '../engine/guest-sources';
import { OUTSIDE_MODULE, ParseError } from '../engine/internals';
import { ModuleLoader, type ModuleHost } from '../engine/modules';
import type { Source } from '../compiler/protocol';
import type { Boxed } from '../runtime';
import type { Output } from './output';

/** As in Node. */
const UNSETTLED_AWAIT_EXIT_CODE = 13;

export class ModuleRunner {
  private readonly loader: ModuleLoader;
  private hasRun = false;

  constructor(
    private readonly guest: Guest,
    host: ModuleHost,
  ) {
    this.loader = new ModuleLoader(guest, host);
  }

  /** An exception in the module comes out of a later job. */
  run(source: Source): Boxed {
    return this.start(this.compile(source));
  }

  /** Runs a script, or else a module if only that parses. Of two syntax errors, the later is the likelier one. */
  runAsEither(source: Source, runScript: () => Boxed): Boxed {
    const script = attempt(runScript);
    if (!(script instanceof ParseError)) return script;
    const module = attempt(() => this.compile(source));
    if (!(module instanceof ParseError)) return this.start(module);
    const hasModuleSyntax = Object.values(OUTSIDE_MODULE).includes(script.message);
    throw hasModuleSyntax || module.position > script.position ? module : script;
  }

  /** The exit code of a program that has nothing left to do. */
  reportUnsettled(stderr: Output): number {
    if (!this.hasRun || !this.guest.heap.toHost(this.guest.callLibrary('hasUnsettledEntryModule'))) return 0;
    stderr.write('Warning: Detected unsettled top-level await\n');
    return UNSETTLED_AWAIT_EXIT_CODE;
  }

  /** A file gets the id under which other modules would import it. */
  private compile(source: Source): CompiledModule {
    const { name, referrer: path = name } = source;
    return this.loader.compile(existsSync(path) ? { ...source, referrer: realpathSync(path) } : source);
  }

  private start(module: CompiledModule): Boxed {
    const index = this.loader.linkEntry(module);
    this.hasRun = true;
    return this.guest.callLibrary('runEntryModule', index);
  }
}

export function attempt<T>(work: () => T): T | ParseError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
}
