/** The guest's end of something that the host has open on Node's loop. */
import type { ChannelNumber, ErrorData } from '../protocol/channel-protocol';
import { enterContext } from './async-context';
import { errorFrom } from './errors';
import { hostChannels, inputAndOutput } from './event-loop';

export type ChannelListener = (event: string, ...values: never[]) => void;

const open = new Map<ChannelNumber, Channel>();
let lastNumber = 0;

export function newChannelNumber(): ChannelNumber {
  return ++lastNumber as ChannelNumber;
}

export class Channel {
  readonly #context = engine.asyncContext();
  #keepsAlive = false;

  /** `kind` is what `process.getActiveResourcesInfo` calls it. It starts out not keeping the program alive. */
  constructor(
    readonly kind: string,
    private readonly listener: ChannelListener,
    readonly number = newChannelNumber(),
  ) {
    open.set(number, this);
    hostChannels.open++;
  }

  get isOpen(): boolean {
    return open.has(this.number);
  }

  get keepsAlive(): boolean {
    return this.#keepsAlive;
  }

  set keepsAlive(wanted: boolean) {
    const keepsAlive = wanted && this.isOpen;
    hostChannels.referenced += Number(keepsAlive) - Number(this.#keepsAlive);
    this.#keepsAlive = keepsAlive;
  }

  /** Has the host open its end, and closes this one if that throws. */
  start<T>(ask: (number: ChannelNumber) => T): T {
    try {
      return ask(this.number);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    if (!open.delete(this.number)) return;
    this.keepsAlive = false;
    hostChannels.open--;
    engine.ask('closeChannel', this.number);
  }

  deliver(event: string, values: unknown[]): void {
    enterContext(this.#context);
    this.listener(event, ...(values as never[]));
  }
}

/** Starts work whose one event is `done`, and keeps the program alive until then. */
export function request(
  kind: string,
  ask: (number: ChannelNumber) => void,
  callback: (error: Error | null, ...results: never[]) => void,
): void {
  const channel = new Channel(kind, (_event, failure?: ErrorData, ...results: never[]) => {
    channel.close();
    callback(failure === undefined ? null : errorFrom(failure), ...results);
  });
  channel.keepsAlive = true;
  channel.start(ask);
}

hostChannels.queueEvents = () => {
  for (const [number, event, ...values] of engine.ask('takeEvents')) {
    inputAndOutput.push(() => open.get(number)?.deliver(event, values));
  }
};
hostChannels.listReferenced = () => [...open.values()].filter((each) => each.keepsAlive).map((each) => each.kind);
