import { glob, globStream, globSync } from 'glob';

console.log(globSync('**/*.{js,ts}', { ignore: '{node_modules,scripts}/**' }).sort());
console.log((await glob('@(lib|test|styles)/*', { withFileTypes: true })).map((path) => path.name).sort());
let count = 0;
for await (const path of globStream('programs/*.js')) count += path.length;
console.log(count);
