'use strict';

/** A Markdown table that also lines up in a terminal. Every column but the first is set to the right. */
function markdownTable(header, rows) {
  const widths = header.map((_, column) =>
    Math.max(3, ...[header, ...rows].map((row) => String(row[column] ?? '').length)),
  );
  const line = (cells) => `| ${cells.join(' | ')} |\n`;
  const pad = (row) => widths.map((width, column) => String(row[column] ?? '')[column ? 'padStart' : 'padEnd'](width));
  const rule = widths.map((width, column) => '-'.repeat(width - 1) + (column ? ':' : '-'));
  return [pad(header), rule, ...rows.map(pad)].map(line).join('');
}

module.exports = { markdownTable };
