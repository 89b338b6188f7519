/** Why the guest is back with its embedder, packed into an int32: a kind in the low bits, and its details above. */
import { State, type Stop } from '../runtime/view';

export const enum RunEvent {
  /** Resume at once, without a collection. It has no details, so its code is 0. */
  Resume,
  /** The machine stopped for a reason of its own. */
  Stopped,
  /** The arguments are in `State.hostArguments`. */
  Service,
  /** For these two, the value is at `RESULT_OFFSET`. */
  Returned,
  Threw,
}

/** Of rax, in the heap. */
export const RESULT_OFFSET = State.generalRegisters;

const KIND_BITS = 3;
const COUNT_BITS = 5;

export function stoppedEvent(stop: Stop): number {
  return (stop << KIND_BITS) | RunEvent.Stopped;
}

export function serviceEvent(service: number, argumentCount: number): number {
  return (((service << COUNT_BITS) | argumentCount) << KIND_BITS) | RunEvent.Service;
}

export function kindOf(event: number): RunEvent {
  return event & ((1 << KIND_BITS) - 1);
}

export function stopOf(event: number): Stop {
  return event >> KIND_BITS;
}

export function serviceOf(event: number): number {
  return event >> (KIND_BITS + COUNT_BITS);
}

export function argumentCountOf(event: number): number {
  return (event >> KIND_BITS) & ((1 << COUNT_BITS) - 1);
}
