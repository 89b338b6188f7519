/** The services that every guest has: the leaf services, and those that need the compiler. */
import { Tag, type Ref } from '../runtime/tags';
import { createBigIntServices } from '../runtime/services/bigint';
import { createDateServices } from '../runtime/services/dates';
import { Watchdog } from '../runtime/services/deadline';
import { createNumberServices } from '../runtime/services/numbers';
import type { Services } from '../runtime/services/service';
import { createTextServices } from '../runtime/services/text';
import { Kind } from '../runtime/layout';
import type { Boxed } from '../runtime';
import { createCompileServices } from './compile-services';
import type { Guest } from './guest';
import { siteOf } from './places';

/** How many frames that a trace leaves out, the library's among them, may lie above those that it shows. */
const HIDDEN_FRAMES = 64;

function captureStack({ heap, jit, places }: Guest, limit: number, skipThrough: Boxed): string {
  let frames = jit.frames(limit + HIDDEN_FRAMES);
  const callee = skipThrough.payload as Ref;
  if (skipThrough.tag === Tag.Object && heap.read(callee, 'kind') === Kind.Function) {
    const template = jit.templateOf(heap.read(callee, 'info') as Ref);
    const index = frames.findIndex((frame) => frame.template === template);
    // A library function may have left no frame. For the user's, no frame means an empty trace, as in V8.
    frames = index < 0 && template.source !== undefined ? [] : frames.slice(index + 1);
  }
  return frames
    .filter((frame) => frame.template.source !== undefined)
    .slice(0, limit)
    .map((frame) => places.traceLine(frame.template.name, siteOf(frame)!))
    .join('');
}

export function createEngineServices(guest: Guest): Services {
  const { jit, library } = guest;
  const watchdog = new Watchdog(() => guest.remainingMs());
  return {
    ...createTextServices(watchdog),
    ...createNumberServices(),
    ...createBigIntServices(watchdog),
    ...createDateServices(),
    ...createCompileServices({
      library,
      cache: guest.cache,
      memory: guest.hostMemory,
      infoOf: (template) => jit.infoOf(template),
      templateOf: (info) => jit.templateOf(info),
      frames: (limit) => jit.frames(limit),
    }),
    invalidate(call) {
      jit.invalidate(call.boxed(0).payload as Ref);
      return undefined;
    },
    captureStack: (call) => captureStack(guest, call.number(0), call.boxed(1)),
    functionSource(call) {
      const { source, start, end } = jit.templateOf(call.boxed(0).payload as Ref);
      return source?.text.slice(start, end);
    },
  };
}
