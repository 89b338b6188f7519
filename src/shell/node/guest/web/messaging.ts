/** https://html.spec.whatwg.org/#channel-messaging. Each port is one of Node's, so it can be sent to another thread. */
import type { ChannelNumber, Parcel } from '../../protocol/channel-protocol';
import { Channel, newChannelNumber } from '../channel';
import { codedError, requireArguments, wrongType } from '../errors';
import type { HostObjects } from '../serialization/format';
import { deserialize } from '../serialization/reader';
import { serialize } from '../serialization/writer';
import { isObject } from '../types';
import { DOMException } from './dom-exception';
import { defineHandlerProperty, Event, EventTarget, fire, listenersChanged, listenersOf } from './event-target';
import { presentAsInterface, subscribe, typesListenedFor, unsubscribe } from './event-target';

/** Only this file can make a port. */
const PERMIT = {};

export const untransferable = new WeakSet<object>();

const loadBlobs = () => require<typeof import('./blob')>('./blob');
const cloneFailure = (message: string) => new DOMException(message, 'DataCloneError');

/** Undefined for what is no port and no broadcast channel. */
let channelOf: (value: unknown) => Channel | undefined;

/** A port is written as its index among those that go with the message, and a Blob or a DOMException as its parts. */
function hostObjectsOf(ports: readonly object[]): HostObjects {
  return {
    standInFor(object) {
      if (object instanceof DOMException) return ['DOMException', object.message, object.name];
      const tag = (object as Members)[Symbol.toStringTag];
      const bytes = tag === 'Blob' || tag === 'File' ? loadBlobs().bytesOfBlob(object) : undefined;
      if (bytes !== undefined) return ['Blob', bytes, (object as Members).type];
      if (!(object instanceof MessagePort)) return undefined;
      if (ports.includes(object)) return ports.indexOf(object);
      const message = 'Object that needs transfer was found in message but not listed in transferList';
      throw codedError(TypeError, 'ERR_MISSING_TRANSFERABLE_IN_TRANSFER_LIST', message);
    },
    objectFor(standIn) {
      if (typeof standIn === 'number') return ports[standIn];
      const [kind, content, type] = standIn as unknown[];
      return kind === 'Blob' ? new (loadBlobs().Blob)([content], { type }) : new DOMException(content, type);
    },
  };
}

function transferListOf(given: unknown): object[] {
  const list = isObject(given) && !(Symbol.iterator in given) ? given.transfer : given;
  if (list === undefined || list === null) return [];
  if (!isObject(list) || !(Symbol.iterator in list))
    throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', 'Optional transferList argument must be an iterable');
  const objects = [...(list as unknown as Iterable<object>)].filter((each) => !untransferable.has(each));
  objects.forEach((each, index) => {
    const kind = each instanceof MessagePort ? 'MessagePort' : engine.brandOf(each);
    if (kind !== 'MessagePort' && kind !== 'ArrayBuffer')
      throw codedError(TypeError, 'ERR_INVALID_TRANSFER_OBJECT', 'Found invalid object in transferList');
    if (objects.indexOf(each) < index) throw cloneFailure(`Transfer list contains duplicate ${kind}`);
    if (channelOf(each)?.isOpen === false) throw cloneFailure('MessagePort in transfer list is already detached');
  });
  return objects;
}

/** Has `send` take a value away, with the ports and buffers that are to be transferred. */
export function sendParcel<T>(value: unknown, transfer: unknown, send: (...parcel: Parcel) => T): T {
  const transferred = transferListOf(transfer);
  const ports = transferred.filter((each) => each instanceof MessagePort);
  const result = send(
    serialize(value, hostObjectsOf(ports), cloneFailure),
    ports.map((port) => channelOf(port)!.number),
  );
  for (const each of transferred) {
    if (each instanceof MessagePort) channelOf(each)!.close();
    else engine.detachBuffer(each as ArrayBuffer);
  }
  return result;
}

export function openParcel(...[bytes, numbers]: Parcel): [value: unknown, ports: MessagePort[]] {
  const ports = numbers.map((number) => new MessagePort(PERMIT, number));
  return [deserialize(bytes, hostObjectsOf(ports)), ports];
}

export class MessageEvent extends Event {
  readonly #members: Members;

  constructor(type: unknown, options: Members = {}) {
    super(type, options);
    const { data = null, origin = '', lastEventId = '', source = null, ports = [] } = options;
    this.#members = { data, origin: `${origin}`, lastEventId: `${lastEventId}`, source, ports: [...(ports as [])] };
  }

  static {
    for (const name of ['data', 'origin', 'lastEventId', 'source', 'ports']) {
      const get = function (this: MessageEvent) {
        return this.#members[name];
      };
      Object.defineProperty(this.prototype, name, { get, configurable: true });
    }
  }
}

/** What a port and a broadcast channel share. */
class Endpoint extends EventTarget {
  readonly #channel: Channel;

