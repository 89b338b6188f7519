import { defineLazily } from '../lazy';

/** Plain data that a module of the host's exports. Without a name, the whole module is that. */
export function constantOf(module: string, name: string | undefined): unknown {
  return JSON.parse(engine.ask('constantOf', module, name));
}

/** Gives an object those of the host's module, each fetched when it is first read. The names are divided by spaces. */
export function addConstants<T extends object>(target: T, module: string, names: string): T {
  for (const name of names.split(' ')) defineLazily(target, { [name]: () => constantOf(module, name) });
  return target;
}
