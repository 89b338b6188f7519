const EventEmitter = require('node:events');
const { once, on, errorMonitor, captureRejectionSymbol } = EventEmitter;

function report(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log(error.code, error.message);
  }
}
const turn = () => new Promise(setImmediate);
const idle = () => {};
const rejecting = (message) => async () => {
  throw new Error(message);
};

const emitter = new EventEmitter();
emitter.on(errorMonitor, (error) => console.log('monitored', error.message));
report(() => emitter.emit('error', new Error('unheard')));
emitter.on('a', idle).once('a', idle).on('a', report).on('b', idle);
console.log(emitter.listenerCount('a', idle), emitter._eventsCount, typeof emitter._events.b, emitter.rawListeners('a')[1].listener);
emitter.on('removeListener', (name) => console.log('removed', name));
console.log(emitter.removeAllListeners(undefined).eventNames(), emitter.removeAllListeners().eventNames());
report(() => emitter.setMaxListeners(-1));
report(() => (EventEmitter.defaultMaxListeners = 'many'));
report(() => new EventEmitter({ captureRejections: 1 }));
report(() => EventEmitter.getEventListeners({}));
report(() => on(emitter, 'a', { highWaterMark: 0 }));
EventEmitter.setMaxListeners(1, emitter);
console.log(EventEmitter.getMaxListeners(emitter), EventEmitter.defaultMaxListeners);

const { emitWarning } = process;
process.emitWarning = ({ name, type, count, message }) => console.log(name, type, count, message);
emitter.on('a', idle).on('a', idle).on('a', idle);
process.emitWarning = emitWarning;

(async () => {
  const capturing = new EventEmitter({ captureRejections: true });
  capturing.on('error', (error) => console.log('error event', error.message));
  capturing.once('job', rejecting('first')).emit('job');
  await turn();
  EventEmitter.captureRejections = true;
  const custom = new EventEmitter();
  EventEmitter.captureRejections = false;
  custom[captureRejectionSymbol] = (error, ...rest) => console.log('method', error.message, rest);
  custom.on('job', rejecting('second')).emit('job', 9);
  await turn();

  const source = new EventEmitter();
  const waiting = once(source, 'a').catch((error) => error.message);
  source.emit('error', new Error('instead'));
  console.log(await waiting, source.eventNames());
  const signal = Object.assign(new EventEmitter(), { aborted: false, reason: 'enough' });
  const aborted = once(source, 'a', { signal }).catch((error) => [error.name, error.code, error.cause]);
  signal.emit('abort');
  console.log(await aborted, source.eventNames());

  Object.assign(source, { pause: () => console.log('pause'), resume: () => console.log('resume') });
  const events = on(source, 'data', { close: ['end'], highWaterMark: 2 });
  for (const value of [1, 2, 3]) source.emit('data', value, 'x');
  source.emit('end');
  for await (const values of events) console.log(values);
  const failing = on(source, 'data');
  source.emit('data', 4);
  source.emit('error', new Error('late'));
  console.log(await failing.next(), await failing.next().catch((error) => error.message), await failing.next(), source.eventNames());
})();
