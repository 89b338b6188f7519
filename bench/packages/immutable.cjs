const Immutable = require('immutable');

let map = Immutable.Map();
for (let i = 0; i < 20000; i++) map = map.set(`key${i}`, Immutable.List([i]));
console.log(map.size, map.hashCode());
console.log(
  Immutable.fromJS({ a: { b: [1] } })
    .updateIn(['a', 'b'], (list) => list.push(2))
    .toJS(),
);
