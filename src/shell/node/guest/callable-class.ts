/** Many of Node's classes are plain functions, which old code calls without `new`, or on an object of its own. */

type Class<Instance> = abstract new (...values: never[]) => Instance;

/** Takes the methods and the parent of a class, whose constructor and fields are not used. `initialise` is the constructor. */
export function callableClass<Instance extends object, Parameters extends unknown[]>(
  methods: Class<Instance>,
  initialise: (this: Instance, ...values: Parameters) => void,
): new (...values: Parameters) => Instance {
  function construct(this: Instance, ...values: Parameters): Instance | void {
    if (!Object.prototype.isPrototypeOf.call(methods.prototype, this)) return Reflect.construct(construct, values);
    initialise.apply(this, values);
  }
  construct.prototype = Object.defineProperty(methods.prototype, 'constructor', { value: construct });
  Object.defineProperty(construct, 'name', { value: methods.name });
  return Object.setPrototypeOf(construct, Object.getPrototypeOf(methods));
}
