// What most tools ask of the host, so that the code cache of lazuli-node holds it.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import './bundle.js';

const { name } = createRequire(import.meta.url)('../package.json');
const file = new URL(import.meta.url);

await import('./missing.js').catch((error) => error.stack);
await import('import-meta-resolve').catch(() => {});
await readFile(file, 'utf8');
await new Promise((resolve) => setTimeout(resolve));
console.log(readFileSync(file).length, statSync(file).size, realpathSync(file), existsSync(file), process.env.HOME);
console.log(readdirSync(import.meta.dirname, { withFileTypes: true }), /l+/.test(name), process.cwd());
process.stdout.write(`${process.stdout.isTTY} ${process.versions.node}\n`);
