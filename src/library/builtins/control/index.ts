/** The control abstraction objects: https://tc39.es/ecma262/#sec-control-abstraction-objects */
import './jobs';
import './rejections';
import './promise-builtins';
import './iterator';
import './iterator-helpers';
import './generator';
import './async-generator';
import './async-from-sync';
import './function-constructors';
import './from-async';
import './awaiters';

export * from './async-from-sync';
export * from './async-generator';
export * from './coroutine';
export * from './generator';
export * from './jobs';
export * from './promise';
export * from './promise-builtins';
export * from './rejections';
