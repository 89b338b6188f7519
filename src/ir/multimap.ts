/** Lists of int32s under small integer keys, chained through one array, so that they cost no allocation once it has grown. */
import { IntList } from './int-list';

export const END = -1;

export class Multimap {
  /** The first link of each key, and then pairs of an item and the next link. */
  private readonly list = new IntList();

  /** Empties it, and makes room for the keys below a count. */
  reset(keyCount: number): void {
    this.list.length = 0;
    this.list.fill(keyCount, END);
  }

  add(key: number, item: number): void {
    const link = this.list.extend(2);
    const { words } = this.list;
    words[link] = item;
    words[link + 1] = words[key];
    words[key] = link;
  }

  /** The newest comes first. */
  first(key: number): number {
    return this.list.words[key];
  }

  next(link: number): number {
    return this.list.words[link + 1];
  }

  item(link: number): number {
    return this.list.words[link];
  }
}

/** The tables that simplification and liveness work in. They are kept from one function to the next. */
export class Workspace {
  readonly inputs = new Multimap();
  readonly predecessors = new Multimap();
  readonly liveIn = new Multimap();
  readonly pending = new IntList();
  private readonly tables = [new IntList(), new IntList(), new IntList()];

  /** One of three tables of int32s, with so many set to a value. */
  table(which: 0 | 1 | 2, count: number, value: number): Int32Array {
    const list = this.tables[which];
    list.length = 0;
    list.fill(count, value);
    return list.words;
  }
}
