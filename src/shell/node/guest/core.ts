import { CORE_MODULES, coreNameOf } from '../protocol/core-modules';

/** One of Node's own modules, by a specifier that names one. */
export function coreExports<Exports = unknown>(specifier: string): Exports {
  const [file, name] = CORE_MODULES[coreNameOf(specifier)!];
  return require<Members>(`./${file}`)[name] as Exports;
}
