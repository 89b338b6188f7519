const fs = require('node:fs');
const attempt = require('./fixtures/attempt.cjs');

const root = fs.mkdtempSync(`${require('node:os').tmpdir()}/lazuli-`);
fs.mkdirSync(`${root}/folder`);
fs.writeFileSync(`${root}/folder/file`, '');

const directory = fs.opendirSync(root);
attempt('read', () => [directory.path === root, directory.readSync().isDirectory(), directory.readSync()]);
directory.closeSync();
attempt('closed', () => directory.readSync());
attempt('a file', () => fs.opendirSync(`${root}/folder/file`));

fs.opendir(`${root}/missing`, async ({ code, syscall }) => {
  console.log(code, syscall);
  const tree = await fs.promises.opendir(root, { recursive: true });
  const names = [];
  for await (const entry of tree) names.push(entry.name);
  console.log(names.sort(), await tree.close().catch((error) => error.code));
  fs.rmSync(root, { recursive: true });
});
