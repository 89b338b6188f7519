/** https://nodejs.org/api/diagnostics_channel.html, from the package `dc-polyfill`. */
import { usePackage } from './packages';
import { process } from './process';

/** Told that Node is too old to have the module, the package supplies all of it. */
const oldProcess = { versions: { node: '12.0.0' }, nextTick: process.nextTick, emitWarning: process.emitWarning };

const { channel, hasSubscribers, subscribe, tracingChannel, unsubscribe, Channel } = usePackage<Members>(
  'diagnostics-channel',
  { process: oldProcess },
);

export const diagnosticsChannel = { channel, hasSubscribers, subscribe, tracingChannel, unsubscribe, Channel };
