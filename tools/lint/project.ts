/** The project's files as they are on disk. Every path is from the root. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { preProcessFile } from 'typescript';

const ENDINGS = ['', '.ts', '.tsx', '.d.ts', '/index.ts', '/index.tsx'];

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function isWithin(folder: string, file: string): boolean {
  return file.startsWith(`${folder}/`);
}

export function matches(patterns: readonly string[], file: string): boolean {
  const translate = (part: string): string => (part === '**' ? '.*' : part === '*' ? '[^/]*' : `\\${part}`);
  return patterns.some((pattern) => new RegExp(`^${pattern.replace(/\*\*?|[^\w/-]/g, translate)}$`).test(file));
}

export class Project {
  /** An editor keeps the linter alive while the files change. */
  private readonly scanned = new Map<string, { readonly changedAt: number; readonly specifiers: string[] }>();

  constructor(private readonly root: string) {}

  pathOf(absolutePath: string): string {
    return relative(this.root, absolutePath);
  }

  /** Nothing for a package, or for a file that is missing, which tsc reports. */
  resolve(importer: string, specifier: string): string | undefined {
    if (!isRelative(specifier)) return undefined;
    const base = join(dirname(importer), specifier);
    const candidates = [...ENDINGS.map((ending) => join(base + ending)), base.replace(/\.js$/, '.ts')];
    return candidates.find((file) => this.isFile(file));
  }

  /** Those directly in it. */
  sourcesIn(folder: string): string[] {
    return readdirSync(join(this.root, folder)).filter((name) => /\.tsx?$/.test(name));
  }

  /** The files in a folder that one imports, for their types or their values. */
  importsOf(file: string, folder: string): string[] {
    return this.specifiersOf(file)
      .flatMap((specifier) => this.resolve(file, specifier) ?? [])
      .filter((target) => isWithin(folder, target));
  }

  private isFile(file: string): boolean {
    try {
      return statSync(join(this.root, file), { throwIfNoEntry: false })?.isFile() ?? false;
    } catch {
      // The path goes on past a file.
      return false;
    }
  }

  private specifiersOf(file: string): string[] {
    const path = join(this.root, file);
    const changedAt = statSync(path, { throwIfNoEntry: false })?.ctimeMs;
    if (changedAt === undefined) return [];
    if (this.scanned.get(file)?.changedAt !== changedAt) {
      const { importedFiles } = preProcessFile(readFileSync(path, 'utf8'), true, true);
      this.scanned.set(file, { changedAt, specifiers: importedFiles.map(({ fileName }) => fileName) });
    }
    return this.scanned.get(file)!.specifiers;
  }
}
