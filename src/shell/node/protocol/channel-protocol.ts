/** Work that the host does on Node's loop, and reports to the guest's in events. */

/** Chosen by the guest. It names what the host holds for it, such as a stream or a child process, until `closeChannel`. */
export type ChannelNumber = number & { readonly brand: 'ChannelNumber' };

export type HostEvent = [channel: ChannelNumber, name: string, ...values: unknown[]];

/** An error of Node's, from which the guest makes its own. */
export interface ErrorData {
  readonly type: string;
  readonly message: string;
  /** Its own properties, as JSON. */
  readonly details: string;
  /** Whether it starts as in `TypeError [ERR_X]`. */
  readonly showsCode: boolean;
}

export interface ChannelCalls {
  takeEvents(): HostEvent[];
  closeChannel(channel: ChannelNumber): void;
}

/** A host's stream gives the events `data`, `end`, `written`, `finish` and `error`. */
export interface StreamCalls {
  openStandardInput(channel: ChannelNumber): void;
  setRawMode(channel: ChannelNumber, isRaw: boolean): void;
  /** The guest asks again after each chunk. */
  readStream(channel: ChannelNumber): void;
  pauseStream(channel: ChannelNumber): void;
  writeStream(channel: ChannelNumber, bytes: Uint8Array): void;
  endStream(channel: ChannelNumber): void;
  /** Gives the event `signal`. */
  listenForSignal(channel: ChannelNumber, signal: string): void;
  /** Gives the event `change`, with a type and a file's name, or `error`. */
  watchPath(channel: ChannelNumber, path: string | Uint8Array, options: object): void;
  /** Gives the event `change`, with the new and the old statistics. */
  pollPath(channel: ChannelNumber, path: string, options: object): void;
}

/** Each kind is the name of one of the classes of `zlib`, such as 'Gzip'. */
export interface CompressionCalls {
  compressNow(kind: string, bytes: Uint8Array, options: object): [result: Uint8Array, bytesRead: number];
  /** Gives the event `done`, with an error or those two. */
  compressLater(channel: ChannelNumber, kind: string, bytes: Uint8Array, options: object): void;
  /** It is a stream. */
  openCompressor(channel: ChannelNumber, kind: string, options: object): void;
  /** These two give the event `written`. */
  flushCompressor(channel: ChannelNumber, flush: number | undefined): void;
  tuneCompressor(channel: ChannelNumber, level: unknown, strategy: unknown): void;
  resetCompressor(channel: ChannelNumber): void;
  compressChunk(channel: ChannelNumber, bytes: Uint8Array, flush: number): Uint8Array;
  /** One step of zlib's own. Gives how much of the output, and of the input, is left. */
  stepCompressor(channel: ChannelNumber, flush: number, input: Uint8Array, output: Uint8Array): number[];
  checksum(data: Uint8Array | string, start: unknown): number;
}

/** For `pipe`, the channel of the new stream. */
export type StdioEntry = 'ignore' | 'inherit' | 'ipc' | number | { pipe: ChannelNumber } | { stream: ChannelNumber };

export interface Spawned {
  /** Undefined if the child could not start, which an `error` event then explains. */
  readonly pid: number | undefined;
  readonly spawnfile: string;
  readonly spawnargs: string[];
}

export interface SpawnResult {
  readonly error: ErrorData | undefined;
  readonly status: number | null;
  readonly signal: string | null;
  readonly output: (Uint8Array | null)[] | null;
  readonly pid: number;
}

/** The options are Node's. A peer is a child, or this process's parent. It gives the events `message` and `disconnect`. */
export interface ChildCalls {
  /** Gives the events `spawn`, `exit` and `error`. The peer's channel is opened if an entry is 'ipc'. */
  spawn(channel: ChannelNumber, peer: ChannelNumber, file: string, args: string[], options: object): Spawned;
  spawnNow(file: string, args: string[], options: object): SpawnResult;
  signalChild(channel: ChannelNumber, signal: unknown): boolean;
  listenToParent(peer: ChannelNumber): void;
  /** Whether messages to the parent are in V8's format. */
  parentIsAdvanced(): boolean;
  /** The message is JSON, or V8's format. Without a peer it goes to the parent. Gives the event `done`. */
  sendToPeer(channel: ChannelNumber, peer: ChannelNumber | undefined, message: string | Uint8Array): void;
  disconnectPeer(peer: ChannelNumber | undefined): void;
}

/** A value in V8's format, and the ports that go with it. A port that has arrived has a negative number, the host's choice. */
export type Parcel = [bytes: Uint8Array, ports: ChannelNumber[]];

export interface WorkerSetup {
  /** A file's path, a `data:` URL or code. */
  readonly main: string;
  readonly kind: 'file' | 'url' | 'code';
  readonly argv: string[];
  readonly execArgv: string[];
  readonly environment: Record<string, string | undefined>;
  readonly maxHeapMb: number | undefined;
}

export interface ThreadCalls {
  openPorts(first: ChannelNumber, second: ChannelNumber): void;
  openBroadcast(channel: ChannelNumber, name: string): void;
  /** From now on the port gives the event `message`, with a parcel's parts. It always gives `close`. */
  startPort(port: ChannelNumber): void;
  /** The ports in the parcel are closed here. */
  postParcel(port: ChannelNumber, ...parcel: Parcel): void;
  receiveParcel(port: ChannelNumber): Parcel | undefined;
  closePort(port: ChannelNumber): void;
  /** Gives the thread's id, and the events `online`, `output`, `threw`, `error` and `exit`. */
  startWorker(channel: ChannelNumber, setup: WorkerSetup, ...parcel: Parcel): number;
  stopWorker(channel: ChannelNumber): void;
  /** In a worker: what it was started with. */
  workerParcel(): Parcel;
  reportToParent(thrown: Uint8Array): void;
}

export interface FactCalls {
  /** Plain data that one of Node's modules exports, such as `STATUS_CODES` of `http`, as JSON. */
  constantOf(module: string, name: string | undefined): string;
  /** 4, 6 or 0. */
  versionOfAddress(text: string): number;
  /** The source map that a file names, as its URL and its text. */
  sourceMapOf(path: string): [url: string, json: string] | undefined;
  followSourceMaps(isOn: boolean): void;
}

/** These are in a bundle of their own, which most runs never load. */
export type LateCalls = StreamCalls & CompressionCalls & ChildCalls & ThreadCalls & FactCalls;
