/** The pending timers, in a binary heap: by rank, and then by when they were set. */
export interface Timer {
  due: number;
  /** When it would be due had it been set at the start of its batch. */
  rank: number;
  order: number;
  /** The index in the heap, or -1. */
  place: number;
  keepsAlive: boolean;
  fire(): void;
}

/** Timers set within this many milliseconds run in the order of their delays, so that compiling does not reorder them. */
const BATCH_SPAN = 20;

function precedes(a: Timer, b: Timer): boolean {
  return a.rank < b.rank || (a.rank === b.rank && a.order < b.order);
}

export class TimerQueue {
  private readonly heap: Timer[] = [];
  private nextOrder = 0;
  private batchStart = -Infinity;
  /** How many of the pending timers keep the program alive. */
  referenced = 0;

  setKeepsAlive(timer: Timer, keepsAlive: boolean): void {
    if (timer.place >= 0) this.referenced += Number(keepsAlive) - Number(timer.keepsAlive);
    timer.keepsAlive = keepsAlive;
  }

  firstDue(): number | undefined {
    return this.heap[0]?.due;
  }

  schedule(timer: Timer, now: number, delay: number): void {
    this.remove(timer);
    if (now - this.batchStart > BATCH_SPAN) this.batchStart = now;
    timer.due = now + delay;
    timer.rank = this.batchStart + delay;
    timer.order = this.nextOrder++;
    if (timer.keepsAlive) this.referenced++;
    this.settle(timer, this.heap.push(timer) - 1);
  }

  remove(timer: Timer): void {
    if (timer.place < 0) return;
    const last = this.heap.pop()!;
    if (last !== timer) this.settle(last, timer.place);
    timer.place = -1;
    if (timer.keepsAlive) this.referenced--;
  }

  takeDue(now: number): Timer | undefined {
    const first = this.heap[0];
    if (first === undefined || first.due > now) return undefined;
    this.remove(first);
    this.batchStart = -Infinity;
    return first;
  }

  /** Moves a timer up or down from a vacant place to where it belongs. */
  private settle(timer: Timer, vacancy: number): void {
    const { heap } = this;
    let place = vacancy;
    const fillFrom = (other: number) => {
      (heap[place] = heap[other]).place = place;
      place = other;
    };
    while (place > 0 && precedes(timer, heap[(place - 1) >> 1])) fillFrom((place - 1) >> 1);
    for (let child = 2 * place + 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], timer)) break;
      fillFrom(child);
    }
    (heap[place] = timer).place = place;
  }
}
