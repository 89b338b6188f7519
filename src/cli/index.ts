/** The entry of the command's bundle. The project's own tools use most of it to run programs in their process. */
export { PRESETS } from '../engine/internals';
export { GuestError } from '../engine/errors';
export { TextOutput } from '../shell/output';
export { rehearsed } from '../shell/rehearse';
export { Shell } from '../shell/shell';
export { endingOf } from './exit-codes';
export { main, mainAsNode, runCommandLine } from './main';
export { runWorkerThread } from './worker-thread';
