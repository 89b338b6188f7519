// Compiled code relies on prototypes, missing keys and property types. Each change must reach it.
function Base() {
  this.own = 1;
}
function Derived() {
  Base.call(this);
}
Derived.prototype = Object.create(Base.prototype);
Base.prototype.shared = 1;
const object = new Derived();
const changes = [
  () => (Base.prototype.shared = 2.5),
  () => (Derived.prototype.shared = 'nearer'),
  () => (Object.prototype.missing = 'found'),
  () => delete Derived.prototype.shared,
  () => Object.defineProperty(Base.prototype, 'shared', { get: () => 'getter' }),
  () => (object.own = 0.5),
  () => Object.setPrototypeOf(Derived.prototype, { shared: 'other' }),
  () => delete object.own,
  () => delete Object.prototype.missing,
  () => Object.setPrototypeOf(object, null),
];
for (const change of changes) {
  let seen;
  for (let i = 0; i < 50; i++) {
    if (i === 40) change();
    seen = `${object.own} ${object.shared} ${object.missing}`;
  }
  print(seen);
}
