/** The services that every guest has: the leaf services, and those that need the compiler. */
import type { Ref } from '../runtime/tags';
import { createBigIntServices } from '../runtime/services/bigint';
import { createDateServices } from '../runtime/services/dates';
import { Watchdog } from '../runtime/services/deadline';
import { createNumberServices } from '../runtime/services/numbers';
import type { Services } from '../runtime/services/service';
import { createTextServices } from '../runtime/services/text';
import { createCompileServices } from './compile-services';
import type { Guest } from './guest';
import { createStackServices } from './stack-services';

export function createEngineServices(guest: Guest): Services {
  const { jit, library } = guest;
  const watchdog = new Watchdog(() => guest.remainingMs());
  return {
    ...createTextServices(watchdog),
    ...createNumberServices(),
    ...createBigIntServices(watchdog),
    ...createDateServices(),
    ...createStackServices(guest),
    ...createCompileServices({
      library,
      cache: guest.cache,
      memory: guest.hostMemory,
      parsing: (work) => guest.timed('parse', work),
      infoOf: (template) => jit.infoOf(template),
      templateOf: (info) => jit.templateOf(info),
      frames: (limit) => jit.driver.frames(limit),
    }),
    invalidate(call) {
      jit.invalidate(call.boxed(0).payload as Ref);
      return undefined;
    },
    functionSource(call) {
      const { source, start, end } = jit.templateOf(call.boxed(0).payload as Ref);
      return source?.text.slice(start, end);
    },
  };
}
