'use strict';
const fs = require('fs-extra');

async function main() {
  await fs.copy('programs', 'out/copy', { filter: (path) => !path.includes('tree') });
  await fs.outputJson('out/deep/er/index.json', { files: await fs.readdir('out/copy') }, { spaces: 2 });
  await fs.move('out/deep/er/index.json', 'out/index.json');
  await fs.ensureSymlink('out/index.json', 'out/link.json');
  console.log(await fs.readJson('out/link.json'), await fs.pathExists('out/deep/er/index.json'));
  const written = fs.createReadStream('lib/ledger.js').pipe(fs.createWriteStream('out/ledger.js'));
  await new Promise((resolve) => written.on('close', resolve));
  await fs.remove('out/link.json');
  fs.emptyDirSync('out/copy');
  console.log(fs.readdirSync('out'), await fs.readJson('lib/ledger.js').catch((error) => error.name));
}

main();
