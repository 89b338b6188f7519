/** https://nodejs.org/api/events.html#class-eventseventemitterasyncresource-extends-eventemitter */
import { AsyncResource } from '../async-hooks';
import { EventEmitter, type EventName } from '../events';

export class EventEmitterAsyncResource extends (EventEmitter as new (
  options?: object,
) => InstanceType<typeof EventEmitter>) {
  readonly #resource: AsyncResource;

  constructor(given?: string | Members) {
    const options = typeof given === 'string' ? { name: given } : given;
    super(options);
    const name = options?.name ?? (new.target === EventEmitterAsyncResource ? undefined : new.target.name);
    this.#resource = Object.assign(new AsyncResource(name, options), { eventEmitter: this });
  }

  get asyncResource(): AsyncResource {
    return this.#resource;
  }

  get asyncId(): number {
    return this.#resource.asyncId();
  }

  get triggerAsyncId(): number {
    return this.#resource.triggerAsyncId();
  }

  override emit(event: EventName, ...values: unknown[]): boolean {
    return this.#resource.runInAsyncScope(super.emit as Callback, this, event, ...values) as boolean;
  }

  emitDestroy(): void {
    this.#resource.emitDestroy();
  }
}
