const bytes = Uint8Array.of(251, 255, 0, 65);
print(bytes.toBase64(), bytes.toBase64({ alphabet: 'base64url', omitPadding: true }), bytes.toHex());
print(Uint8Array.fromBase64(' +/8A\nQQ== '), Uint8Array.fromHex('FbfF'));
print(JSON.stringify(new Uint8Array(4).setFromBase64('Zm9vYmFy')));
for (const decode of [() => Uint8Array.fromBase64('QQ=x'), () => Uint8Array.fromHex('0g')]) {
  try {
    decode();
  } catch (error) {
    print(error);
  }
}
