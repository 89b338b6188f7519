'use strict';
const kinds = [function plain(a, b) {}, () => {}, function* generate(a) {}, async function wait() {}, class Shape {}];
for (const fn of kinds) print(fn.name, fn.length, Object.getOwnPropertyNames(fn).join());

function renamed() {}
delete renamed.name;
print(JSON.stringify(renamed.name), renamed.prototype.constructor === renamed);
print(Object.isFrozen(Object.freeze(() => {})), Object.create(function parent(a) {}).name);
print(String(Math.max), String(kinds[0]));
