const [first, second] = await Promise.all([import('./fixtures/counter.mjs'), eval("import('./fixtures/counter.mjs')")]);
print(first === second, first.count, import.meta.url.endsWith('/dynamic-import.mjs'));

const failureOf = (name) => import(`./fixtures/${name}.mjs`).catch((error) => error);
print(await failureOf('failing'), (await failureOf('failing')) === (await failureOf('failing')));
print(await failureOf('unresolved'));
print((await failureOf('absent')).name);
