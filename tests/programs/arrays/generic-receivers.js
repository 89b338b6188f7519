// A proxy shows each step that a method takes on an object that is no array.
function trace(name, ...values) {
  const steps = [];
  const handler = {};
  for (const trap of ['get', 'set', 'has', 'deleteProperty']) {
    handler[trap] = (target, key, value) => {
      steps.push(`${trap} ${String(key)}`);
      return trap === 'set' ? Reflect.set(target, key, value) : Reflect[trap](target, key);
    };
  }
  Array.prototype[name].apply(new Proxy({ 0: 'a', 2: 'c', length: 3 }, handler), values);
  print(name, steps.join(', '));
}
trace('push', 1, 2);
trace('pop');
trace('shift');
trace('unshift', 1);
trace('splice', 0, 2, 'x');
trace('reverse');
trace('slice', 1);
trace('copyWithin', 1, 0);
trace('indexOf', 'c');
trace('toReversed');
trace('with', 1, 'b');

// Holes read through to the prototype once it has elements.
const holey = [1, , 3];
Array.prototype[1] = 'inherited';
print(holey.join(), holey.slice().hasOwnProperty(1), holey.indexOf('inherited'), holey.concat().reverse());
delete Array.prototype[1];

try {
  Object.freeze([1]).push(2);
} catch (error) {
  print(error.name);
}
