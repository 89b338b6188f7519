/** https://nodejs.org/api/os.html */
import { SYSTEM_QUERIES } from '../protocol/process-protocol';

export const os: Members = { EOL: '\n', devNull: '/dev/null' };
for (const name of SYSTEM_QUERIES) os[name] = () => engine.ask('querySystem', name);
