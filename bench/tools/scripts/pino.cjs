'use strict';
const pino = require('pino');

const options = { base: null, timestamp: false, level: 'debug', redact: ['card.number'] };
const log = pino(options);
for (let id = 0; id < 200; id++) log.child({ id }).info({ card: { number: id, holder: 'A' } }, 'paid %d', id * 7);
log.error({ err: Object.assign(new RangeError('overdrawn'), { stack: 'none', account: 'bank' }) });

const file = pino.destination({ dest: 'out/log.json', mkdir: true, sync: false });
pino(options, file).debug('to a file');
file.on('close', () => log.warn('closed')).end();
