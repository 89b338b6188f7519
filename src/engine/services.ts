/** The services that every guest has: the leaf services, and those that need the compiler. */
import { createBigIntServices } from '../runtime/services/bigint';
import { createDateServices } from '../runtime/services/dates';
import { Watchdog } from '../runtime/services/deadline';
import { createIntlServices } from '../runtime/services/intl';
import { createNumberServices } from '../runtime/services/numbers';
import type { Services } from '../runtime/services/service';
import { createTextServices, type PatternCompiler } from '../runtime/services/text';
import type { Ref } from '../runtime/tags';
import { createCompileServices } from './compile-services';
import type { Guest } from './guest';
import { createPatternCompiler } from './pattern-compiler';
import { createStackServices } from './stack-services';

export function createLeafServices(watchdog: Watchdog, patterns?: PatternCompiler): Services {
  return {
    ...createTextServices(watchdog, patterns),
    ...createNumberServices(),
    ...createBigIntServices(watchdog),
    ...createDateServices(),
  };
}

export function createEngineServices(guest: Guest): Services {
  const { compiler, functions } = guest;
  return {
    ...createLeafServices(new Watchdog(() => guest.remainingMs()), createPatternCompiler(guest)),
    ...createIntlServices(),
    ...createStackServices(guest),
    ...createCompileServices(guest),
    invalidate(call) {
      compiler.invalidate(call.boxed(0).payload);
      return undefined;
    },
    functionSource(call) {
      const { source, start, end } = functions.ofInfo(call.boxed(0).payload as Ref);
      return source?.text.slice(start, end);
    },
  };
}
