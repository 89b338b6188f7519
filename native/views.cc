/*
 * ArrayBuffers over a machine's memory.
 *
 * V8 counts a buffer from Node-API as memory that a collection might free, so gigabytes of mere address space set off
 * a full collection of the host for every machine. It does not count a buffer with its own empty deleter, which only
 * its C++ API can make. That API is not stable, so it is used only under the Nodes in which it is known to be the same.
 */
/* First, or it redefines NAPI_VERSION. */
#include <node_version.h>

#include <node_api.h>
#include <v8-array-buffer.h>
#include <v8-isolate.h>

static bool has_known_api(unsigned major) { return major >= 20 && major <= 26; }

extern "C" napi_status create_view(napi_env env, void *start, size_t size, napi_value *result) {
  const napi_node_version *version;
  bool is_safe = napi_get_node_version(env, &version) == napi_ok &&
                 (version->major == NODE_MAJOR_VERSION || (has_known_api(version->major) && has_known_api(NODE_MAJOR_VERSION)));
  if (!is_safe) {
    return napi_create_external_arraybuffer(env, start, size, nullptr, nullptr, result);
  }
  auto store = v8::ArrayBuffer::NewBackingStore(start, size, v8::BackingStore::EmptyDeleter, nullptr);
  *result = reinterpret_cast<napi_value>(*v8::ArrayBuffer::New(v8::Isolate::GetCurrent(), std::move(store)));
  return napi_ok;
}
