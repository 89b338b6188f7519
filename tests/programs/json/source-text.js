JSON.parse('{"a": [1.0, "\\u0041"], "b": 12345678901234567890}', (key, value, context) => {
  print(`${key}:`, context.source);
  return value;
});
const raw = JSON.rawJSON('1e1000');
print(JSON.stringify({ raw }), JSON.isRawJSON(raw), JSON.isRawJSON({ rawJSON: '1' }), Object.isFrozen(raw));
for (const bad of [() => JSON.rawJSON(' 1'), () => JSON.rawJSON('{}'), () => JSON.parse('['.repeat(5e6))]) {
  try {
    bad();
  } catch (error) {
    print(error.name);
  }
}
