/** Replaces the last line of the terminal, if there is one. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

export function mapWithProgress<Item extends { name: string }, Result>(
  items: readonly Item[],
  work: (item: Item) => Result,
): Result[] {
  const results = items.map((item, index) => {
    showProgress(`${item.name} (${index + 1} of ${items.length})`);
    return work(item);
  });
  showProgress('');
  return results;
}
