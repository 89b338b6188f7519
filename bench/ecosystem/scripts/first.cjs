'use strict';
// The jobs of the first batch. Each is named after its package, and is run as `node first.cjs NAME`.
const { once } = require('node:events');
const fs = require('node:fs');
const { PassThrough } = require('node:stream');

const { log } = console;
const read = (path) => fs.readFileSync(path, 'utf8');

const JOBS = {
  '@babel/core': async () =>
    log((await require('@babel/core').transformFileAsync('lib/ledger.js', { sourceMaps: true })).map),
  '@babel/preset-env': () =>
    log(
      require('@babel/core').transformSync(read('lib/ledger.js'), {
        presets: [['@babel/preset-env', { targets: 'ie 11' }]],
      }).code,
    ),
  webpack: () =>
    require('webpack')(
      {
        mode: 'production',
        target: 'node',
        entry: './lib/ledger.js',
        output: { path: `${process.cwd()}/out`, library: 'ledger' },
      },
      (error, stats) => log(error, stats.toJson().errors, stats.toJson().modules.length),
    ),
  postcss: async () =>
    log((await require('postcss')([]).process('a { color: red }', { from: 'a.css', map: true })).css),
  autoprefixer: async () => {
    const plugin = require('autoprefixer')({ overrideBrowserslist: ['> 0.1%', 'ie 10'] });
    log(
      (await require('postcss')([plugin]).process('a { display: flex; user-select: none }', { from: undefined })).css,
    );
  },
  less: async () =>
    log(
      (await require('less').render('@w: 4px; .m(@n) { width: (@w * @n) } a { .m(3); b { color: darken(red, 9%) } }'))
        .css,
    ),
  pug: () => log(require('pug').render('ul\n  each x in list\n    li(class=x)= x', { list: ['<a>', 'b'] })),
  ejs: () => log(require('ejs').render('<% for (const x of list) { %><%= x %>,<% } %>', { list: ['<a>', 'b'] })),
  'markdown-it': () =>
    log(require('markdown-it')({ linkify: true }).render('# A\n\n| b |\n|-|\n| *c* www.münchen.de |')),
  yargs: () =>
    require('yargs')(['--port', 'x', 'serve'])
      .scriptName('tool')
      .command('serve', 'Serve')
      .option('host', { demandOption: true })
      .parse(),
  chalk: async () => log(JSON.stringify(new (await import('chalk')).Chalk({ level: 3 }).hex('#abc').bold('text'))),
  debug: () => {
    Object.assign(process.env, { DEBUG: 'app:*', DEBUG_HIDE_DATE: '1' });
    require('debug')('app:db')('found %O', { rows: [1] });
  },
  execa: async () => {
    const { execa, execaSync } = await import('execa');
    log((await execa('sort', { input: 'b\na' }).pipe('tr', ['a-z', 'A-Z'])).stdout, execaSync`echo ${'a b'}`.stdout);
    log((await execa('sh', ['-c', 'exit 3'], { reject: false })).shortMessage);
    for await (const line of execa`printf ${'1\\n2'}`) log(line);
  },
  tar: async () => {
    const tar = require('tar');
    fs.mkdirSync('out');
    await tar.create({ gzip: true, file: 'out/a.tgz', portable: true }, ['lib', 'test']);
    await tar.extract({ file: 'out/a.tgz', cwd: 'out' });
    tar.list({ file: 'out/a.tgz', sync: true, onReadEntry: (entry) => entry.type === 'File' && log(entry.size > 0) });
    fs.rmSync('out/a.tgz');
  },
  archiver: async () => {
    const archive = require('archiver')('zip');
    archive.append(fs.createReadStream('lib/ledger.js'), { name: 'a.js', date: new Date(1e12) }).finalize();
    log(Buffer.concat(await archive.pipe(new PassThrough()).toArray()).toString('base64'));
  },
  jszip: async () => {
    const JSZip = require('jszip');
    const bytes = await new JSZip()
      .file('a', fs.createReadStream('lib/ledger.js'))
      .generateAsync({ type: 'nodebuffer', compression: 'DEFLATE' });
    log(bytes.length, await (await JSZip.loadAsync(bytes)).file('a').async('string'));
  },
  chokidar: async () => {
    fs.mkdirSync('out');
    const watcher = require('chokidar').watch('out');
    await once(watcher, 'ready');
    fs.writeFileSync('out/new', 'text');
    log((await once(watcher, 'add'))[0]);
    await watcher.close();
  },
  rimraf: async () => {
    fs.cpSync('programs', 'out/deep/er', { recursive: true });
    log(await require('rimraf').rimraf('out/deep/**/[a-r]*.js', { glob: true }), fs.readdirSync('out/deep/er'));
  },
  'fast-glob': async () => log((await require('fast-glob')(['{lib,src,test}/**/*.{js,ts}', '!**/index.*'])).sort()),
  winston: () => {
    const { createLogger, format, transports } = require('winston');
    const logger = createLogger({
      format: format.json(),
      transports: [new transports.Console(), new transports.File({ filename: 'out/log' })],
    });
    logger.child({ id: 1 }).warn('low', { left: 2 });
    logger.end();
  },
  'date-fns': () => log(require('date-fns').format(require('date-fns').addMonths(new Date(2024, 0, 31), 1), 'PPPP')),
  moment: () => log(require('moment').utc('2024-02-29').add(1, 'year').format('LLLL')),
  rxjs: () => {
    const { bufferCount, interval, map, take } = require('rxjs');
    interval(1)
      .pipe(
        take(6),
        map((x) => x * x),
        bufferCount(2),
      )
      .subscribe(log);
  },
  sinon: async () => {
    const sinon = require('sinon');
    const clock = sinon.useFakeTimers(1000);
    const stub = sinon.stub(fs, 'readFileSync').returns('stubbed');
    setTimeout(() => log(Date.now(), read('none'), stub.args), 500);
    await clock.tickAsync(600);
    sinon.restore();
  },
  chai: async () => {
    const { expect } = await import('chai');
    expect(() => expect({ a: [1] }).to.deep.equal({ a: [2] })).to.throw(/deeply equal/);
    log(await (async () => expect(new Map([[1, 2]])).to.have.lengthOf(3))().catch((error) => error.message));
  },
  inquirer: async () => {
    const [input, output] = [new PassThrough(), new PassThrough()];
    const answers = (await import('inquirer')).default.createPromptModule({ input, output })([
      { type: 'list', name: 'pick', choices: ['a', 'b'] },
    ]);
    setTimeout(() => input.write('\x1b[B\r'), 50);
    log(await answers, JSON.stringify(`${output.read()}`));
  },
  ora: async () => void (await import('ora')).default('Working').start().succeed('Done'),
  dotenv: () =>
    log(require('dotenv').parse('A="b\\nc" # note\nexport D=e'), require('dotenv').config({ quiet: true }).error.code),
  uuid: () => log(require('uuid').v5('name', require('uuid').v5.DNS), require('uuid').validate(require('uuid').v7())),
  jsonwebtoken: () => {
    const { sign, verify } = require('jsonwebtoken');
    const token = sign({ user: 1 }, 'secret', { noTimestamp: true });
    log(token, verify(token, 'secret'));
  },
  'csv-parse': async () =>
    log(
      await fs
        .createReadStream('test/january.csv')
        .pipe(require('csv-parse').parse({ cast: true }))
        .toArray(),
    ),
  xml2js: async () =>
    log(JSON.stringify(await require('xml2js').parseStringPromise('<a b="1"><c>d &amp; e</c><c/></a>'))),
  graphql: async () => {
    const { buildSchema, graphql } = require('graphql');
    const schema = buildSchema('type Query { twice(n: Int!): Int }');
    log(
      JSON.stringify(
        await graphql({ schema, source: '{ twice(n: 4) }', rootValue: { twice: async ({ n }) => 2 * n } }),
      ),
    );
  },
  vue: async () => {
    const app = require('vue').createSSRApp({
      data: () => ({ list: [1, '<'] }),
      template: '<p v-for="x in list">{{ x }}</p>',
    });
    log(await require('vue/server-renderer').renderToString(app));
  },
  axios: async () => log((await require('axios').get('data:text/plain;base64,aGk=', { responseType: 'text' })).data),
  express: () => {
    const router = require('express').Router();
    router.get('/users/:id', (request) => log(request.params));
    router({ method: 'GET', url: '/users/7' }, {}, log);
  },
};

JOBS[process.argv[2]]();
