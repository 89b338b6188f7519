import type { Machine } from '../runtime';
import { now } from './clock';

/** A run's time-out. It runs from the first hold until the last is released, however often the guest is entered. */
export class TimeLimit {
  private deadline: number | undefined;
  private holds = 0;

  constructor(
    private machine: Machine | undefined,
    private readonly timeoutMs: number | undefined,
  ) {}

  get remainingMs(): number | undefined {
    return this.deadline === undefined ? undefined : this.deadline - now();
  }

  get isOverdue(): boolean {
    return this.deadline !== undefined && now() >= this.deadline;
  }

  hold(): void {
    if (this.holds++ > 0 || this.timeoutMs === undefined) return;
    this.deadline = now() + this.timeoutMs;
    this.machine?.setTimeout(this.timeoutMs);
  }

  release(): void {
    if (--this.holds > 0 || this.deadline === undefined) return;
    this.deadline = undefined;
    this.machine?.setTimeout(0);
  }

  /** Call it before the machine is disposed of. */
  detach(): void {
    this.machine = undefined;
  }
}
