// Frames that wait in cold or warm code all leave it at the same loop, each with values of other types.
const VALUES = [1, 2.5, 'text', { valueOf: () => 7 }, undefined, null, 3n, [4]];

function descend(depth, rounds) {
  const held = VALUES[depth];
  let seen = '';
  for (let i = 0; i < rounds; i++) {
    if (i === 0 && depth + 1 < VALUES.length) seen += descend(depth + 1, rounds);
    if (i === rounds - 1) seen += `${typeof held}:${held + held} `;
  }
  return seen;
}

print(descend(0, 7000));
print(descend(0, 3));
