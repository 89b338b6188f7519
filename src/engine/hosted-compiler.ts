/** The compiler on Node's own engine. It is a bundle of its own, which is loaded when a guest first needs it. */
import type * as Compiler from '../compiler';
import { RunEvent, type CompilerCalls } from '../compiler/protocol';
import { mapFile, type Machine } from '../runtime';
import { builtAssets } from './assets';
import { now } from './clock';
import type { CompilerLink, CompilerMaker } from './compiler-link';
import { decodeTextNatively as decodeText } from './decode-text';
import { HostMemory } from './host-memory';

/** It never changes, so the guests of a process share it. */
let library: Compiler.SessionEnvironment['library'] | undefined;

export const hostedCompiler: CompilerMaker = (...parts) =>
  hostCompiler(require('../compiler') as typeof Compiler, ...parts);

export function hostCompiler(
  { createSession, decodeLibrary }: typeof Compiler,
  ...[machine, precompiled, optionsJson]: Parameters<CompilerMaker>
): CompilerLink {
  library ??= decodeLibrary(mapFile(builtAssets.libraryPath), decodeText);
  return new HostedLink(machine, createSession(machine, { library, precompiled, decodeText, now }, optionsJson));
}

class HostedLink implements CompilerLink {
  private readonly memory = new HostMemory();

  constructor(
    private readonly machine: Machine,
    readonly calls: CompilerCalls,
  ) {
    const [compile, compileModule] = [calls.compile.bind(calls), calls.compileModule.bind(calls)];
    calls.compile = (goal, sourceId, name, text, ...rest) => {
      this.memory.admitSource(text);
      return compile(goal, sourceId, name, text, ...rest);
    };
    calls.compileModule = (sourceId, name, text, ...rest) => {
      this.memory.admitSource(text);
      return compileModule(sourceId, name, text, ...rest);
    };
  }

  run(mayCollect: boolean): number {
    const { calls, machine } = this;
    calls.beforeRun();
    let event = calls.afterRun(machine.resume(mayCollect));
    while (event === RunEvent.Resume) {
      // A guest that is on its way to a safe point has to get there, however full Node's heap is.
      if (!calls.isStopping()) this.memory.noteCompilation();
      event = calls.afterRun(machine.resume(false));
    }
    return event;
  }

  dispose(): void {}
}
