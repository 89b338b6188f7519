/** https://tc39.es/ecma262/#sec-property-descriptor-specification-type */
import { allocate, hasBits, type int, isHole, isObject, type Value } from '../intrinsics';
import { type Accessor, CellSize, Kind, PropertyFlag, Types } from '../layout.generated';
import { describe } from './describe';
import { throwTypeError } from './errors';
import { getByName } from './lookup-cache';
import { hasProperty } from './objects';
import { isCallable, sameValue } from './predicates';
import { type Descriptor, DescriptorField } from './types';

export function partialDescriptor(value: Value, flags: int, fields: int): Descriptor {
  return { value, getter: undefined, setter: undefined, flags, fields };
}

export function dataDescriptor(value: Value, flags: int): Descriptor {
  return partialDescriptor(value, flags, DescriptorField.Data | DescriptorField.Common);
}

/** The hole for the getter or the setter leaves that field out. */
export function accessorDescriptor(getter: Value, setter: Value, flags: int): Descriptor {
  const attributes = (flags & DescriptorField.Common) | PropertyFlag.Accessor;
  const descriptor = partialDescriptor(undefined, attributes, DescriptorField.Common);
  if (!isHole(getter)) {
    descriptor.getter = getter;
    descriptor.fields |= DescriptorField.Getter;
  }
  if (!isHole(setter)) {
    descriptor.setter = setter;
    descriptor.fields |= DescriptorField.Setter;
  }
  return descriptor;
}

/** @inline */
export function isAccessorDescriptor(descriptor: Descriptor): boolean {
  return hasBits(descriptor.fields, DescriptorField.Accessors);
}

/** @inline */
export function isDataDescriptor(descriptor: Descriptor): boolean {
  return hasBits(descriptor.fields, DescriptorField.Data);
}

/** Whether the descriptor has any of these attributes, and says that it is false. */
export function deniesAttribute(descriptor: Descriptor, attributes: int): boolean {
  return hasBits(descriptor.fields & ~descriptor.flags, attributes);
}

/** The flags with which a complete descriptor is stored. */
export function storedFlags(descriptor: Descriptor): int {
  const flags = descriptor.flags & descriptor.fields & PropertyFlag.Plain;
  return isAccessorDescriptor(descriptor) ? flags | PropertyFlag.Accessor : flags;
}

export function storedValue(descriptor: Descriptor): Value {
  return isAccessorDescriptor(descriptor) ? newAccessor(descriptor.getter, descriptor.setter) : descriptor.value;
}

export function newAccessor(getter: Value, setter: Value): Accessor {
  const accessor = allocate<Accessor>(Kind.Accessor, CellSize.Accessor, Types.Cell);
  accessor.$getter = getter;
  accessor.$setter = setter;
  return accessor;
}

/**
 * What is stored for a data property whose value is worked out when it is read. Its flags are those that a program
 * sees, and `Accessor` too, which keeps the fast paths away.
 */
export function newDeferredValue(read: () => Value): Accessor {
  return newAccessor(read, null);
}

/** @inline */
export function isDeferredValue(accessor: Accessor): boolean {
  return accessor.$setter === null;
}

/** Whether a property may be changed as a descriptor asks. */
export function isCompatibleDescriptor(change: Descriptor, current: Descriptor): boolean {
  if (hasBits(current.flags, PropertyFlag.Configurable)) return true;
  const fields = change.fields;
  const changed = (change.flags ^ current.flags) & fields;
  if (hasBits(changed, DescriptorField.Common)) return false;
  if (isAccessorDescriptor(current)) {
    if (isDataDescriptor(change)) return false;
    if (hasBits(fields, DescriptorField.Getter) && change.getter !== current.getter) return false;
    return !hasBits(fields, DescriptorField.Setter) || change.setter === current.setter;
  }
  if (isAccessorDescriptor(change)) return false;
  if (hasBits(current.flags, PropertyFlag.Writable)) return true;
  if (hasBits(changed, PropertyFlag.Writable)) return false;
  return !hasBits(fields, DescriptorField.Value) || sameValue(change.value, current.value);
}

/** What a property becomes after a change. */
export function mergeDescriptors(change: Descriptor, current: Descriptor): Descriptor {
  const fields = change.fields;
  const flags = ((change.flags & fields) | (current.flags & ~fields)) & PropertyFlag.Plain;
  if (isAccessorDescriptor(change) || (isAccessorDescriptor(current) && !isDataDescriptor(change))) {
    const getter = hasBits(fields, DescriptorField.Getter) ? change.getter : current.getter;
    return accessorDescriptor(getter, hasBits(fields, DescriptorField.Setter) ? change.setter : current.setter, flags);
  }
  return dataDescriptor(hasBits(fields, DescriptorField.Value) ? change.value : current.value, flags);
}

export function completeDescriptor(descriptor: Descriptor): Descriptor {
  return mergeDescriptors(descriptor, dataDescriptor(undefined, 0));
}

export function toPropertyDescriptor(value: Value): Descriptor {
  if (!isObject(value)) throwTypeError('Property description must be an object: ' + describe(value));
  const descriptor = partialDescriptor(undefined, 0, 0);
  if (hasProperty(value, 'enumerable'))
    setAttribute(descriptor, PropertyFlag.Enumerable, getByName(value, 'enumerable'));
  if (hasProperty(value, 'configurable'))
    setAttribute(descriptor, PropertyFlag.Configurable, getByName(value, 'configurable'));
  if (hasProperty(value, 'value')) {
    descriptor.value = getByName(value, 'value');
    descriptor.fields |= DescriptorField.Value;
  }
  if (hasProperty(value, 'writable')) setAttribute(descriptor, PropertyFlag.Writable, getByName(value, 'writable'));
  if (hasProperty(value, 'get')) {
    descriptor.getter = checkAccessorFunction(getByName(value, 'get'), 'Getter');
    descriptor.fields |= DescriptorField.Getter;
  }
  if (hasProperty(value, 'set')) {
    descriptor.setter = checkAccessorFunction(getByName(value, 'set'), 'Setter');
    descriptor.fields |= DescriptorField.Setter;
  }
  if (isAccessorDescriptor(descriptor) && isDataDescriptor(descriptor)) {
    throwTypeError('Invalid property descriptor. Cannot both specify accessors and a value or writable attribute');
  }
  return descriptor;
}

function setAttribute(descriptor: Descriptor, attribute: int, value: Value): void {
  descriptor.fields |= attribute;
  if (value) descriptor.flags |= attribute;
}

function checkAccessorFunction(value: Value, role: string): Value {
  if (value !== undefined && !isCallable(value)) throwTypeError(role + ' must be a function: ' + describe(value));
  return value;
}

/** FromPropertyDescriptor, for a complete descriptor. */
export function fromPropertyDescriptor(descriptor: Descriptor | undefined): Value {
  if (descriptor === undefined) return undefined;
  const enumerable = hasBits(descriptor.flags, PropertyFlag.Enumerable);
  const configurable = hasBits(descriptor.flags, PropertyFlag.Configurable);
  if (isAccessorDescriptor(descriptor)) {
    return { get: descriptor.getter, set: descriptor.setter, enumerable, configurable };
  }
  return {
    value: descriptor.value,
    writable: hasBits(descriptor.flags, PropertyFlag.Writable),
    enumerable,
    configurable,
  };
}
