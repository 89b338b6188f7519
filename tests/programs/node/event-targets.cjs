const { getEventListeners, once, setMaxListeners } = require('node:events');
const { setTimeout: delay } = require('node:timers/promises');
const { aborted } = require('node:util');

const target = new EventTarget();
const log = (label) => (event) => console.log(label, event.type, event.target === target);
const [first, removed] = [log('first'), log('removed')];
const controller = new AbortController();
for (const listener of [first, first, () => target.removeEventListener('a', removed), removed]) target.addEventListener('a', listener);
target.addEventListener('a', { handleEvent: log('object') }, { once: true });
target.addEventListener('a', (event) => event.preventDefault(), { signal: controller.signal });
console.log(target.dispatchEvent(new Event('a', { cancelable: true })), getEventListeners(target, 'a').length);
controller.signal.onabort = (event) => console.log('onabort', event.isTrusted, controller);
controller.abort();
console.log(target.dispatchEvent(new CustomEvent('a', { cancelable: true, detail: 1 })), controller.signal.reason.name, `${target}`);
setMaxListeners(3, target);

target.addEventListener('b', (event) => target.dispatchEvent(event));
target.addEventListener('b', (event) => event.stopImmediatePropagation());
target.addEventListener('b', log('never'));
process.once('uncaughtException', (error) => console.log(error.code));
target.dispatchEvent(new Event('b'));

for (const bad of [() => new Event(), () => new AbortSignal(), () => target.dispatchEvent({}), () => AbortSignal.abort(1).throwIfAborted()]) {
  try {
    bad();
  } catch (error) {
    console.log(error.code ?? error);
  }
}

(async () => {
  const either = AbortSignal.any([new AbortController().signal, AbortSignal.timeout(1)]);
  const [error] = await Promise.all([delay(5000, 0, { signal: either }).catch((error) => error), aborted(either, {}), once(either, 'abort')]);
  console.log(error.name, error.cause.name);
})();
