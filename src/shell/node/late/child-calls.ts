/** The host's side of `child_process`, and of the channel to a parent process. */
import type { ChildProcess, SpawnOptions, SpawnSyncOptions, StdioOptions } from 'node:child_process';
import type { EventEmitter } from 'node:events';
import { errorDataOf } from '../error-data';
import type { ChannelNumber, ChildCalls, StdioEntry } from '../protocol';
import { HIDDEN_OPTIONS } from '../settings';
import type { LateParts } from './parts';
import { relayStream } from './stream-calls';

type Peer = EventEmitter & Pick<ChildProcess, 'send' | 'disconnect'>;

const loadChildProcess = () => require('node:child_process') as typeof import('node:child_process');
const loadV8 = () => require('node:v8') as typeof import('node:v8');

/** How this process's parent serialises. Node removes the variable that says so before any script starts. */
function parentIsAdvanced(): boolean {
  const { readFileSync } = require('node:fs') as typeof import('node:fs');
  return readFileSync('/proc/self/environ', 'latin1').split('\0').includes('NODE_CHANNEL_SERIALIZATION_MODE=advanced');
}

export function createChildCalls({ shell, channels, binFolder }: LateParts): ChildCalls {
  const peerOf = (peer: ChannelNumber | undefined) =>
    peer === undefined ? (process as unknown as Peer) : channels.objectOf<Peer>(peer);

  /** `lazuli-node` is started on this very Node, since the child's PATH may have none. */
  function launch<Options extends SpawnOptions>(
    file: string,
    args: string[],
    options: Options,
  ): [string, string[], Options] {
    channels.expectEvents('starts a process');
    shell.stdout.flush();
    if (file !== `${binFolder}/lazuli-node.js` || options.shell) return [file, args, options];
    const { NODE_OPTIONS, ...others } = options.env!;
    const env = { ...others, [HIDDEN_OPTIONS]: NODE_OPTIONS };
    return [process.execPath, ['--', file, ...args], { ...options, env }];
  }

  function toNodeStdio(entry: StdioEntry): unknown {
    if (typeof entry !== 'object') return entry;
    return 'pipe' in entry ? 'pipe' : channels.objectOf(entry.stream);
  }

  function relayPeer(channel: ChannelNumber, peer: Peer, isAdvanced: boolean): void {
    const onMessage = (message: unknown) =>
      channels.post(channel, 'message', isAdvanced ? loadV8().serialize(message) : JSON.stringify(message));
    const onDisconnect = () => channels.post(channel, 'disconnect');
    peer.on('message', onMessage).on('disconnect', onDisconnect);
    channels.open(channel, peer, () => peer.off('message', onMessage).off('disconnect', onDisconnect));
  }

  return {
    spawn(channel, peer, file, args, given) {
      const { stdio: entries, ...options } = given as Omit<SpawnOptions, 'stdio'> & { stdio: StdioEntry[] };
      const stdio = entries.map(toNodeStdio) as StdioOptions;
      const launched = launch<SpawnOptions>(file, args, { ...options, stdio });
      const child = channels.open(channel, loadChildProcess().spawn(...launched), (each) => each.unref());
      child.on('spawn', () => channels.post(channel, 'spawn'));
      child.on('error', (error) => channels.post(channel, 'error', errorDataOf(error)));
      child.on('exit', (code, signal) => channels.post(channel, 'exit', code, signal));
      entries.forEach((entry, index) => {
        if (typeof entry === 'object' && 'pipe' in entry) relayStream(channels, entry.pipe, child.stdio[index]!);
      });
      if (entries.includes('ipc')) relayPeer(peer, child, options.serialization === 'advanced');
      const { pid, spawnfile, spawnargs } = child;
      return launched[0] === file
        ? { pid, spawnfile, spawnargs }
        : { pid, spawnfile: file, spawnargs: [file, ...args] };
    },

    spawnNow(file, args, given) {
      const options = given as SpawnSyncOptions;
      const left = shell.guest.remainingMs();
      const isCutShort = left !== undefined && !(options.timeout && options.timeout < left);
      const limit = isCutShort ? { timeout: Math.max(Math.ceil(left), 0) + 1 } : {};
      const result = loadChildProcess().spawnSync(...launch(file, args, { ...options, ...limit }));
      shell.guest.checkDeadline();
      const { error, status, signal, output, pid } = result;
      return { error: error && errorDataOf(error), status, signal, output: output as Buffer[], pid };
    },

    signalChild: (channel, signal) => channels.objectOf<ChildProcess>(channel).kill(signal as number),

    listenToParent(peer) {
      channels.expectEvents('listens to its parent process');
      relayPeer(peer, peerOf(undefined), parentIsAdvanced());
      if (!process.connected) channels.post(peer, 'disconnect');
    },

    sendToPeer(channel, peer, message) {
      channels.expectEvents('sends a message to another process');
      shell.stdout.flush();
      const value = typeof message === 'string' ? JSON.parse(message) : loadV8().deserialize(Buffer.from(message));
      channels.open(channel, peer);
      peerOf(peer).send(value, (error) => channels.post(channel, 'done', error ? errorDataOf(error) : undefined));
    },

    disconnectPeer(peer) {
      channels.expectEvents('disconnects from another process');
      if ((peerOf(peer) as ChildProcess).connected) peerOf(peer).disconnect();
    },

    parentIsAdvanced,
  };
}
