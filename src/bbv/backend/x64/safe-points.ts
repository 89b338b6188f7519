/**
 * The places at which a guest may be cut short: by a stack overflow, a time-out, an interrupt or a full heap.
 *
 * They are the entry of a function that a program can call, a loop of the user's, and a `checkpoint()` in the library.
 * Everywhere else the library may be halfway through changing an object, so it has stack and heap in reserve, and runs
 * on. Entries and checkpoints compare rsp with the stack limit anyway, and to stop the guest that limit is raised out
 * of reach. Loops test nothing: each gets a breakpoint, for just as long as a guest that is to stop is running.
 */
import { State, type MachineView } from '../../../runtime/view';

/** The stack that is lent, past the limits, to make the RangeError. */
const OVERFLOW_ALLOWANCE = 64 * 1024;
/** The matchers of regular expressions poll the byte that has this bit. */
const ABOVE_ANY_STACK = 2 ** 52;
const INT3 = 0xcc;

export class SafePoints {
  isStopping = false;
  offsets: number[] = [];
  private readonly stackLimit: number;
  private readonly libraryStackLimit: number;
  private isLending = false;
  /** While the breakpoints are in: the byte under each. */
  private replaced: number[] | undefined = undefined;

  constructor(private readonly machine: MachineView) {
    this.stackLimit = machine.readAddress(State.stackLimit);
    this.libraryStackLimit = machine.readAddress(State.libraryStackLimit);
  }

  /** The offset must start a segment, so that no patch ever lies across it, in a frame that has no library handler. */
  add(offset: number): void {
    this.offsets.push(offset);
  }

  /** Not while the breakpoints are in. */
  retain(isKept: (offset: number) => boolean): void {
    this.offsets = this.offsets.filter(isKept);
  }

  /** A breakpoint is one byte. */
  isBreakpointEnd(offset: number): boolean {
    return this.offsets.includes(offset - 1);
  }

  /** Until `carryOn`, every safe point stops the guest. */
  stop(): void {
    this.isStopping = true;
    this.writeLimits();
  }

  carryOn(): void {
    this.removeBreakpoints();
    this.isStopping = this.isLending = false;
    this.writeLimits();
  }

  /** Until `takeBackStack`. */
  lendStack(): void {
    if (this.isLending && !this.isStopping) throw new Error('The stack overflowed twice');
    this.isLending = true;
    this.writeLimits();
  }

  takeBackStack(): void {
    if (!this.isLending) return;
    this.isLending = false;
    this.writeLimits();
  }

  /** They must be out again before the compiler next works, so that it may patch code as ever. */
  insertBreakpoints(): void {
    if (this.replaced !== undefined) return;
    const { code } = this.machine;
    this.replaced = this.offsets.map((offset) => code[offset]);
    for (const offset of this.offsets) code[offset] = INT3;
  }

  removeBreakpoints(): void {
    const { code } = this.machine;
    this.replaced?.forEach((byte, index) => (code[this.offsets[index]] = byte));
    this.replaced = undefined;
  }

  private writeLimits(): void {
    const lent = this.isLending ? OVERFLOW_ALLOWANCE : 0;
    const libraryLimit = this.libraryStackLimit - lent;
    const limit = this.isLending ? libraryLimit : this.stackLimit;
    this.machine.writeAddress(State.stackLimit, this.isStopping ? ABOVE_ANY_STACK : limit);
    this.machine.writeAddress(State.libraryStackLimit, libraryLimit);
  }
}
