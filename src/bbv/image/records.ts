/** Records with named, typed fields, kept as integers in one pool. One row says both how to write and how to read one. */

interface Input {
  readonly pool: Int32Array;
  position: number;
}

export interface Codec<T> {
  write(pool: number[], value: T): void;
  read(input: Input): T;
}

export function integer<T extends number = number>(): Codec<T> {
  return { write: (pool, value) => void pool.push(value), read: (input) => input.pool[input.position++] as T };
}

export const INTEGER = integer();

export const FLAG: Codec<boolean> = {
  write: (pool, value) => void pool.push(Number(value)),
  read: (input) => INTEGER.read(input) === 1,
};

export function optional<T>(codec: Codec<T>): Codec<T | undefined> {
  return {
    write(pool, value) {
      FLAG.write(pool, value !== undefined);
      if (value !== undefined) codec.write(pool, value);
    },
    read: (input) => (FLAG.read(input) ? codec.read(input) : undefined),
  };
}

export function listOf<T>(codec: Codec<T>): Codec<readonly T[]> {
  return {
    write(pool, items) {
      pool.push(items.length);
      for (const item of items) codec.write(pool, item);
    },
    read(input) {
      const items: T[] = [];
      for (let count = INTEGER.read(input); count > 0; count--) items.push(codec.read(input));
      return items;
    },
  };
}

/** It is read as a view of the pool, at no cost. */
export const WORDS: Codec<Int32Array> = {
  write(pool, words) {
    pool.push(words.length);
    for (const word of words) pool.push(word);
  },
  read(input) {
    const count = INTEGER.read(input);
    return input.pool.subarray(input.position, (input.position += count));
  },
};

export function recordOf<T extends object>(fields: { [Name in keyof T]: Codec<T[Name]> }): Codec<T> {
  const names = Object.keys(fields) as (keyof T)[];
  return {
    write: (pool, record) => names.forEach((name) => fields[name].write(pool, record[name])),
    read(input) {
      const record = {} as T;
      for (let index = 0; index < names.length; index++) record[names[index]] = fields[names[index]].read(input);
      return record;
    },
  };
}

/** For plain data of which there are few distinct values. */
export function json<T>(): Codec<T> {
  const codes = listOf(INTEGER);
  const codeOf = (letter: string): number => letter.charCodeAt(0);
  return {
    write: (pool, value) => codes.write(pool, JSON.stringify(value).split('').map(codeOf)),
    read: (input) => JSON.parse(String.fromCharCode(...codes.read(input))) as T,
  };
}
