/** The guest's side of the host's interface. The host calls these functions by name. */
import './coding/index';
import './copying';
import './last-result';
import './node';

export * from './awaiting';
export * from './calls';
export * from './compiler';
export * from './completion';
export * from './copying';
export * from './last-result';
export * from './node';
export * from './shell';
export * from './test262';
export * from './cleanup';
