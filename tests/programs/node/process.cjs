const attempt = (work) => {
  try {
    return work();
  } catch (error) {
    return `${error.name} ${error.code}`;
  }
};

for (const code of ['three', '', 1.5, true, {}]) console.log(attempt(() => (process.exitCode = code)));
console.log(attempt(() => process.nextTick(1)), attempt(() => process.hrtime(1)), attempt(() => process.hrtime([1])));
const [seconds, nanoseconds] = process.hrtime([process.hrtime()[0] + 9, 0]);
console.log(seconds < 0, nanoseconds >= 0, attempt(() => process.cpuUsage({ user: -1 })), attempt(() => process.umask('z')));
console.log(process.constructor.name, typeof process.getuid(), typeof process.memoryUsage.rss(), process.kill(process.pid, 0));
console.log(process.getBuiltinModule('node:path') === require('path'), process.getBuiltinModule('absent'));

const { env } = process;
Object.assign(env, { NUMBER: 1, ABSENT: undefined, CUT: 'a\0b', 'a=b': 1 });
Object.defineProperty(env, 'DEFINED', { value: null, writable: true, enumerable: true, configurable: true });
console.log([env.NUMBER, env.ABSENT, env.CUT, env['a=b'], env.DEFINED], delete env.NUMBER, 'NUMBER' in env);
console.log(attempt(() => (env[Symbol()] = 1)), attempt(() => Object.defineProperty(env, 'FIXED', { value: 1 })));

process.removeAllListeners('warning');
process.on('warning', ({ name, message, code, detail }) => console.log(name, message.slice(0, 26), code, detail));
process.emitWarning('plain');
process.emitWarning('typed', 'DeprecationWarning', 'CODE');
process.emitWarning('detailed', { type: 'Custom', detail: 'more' });
process.emitWarning(new RangeError('made'));
console.log(attempt(() => process.emitWarning(1)), attempt(() => process.emitWarning('text', 1)));

process.on('uncaughtExceptionMonitor', (error, origin) => console.log('monitor', origin));
process.on('uncaughtException', (error, origin) => console.log(error.code ?? error.message, origin));
let late;
const steps = [
  () => Promise.reject(new Error('rejected')),
  () => Promise.reject(42),
  () => {
    process.once('unhandledRejection', (reason, promise) => console.log(reason, promise === late));
    process.once('rejectionHandled', (promise) => console.log('handled', promise === late));
    late = Promise.reject('late');
  },
  () => late.catch(() => {}),
  () => {
    process.on('unhandledRejection', (reason) => process.nextTick(console.log, console.log('heard', reason), reason));
    for (const reason of [1, 2]) Promise.reject(reason);
  },
  () => {
    process.setUncaughtExceptionCaptureCallback((error) => console.log('captured', error));
    throw 'thrown';
  },
  () => process.setUncaughtExceptionCaptureCallback(null),
  () =>
    process.once('beforeExit', () => {
      throw new Error('from beforeExit');
    }),
];
(function next() {
  if (steps.length > 1) setImmediate(next);
  steps.shift()();
})();
process.on('exit', (code) => {
  Promise.resolve().then(() => console.log('a job after exit', code));
  process.nextTick(() => console.log('never'));
});

process.env.SHELF_KEPT = 'as it was';
process.loadEnvFile(`${__dirname}/fixtures/settings.env`);
console.log(process.env.SHELF_NEW, process.env.SHELF_KEPT);
