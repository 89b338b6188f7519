/** Leaf services: host functions that the library calls by name. They never call guest code. */
import type { Heap } from '../heap';
import type { Boxed, HostValue } from '../values';

export type { HostValue };

/** The arguments of one call. The typed readers throw if an argument has another type. */
export interface ServiceCall {
  readonly heap: Heap;
  readonly count: number;
  boxed(index: number): Boxed;
  value(index: number): HostValue;
  number(index: number): number;
  string(index: number): string;
  bigint(index: number): bigint;
  boolean(index: number): boolean;
}

/** Thrown by a service to raise a guest error of that name, such as 'RangeError'. */
export class ServiceError extends Error {
  constructor(
    readonly errorName: string,
    message: string,
  ) {
    super(message);
  }
}

export type Services = Record<string, (call: ServiceCall) => HostValue>;
