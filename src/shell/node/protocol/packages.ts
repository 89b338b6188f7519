/** The packages that run as guest code. The build bundles each, and `usePackage` of guest/packages.ts runs it. */

export interface PackageRow {
  /** From node_modules. */
  readonly entry: string;
  /** What its user supplies: globals, and modules by the specifiers that it imports them by. Node's own need no mention. */
  readonly globals?: readonly string[];
  readonly modules?: readonly string[];
}

export const PACKAGES = {
  'readable-stream': {
    entry: 'readable-stream/lib/stream.js',
    globals: ['process', 'globalThis'],
    modules: ['./util/inspect', 'process/', 'string_decoder/', 'abort-controller'],
  },
  'web-streams': { entry: 'web-streams-polyfill/dist/ponyfill.mjs' },
  path: {
    entry: 'path-unified/src/path.js',
    globals: ['process', 'window'],
    modules: ['./validators.js', './isWindows.js'],
  },
  'legacy-url': {
    entry: 'unenv/dist/runtime/node/url.mjs',
    globals: ['console'],
    modules: ['./punycode.mjs', './internal/url/errors.mjs'],
  },
  querystring: { entry: 'unenv/dist/runtime/node/querystring.mjs' },
  punycode: { entry: 'punycode/punycode.js' },
  'parse-args': { entry: '@pkgjs/parseargs/index.js' },
  'diagnostics-channel': { entry: 'dc-polyfill/dc-polyfill.js', globals: ['process'] },
  'fake-timers': { entry: '@sinonjs/fake-timers/src/fake-timers-src.js' },
  polywasm: { entry: 'polywasm/index.js' },
  'trace-mapping': { entry: '@jridgewell/trace-mapping/dist/trace-mapping.mjs' },
} as const satisfies Record<string, PackageRow>;

export type PackageName = keyof typeof PACKAGES;
