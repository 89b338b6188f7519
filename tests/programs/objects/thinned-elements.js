// Elements that `delete` thins out move to the dictionary, and back as an array fills again, with nothing to show for it.
function thinned(table, value) {
  for (let i = 0; i < 600; i++) table[i] = value(i);
  for (let i = 0; i < 600; i++) if (i % 150 !== 7) delete table[i];
  return table;
}
const shifted = Array.from({ length: 900 }, (_, i) => i);
shifted.shift();
shifted.length = 600;

for (const table of [{ named: 1 }, [], shifted, Object.create({ 8: 'inherited' })]) {
  for (const value of [(i) => i, (i) => i + 0.5, (i) => [i]]) {
    thinned(table, value);
    table[3] = 'low';
    print(JSON.stringify(Object.entries(table)), table.length, table[8], 157 in table);
    for (let i = 599; i >= 0; i--) table[i] ??= 1;
    print(Object.values(table).join('').length, table[307]);
  }
}

for (const restrict of [Object.freeze, Object.seal, Object.preventExtensions]) {
  for (const table of [{}, []]) {
    restrict(thinned(table, String));
    print(Object.keys(table), Reflect.set(table, 7, 0), Reflect.set(table, 8, 0), Reflect.deleteProperty(table, 157));
  }
}

const draining = Array.from({ length: 600 }, (_, i) => i);
let visited = 0;
draining.forEach((value, i) => (visited += value + delete draining[i] + delete draining[i + 1]));
print(visited, draining.length, draining.push(1), draining.indexOf(1), Object.keys(draining));
print(Object.create(thinned({}, String))[457]);
