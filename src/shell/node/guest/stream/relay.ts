/** Ties one of the guest's streams to one of the host's. */
import type { ChannelNumber, ErrorData } from '../../protocol/channel-protocol';
import { adopt } from '../buffer';
import { Channel } from '../channel';
import { errorFrom } from '../errors';
import { Duplex, type Done } from '../stream';

export class Relay {
  readonly channel: Channel;
  /** As a compressor counts them. */
  bytesWritten = 0;
  /** One for each request that the host has yet to answer, in order. */
  readonly #waiting: Done[] = [];
  #isReading = false;
  #isReferenced = true;

  /** `awaitsInput` says whether data may come though nothing is written. `onEnd` hears that none will. */
  constructor(
    kind: string,
    private readonly stream: Duplex,
    private readonly awaitsInput: boolean,
    private readonly onEnd: () => void,
  ) {
    this.channel = new Channel(kind, (event, value) => this.#take(event, value));
  }

  set isReferenced(isReferenced: boolean) {
    this.#isReferenced = isReferenced;
    this.#update();
  }

  set isReading(isReading: boolean) {
    this.#isReading = isReading;
    if (this.channel.isOpen) engine.ask(isReading ? 'readStream' : 'pauseStream', this.channel.number);
    this.#update();
  }

  /** For a call that the host answers with the event `written` or `finish`. */
  request(ask: (channel: ChannelNumber) => void, done: Done): void {
    ask(this.channel.number);
    this.#waiting.push(done);
    this.#update();
  }

  write(bytes: Uint8Array, done: Done): void {
    this.request((channel) => engine.ask('writeStream', channel, bytes), done);
  }

  end(done: Done): void {
    this.request((channel) => engine.ask('endStream', channel), done);
  }

  /** The requests that are left fail. */
  close(error: unknown): void {
    this.channel.close();
    for (const done of this.#waiting.splice(0)) if (error) done(error);
  }

  #update(): void {
    const isBusy = this.#waiting.length > 0;
    const isPending = this.awaitsInput
      ? isBusy || this.#isReading
      : this.#isReading && (isBusy || this.stream.writableEnded);
    this.channel.keepsAlive = this.#isReferenced && isPending;
  }

  #take(event: string, value: unknown): void {
    if (event === 'error') return void this.stream.destroy(errorFrom(value as ErrorData));
    if (event === 'data') {
      const wantsMore = this.stream.push(adopt(value as Uint8Array));
      if (this.#isReading) this.isReading = wantsMore;
    } else if (event === 'end') {
      this.#isReading &&= !this.awaitsInput;
      this.#update();
      this.onEnd();
    } else {
      this.bytesWritten = value as number;
      const done = this.#waiting.shift();
      this.#update();
      done?.();
    }
  }
}

/** A pipe to another process, or standard input. It has Node's name for those. */
export class Socket extends Duplex {
  readonly #open: (channel: ChannelNumber) => void;
  #relayIfOpen: Relay | undefined;
  #isReferenced = true;

  /** `open` has the host open its end, when that is first needed. */
  constructor(options: object, open: (channel: ChannelNumber) => void = () => {}) {
    super({ allowHalfOpen: false, ...options });
    this.#open = open;
  }

  static relayOf(socket: Socket): Relay {
    if (socket.#relayIfOpen) return socket.#relayIfOpen;
    const relay = new Relay('PipeWrap', socket, true, () => {
      socket.push(null);
      socket.read(0);
    });
    relay.channel.start(socket.#open);
    relay.isReferenced = socket.#isReferenced;
    return (socket.#relayIfOpen = relay);
  }

  /** Lets the program end, though data may yet come. */
  static stopReading(socket: Socket): void {
    if (socket.#relayIfOpen) socket.#relayIfOpen.isReading = false;
    socket._readableState.reading = false;
  }

  ref(): this {
    return this.#setReferenced(true);
  }

  unref(): this {
    return this.#setReferenced(false);
  }

  #setReferenced(isReferenced: boolean): this {
    this.#isReferenced = isReferenced;
    if (this.#relayIfOpen) this.#relayIfOpen.isReferenced = isReferenced;
    return this;
  }

  override _read(): void {
    Socket.relayOf(this).isReading = true;
  }

  _write(chunk: Uint8Array, _encoding: unknown, done: Done): void {
    Socket.relayOf(this).write(chunk, done);
  }

  _final(done: Done): void {
    Socket.relayOf(this).end(done);
  }

  override _destroy(error: unknown, done: Done): void {
    this.#relayIfOpen?.close(error);
    done(error);
  }
}
