/** The host's side of `worker_threads`. A guest's port is one of Node's, and its worker is one of Node's with an engine in it. */
import type { BroadcastChannel, MessagePort, Worker } from 'node:worker_threads';
import type { EngineOptions } from '../../../engine/api';
import { errorDataOf } from '../error-data';
import type { ChannelNumber, Parcel, ThreadCalls, WorkerSetup } from '../protocol';
import type { HostParcel } from '../settings';
import type { LateParts } from './parts';

/** The `workerData` of Node's worker. */
export interface ThreadOrder {
  readonly setup: WorkerSetup;
  readonly engine: EngineOptions;
  readonly parcel: HostParcel;
}

/** The hosted compiler's parser recurses as deeply as on the main thread. */
const HOST_STACK_MB = 8;

const loadThreads = () => require('node:worker_threads') as typeof import('node:worker_threads');

export function createThreadCalls({ shell, channels, settings, binFolder }: LateParts): ThreadCalls {
  const portOf = (channel: ChannelNumber) => channels.objectOf<MessagePort | BroadcastChannel>(channel);

  function relayPort(channel: ChannelNumber, port: MessagePort): ChannelNumber {
    channels.expectEvents('uses a message port');
    channels.open(channel, port, () => port.close());
    port.on('close', () => channels.post(channel, 'close'));
    return channel;
  }

  function arrived([bytes, ports]: HostParcel): Parcel {
    return [bytes, ports.map((port) => relayPort(channels.newNumber(), port))];
  }

  /** The bytes are copied, since Node would clone all of the guest's heap for a view of it. */
  function leaving(...[bytes, numbers]: Parcel): HostParcel {
    const ports = numbers.map((number) => portOf(number) as MessagePort);
    for (const number of numbers) channels.forget(number);
    shell.stdout.flush();
    return [bytes.slice(), ports];
  }

  return {
    openPorts(first, second) {
      const { port1, port2 } = new (loadThreads().MessageChannel)();
      relayPort(first, port1);
      relayPort(second, port2);
    },
    openBroadcast(channel, name) {
      channels.expectEvents('uses a message port');
      channels.open(channel, new (loadThreads().BroadcastChannel)(name), (each) => each.close());
    },
    startPort(channel) {
      const listener = ({ data }: { data: HostParcel }) => channels.post(channel, 'message', ...arrived(data));
      Object.assign(portOf(channel), { onmessage: listener });
    },
    postParcel(channel, ...parcel) {
      const message = leaving(...parcel);
      portOf(channel).postMessage(message, message[1]);
    },
    receiveParcel(channel) {
      const received = loadThreads().receiveMessageOnPort(portOf(channel) as MessagePort);
      return received && arrived(received.message as HostParcel);
    },
    closePort: (channel) => portOf(channel).close(),

    startWorker(channel, setup, ...given) {
      const parcel = leaving(...given);
      const { engine } = shell.options;
      // The program's time-out ends its workers too. Only the main engine counts.
      const maxHeapMb = setup.maxHeapMb ?? engine.maxHeapMb;
      const order: ThreadOrder = {
        setup,
        engine: { ...engine, timeoutMs: undefined, stats: false, maxHeapMb },
        parcel,
      };
      const worker = new (loadThreads().Worker)(`${binFolder}/worker-thread.js`, {
        workerData: order,
        transferList: parcel[1],
        execArgv: [],
        resourceLimits: { stackSizeMb: HOST_STACK_MB },
      });
      channels.open(channel, worker, () => void worker.terminate());
      worker.on('online', () => channels.post(channel, 'online'));
      worker.on('message', ([name, ...values]: [string, ...unknown[]]) => channels.post(channel, name, ...values));
      worker.on('error', (error) => channels.post(channel, 'error', errorDataOf(error)));
      worker.on('exit', (code) => channels.post(channel, 'exit', code));
      return worker.threadId;
    },
    stopWorker: (channel) => void channels.objectOf<Worker>(channel).terminate(),
    workerParcel: () => arrived(settings.worker!.parcel),
    reportToParent: (thrown) => loadThreads().parentPort!.postMessage(['threw', thrown.slice()]),
  };
}
