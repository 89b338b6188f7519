/** Carries the calls of protocol.ts from the guest to the host, with their results and errors. */
import { Copier } from '../../engine/copier';
import { GuestThrow, type Guest } from '../../engine/guest';
import { Tag } from '../../engine/internals';
import type { Boxed, HostValue } from '../../runtime';
import type { HostCalls } from './protocol';

/** The calls whose values belong to the guest, and so are passed as they are. */
const UNCOPIED_CALLS: readonly string[] = ['compileCommonJs', 'requireModule'] satisfies (keyof HostCalls)[];

/** A plain Error for the guest, where Node's has no code. */
export class CallerError extends Error {}

/** Node gives most errors that are the caller's fault, or the system's, a code. The rest come from converting an argument. */
function concernsGuest(error: unknown): error is Error {
  if ([TypeError, RangeError, SyntaxError, URIError, CallerError].some((type) => error instanceof type)) return true;
  return error instanceof Error && typeof (error as NodeJS.ErrnoException).code === 'string';
}

export class Bridge {
  private readonly copier: Copier;

  constructor(
    private readonly guest: Guest,
    private readonly calls: HostCalls,
    /** Makes one of the guest's errors show its code, as in `TypeError [ERR_X]`. */
    private readonly showCode: (error: Boxed) => void,
  ) {
    this.copier = new Copier(guest);
  }

  serve(name: keyof HostCalls, list: Boxed): HostValue {
    const { guest } = this;
    const call = this.calls[name] as (...values: unknown[]) => unknown;
    guest.retain(list);
    try {
      const values = guest.readList(list);
      const copies = !UNCOPIED_CALLS.includes(name);
      const inputs = values.map((value) => (copies ? this.toHost(value) : guest.heap.toHost(value)));
      const result = this.raisingInGuest(() => call(...inputs));
      return copies ? this.toGuest(result) : (result as HostValue);
    } finally {
      guest.release(list);
    }
  }

  /** Turns an error of Node's into the guest's, with its code and its other details. */
  raisingInGuest<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!concernsGuest(error)) throw error;
      const { guest } = this;
      const thrown = guest.retain(guest.callLibrary('newErrorForHost', error.name, error.message));
      const details = Object.entries(error).filter(([, value]) => Object(value) !== value);
      guest.callLibrary('fillFromHost', thrown, details.flat());
      if (String(error).startsWith(`${error.name} [ERR_`)) this.showCode(thrown);
      guest.release(thrown);
      throw new GuestThrow(thrown, undefined);
    }
  }

  /** A byte array is shared, not copied, so that the host can read into it. */
  private toHost(value: Boxed): unknown {
    if (value.tag !== Tag.Object && value.tag !== Tag.Symbol) return this.guest.heap.toHost(value);
    return this.copier.isByteArray(value) ? this.copier.bytesOf(value) : this.copier.toHost(value);
  }

  private toGuest(value: unknown): HostValue {
    return typeof value === 'object' ? this.copier.toGuest(value) : (value as HostValue);
  }
}
