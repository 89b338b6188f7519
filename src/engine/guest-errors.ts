/** Turns what the guest throws into an error for the host. */
import { ParseError } from '../compiler/protocol';
import type { Boxed } from '../runtime';
import { ServiceError } from '../runtime/services/service';
import { Tag } from '../runtime/tags';
import { Copier } from './copier';
import { GuestError, type GuestErrorDetails } from './errors';
import { GuestThrow, type Guest } from './guest';
import type { Site } from './places';

export function detailsOfThrown(guest: Guest, thrown: Boxed, site: Site | undefined): GuestErrorDetails {
  const texts = guest.readList(guest.callLibrary('describeThrown', thrown));
  const [name, message, stack] = texts.map((text) => guest.heap.toHost(text) as string);
  const guestStack = stack.slice(stack.search(/\n {4}at |$/) + 1);
  const place = site === undefined ? guest.places.topOf(guestStack) : guest.places.placeOf(site);
  return { name, message, place, guestStack };
}

/** Leaves alone any error that is not the guest's. */
export function toHostError(guest: Guest, error: unknown): unknown {
  if (error instanceof GuestThrow) return new Copier(guest).thrownToHost(error.value, error.site);
  if (error instanceof ServiceError) {
    return new GuestError({ name: error.errorName, message: error.message, place: undefined, guestStack: '' });
  }
  if (!(error instanceof ParseError)) return error;
  const place = guest.places.placeOf(error);
  return new GuestError({ name: 'SyntaxError', message: error.message, place, guestStack: '' });
}

/** Throws the reason of a rejected promise that has no handler, if there is one. */
export function throwUnhandledRejection(guest: Guest): void {
  if (!guest.isSet('hasTrackedRejection')) return;
  const reason = guest.callLibrary('takeUnhandledRejection');
  if (reason.tag !== Tag.Hole) throw new GuestThrow(reason, undefined);
}

/** Does `work` as one call from the host: under one time-out, and with host errors for the guest's. */
export function runGuarded<T>(guest: Guest, work: () => T): T {
  return guest.limited(() => {
    try {
      return work();
    } catch (error) {
      throw toHostError(guest, error);
    }
  });
}
