/** https://tc39.es/ecma262/#sec-value-properties-of-the-global-object */
import { defineConstants, defineGlobal, globalObject } from '../../core/index';

defineGlobal('globalThis', globalObject);
defineConstants(globalObject, { Infinity: Infinity, NaN: NaN, undefined: undefined });
