function attempt(run) {
  try {
    print(JSON.stringify(run()));
  } catch (error) {
    print(error.name, error.message);
  }
}

attempt(() => [String(), String(undefined), String(Symbol('s')), String(1e21), typeof new String(1)]);
attempt(() => Object.getOwnPropertyNames(new String('ab')));
attempt(() => [String.fromCharCode(), String.fromCharCode(65601), String.fromCharCode(97, '98', 8364.5)]);
attempt(() => String.fromCharCode.apply(null, new Array(5000).fill(120)).length);
attempt(() => String.fromCodePoint(97, 0x1f600));
attempt(() => String.fromCodePoint(1.5));
attempt(() => String.raw`a\n${1}b${2}`);
attempt(() => ['ab'.repeat(0), 'ab'.repeat(3.5), ''.repeat(2 ** 40), 'x'.repeat(1e6).length]);
attempt(() => 'a'.repeat(-1));
attempt(() => 'ab'.repeat(2 ** 30));
attempt(() => ['5'.padStart(3, 0), 'a'.padEnd(6, 'xy'), 'a'.padEnd(9, ''), 'abc'.padStart(2)]);
attempt(() => 'a'.padEnd(2 ** 40));
attempt(() => ['\ufeff a\u2028'.trim(), ' a '.trimStart(), ' a '.trimEnd(), '  '.trim(), ''.trimLeft.name]);
attempt(() => 'a'.concat(1, null, [2, 3]));
attempt(() => ['a\ud800'.isWellFormed(), '😀'.isWellFormed(), '\udc00a😀\ud800'.toWellFormed()]);
attempt(() => [...'a😀\ud800b']);
attempt(() => ['a'.link('"x"'), 'a'.bold()]);
attempt(() => ''.trim.call(null));
attempt(() => ''.valueOf.call({}));
