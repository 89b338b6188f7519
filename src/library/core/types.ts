import type { int, Value } from '../intrinsics';
import type { JSObject } from '../layout.generated';

/** An object on which any property or internal slot may be read and written. */
export interface Dynamic extends JSObject {
  [key: PropertyKey]: Value;
}

/** The fields that a descriptor has. The first three share their bits with `PropertyFlag`. */
export const enum DescriptorField {
  Writable = 1,
  Enumerable = 2,
  Configurable = 4,
  Value = 8,
  Getter = 16,
  Setter = 32,
  Common = 6,
  Data = 9,
  Accessors = 48,
}

export interface Descriptor {
  value: Value;
  getter: Value;
  setter: Value;
  /** The `PropertyFlag`s that are present and true. */
  flags: int;
  fields: int;
}

export interface IteratorRecord {
  iterator: JSObject;
  next: Value;
  done: boolean;
}

export type Hint = 'default' | 'number' | 'string';
export type IntegrityLevel = 'sealed' | 'frozen';
