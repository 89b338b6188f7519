/** Finishes what fast-check's shrinking starts, by deleting the lines that every generated program has. */

function braceBalance(line: string): number {
  return line.split('{').length - line.split('}').length;
}

/** The last line of the block that a line opens, which is the line itself if it opens none. */
function blockEnd(lines: readonly string[], start: number): number {
  let end = start;
  for (let depth = braceBalance(lines[start]); depth > 0 && end + 1 < lines.length;)
    depth += braceBalance(lines[++end]);
  return end;
}

/** Deletes whole blocks, the braces around them, and single lines, for as long as the program still fails. */
export function deleteLines(source: string, stillFails: (source: string) => boolean): string {
  let lines = source.split('\n').filter((line) => line.trim() !== '');
  for (let previousCount = Infinity; lines.length < previousCount;) {
    previousCount = lines.length;
    for (let start = lines.length - 1; start >= 0; start--) {
      if (braceBalance(lines[start]) < 0) continue;
      const end = blockEnd(lines, start);
      const keptParts = end > start + 1 ? [[], lines.slice(start + 1, end)] : [[]];
      const candidates = keptParts.map((kept) => [...lines.slice(0, start), ...kept, ...lines.slice(end + 1)]);
      lines = candidates.find((candidate) => stillFails(candidate.join('\n'))) ?? lines;
    }
  }
  return lines.join('\n') + '\n';
}
