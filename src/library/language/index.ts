/** What syntax other than the operators lowers to. */
import './calls';
import './eval';

export * from './calls';
export * from './classes';
export * from './eval';
export * from './for-in';
export * from './globals';
export * from './iteration';
export * from './literals';
export * from './references';
