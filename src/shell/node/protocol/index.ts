/** What the guest's side of Node's interface asks of the host. Arguments and results are copied, but for byte arrays. */
import type { ChannelCalls, LateCalls } from './channel-protocol';
import type { CodingCalls } from './coding-protocol';
import type { FileCalls } from './files-protocol';
import type { ModuleCalls } from './modules-protocol';
import type { ProcessCalls } from './process-protocol';
import type { ValueCalls } from './values-protocol';

export * from './channel-protocol';
export * from './coding-protocol';
export * from './core-modules';
export * from './files-protocol';
export * from './modules-protocol';
export * from './process-protocol';
export * from './values-protocol';

export type EarlyCalls = ProcessCalls & FileCalls & CodingCalls & ModuleCalls & ValueCalls & ChannelCalls;
export type HostCalls = EarlyCalls & LateCalls;
