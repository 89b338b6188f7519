function run(how) {
  const log = [];
  let state = 0;
  outer: for (let i = 0; i < 2; i++) {
    try {
      try {
        state = 1;
        if (how === 'throw') throw new Error('thrown');
        state = 2;
        if (how === 'continue') continue outer;
        if (how === 'break') break outer;
        if (how === 'return' || how === 'override') return log;
        state = 3;
      } finally {
        log.push(`inner ${state}`);
        if (how === 'override') continue;
      }
      log.push('after');
    } catch ({ message }) {
      log.push(`${message} ${state}`);
    } finally {
      log.push(`outer ${i}`);
    }
  }
  return log.concat('end');
}
for (const how of ['normal', 'throw', 'continue', 'break', 'return', 'override']) print(how, run(how));

function valueAtThrow(fail) {
  let step = 0;
  const check = (point) => {
    if (point === fail) throw point;
  };
  try {
    check(0);
    step = 1.5;
    check(1);
    step = 'two';
    check(2);
    step = null;
  } catch {}
  return String(step);
}
print([0, 1, 2, 3].map(valueAtThrow));
