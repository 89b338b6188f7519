/** Has the host listen for the signals that `process` has listeners for. They do not keep the program alive. */
import { Channel } from './channel';
import { launch } from './launch';
import { process } from './process';

const listened = new Map<string, Channel>();
const { signals } = engine.ask('systemConstants') as { signals: Members };

export function followListeners(name: string, hasListeners: boolean): void {
  if (!Object.hasOwn(signals, name) || launch.threadId !== 0 || hasListeners === listened.has(name)) return;
  if (hasListeners) {
    const channel = new Channel('SignalWrap', () => process.emit(name, name, signals[name]));
    channel.start((number) => engine.ask('listenForSignal', number, name));
    listened.set(name, channel);
  } else {
    listened.get(name)!.close();
    listened.delete(name);
  }
}
