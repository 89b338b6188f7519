// What most programs ask of the host, so that the code cache holds it.
const { name } = require('../package.json');

print(name);
console.log(`${name} ${Math.PI}`, /l+/.test(name));
