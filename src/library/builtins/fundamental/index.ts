import './object';
import './object-prototype';
import './bound-function';
import './function';
import './boolean';
import './symbol';
import './error';
import './call-site';
import './reflect';
import './globals';

export * from './dynamic-function';
export * from './error';
export * from './function';
export * from './object';
export * from './object-prototype';
export * from './symbol';
