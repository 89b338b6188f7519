import { Anonymous, count, counter, increment, late } from './fixtures/barrel.mjs';
import * as barrel from './fixtures/barrel.mjs';

print(count, late, Anonymous.name, this);
for (let i = 0; i < 1000; i++) increment(i < 990 ? 1 : 0.5);
increment('!');
print(count, late, counter.count, barrel['a string name'], eval('count'));
print(Object.keys(barrel), String(barrel[Symbol.toStringTag]), Object.isExtensible(barrel), 'default' in barrel);
for (const write of [() => (count = 1), () => (barrel.count = 1), () => delete barrel.count]) {
  try {
    write();
  } catch (error) {
    print(error.name);
  }
}
