/** The driver's side of a run, in numbers: values come from the State, and events and frames go out packed. */
import { TERMINATION, type GuestDriver, type GuestEvent, type GuestFrame, type Jit } from '../bbv';
import { State, type Boxed, type Heap, type Ref, type Stop } from '../runtime/view';
import { RunEvent, serviceEvent, stoppedEvent } from './events';

const VALUE_SIZE = 8;

export class Runner {
  /** By id, which a service gets at its first call. */
  readonly serviceNames: string[] = [];
  private readonly serviceIds = new Map<string, number>();
  private readonly driver: GuestDriver;

  constructor(
    private readonly heap: Heap,
    jit: Pick<Jit, 'driver'>,
  ) {
    this.driver = jit.driver;
  }

  enter(libraryFunction: number, argumentCount: number): void {
    const values: Boxed[] = [];
    for (let index = 0; index < argumentCount; index++) values.push(this.hostValue(index));
    this.driver.enter(libraryFunction, values);
  }

  afterRun(stop: Stop): number {
    const event = this.driver.afterRun(stop);
    if (event === undefined) return stoppedEvent(stop);
    if (event.kind === 'resume') this.driver.beforeRun();
    return this.pack(event);
  }

  finishService(): void {
    this.driver.finishService(this.hostValue(0));
  }

  throwFromService(): number {
    return this.pack(this.driver.throwFromService(this.hostValue(0)));
  }

  terminateService(): number {
    return this.pack(this.driver.throwFromService(TERMINATION));
  }

  framesOfTrace(trace: Ref, limit: number): string {
    return this.frameList(this.driver.framesOfTrace(trace, limit));
  }

  lastThrow(): string {
    const { lastThrow } = this.driver;
    return this.frameList(lastThrow === undefined ? [] : [lastThrow]);
  }

  private hostValue(index: number): Boxed {
    return this.heap.readBoxed(State.hostValues + VALUE_SIZE * index);
  }

  private pack(event: GuestEvent): number {
    if (event.kind === 'resume') return RunEvent.Resume;
    if (event.kind === 'service') return serviceEvent(this.serviceId(event.name), event.argumentCount);
    return event.kind === 'returned' ? RunEvent.Returned : RunEvent.Threw;
  }

  private serviceId(name: string): number {
    let id = this.serviceIds.get(name);
    if (id === undefined) this.serviceIds.set(name, (id = this.serviceNames.push(name) - 1));
    return id;
  }

  private frameList(frames: readonly GuestFrame[]): string {
    const numbers: number[] = [];
    for (const { fn, position } of frames) numbers.push(fn.info, position);
    return `[${numbers.join()}]`;
  }
}
