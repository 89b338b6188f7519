export function markdownTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string;
