/** https://nodejs.org/api/tty.html. Many packages load it only for `isatty`, so its classes are made when first read. */
import { defineLazily } from './lazy';

const loadStreams = () => require<typeof import('./stream/terminal')>('./stream/terminal');

export const tty = {
  isatty: (descriptor: number) =>
    Number.isInteger(descriptor) && descriptor >= 0 && engine.ask('terminal', descriptor) !== undefined,
};

defineLazily(tty, { ReadStream: () => loadStreams().ReadStream, WriteStream: () => loadStreams().WriteStream });
