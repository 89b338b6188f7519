// The processor's NaN has other bits than the canonical one, so it can never pass a test for a constant NaN.
var zero = 0;
var shared = { value: NaN };
var global = NaN;
for (let i = 0; i < 60; i++) {
  const own = Object.preventExtensions({ value: NaN });
  shared.value = own.value = global = i % zero;
  shared.value = own.value = global = (i * zero) / zero;
}
print(shared.value, global);
