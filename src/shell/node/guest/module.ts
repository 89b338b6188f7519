/** https://nodejs.org/api/module.html. Apart from commonjs.ts, which every CommonJS program has to load. */
import { Module } from './commonjs';

// Compiled forms of `import * as` copy only what is enumerable.
for (const name of Object.getOwnPropertyNames(Module)) {
  if (!['length', 'name', 'prototype'].includes(name)) Object.defineProperty(Module, name, { enumerable: true });
}

export { Module };
