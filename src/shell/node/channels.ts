/** What the host holds open for the guest on Node's loop, and the events that wait for the guest's next turn. */
import type { Rehearsal } from '../../engine/rehearsal';
import type { ChannelNumber, HostEvent } from './protocol';

const MAX_DELAY = 2 ** 31 - 1;

export class Channels {
  private events: HostEvent[] = [];
  private readonly held = new Map<ChannelNumber, { readonly object: unknown; release(): void }>();
  private lastOwnNumber = 0;
  /** Hears of each event. */
  onEvent: (() => void) | undefined;

  constructor(private readonly rehearsal: Rehearsal | undefined) {}

  /** Must come before any work starts on Node's loop. `doing` follows "it", as in "starts a process". */
  expectEvents(doing: string): void {
    this.rehearsal?.cannotRepeat(`it ${doing}`);
  }

  open<T>(channel: ChannelNumber, object: T, release: (object: T) => void = () => {}): T {
    this.held.set(channel, { object, release: () => release(object) });
    return object;
  }

  /** For a channel that the guest has not asked for. */
  newNumber(): ChannelNumber {
    return --this.lastOwnNumber as ChannelNumber;
  }

  objectOf<T>(channel: ChannelNumber): T {
    return this.held.get(channel)?.object as T;
  }

  /** An event of a channel that has been closed is dropped. */
  post(...event: HostEvent): void {
    if (!this.held.has(event[0])) return;
    this.events.push(event);
    this.onEvent?.();
  }

  takeEvents(): HostEvent[] {
    return this.events.splice(0);
  }

  /** Lets go of what a channel holds, and leaves that as it is. */
  forget(channel: ChannelNumber): void {
    this.held.delete(channel);
  }

  close(channel: ChannelNumber): void {
    const entry = this.held.get(channel);
    this.forget(channel);
    entry?.release();
  }

  closeAll(): void {
    for (const channel of this.held.keys()) this.close(channel);
  }

  /** Lets Node's loop turn at least once, and until there is an event or the time is up. */
  wait(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      if (milliseconds <= 0 || this.events.length > 0) return void setImmediate(resolve);
      const timer = setTimeout(() => this.onEvent!(), Math.min(Math.ceil(milliseconds), MAX_DELAY));
      this.onEvent = () => {
        this.onEvent = undefined;
        clearTimeout(timer);
        setImmediate(resolve);
      };
    });
  }
}
