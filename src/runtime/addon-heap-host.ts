import type { Addon, Handle } from './addon';
import type { HeapHost } from './heap-host';

/** A heap's host under Node. Binding, unlike a closure, puts no frame between the heap and the addon. */
export function addonHeapHost(addon: Addon, handle: Handle, memory: ArrayBuffer): HeapHost {
  return {
    callNative: addon.callNative.bind(addon, handle),
    faultReason: addon.fault.bind(addon, handle),
    readBigInt: addon.readBigInt.bind(addon, handle),
    newBigInt: addon.newBigInt.bind(addon, handle),
    readText: (start, end, isWide) => Buffer.from(memory, start, end - start).toString(isWide ? 'utf16le' : 'latin1'),
    writeText(text, start, isWide) {
      Buffer.from(memory, start, isWide ? 2 * text.length : text.length).write(text, isWide ? 'utf16le' : 'latin1');
    },
  };
}
