/** The public face of a guest: plain data in, plain data out. */
import type { EngineOptions, Statistics } from './api';
import { builtAssets } from './assets';
import { Copier } from './copier';
import { Guest } from './guest';
import { runGuarded } from './guest-errors';
import { DefinedModules, ModuleLoader } from './modules';
import { resolveOptions } from './options';
import { statisticsOf } from './statistics';

/** A JavaScript realm with its own heap. It starts with ECMAScript's globals, and reaches only what its host defines. */
export class Engine {
  readonly #guest: Guest;
  readonly #copier: Copier;
  readonly #modules = new DefinedModules();
  readonly #loader: ModuleLoader;

  constructor(options: EngineOptions = {}) {
    const settings = resolveOptions(options);
    this.#guest = new Guest(settings, {
      image: builtAssets.image('plain', settings.stats),
      outlivesTermination: true,
    });
    this.#copier = new Copier(this.#guest);
    this.#loader = new ModuleLoader(this.#guest, this.#modules);
  }

  /** Makes a global that holds a copy of the value. A function stays on the host, and gets copies of its arguments. */
  define(name: string, value: unknown): void {
    requireString('name', name);
    const guest = this.#guest;
    runGuarded(guest, () => guest.callLibrary('defineForHost', name, this.#copier.toGuest(value)));
  }

  /** Runs a script and the jobs that it makes, and gives a copy of its result. `file` names it in errors. */
  evaluate(code: string, file = '<evaluate>'): unknown {
    requireString('code', code);
    requireString('file', file);
    const guest = this.#guest;
    return runGuarded(guest, () => this.#copier.finish(guest.runScript({ name: file, text: code })));
  }

  /** Lets the guest import this code under exactly this specifier. One that ends in `.json` names a JSON module. */
  defineModule(specifier: string, code: string): void {
    requireString('specifier', specifier);
    requireString('code', code);
    this.#modules.define(specifier, code);
  }

  /** Runs a module and the jobs that it makes. The promise gives a copy of its exports. An early error is thrown. */
  evaluateModule(code: string, file = '<evaluate>'): Promise<Record<string, unknown>> {
    requireString('code', code);
    requireString('file', file);
    const guest = this.#guest;
    return runGuarded(guest, () => {
      const index = this.#loader.linkEntry(this.#loader.compile({ name: file, text: code }));
      return this.#copier.finish(guest.callLibrary('importLinkedModule', index)) as Promise<Record<string, unknown>>;
    });
  }

  /** Calls a global function with copies of the arguments, and gives a copy of its result. */
  call(name: string, ...values: unknown[]): unknown {
    requireString('name', name);
    const guest = this.#guest;
    return runGuarded(guest, () => this.#copier.call(guest.callLibrary('globalFunctionForHost', name), values));
  }

  /** The counters so far. Needs the `stats` option. */
  stats(): Statistics {
    const guest = this.#guest;
    if (!guest.settings.stats) throw new Error('stats() needs an engine made with { stats: true }');
    return guest.limited(() => statisticsOf(guest));
  }

  /** For the tests and the fuzzer, which docs/fuzzing.md describes. Not part of the interface. */
  [Symbol.for('lazuli.striker')](): unknown {
    const { machine } = this.#guest;
    return {
      strike: machine.strike.bind(machine),
      steppedBranches: machine.steppedBranches.bind(machine),
      checkHeap: machine.checkHeap.bind(machine),
    };
  }

  /** Frees the heap, the stack and the code at once, and writes the cache if there is one. */
  dispose(): void {
    this.#guest.dispose();
    this.#copier.rejectPending(new Error('The engine has been disposed of'));
  }
}

function requireString(name: string, value: unknown): void {
  if (typeof value !== 'string') throw new TypeError(`The "${name}" argument must be of type string`);
}
