/** Runs the packages of protocol/packages.ts. */
import type { PackageName } from '../protocol/packages';
import { coreExports } from './core';

type Run = (module: object, exports: object, require: (specifier: string) => unknown, globals: Members) => void;

/** `supplied` has the globals and modules that the package's row lists. Each call runs the package afresh. */
export function usePackage<Exports>(name: PackageName, supplied: Members = {}): Exports {
  const module = { exports: engine.newExports() };
  const find = (specifier: string) => supplied[specifier] ?? coreExports(specifier);
  require<{ run: Run }>(`./packages/${name}`).run(module, module.exports, find, supplied);
  return module.exports as Exports;
}
