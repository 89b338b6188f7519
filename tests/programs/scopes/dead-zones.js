function attempt(action) {
  try {
    print(action());
  } catch (error) {
    print(error.name, error.message);
  }
}

attempt(() => {
  early;
  let early;
});
attempt(() => {
  const read = () => late;
  read();
  const late = 1;
});
attempt(() => {
  // A hoisted function that is only reached through another.
  const first = outer();
  const late = 1;
  function outer() {
    return inner();
  }
  function inner() {
    return late;
  }
  return first;
});
for (const selector of [0, 1]) {
  attempt(() => {
    switch (selector) {
      case 0:
        let shared = 'set';
      case 1:
        return shared;
    }
  });
  attempt(() => {
    switch (selector) {
      case 0:let shared = 'captured';case 1:return (() => shared)();
    }
  });
}
attempt(() => {
  for (const item of [item]);
});
attempt(() => ((a = b, b = 1) => a)());
attempt(() => {
  const fixed = 1;
  fixed = 2;
});
attempt(() => class Self extends Self {});
attempt(() => typeof pending);
let pending;
