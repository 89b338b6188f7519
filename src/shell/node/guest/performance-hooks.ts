/** https://nodejs.org/api/perf_hooks.html */
import { unsupported } from './errors';
import { defineLazily } from './lazy';
import { Performance, performance } from './performance';

const entries = () => require<typeof import('./performance-entries')>('./performance-entries');

function refusing(name: string): () => never {
  return () => {
    throw unsupported(`perf_hooks.${name}`);
  };
}

export const performanceHooks = {
  Performance,
  performance,
  monitorEventLoopDelay: refusing('monitorEventLoopDelay'),
  createHistogram: refusing('createHistogram'),
};

defineLazily(performanceHooks, {
  PerformanceEntry: () => entries().PerformanceEntry,
  PerformanceMark: () => entries().PerformanceMark,
  PerformanceMeasure: () => entries().PerformanceMeasure,
  PerformanceObserverEntryList: () => entries().PerformanceObserverEntryList,
  PerformanceObserver: () =>
    require<typeof import('./performance-timeline')>('./performance-timeline').PerformanceObserver,
});
