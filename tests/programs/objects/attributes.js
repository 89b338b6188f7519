'use strict';
function attempt(action) {
  try {
    print(action());
  } catch (error) {
    print(error.name, error.message);
  }
}
const show = (object, key) => JSON.stringify(Object.getOwnPropertyDescriptor(object, key));

const point = { x: 1, y: 2.5 };
Object.defineProperty(point, 'x', { get: () => 7 });
print(point.x, show(point, 'x'));
attempt(() => (point.x = 3));
Object.defineProperty(point, 'x', { value: 4 });
print(show(point, 'x'));
attempt(() => (point.x = 5));
attempt(() => (Object.create(point).x = 5));
Object.seal(point);
print(Object.isSealed(point), Object.isFrozen(point));
attempt(() => (point.z = 1));
attempt(() => delete point.y);
attempt(() => Object.defineProperty(point, 'y', { enumerable: false }));
attempt(() => Object.setPrototypeOf(point, null));

const frozen = Object.freeze([1, 2, 3]);
attempt(() => (frozen[0] = 9));
attempt(() => (frozen[3] = 9));
print(frozen.join(), show(frozen, 'length'), Object.isFrozen(frozen));
attempt(() => ('text'.size = 1));
attempt(() => (undefined.x = 1));
attempt(() => null[0]);
