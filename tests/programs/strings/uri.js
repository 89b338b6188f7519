const text = "az09 -_.!~*'() ;/?:@&=+$,# %é€😀";
for (const [encode, decode] of [
  [encodeURI, decodeURI],
  [encodeURIComponent, decodeURIComponent],
  [escape, unescape],
]) {
  print(encode(text), decode(encode(text)) === text);
}
print(decodeURI('%23%2f%41'), decodeURIComponent('%23%2f%41'), unescape('%u20a%zz%4%u20AC%'));
for (const malformed of ['%', '%4', '%80', '%c0%80', '%e2%82', '%ed%a0%80', '%f4%90%80%80', '%c3x', '\ud800']) {
  try {
    print(encodeURI(decodeURIComponent(malformed)));
  } catch (error) {
    print(error.name, error.message);
  }
}
