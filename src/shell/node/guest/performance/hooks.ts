/** https://nodejs.org/api/perf_hooks.html */
import { addConstants } from '../absent/constants';
import { addRefusals } from '../errors';
import { defineLazily } from '../lazy';
import { Performance, performance } from '../performance';

const entries = () => require<typeof import('./entries')>('./entries');

export const performanceHooks = addConstants({ Performance, performance }, 'perf_hooks', 'constants');

addRefusals(performanceHooks, 'perf_hooks', 'monitorEventLoopDelay createHistogram PerformanceResourceTiming');

defineLazily(performanceHooks, {
  PerformanceEntry: () => entries().PerformanceEntry,
  PerformanceMark: () => entries().PerformanceMark,
  PerformanceMeasure: () => entries().PerformanceMeasure,
  PerformanceObserverEntryList: () => entries().PerformanceObserverEntryList,
  PerformanceObserver: () => require<typeof import('./timeline')>('./timeline').PerformanceObserver,
});
