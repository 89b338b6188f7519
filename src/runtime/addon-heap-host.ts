import type { Addon, Handle } from './addon';
import type { HeapHost } from './heap-host';

/** A heap's host under Node. Binding, unlike a closure, puts no frame between the heap and the addon. */
export function addonHeapHost(addon: Addon, handle: Handle): HeapHost {
  return {
    callNative: addon.callNative.bind(addon, handle),
    faultReason: addon.fault.bind(addon, handle),
    readBigInt: addon.readBigInt.bind(addon, handle),
    newBigInt: addon.newBigInt.bind(addon, handle),
    readText: (start, end, isWide) => addon.readText(handle, start, end, Number(isWide)),
    writeText: (text, start, isWide) => addon.writeText(handle, text, start, text.length, Number(isWide)),
  };
}
