import { answer } from './fixtures/slow.mjs';
import './fixtures/quick.mjs';
import data from './fixtures/data.json' with { type: 'json' };

print(answer, JSON.stringify(data));
for await (const value of [Promise.resolve('last')]) print(value);
