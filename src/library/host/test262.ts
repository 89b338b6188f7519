/** `$262`: https://github.com/tc39/test262/blob/main/INTERPRETING.md#host-defined-functions */
import { detachBuffer } from '../builtins/binary/index';
import { collectGarbage, defineGlobal, globalObject, toString } from '../core/index';
import type { Value } from '../intrinsics';
import { installPrint } from './shell';

declare function evaluateScript(text: string): Value;

export function installTest262(): void {
  installPrint();
  defineGlobal('$262', {
    global: globalObject,
    evalScript(text: Value): Value {
      return evaluateScript(toString(text));
    },
    detachArrayBuffer(buffer: Value): null {
      detachBuffer(buffer as never);
      return null;
    },
    gc(): void {
      collectGarbage();
    },
  });
}
