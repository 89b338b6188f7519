/** https://nodejs.org/api/os.html */
import { SYSTEM_QUERIES } from '../protocol/process-protocol';
import { defineLazily } from './lazy';

type Environment = Record<string, string | undefined>;

/** The program's own, with any changes that it has made. */
const environment = () => require<{ process: { env: Environment } }>('./process').process.env;

function tmpdir(): string {
  const { TMPDIR, TMP, TEMP } = environment();
  return (TMPDIR || TMP || TEMP || '/tmp').replace(/(?<=.)\/$/s, '');
}

function userInfo(options?: { encoding?: string }): Members {
  const user: Members = Object.assign(Object.create(null), engine.ask('querySystem', 'userInfo'));
  const encoding = options?.encoding;
  if (encoding === undefined) return user;
  const { Buffer } = require<typeof import('./buffer')>('./buffer');
  for (const name of ['username', 'homedir', 'shell'].filter((each) => user[each] !== null)) {
    const bytes = Buffer.from(user[name]);
    if (encoding === 'buffer') user[name] = bytes;
    else if (Buffer.isEncoding(encoding)) user[name] = bytes.toString(encoding);
  }
  return user;
}

export const os: Members = { EOL: '\n', devNull: '/dev/null' };
for (const name of SYSTEM_QUERIES) os[name] = () => engine.ask('querySystem', name);
Object.assign(os, {
  getPriority: (pid?: unknown) => engine.ask('priority', pid),
  setPriority: (...values: unknown[]) => engine.ask('setPriority', ...values),
  tmpdir,
  userInfo,
  homedir: () => environment().HOME ?? userInfo().homedir,
});
defineLazily(os, { constants: () => engine.ask('systemConstants') });

// Old code puts these in a string without calling them.
for (const name of SYSTEM_QUERIES.filter((each) => !/cpus|loadavg|networkInterfaces|userInfo/.test(each))) {
  const query = os[name] as Members & (() => unknown);
  query[Symbol.toPrimitive] = () => query();
}
