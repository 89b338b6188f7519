/** Lazuli has no sockets. These modules load, with their names and constants, and what would use the network throws. */
import { addRefusals, codedError, unsupported } from '../errors';
import { EventEmitter } from '../events';
import { defineLazily } from '../lazy';
import { callableClass } from '../callable-class';
import { addConstants } from './constants';

const RESOLVERS = ['4', '6', 'Any', 'Caa', 'Cname', 'Mx', 'Naptr', 'Ns', 'Ptr', 'Soa', 'Srv', 'Txt', '']
  .map((kind) => `resolve${kind}`)
  .join(' ');
const DNS_FUNCTIONS = `lookup lookupService Resolver getDefaultResultOrder setDefaultResultOrder setServers getServers ${RESOLVERS} reverse`;
const DNS_CODES =
  'NODATA FORMERR SERVFAIL NOTFOUND NOTIMP REFUSED BADQUERY BADNAME BADFAMILY BADRESP CONNREFUSED TIMEOUT EOF FILE NOMEM ' +
  'DESTRUCTION BADSTR BADFLAGS NONAME BADHINTS NOTINITIALIZED LOADIPHLPAPI ADDRGETNETWORKPARAMS CANCELLED';
const HTTP_TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_IN_HEADER = /[^\t\x20-\x7e\x80-\xff]/;

function pick(module: Members, names: string): Members {
  return Object.fromEntries(names.split(' ').map((name) => [name, module[name]]));
}

function versionOf(address: unknown): number {
  return engine.ask('versionOfAddress', `${address}`);
}

export const net = addRefusals(
  {
    isIP: versionOf,
    isIPv4: (address: unknown) => versionOf(address) === 4,
    isIPv6: (address: unknown) => versionOf(address) === 6,
  } as Members,
  'net',
  'BlockList SocketAddress connect createConnection createServer Server Socket getDefaultAutoSelectFamily ' +
    'setDefaultAutoSelectFamily getDefaultAutoSelectFamilyAttemptTimeout setDefaultAutoSelectFamilyAttemptTimeout ' +
    '_createServerHandle _normalizeArgs _setSimultaneousAccepts',
);
net.Stream = net.Socket;

export const tls = addConstants(
  addRefusals(
    {} as Members,
    'tls',
    'getCiphers convertALPNProtocols checkServerIdentity createSecureContext SecureContext TLSSocket Server ' +
      'createServer connect createSecurePair',
  ),
  'tls',
  'CLIENT_RENEG_LIMIT CLIENT_RENEG_WINDOW DEFAULT_CIPHERS DEFAULT_ECDH_CURVE DEFAULT_MIN_VERSION DEFAULT_MAX_VERSION ' +
    'rootCertificates',
);

/** Many packages make one as they load. It only holds its options, until a request would use it. */
function agentClass(module: string, defaultPort: number): Members & (new () => object) {
  class Agent extends EventEmitter {
    /** It never has a socket to close. */
    destroy(): void {}
  }
  addRefusals(Agent.prototype, `${module}.Agent`, 'addRequest createConnection createSocket getName');
  const construct = callableClass(Agent, function (options: Members = {}) {
    Reflect.apply(EventEmitter, this, []);
    const { keepAlive = false, maxSockets = Infinity } = options;
    const protocol = `${module}:`;
    Object.assign(this, {
      defaultPort,
      protocol,
      options,
      requests: {},
      sockets: {},
      freeSockets: {},
      keepAlive,
      maxSockets,
    });
  });
  return Object.assign(construct, { defaultMaxSockets: Infinity }) as never;
}

function withAgent(module: 'http' | 'https', defaultPort: number, others: Members): Members {
  const Agent = agentClass(module, defaultPort);
  const exports = addRefusals({ Agent, ...others }, module, 'Server createServer get request');
  defineLazily(exports, { globalAgent: () => new Agent() });
  return exports;
}

function validateHeaderName(name: unknown, label = 'Header name'): void {
  if (typeof name === 'string' && HTTP_TOKEN.test(name)) return;
  throw codedError(TypeError, 'ERR_INVALID_HTTP_TOKEN', `${label} must be a valid HTTP token ["${name}"]`);
}

function validateHeaderValue(name: unknown, value: unknown): void {
  if (value === undefined)
    throw codedError(TypeError, 'ERR_HTTP_INVALID_HEADER_VALUE', `Invalid value "undefined" for header "${name}"`);
  if (NOT_IN_HEADER.test(`${value}`))
    throw codedError(TypeError, 'ERR_INVALID_CHAR', `Invalid character in header content ["${name}"]`);
}

export const http = withAgent('http', 80, { validateHeaderName, validateHeaderValue });
addRefusals(
  http,
  'http',
  'ClientRequest IncomingMessage OutgoingMessage ServerResponse setMaxIdleHTTPParsers _connectionListener',
);
addConstants(http, 'http', 'METHODS STATUS_CODES maxHeaderSize');

export const https = withAgent('https', 443, {});

export const http2 = addRefusals(
  addConstants({ sensitiveHeaders: Symbol('nodejs.http2.sensitiveHeaders') }, 'http2', 'constants'),
  'http2',
  'connect createServer createSecureServer getDefaultSettings getPackedSettings getUnpackedSettings ' +
    'performServerHandshake Http2ServerRequest Http2ServerResponse',
);

export const dgram = addRefusals({}, 'dgram', 'createSocket Socket _createSocketHandle');

export const dnsPromises = addConstants(addRefusals({}, 'dns.promises', DNS_FUNCTIONS), 'dns', DNS_CODES);
export const dns = addRefusals({ promises: dnsPromises }, 'dns', DNS_FUNCTIONS);
addConstants(dns, 'dns', `ADDRCONFIG ALL V4MAPPED ${DNS_CODES}`);

export async function fetch(): Promise<never> {
  throw unsupported('fetch');
}

// The parts of these modules that Node also lets a program load alone.
export const httpAgent = pick(http, 'Agent globalAgent');
export const httpClient = pick(http, 'ClientRequest');
export const httpCommon = addRefusals({ CRLF: '\r\n' }, '_http_common', 'HTTPParser freeParser prepareError');
export const httpIncoming = pick(http, 'IncomingMessage');
export const httpOutgoing = pick(http, 'OutgoingMessage validateHeaderName validateHeaderValue');
export const httpServer = addConstants(pick(http, 'Server ServerResponse _connectionListener'), 'http', 'STATUS_CODES');
export const tlsCommon = pick(tls, 'SecureContext createSecureContext');
export const tlsWrap = pick(tls, 'TLSSocket Server createServer connect');
export const { StreamWrap } = addRefusals({} as Members, '_stream_wrap', 'StreamWrap');
