import './array-buffer';
import './constructors';
import './visiting';
import './methods';
import './data-view';
import './base64';
import './hex';

export * from './buffers';
export * from './constructors';
export * from './data-view';
export * from './views';
export * from './codec';
export * from './memory';
export * from './spelling';
