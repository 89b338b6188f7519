/**
 * The scopes of the quick pass. Each name has one record, which says where it is declared now, and a log restores that
 * when a scope closes. Mentions wait on a stack until a scope that declares them closes, so those that are left at the
 * end of a function are its free names.
 */
import { IntList } from '../int-list';
import { Mention } from './survey';

/** The record of a name. */
const enum Field {
  /** Of the innermost scope that declares it lexically, or 0. Negated for a catch parameter that a `var` may repeat. */
  Depth,
  /** When it was last declared as a variable or a parameter of a function that is still open, or 0. */
  Time,
  /** The last sifting that has kept it, with a bit for each kind of mention. */
  Sifting,
  Count,
}

const KIND_BITS = 1 << Mention.Shift;
const KINDS = (1 << KIND_BITS) - 1;
const NO_NAME = -1;

export class Declarations {
  readonly mentions = new IntList();
  private readonly records = new IntList();
  /** Each has pairs of a field's index and its value before. */
  private readonly lexicalLog = new IntList();
  private readonly varLog = new IntList();
  /** For each open scope, the state of the one around it. */
  private readonly saved = new IntList();

  /** Of the innermost scope: its declarations may not repeat the parameter. */
  isCatchBody = false;
  private depth = 0;
  private functionDepth = 0;
  private time = 0;
  private sifting = 0;
  /** As they were when the innermost scope opened. */
  private startTime = 0;
  private firstMention = 0;
  private firstLexical = 0;

  get isInBlock(): boolean {
    return this.depth > this.functionDepth;
  }

  get isAtTop(): boolean {
    return this.depth === 1;
  }

  /** Forgets a source, however far the pass has got in it. */
  reset(): void {
    this.undo(this.lexicalLog, 0);
    this.undo(this.varLog, 0);
    this.mentions.length = this.saved.length = this.depth = this.time = 0;
  }

  mention(name: number, kind: Mention): void {
    this.mentions.push((name << Mention.Shift) | kind);
  }

  /** The name that was read last turns out to be assigned. */
  assignLast(): void {
    this.mentions.words[this.mentions.length - 1] |= Mention.Assign;
  }

  openBlock(isCatchBody = false): void {
    const { saved } = this;
    const at = saved.extend(4);
    saved.words[at] = this.startTime;
    saved.words[at + 1] = this.firstMention;
    saved.words[at + 2] = this.firstLexical;
    saved.words[at + 3] = this.isCatchBody ? 1 : 0;
    this.isCatchBody = isCatchBody;
    this.depth++;
    this.startTime = ++this.time;
    this.firstMention = this.mentions.length;
    this.firstLexical = this.lexicalLog.length;
  }

  closeBlock(): void {
    const { saved } = this;
    if (this.lexicalLog.length > this.firstLexical) {
      this.sift(this.firstMention, this.time + 1, NO_NAME);
      this.undo(this.lexicalLog, this.firstLexical);
    }
    this.depth--;
    this.isCatchBody = saved.pop() === 1;
    this.firstLexical = saved.pop();
    this.firstMention = saved.pop();
    this.startTime = saved.pop();
  }

  openFunction(): void {
    this.saved.push(this.functionDepth);
    this.saved.push(this.varLog.length);
    this.openBlock();
    this.functionDepth = this.depth;
  }

  /** What the parameters mention does not see the body's declarations. */
  endParameters(): void {
    if (this.mentions.length > this.firstMention) this.sift(this.firstMention, this.startTime, NO_NAME);
    this.firstMention = this.mentions.length;
  }

  /** Leaves the function's free names on the stack, each once, from `firstMention` on. `self` is a name that it has for itself. */
  closeFunction(firstMention: number, self: number): void {
    this.sift(this.firstMention, this.startTime, self);
    this.undo(this.lexicalLog, this.firstLexical);
    if (firstMention < this.firstMention) this.sift(firstMention, this.time + 1, self);
    this.closeBlock();
    this.undo(this.varLog, this.saved.pop());
    this.functionDepth = this.saved.pop();
  }

  /** Whether the innermost scope declares it. */
  has(name: number): boolean {
    const record = this.recordOf(name);
    const { words } = this.records;
    return Math.abs(words[record + Field.Depth]) === this.depth || words[record + Field.Time] >= this.startTime;
  }

  /** Whether the scope around the innermost declares it lexically. */
  hasJustOutside(name: number): boolean {
    const record = this.recordOf(name);
    return Math.abs(this.records.words[record + Field.Depth]) === this.depth - 1;
  }

  /** Whether a `var` of this name would clash with a lexical declaration. */
  blocksVar(name: number, mayRepeatCatchParameter: boolean): boolean {
    const record = this.recordOf(name);
    const depth = this.records.words[record + Field.Depth];
    return (mayRepeatCatchParameter ? depth : Math.abs(depth)) >= this.functionDepth;
  }

  declareLexical(name: number): void {
    this.write(this.lexicalLog, this.recordOf(name) + Field.Depth, this.depth);
  }

  declareCatchParameter(name: number): void {
    const depth = this.blocksVar(name, true) ? this.depth : -this.depth;
    this.write(this.lexicalLog, this.recordOf(name) + Field.Depth, depth);
  }

  declareVar(name: number): void {
    this.write(this.varLog, this.recordOf(name) + Field.Time, this.time);
  }

  /** Drops the properties of `this` from a position of the stack on. */
  dropProperties(from: number): void {
    const { words, length } = this.mentions;
    let kept = from;
    for (let at = from; at < length; at++)
      if ((words[at] & Mention.Mask) !== Mention.Property) words[kept++] = words[at];
    this.mentions.length = kept;
  }

  private recordOf(name: number): number {
    const { records } = this;
    while (records.length <= name * Field.Count) records.extend(Field.Count);
    return name * Field.Count;
  }

  private write(log: IntList, field: number, value: number): void {
    log.push(this.records.words[field]);
    log.push(field);
    this.records.words[field] = value;
  }

  private undo(log: IntList, length: number): void {
    while (log.length > length) this.records.words[log.pop()] = log.pop();
  }

  /** Drops the mentions that repeat, and those of the innermost scope's names and of the variables since a time. */
  private sift(from: number, time: number, self: number): void {
    const { words, length } = this.mentions;
    const sifting = (this.sifting = (this.sifting + KINDS + 1) | 0);
    let kept = from;
    for (let at = from; at < length; at++) {
      const name = words[at] >> Mention.Shift;
      const kind: Mention = words[at] & Mention.Mask;
      const record = this.recordOf(name);
      const records = this.records.words;
      const depth = records[record + Field.Depth];
      const isDeclared =
        depth === this.depth || depth + this.depth === 0 || records[record + Field.Time] >= time || name === self;
      if (isDeclared && kind !== Mention.Property) continue;
      const seen = (records[record + Field.Sifting] & ~KINDS) === sifting ? records[record + Field.Sifting] : sifting;
      if ((seen & (1 << kind)) !== 0) continue;
      records[record + Field.Sifting] = seen | (1 << kind);
      words[kept++] = words[at];
    }
    this.mentions.length = kept;
  }
}
