/** What the command line, or the thread that started a worker, says about Node's interface. */
import type { MessagePort } from 'node:worker_threads';
import type { NodeFlags } from './protocol';

/** What a port carries: a value in V8's format, and other ports. */
export type HostParcel = [bytes: Uint8Array, ports: MessagePort[]];

export interface NodeSettings {
  /** Whether Node's rules hold where they differ from those of `lazuli`, as under `lazuli-node`. */
  readonly standsInForNode: boolean;
  readonly flags: NodeFlags;
  readonly execArgv: readonly string[];
  /** Besides the usual ones, for `exports` and `imports`. */
  readonly conditions: readonly string[];
  /** Whether the channel to the process's parent, if there is one, is the program's. */
  readonly ownsProcess: boolean;
  readonly worker?: {
    readonly environment: Record<string, string | undefined>;
    readonly parcel: HostParcel;
  };
}

export const USUAL_SETTINGS: NodeSettings = {
  standsInForNode: false,
  flags: {},
  execArgv: [],
  conditions: [],
  ownsProcess: false,
};

/** The first line of bin/lazuli-node.js moves NODE_OPTIONS here, or the host would run what `--require` names on V8. */
export const HIDDEN_OPTIONS = 'LAZULI_NODE_OPTIONS';

/** The environment that the program was meant to have. */
export function programsEnvironment(): Record<string, string | undefined> {
  const { [HIDDEN_OPTIONS]: hidden, ...environment } = process.env;
  return hidden ? { ...environment, NODE_OPTIONS: hidden } : environment;
}