  static {
    channelOf = (value) => (isObject(value) && #channel in value ? (value as Endpoint).#channel : undefined);
  }

  constructor(number: ChannelNumber) {
    super();
    const listener = (event: string, ...parcel: Parcel) => {
      if (event === 'message') return deliver(this, parcel);
      this.#channel.close();
      fire(this, new Event('close'));
    };
    this.#channel = new Channel('MessagePort', listener, number);
  }

  ref(): this {
    this.#channel.keepsAlive = true;
    return this;
  }

  unref(): this {
    this.#channel.keepsAlive = false;
    return this;
  }
}

function deliver(endpoint: Endpoint, parcel: Parcel): void {
  const [data, ports] = openParcel(...parcel);
  fire(endpoint, new MessageEvent('message', { data, ports }), data);
}

export class MessagePort extends Endpoint {
  #isStarted = false;

  constructor(permit?: unknown, number?: ChannelNumber) {
    if (permit !== PERMIT) throw codedError(TypeError, 'ERR_CONSTRUCT_CALL_INVALID', 'Illegal constructor');
    super(number!);
  }

  /** A port keeps the program alive for as long as something listens for its messages. */
  [listenersChanged](type: string, count: number): void {
    if (type !== 'message' || count > 1) return;
    channelOf(this)!.keepsAlive = count > 0;
    this.start();
  }

  start(): void {
    const channel = channelOf(this)!;
    if (!this.#isStarted && channel.isOpen) engine.ask('startPort', channel.number);
    this.#isStarted = true;
  }

  postMessage(value: unknown, transfer?: unknown): void {
    requireArguments(arguments.length, 'value');
    const channel = channelOf(this)!;
    if (transferListOf(transfer).includes(this)) throw cloneFailure('Transfer list contains source port');
    sendParcel(value, transfer, (...parcel) => channel.isOpen && engine.ask('postParcel', channel.number, ...parcel));
  }

  close(callback?: unknown): void {
    const channel = channelOf(this)!;
    if (typeof callback === 'function') this.once('close', callback);
    if (!channel.isOpen) return;
    // Until its `close` event.
    channel.keepsAlive = true;
    engine.ask('closePort', channel.number);
  }

  hasRef(): boolean {
    return channelOf(this)!.keepsAlive;
  }

  on(type: string, listener: unknown): this {
    subscribe(this, type, listener, {}, true);
    return this;
  }

  once(type: string, listener: unknown): this {
    subscribe(this, type, listener, { once: true }, true);
    return this;
  }

  off(type: string, listener: unknown): this {
    unsubscribe(this, type, listener, false);
    return this;
  }

  removeAllListeners(only?: string): this {
    for (const type of only === undefined ? this.eventNames() : [only]) {
      for (const listener of listenersOf(this, type)) this.off(type, listener);
    }
    return this;
  }

  emit(type: string, data: unknown): boolean {
    const hasListeners = this.listenerCount(type) > 0;
    fire(this, new MessageEvent(type, { data }), data);
    return hasListeners;
  }

  listenerCount(type: string): number {
    return listenersOf(this, type).length;
  }

  eventNames(): string[] {
    return typesListenedFor(this);
  }

  /** Nothing counts the listeners of an EventTarget. */
  setMaxListeners(): this {
    return this;
  }
}

export class MessageChannel {
  readonly port1: MessagePort;
  readonly port2: MessagePort;

  constructor() {
    const numbers = [newChannelNumber(), newChannelNumber()] as const;
    engine.ask('openPorts', ...numbers);
    this.port1 = new MessagePort(PERMIT, numbers[0]);
    this.port2 = new MessagePort(PERMIT, numbers[1]);
  }
}

export class BroadcastChannel extends Endpoint {
  readonly #name: string;

  constructor(name: unknown) {
    requireArguments(arguments.length, 'name');
    const text = `${name}`;
    const number = newChannelNumber();
    engine.ask('openBroadcast', number, text);
    engine.ask('startPort', number);
    super(number);
    this.#name = text;
    this.ref();
  }

  get name(): string {
    return this.#name;
  }

  postMessage(value: unknown): void {
    requireArguments(arguments.length, 'message');
    const channel = channelOf(this)!;
    if (!channel.isOpen) throw new DOMException('BroadcastChannel is closed.', 'InvalidStateError');
    sendParcel(value, [], (...parcel) => engine.ask('postParcel', channel.number, ...parcel));
  }

  close(): void {
    channelOf(this)!.close();
  }
}

export function receiveMessageOnPort(port: unknown): { message: unknown } | undefined {
  const channel = channelOf(port);
  if (channel === undefined) throw wrongType('port', 'a MessagePort instance', port);
  const parcel = channel.isOpen ? engine.ask('receiveParcel', channel.number) : undefined;
  return parcel && { message: openParcel(...parcel)[0] };
}

Object.assign(MessagePort.prototype, {
  addListener: MessagePort.prototype.on,
  removeListener: MessagePort.prototype.off,
});
presentAsInterface(MessageEvent, ['type', 'data']);
presentAsInterface(MessagePort, []);
presentAsInterface(BroadcastChannel, ['name']);
for (const { prototype } of [MessagePort, BroadcastChannel]) {
  for (const type of ['message', 'messageerror']) defineHandlerProperty(prototype, type);
}
