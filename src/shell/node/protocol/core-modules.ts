/** The table of Node's own modules. */

export const CORE_PREFIX = 'node:';

/** For each module, the file in guest/ and the export that is the module. */
export const CORE_MODULES: Readonly<Record<string, readonly [file: string, name: string]>> = {
  _http_agent: ['absent/network', 'httpAgent'],
  _http_client: ['absent/network', 'httpClient'],
  _http_common: ['absent/network', 'httpCommon'],
  _http_incoming: ['absent/network', 'httpIncoming'],
  _http_outgoing: ['absent/network', 'httpOutgoing'],
  _http_server: ['absent/network', 'httpServer'],
  _stream_duplex: ['stream', 'Duplex'],
  _stream_passthrough: ['stream', 'PassThrough'],
  _stream_readable: ['stream', 'Readable'],
  _stream_transform: ['stream', 'Transform'],
  _stream_wrap: ['absent/network', 'StreamWrap'],
  _stream_writable: ['stream', 'Writable'],
  _tls_common: ['absent/network', 'tlsCommon'],
  _tls_wrap: ['absent/network', 'tlsWrap'],
  assert: ['assert', 'assert'],
  'assert/strict': ['assert', 'strictAssert'],
  async_hooks: ['async-hooks', 'asyncHooks'],
  buffer: ['buffer/module', 'bufferModule'],
  child_process: ['child-process', 'childProcess'],
  cluster: ['absent/runtime', 'cluster'],
  console: ['console', 'globalConsole'],
  constants: ['constants', 'constants'],
  crypto: ['crypto', 'cryptoModule'],
  dgram: ['absent/network', 'dgram'],
  diagnostics_channel: ['diagnostics-channel', 'diagnosticsChannel'],
  dns: ['absent/network', 'dns'],
  'dns/promises': ['absent/network', 'dnsPromises'],
  domain: ['domain', 'domainModule'],
  events: ['events', 'EventEmitter'],
  fs: ['fs', 'fs'],
  'fs/promises': ['fs/promises', 'fsPromises'],
  http: ['absent/network', 'http'],
  http2: ['absent/network', 'http2'],
  https: ['absent/network', 'https'],
  inspector: ['absent/runtime', 'inspector'],
  'inspector/promises': ['absent/runtime', 'inspector'],
  module: ['module', 'Module'],
  net: ['absent/network', 'net'],
  os: ['os', 'os'],
  path: ['path', 'path'],
  'path/posix': ['path', 'path'],
  'path/win32': ['path', 'win32'],
  perf_hooks: ['performance/hooks', 'performanceHooks'],
  process: ['process', 'process'],
  punycode: ['punycode', 'punycode'],
  querystring: ['querystring', 'querystring'],
  readline: ['readline', 'readline'],
  'readline/promises': ['readline', 'readlinePromises'],
  repl: ['absent/runtime', 'repl'],
  sea: ['absent/runtime', 'sea'],
  stream: ['stream', 'Stream'],
  'stream/consumers': ['stream/consumers', 'consumers'],
  'stream/promises': ['stream', 'streamPromises'],
  'stream/web': ['web/streams', 'webStreams'],
  string_decoder: ['string-decoder', 'stringDecoderModule'],
  sys: ['util', 'util'],
  test: ['test', 'test'],
  'test/reporters': ['test/reporters', 'reporters'],
  timers: ['timers', 'timers'],
  'timers/promises': ['timers/promises', 'timerPromises'],
  tls: ['absent/network', 'tls'],
  trace_events: ['absent/runtime', 'traceEvents'],
  tty: ['tty', 'tty'],
  url: ['url/module', 'urlModule'],
  util: ['util', 'util'],
  'util/types': ['util/types', 'types'],
  v8: ['v8', 'v8'],
  vm: ['vm', 'vm'],
  wasi: ['absent/runtime', 'wasi'],
  worker_threads: ['worker-threads', 'workerThreads'],
  zlib: ['zlib', 'zlib'],
};

/** Without the prefix, these names belong to packages. */
export function needsPrefix(name: string): boolean {
  return name === 'test' || name === 'test/reporters' || name === 'sea';
}

/** The key of `CORE_MODULES` that a specifier stands for, if any. */
export function coreNameOf(specifier: string): string | undefined {
  const hasPrefix = specifier.startsWith(CORE_PREFIX);
  const name = hasPrefix ? specifier.slice(CORE_PREFIX.length) : specifier;
  return Object.hasOwn(CORE_MODULES, name) && (hasPrefix || !needsPrefix(name)) ? name : undefined;
}
