/** The programs of an experiment, from files, folders and lists. */
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { readSource, UnreadableFile } from '../../shell/sources';

export interface Program {
  readonly name: string;
  /** They run in order, in one global scope. */
  readonly files: readonly string[];
}

const SCRIPT = /(?<!\.d)\.[cm]?[jt]s$/;
const LIST = /\.(csv|tsv|txt)$/i;
const HEADING = /^(files?|paths?)[\s\d]*$/i;

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function programOf(file: string): Program {
  return { name: file, files: [resolve(file)] };
}

function programsInFolder(folder: string): Program[] {
  const files = readdirSync(folder).map((name) => join(folder, name));
  return files
    .filter((file) => SCRIPT.test(file) && !isFolder(file))
    .sort()
    .map(programOf);
}

function readRows(list: string): string[][] {
  const { text } = readSource(list);
  try {
    // Spreadsheets differ in their separator, and Excel may name it on the first line.
    const rows = parse(text.replace(/^sep=.\r?\n/, '\n'), {
      delimiter: [',', ';', '\t'],
      record_delimiter: ['\r\n', '\n', '\r'],
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      trim: true,
    });
    return rows.map((row) => row.filter((field) => field !== '')).filter((row) => row.length > 0);
  } catch (error) {
    throw new UnreadableFile(list, (error as Error).message);
  }
}

/** A row is a name and its files, or one file. Paths start from the list's folder. */
function programsInList(list: string): Program[] {
  const rows = readRows(list);
  const hasHeading = HEADING.test(rows[0]?.at(-1) ?? '');
  return rows.slice(hasHeading ? 1 : 0).map(([name, ...files]) => ({
    name: files.length === 0 ? basename(name) : name,
    files: (files.length === 0 ? [name] : files).map((file) => resolve(dirname(list), file)),
  }));
}

function programsAt(path: string): Program[] {
  if (isFolder(path)) return programsInFolder(path);
  if (LIST.test(path)) return programsInList(path);
  // So that a misspelt name costs no time.
  readSource(path);
  return [programOf(path)];
}

/** A program that is named twice runs once. Different programs of one name are numbered. */
export function findPrograms(paths: readonly string[]): Program[] {
  const programs = new Map<string, Program>();
  for (const path of paths) {
    const found = programsAt(path);
    if (found.length === 0) throw new UnreadableFile(path, 'it holds no program');
    for (const { name, files } of found) {
      const isTaken = (each: string) => programs.has(each) && String(programs.get(each)?.files) !== String(files);
      let unique = name;
      for (let number = 2; isTaken(unique); number++) unique = `${name} (${number})`;
      programs.set(unique, { name: unique, files });
    }
  }
  return [...programs.values()];
}
