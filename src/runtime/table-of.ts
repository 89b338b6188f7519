/** With no prototype, V8 makes it a hash table at once, and not a shape for each key, which every start would pay for. */
export function tableOf<Name extends string, T>(
  names: readonly Name[],
  valueAt: (index: number) => T,
): Record<Name, T> {
  const table = Object.create(null) as Record<Name, T>;
  for (let index = 0; index < names.length; index++) table[names[index]] = valueAt(index);
  return table;
}
