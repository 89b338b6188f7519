/** Why the guest, or a helper that the host called, stopped. native/machine.h has the same list. */
export const enum Stop {
  /** The code called the exit routine. */
  Exit,
  /** An allocation failed, and cannot be resumed. rbp is the frame that asked for it. */
  OutOfMemory,
  /** This and the others but `Fault` come between any two instructions, and the guest can be resumed from there. */
  Timeout,
  Interrupt,
  Fault,
  /** The heap is full, and the guest has begun to use the reserve. */
  LowMemory,
  /** For no reason but to let V8 run. */
  Pause,
}
