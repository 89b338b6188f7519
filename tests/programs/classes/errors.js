function attempt(action) {
  try {
    print(action());
  } catch (error) {
    print(error.name, error.message);
  }
}
class Base {
  #field;
  #method() {}
  static read = (object) => object.#field;
  static write = (object) => (object.#field = 1);
  static call = (object) => object.#method();
  static replace = (object) => (object.#method = 1);
}
const derive = (body) =>
  new (class extends Base {
    constructor() {
      return body(
        () => super(),
        () => this,
      );
    }
  })();

attempt(() => Base());
attempt(() => Base.read({}));
attempt(() => Base.write({}));
attempt(() => Base.call({}));
attempt(() => Base.replace(new Base()));
attempt(() => class extends 5 {});
attempt(() => derive((init, self) => self()));
attempt(() => derive(() => undefined));
attempt(() => derive((init) => (init(), init())));
attempt(() => derive((init) => (init(), 5)));
attempt(() => derive(() => ['other']));
