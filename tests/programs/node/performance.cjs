const { PerformanceObserver, performance: imported } = require('node:perf_hooks');

const brief = ({ entryType, name, startTime, duration }) => `${entryType} ${name} ${startTime} ${duration}`;
const attempt = (work) => {
  try {
    console.log(brief(work()));
  } catch (error) {
    console.log(error.name, error.code);
  }
};

const detail = { list: [1] };
const mark = performance.mark('late', { startTime: 30, detail });
console.log(mark, mark.detail === detail, mark instanceof PerformanceEntry, JSON.stringify(mark), imported === performance);
performance.mark('early', { startTime: 10 });
for (const values of [
  ['early', 'late'],
  [undefined, 'late'],
  [{ start: 'early', duration: 5 }],
  [{ end: 9, duration: 2 }],
  [{ start: 1, end: 2, duration: 1 }],
  [{ start: 1 }, 'late'],
  [{ start: -1 }],
  ['absent'],
]) {
  attempt(() => performance.measure('span', ...values));
}
attempt(() => performance.mark());
attempt(() => performance.mark('text', { startTime: '1' }));
attempt(() => new PerformanceMeasure());
console.log(performance.getEntries().map(brief), performance.getEntriesByName('span', 'mark'));
performance.clearMarks('early');
performance.clearMeasures();
attempt(() => performance.measure('span', 'early'));

const observer = new PerformanceObserver((list, self) => {
  console.log(list.getEntriesByType('mark').map(({ name }) => name), list.getEntriesByType('function')[0].detail, self === observer);
  observer.disconnect();
  performance.mark('unseen');
});
observer.observe({ type: 'function' });
observer.observe({ type: 'mark', buffered: true });
performance.mark('zero', { startTime: 0 });
performance.mark('far', { startTime: 1e9 });
console.log(performance.timerify(function double(x) { return 2 * x; })(4));
