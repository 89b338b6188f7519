/** The engines besides the running Node that a benchmark is timed on, where they are installed. */
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { NODE_SHELL, type Engine } from './engines';

interface Peer {
  readonly name: string;
  /** Its name in a folder of the PATH. */
  readonly program: string;
  /** The environment variable that gives its path instead. */
  readonly variable: string;
  /** Arguments with which only this peer ends well. */
  readonly probe: readonly string[];
  readonly argumentsFor: (files: readonly string[]) => readonly string[];
  /** Whether "the best peer" may be this one. */
  readonly isRival: boolean;
}

const asClassicScripts = (files: readonly string[]): string[] => [NODE_SHELL, ...files];
const exitsUnless = (condition: string): string[] => ['-e', `process.exit(${condition} ? 0 : 1)`];

const PEERS: readonly Peer[] = [
  {
    name: 'Node 26',
    program: 'node',
    variable: 'LAZULI_NODE26',
    probe: exitsUnless('process.version.startsWith("v26.") && !process.isBun'),
    argumentsFor: asClassicScripts,
    isRival: true,
  },
  {
    name: 'Bun',
    program: 'bun',
    variable: 'LAZULI_BUN',
    probe: exitsUnless('process.isBun'),
    argumentsFor: asClassicScripts,
    isRival: true,
  },
  {
    name: 'jsc',
    program: 'jsc',
    variable: 'LAZULI_JSC',
    probe: ['-e', '0'],
    argumentsFor: (files) => files,
    isRival: true,
  },
  {
    name: 'js102',
    program: 'js102',
    variable: 'LAZULI_JS102',
    probe: ['-e', '0'],
    argumentsFor: (files) => files.flatMap((file) => ['-f', file]),
    isRival: false,
  },
];

export const RIVALS: readonly string[] = PEERS.filter(({ isRival }) => isRival).map(({ name }) => name);

export interface Peers {
  readonly installed: Engine[];
  /** A line for each peer that is left out. */
  readonly notes: string[];
}

/** Every folder of the PATH is tried, since the first `node` is usually the one that runs this. */
export function findPeers(env: NodeJS.ProcessEnv = process.env): Peers {
  const peers: Peers = { installed: [], notes: [] };
  const folders = (env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
  for (const { name, program, variable, probe, argumentsFor } of PEERS) {
    const given = env[variable];
    const candidates = given ? [given] : folders.map((folder) => join(folder, program));
    const path = candidates.find((candidate) => spawnSync(candidate, probe).status === 0);
    if (path !== undefined) peers.installed.push({ name, command: (files) => [path, ...argumentsFor(files)] });
    else if (given) peers.notes.push(`${name} is left out: ${variable} gives ${given}, which does not run as ${name}.`);
    else peers.notes.push(`${name} is left out: it is not on the PATH, and ${variable} does not give its path.`);
  }
  return peers;
}
