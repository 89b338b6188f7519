for (const text of ['', 'a', 'Z', '@[`{', 'Hello, World', 'Straße ÿµ', 'ΟΔΟΣ ΟΔΟΣ', 'İı𐐨']) {
  print(text.toLowerCase(), text.toUpperCase(), text.toLocaleLowerCase('tr'), text.toLocaleUpperCase(['tr']));
}
print(['NFC', 'NFD', 'NFKC', 'NFKD', undefined].map((form) => escape('\u1e9b\u0323'.normalize(form))));
print(['b', 'a10', 'A', 'ä', 'a2', 'z'].sort((x, y) => x.localeCompare(y, 'en')));
print(['b', 'a10', 'A', 'ä', 'a2', 'z'].sort((x, y) => x.localeCompare(y, 'sv', { numeric: true })));
for (const bad of [() => 'a'.normalize('nfc'), () => 'a'.localeCompare('b', 'not a locale')]) {
  try {
    bad();
  } catch (error) {
    print(error instanceof RangeError, error.message);
  }
}
