/** Bundles the packages that run as guest code, and gathers their licences. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as Esbuild from 'esbuild';
import { PACKAGES, type PackageRow } from '../../src/shell/node/protocol/packages';

interface Bundled {
  /** By name. Each sets `exports.run` to a function of a module, a `require` and the globals that its user supplies. */
  readonly bodies: Map<string, string>;
  readonly notices: string;
}

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function leavingOut(specifiers: readonly string[]): Esbuild.Plugin {
  return {
    name: 'supplied-modules',
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path }) =>
        specifiers.includes(path) ? { path, external: true } : undefined,
      );
    },
  };
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
    string,
    string
  >;
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0)
    return `${name} ${version}\n\nUnder the ${license} licence, by ${author}. It comes with no licence file.`;
  return [`${name} ${version}`, ...files.map((file) => readFileSync(join(folder, file), 'utf8').trim())].join('\n\n');
}

export async function bundlePackages(esbuild: typeof Esbuild, root: string): Promise<Bundled> {
  const bodies = new Map<string, string>();
  const folders = new Set<string>();
  for (const [name, { entry, globals = [], modules = [] }] of Object.entries<PackageRow>(PACKAGES)) {
    const { outputFiles, metafile } = await esbuild.build({
      absWorkingDir: root,
      entryPoints: [`node_modules/${entry}`],
      bundle: true,
      platform: 'node',
      format: 'cjs',
      write: false,
      metafile: true,
      preserveSymlinks: true,
      legalComments: 'none',
      logLevel: 'error',
      plugins: [leavingOut(modules)],
    });
    const head = `exports.run = (module, exports, require, { ${globals} }) => function () {`;
    bodies.set(name, `${head}\n${outputFiles[0].text}}.call(exports);\n`);
    for (const input of Object.keys(metafile.inputs)) folders.add(join(root, PACKAGE_FOLDER.exec(input)![0]));
  }
  return { bodies, notices: `${[...folders].map(noticeOf).join(`\n\n${'-'.repeat(80)}\n\n`)}\n` };
}
