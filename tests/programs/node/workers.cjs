const { once } = require('node:events');
const { text } = require('node:stream/consumers');
const v8 = require('node:v8');
const { Worker, receiveMessageOnPort, setEnvironmentData } = require('node:worker_threads');

const evaluating = (code, options) => new Worker(code, { eval: true, execArgv: [], ...options });

function attempt(work) {
  try {
    return work();
  } catch (error) {
    return `${error.name} ${error.code}`;
  }
}

function ofValues() {
  const buffer = new ArrayBuffer(8);
  const value = { numbers: [0, null, -0, -1, 2 ** 31, 0.5, -(2n ** 70n)], holes: Object.assign([1, , 3], { name: 'é€' }), 7: null };
  Object.assign(value, { self: value, map: new Map([[/a/giu, new Set([new Date(5)])]]), boxed: [Object(1), Object('s'), Object(false)] });
  const bytes = v8.serialize([value, Buffer.from('b'), Int16Array.of(-2), buffer]);
  console.log(bytes.toString('hex'), v8.deserialize(bytes));
  console.log(attempt(() => v8.serialize(() => {})), attempt(() => v8.deserialize(bytes.subarray(0, 20))));
  const { port1, port2 } = new MessageChannel();
  port1.postMessage([value, new Uint8Array(buffer, 2, 2), new DataView(buffer), new RangeError('r', { cause: 1 })], [buffer]);
  const [copy, view, other, error] = receiveMessageOnPort(port2).message;
  console.log(copy, view.byteOffset, view.buffer === other.buffer, buffer.byteLength, `${error}`, error.cause, receiveMessageOnPort(port2));
  for (const bad of [[Symbol()], [port2], [1, [{}]], [1, [port1]]]) console.log(attempt(() => port1.postMessage(...bad)));
  port1.close();
}

async function ofPorts() {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage('first');
  const event = await new Promise((resolve) => (port2.onmessage = resolve));
  console.log(event.data, event.type, event.target === port2, port2.hasRef());
  port1.close();
  await once(port2, 'close');
  const [speaker, hearer] = [new BroadcastChannel('news'), new BroadcastChannel('news')];
  speaker.postMessage({ heard: true });
  console.log((await new Promise((resolve) => (hearer.onmessage = resolve))).data);
  for (const channel of [speaker, hearer]) channel.close();
}

async function ofWorkers() {
  setEnvironmentData('key', new Set([1]));
  const { port1, port2 } = new MessageChannel();
  const options = { workerData: { port: port2 }, transferList: [port2], argv: [1], env: { MARK: 'm' }, execArgv: [] };
  const worker = new Worker(`${__dirname}/fixtures/worker.mjs`, options);
  const exited = once(worker, 'exit');
  console.log(await once(worker, 'message'));
  port1.postMessage(Float64Array.of(1, 2.5));
  console.log(await once(port1, 'message'), await exited, worker.threadId);

  const failing = evaluating('throw Object.assign(new TypeError("inside"), { code: 5 })');
  const failed = new Promise((resolve) => failing.on('exit', resolve));
  const [error] = await once(failing, 'error');
  console.log(error instanceof TypeError, error.message, error.code, await failed);
  console.log(await once(evaluating('setInterval(() => process.exit(4), 1)'), 'exit'));
  console.log(await text(evaluating('console.log({ kept: 1 })', { stdout: true }).stdout));
  const echo = evaluating('process.stdin.pipe(process.stdout)', { stdin: true, stdout: true });
  echo.stdin.end('echoed');
  console.log(await text(echo.stdout));
  const busy = evaluating('require("node:worker_threads").parentPort.postMessage(0); for (;;);');
  await once(busy, 'message');
  console.log(await busy.terminate(), attempt(() => new Worker('bare.js')));
}

(async () => {
  for (const part of [ofValues, ofPorts, ofWorkers]) await part();
})();
