/** Carries the calls of protocol.ts from the guest to the host, with their results and errors. */
import { Copier } from '../../engine/copier';
import { GuestThrow, type Guest } from '../../engine/guest';
import { Tag } from '../../engine/internals';
import type { Boxed, HostValue } from '../../runtime';
import { NOT_PLAIN, packed } from './packing';
import type { HostCalls } from './protocol';

/** The calls whose values belong to the guest, and so are passed as they are. */
const UNCOPIED_CALLS: readonly string[] = [
  'compileCommonJs',
  'compileScript',
  'requireModule',
] satisfies (keyof HostCalls)[];

/** A plain Error for the guest, where Node's has no code. */
export class CallerError extends Error {}

/** Node gives most errors that are the caller's fault, or the system's, a code. The rest come from converting an argument. */
function concernsGuest(error: unknown): error is Error {
  if ([TypeError, RangeError, SyntaxError, URIError, CallerError].some((type) => error instanceof type)) return true;
  return error instanceof Error && typeof (error as NodeJS.ErrnoException).code === 'string';
}

function isCell({ tag }: Boxed): boolean {
  return tag === Tag.Object || tag === Tag.Symbol;
}

interface Route {
  readonly call: (...values: unknown[]) => unknown;
  readonly copies: boolean;
}

export class Bridge {
  /** By where each call's name lies in the guest's heap, which is quicker to read than its text. */
  private readonly routes = new Map<number, Route>();
  private readonly copier: Copier;

  constructor(
    private readonly guest: Guest,
    private readonly findCall: (name: keyof HostCalls) => unknown,
    /** Makes one of the guest's errors show its code, as in `TypeError [ERR_X]`. */
    private readonly showCode: (error: Boxed) => void,
  ) {
    this.copier = new Copier(guest);
  }

  /** The name is interned. */
  serve(name: Boxed, list: Boxed): HostValue {
    const { guest } = this;
    const { call, copies } = this.routes.get(name.payload) ?? this.addRoute(name);
    const values = guest.readList(list);
    // Primitives are all read before the guest can run, and collect, again.
    const holdsCells = values.some(isCell);
    if (holdsCells) guest.retain(list);
    try {
      const inputs = values.map((value) => (copies ? this.toHost(value) : guest.heap.toHost(value)));
      const result = this.raisingInGuest(() => call(...inputs));
      return copies ? this.toGuest(result) : (result as HostValue);
    } finally {
      if (holdsCells) guest.release(list);
    }
  }

  private addRoute(name: Boxed): Route {
    const text = this.guest.heap.toHost(this.guest.retain(name)) as keyof HostCalls;
    const route = { call: this.findCall(text) as Route['call'], copies: !UNCOPIED_CALLS.includes(text) };
    this.routes.set(name.payload, route);
    return route;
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
    if (!isCell(value)) return this.guest.heap.toHost(value);
    return this.copier.isByteArray(value) ? this.copier.bytesOf(value) : this.copier.toHost(value);
  }

  private toGuest(value: unknown): HostValue {
    const plain = packed(value);
    return plain === NOT_PLAIN ? this.copier.toGuest(value) : plain;
  }
}
