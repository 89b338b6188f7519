/** Carries a worker's uncaught exception to its parent. Unlike a message, an error keeps its name and its own properties. */
import { show } from '../errors';
import { isError } from '../types';
import { deserialize } from './reader';
import { serialize } from './writer';

function canBeWritten(value: unknown): boolean {
  try {
    serialize(value);
    return true;
  } catch {
    return false;
  }
}

export function writeThrown(thrown: unknown): Uint8Array {
  if (!canBeWritten(thrown)) return serialize([show(thrown), []]);
  const own = isError(thrown) ? Object.entries(thrown).filter(([, value]) => canBeWritten(value)) : [];
  return serialize([thrown, own, isError(thrown) ? `${thrown.name}` : undefined]);
}

export function readThrown(bytes: Uint8Array): unknown {
  const [thrown, own, name] = deserialize(bytes) as [unknown, [string, unknown][], string | undefined];
  if (!isError(thrown)) return thrown;
  if (thrown.name !== name) Object.defineProperty(thrown, 'name', { value: name, writable: true, configurable: true });
  return Object.assign(thrown, Object.fromEntries(own));
}
