// The fast paths must notice a change that comes after they are hot.
const replace = () => 'banana'.replace(/a/g, 'o');
for (let i = 0; i < 2000; i++) replace();
print(replace());

const exec = RegExp.prototype.exec;
let calls = 0;
RegExp.prototype.exec = function (text) {
  calls++;
  return exec.call(this, text);
};
print(replace(), calls);
RegExp.prototype.exec = exec;
print(replace(), calls);

Object.defineProperty(RegExp.prototype, 'global', { get: () => false });
print(replace());
