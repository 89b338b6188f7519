'use strict';
// The jobs of the second batch, which were written before any of them had run on Lazuli.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const { Readable } = require('node:stream');
const { buffer } = require('node:stream/consumers');
const { pipeline } = require('node:stream/promises');

const { log } = console;
const read = (path) => fs.readFileSync(path, 'utf8');
const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

const JOBS = {
  esbuild: async () => {
    const esbuild = require('esbuild');
    const options = { entryPoints: ['lib/ledger.js'], bundle: true, minify: true, platform: 'node', write: false };
    log((await esbuild.build(options)).outputFiles[0].text);
    log(esbuild.transformSync('let x: number = 1', { loader: 'ts' }).code);
  },
  stylelint: async () => {
    const { default: stylelint } = await import('stylelint');
    const config = { rules: { 'color-no-invalid-hex': true, 'property-no-unknown': true } };
    log((await stylelint.lint({ code: 'a { colour: #12; }', config })).results[0].warnings);
  },
  svgo: () =>
    log(
      require('svgo').optimize(
        '<svg xmlns="http://www.w3.org/2000/svg"><!-- a --><g><rect x="0.000" width="10" height="10.50" fill="#ff0000"/></g></svg>',
      ).data,
    ),
  shelljs: () => {
    const shell = require('shelljs');
    shell.mkdir('-p', 'out/shell');
    shell.cp('-R', 'lib', 'out/shell');
    log(shell.ls('-R', 'out/shell').stdout, shell.cat('lib/ledger.js').grep('class').stdout);
    log(shell.exec('echo one; exit 3', { silent: true }).code);
  },
  gulp: () => {
    const gulp = require('gulp');
    gulp.series(() => gulp.src('lib/*.js').pipe(gulp.dest('out/gulp')))((error) =>
      log(error, fs.readdirSync('out/gulp')),
    );
  },
  liquidjs: async () => {
    const template = '{% for x in list reversed %}{{ x | upcase | escape }} {% endfor %}{{ 0 | date: "%B %Y", 0 }}';
    log(await new (require('liquidjs').Liquid)().parseAndRender(template, { list: ['b', '<'] }));
  },
  cosmiconfig: async () => {
    fs.mkdirSync('out/config/inner', { recursive: true });
    fs.writeFileSync('out/config/.toolrc.yml', 'width: 80\nnames: [a, b]\n');
    log((await require('cosmiconfig').cosmiconfig('tool', { searchStrategy: 'project' }).search('out/config')).config);
  },
  nodemailer: async () => {
    const transport = require('nodemailer').createTransport({ streamTransport: true, buffer: true });
    const { message } = await transport.sendMail({
      from: 'a@example.com',
      to: 'Zoë <b@example.com>',
      subject: 'Grüße',
      text: 'Hello',
      attachments: [{ path: 'test/january.csv' }],
      messageId: 'one',
      date: new Date(0),
      baseBoundary: 'part',
    });
    log(message.toString().replace(/_NmP-\S+/g, ''));
  },
  pdfkit: async () => {
    const document = new (require('pdfkit'))({ info: { CreationDate: new Date(0) } });
    document.text(read('test/january.csv')).circle(200, 400, 50).fill('red').end();
    log(digest(await buffer(document)));
  },
  exceljs: async () => {
    const { Workbook } = require('exceljs');
    const book = new Workbook();
    await book.csv.readFile('test/january.csv');
    const copy = await new Workbook().xlsx.load(await book.xlsx.writeBuffer());
    log(JSON.stringify(copy.worksheets[0].getSheetValues()));
  },
  pngjs: async () => {
    const { PNG } = require('pngjs');
    const image = new PNG({ width: 64, height: 64 });
    image.data.forEach((_, index) => (image.data[index] = index % 251));
    const file = await buffer(Readable.from(image.pack().pipe(new (require('node:stream').PassThrough)())));
    log(file.length, digest(PNG.sync.read(file).data));
  },
  through2: () =>
    pipeline(
      fs.createReadStream('test/january.csv', { highWaterMark: 16 }),
      require('through2')((chunk, encoding, done) => done(null, chunk.toString().toUpperCase())),
      process.stdout,
      { end: false },
    ),
  prompts: async () => {
    const { PassThrough } = require('node:stream');
    const [stdin, stdout] = [new PassThrough(), new PassThrough().resume()];
    setTimeout(() => stdin.write('Ada\r'), 50);
    log(await require('prompts')({ type: 'text', name: 'name', message: 'Name?', stdin, stdout }));
  },
  bcryptjs: async () => {
    const bcrypt = require('bcryptjs');
    log(bcrypt.hashSync('word', '$2b$06$abcdefghijklmnopqrstuu'), await bcrypt.compare('a', await bcrypt.hash('a', 5)));
  },
  bluebird: async () => {
    const Bluebird = require('bluebird');
    const files = Bluebird.promisifyAll(require('node:fs'));
    log(await Bluebird.map(files.readdirAsync('lib'), (name) => files.statAsync(`lib/${name}`).get('size')));
    log(await Bluebird.delay(500).timeout(5).catch(String));
  },
  joi: () => {
    const Joi = require('joi');
    const schema = Joi.object({ mail: Joi.string().email(), site: Joi.string().uri(), when: Joi.date().iso() });
    log(
      schema.validate({ mail: 'a@b', site: 'https://例え.jp', when: '2020-02-03' }, { abortEarly: false }).error
        .details,
    );
  },
  knex: () => {
    const knex = require('knex')({ client: 'pg' });
    log(knex('users').join('posts', 'users.id', 'posts.author').whereIn('id', [1, 2]).limit(5).toSQL().toNative());
  },
  mongoose: async () => {
    const mongoose = require('mongoose');
    const User = mongoose.model('User', new mongoose.Schema({ name: { type: String, required: true }, age: Number }));
    const user = new User({ _id: '0123456789abcdef01234567', age: '7' });
    log(user.toJSON(), await user.validate().catch(String));
  },
};

JOBS[process.argv[2]]();
