/** Messages between a process and its child. Each side sees the other as an emitter with `send` and `disconnect`. */
import type { ChannelNumber } from '../../protocol/channel-protocol';
import { Channel, request } from '../channel';
import { codedError, requireArguments, unsupported, wrongType } from '../errors';
import { ticks } from '../event-loop';
import type { EventEmitter } from '../events';

type Side = InstanceType<typeof EventEmitter> & { connected?: boolean; channel?: object | null };

const MESSAGE_TYPES = ['string', 'object', 'number', 'boolean'];

const loadV8 = () => require<typeof import('../v8')>('../v8').v8;

/** `peer` is undefined for the parent. Gives the channel on which its messages come. */
function connect(side: Side, peer: ChannelNumber | undefined, isAdvanced: boolean): Channel {
  /** Those that came before anything listened. */
  const unheard: unknown[] = [];
  const passOn = () => {
    while (unheard.length > 0 && side.listenerCount('message') > 0) side.emit('message', unheard.shift(), undefined);
  };
  side.on('newListener', (event: unknown) => event === 'message' && unheard.length > 0 && ticks.push(passOn));

  const listener = (event: string, data: string | Uint8Array) => {
    if (event === 'message') {
      unheard.push(typeof data === 'string' ? JSON.parse(data) : loadV8().deserialize(data));
      return passOn();
    }
    channel.close();
    Object.assign(side, { connected: false, channel: null }).emit('disconnect');
  };
  const channel = new Channel('PipeWrap', listener, peer);

  function send(message: unknown, ...rest: unknown[]): boolean {
    requireArguments(message === undefined ? 0 : 1, 'message');
    if (!MESSAGE_TYPES.includes(typeof message))
      throw wrongType('message', 'one of type string, object, number, or boolean', message);
    const callback = rest.find((each) => typeof each === 'function') as Callback | undefined;
    if (rest[0] && rest[0] !== callback) throw unsupported("The argument 'sendHandle' of send");
    const report = (error: unknown) => (callback ? callback(error) : error && side.emit('error', error));
    if (!side.connected) {
      ticks.push(() => report(codedError(Error, 'ERR_IPC_CHANNEL_CLOSED', 'Channel closed')));
      return false;
    }
    const data = isAdvanced ? loadV8().serialize(message) : JSON.stringify(message);
    request('WriteWrap', (number) => engine.ask('sendToPeer', number, peer, data), report);
    return true;
  }

  function disconnect(): void {
    if (!side.connected)
      return void side.emit('error', codedError(Error, 'ERR_IPC_DISCONNECTED', 'IPC channel is already disconnected'));
    side.connected = false;
    channel.keepsAlive = true;
    engine.ask('disconnectPeer', peer);
  }

  const control = { ref: () => void (channel.keepsAlive = true), unref: () => void (channel.keepsAlive = false) };
  Object.assign(side, { connected: true, channel: control, send, disconnect });
  return channel;
}

export function connectToChild(child: Side, peer: ChannelNumber, isAdvanced: boolean): void {
  connect(child, peer, isAdvanced).keepsAlive = true;
}

/** The channel keeps a child alive only while it listens. */
export function connectToParent(process: Side): void {
  const channel = connect(process, undefined, engine.ask('parentIsAdvanced'));
  engine.ask('listenToParent', channel.number);
  const isWatched = (event: unknown) => event === 'message' || event === 'disconnect';
  process.on('newListener', (event: unknown) => isWatched(event) && (channel.keepsAlive = true));
  process.on('removeListener', (event: unknown) => {
    if (isWatched(event))
      channel.keepsAlive = process.listenerCount('message') + process.listenerCount('disconnect') > 0;
  });
}
