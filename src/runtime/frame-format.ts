/** A frame map: what the compiler tells the collector of a frame at one return address. native/roots.c reads it. */

/** Its flags, the count of slots between rbp and the arguments that it passes on the stack, and then its live places. */
export type FrameMap = readonly number[];

export const FrameFlag = {
  /** Nothing is known, so any word may be a reference. */
  Opaque: 1,
  /** The function still reads the arguments that its caller left on the stack. */
  ReadsArguments: 2,
} as const;

export const Holds = {
  /** Bare, in the low half. */
  Reference: 0,
  /** Boxed. */
  Value: 1,
  /** A bare int32 of the library's, which may point into text or bytes. */
  Address: 2,
  ValueOrAddress: 3,
} as const;

export const HOLDS_BITS = 2;

export function slotHolding(slot: number, holding: number): number {
  return (slot << HOLDS_BITS) | holding;
}

export function registerHolding(register: number, holding: number): number {
  return slotHolding(~register, holding);
}
