/** https://nodejs.org/api/v8.html: serialising, and the sizes of Lazuli's own heap. */
import { adopt } from './buffer';
import { addRefusals, unsupported, wrongType } from './errors';
import { bytesOf } from './types';

function serialize(value: unknown): Uint8Array {
  return adopt(require<typeof import('./serialization/writer')>('./serialization/writer').serialize(value));
}

function deserialize(bytes: unknown): unknown {
  if (!ArrayBuffer.isView(bytes)) throw wrongType('buffer', 'an instance of Buffer, TypedArray, or DataView', bytes);
  return require<typeof import('./serialization/reader')>('./serialization/reader').deserialize(bytesOf(bytes));
}

function getHeapStatistics(): Members {
  const { heapTotal, heapUsed, external } = engine.ask('memoryUsage');
  const limit = engine.ask('heapLimit');
  return {
    total_heap_size: heapTotal,
    total_physical_size: heapTotal,
    total_available_size: limit - heapUsed,
    used_heap_size: heapUsed,
    heap_size_limit: limit,
    external_memory: external,
  };
}

/** Node's do nothing either, unless coverage has been asked for. */
function withoutCoverage(): void {
  if (engine.ask('environment').NODE_V8_COVERAGE) throw unsupported('NODE_V8_COVERAGE');
}

export const v8 = addRefusals(
  {
    serialize,
    deserialize,
    getHeapStatistics,
    takeCoverage: withoutCoverage,
    stopCoverage: withoutCoverage,
    promiseHooks: addRefusals({}, 'v8.promiseHooks', 'createHook onInit onBefore onAfter onSettled'),
    startupSnapshot: addRefusals(
      { isBuildingSnapshot: () => false },
      'v8.startupSnapshot',
      'addDeserializeCallback addSerializeCallback setDeserializeMainFunction',
    ),
  },
  'v8',
  'cachedDataVersionTag getHeapSnapshot getHeapSpaceStatistics getHeapCodeStatistics setFlagsFromString Serializer ' +
    'Deserializer DefaultSerializer DefaultDeserializer writeHeapSnapshot queryObjects ' +
    'setHeapSnapshotNearHeapLimit GCProfiler',
);
