/** What syntax other than the operators lowers to. */
import './calls';
import './eval';
import './module-evaluation';
import './modules';

export * from './calls';
export * from './classes';
export * from './coroutines';
export * from './enums';
export * from './eval';
export * from './for-in';
export * from './globals';
export * from './iteration';
export * from './literals';
export * from './module-evaluation';
export * from './module-records';
export * from './modules';
export * from './references';
export * from './spread';
