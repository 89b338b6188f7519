/** One compiled pattern. It reports a match as the start and end of each group, or -1 twice for one that took no part. */
import { analysePattern, type PatternSyntax } from './text-syntax';

export class Matcher {
  readonly syntax: PatternSyntax;
  /** The work that it has done, in crossings from the guest. */
  crossings = 0;
  /** For one-byte and two-byte subjects: whether the compiler has refused the pattern. */
  readonly isUnfit = [false, false];
  private readonly regExp: RegExp;
  private readonly fullUnicode: boolean;

  constructor(source: string, flags: string) {
    // The first RegExp checks the syntax, and words any error with the program's own flags.
    const { sticky, hasIndices } = new RegExp(source, flags);
    this.syntax = analysePattern(source, flags);
    this.fullUnicode = /[uv]/.test(flags);
    const wantsIndices = hasIndices || (this.syntax.hasLookbehind && this.syntax.groupNames.length > 1);
    this.regExp = new RegExp(source, flags.replace(/[dgy]/g, '') + (sticky ? 'y' : 'g') + (wantsIndices ? 'd' : ''));
  }

  /** Writes the first match from `start` on into `offsets` at `at`, and leaves them alone if there is none. */
  match(subject: string, start: number, offsets: Int32Array, at: number): boolean {
    this.regExp.lastIndex = start;
    let result = this.regExp.exec(subject);
    // V8 finds empty matches inside surrogate pairs, where neither the specification nor a compiled pattern looks.
    while (result !== null && this.fullUnicode && (subject.codePointAt(result.index - 1) ?? 0) > 0xffff) {
      this.regExp.lastIndex = result.index + 1;
      result = this.regExp.sticky ? null : this.regExp.exec(subject);
    }
    if (result === null) return false;
    const { index, indices } = result;
    for (let group = 0; group < result.length; group++, at += 2) {
      const text = result[group];
      if (text === undefined) {
        offsets[at] = offsets[at + 1] = -1;
        continue;
      }
      // Asking for indices slows a match several times over. A program without the `d` flag sees only a capture's
      // text, so its first occurrence will do, which outside a lookbehind lies between the match's start and its own.
      const from = group === 0 ? index : indices ? indices[group][0] : subject.indexOf(text, index);
      offsets[at] = from;
      offsets[at + 1] = from + text.length;
    }
    return true;
  }

  /** The first `most` matches of a global search, one after another, in `scratch` for as long as they fit. */
  matchEverywhere(subject: string, scratch: Int32Array, most = Infinity): Int32Array {
    const stride = 2 * this.syntax.groupNames.length;
    let offsets = stride <= scratch.length ? scratch : new Int32Array(stride);
    let used = 0;
    for (let start = 0; start <= subject.length && this.match(subject, start, offsets, used);) {
      start = offsets[used + 1];
      // Whatever V8 does inside a surrogate pair, no two matches may overlap.
      if (used > 0 && offsets[used] < offsets[used - stride + 1]) break;
      if (start === offsets[used]) start += this.fullUnicode && (subject.codePointAt(start) ?? 0) > 0xffff ? 2 : 1;
      used += stride;
      if (used >= most * stride) break;
      if (used + stride > offsets.length) {
        const larger = new Int32Array(2 * offsets.length);
        larger.set(offsets);
        offsets = larger;
      }
    }
    return offsets.subarray(0, used);
  }
}
