/* The Node-API face of a sealed machine, and of any machine that compiles for another. */
#include <stdlib.h>

#include "addon.h"
#include "sealed.h"

/* (maxHeapBytes, stackBytes, isForTool, descriptor, file). Gives what `create` does. */
static napi_value create_sealed(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 5);
  /* A tool keeps nearly all its code, so its compiler's collections find even less to free, and gaps are worth more. */
  bool is_for_tool = number_argument(&call, 2);
  Options options = {
      .max_heap_bytes = MIN(number_argument(&call, 0), HEAP_SIZE),
      .stack_bytes = number_argument(&call, 1),
      /* A run of a small program ends before this. */
      .first_budget = (is_for_tool ? 10 : 8) * MB,
      /* A collection would find little to free. */
      .least_nursery = (is_for_tool ? 10 : 6) * MB,
      .most_nursery = 32 * MB,
      .least_budget = (is_for_tool ? 64 : 24) * MB,
      .least_stretch = is_for_tool ? 64 : 192,
      .max_splits = 7,
      .generational = true,
      .splitting = SPLITTING_NULLS,
      .is_sealed = true,
      .keeps_most = true,
  };
  Machine *m = create_machine(&options);
  if (!m) return number_result(&call, address_space_needed(&options));
  void *file;
  napi_get_typedarray_info(env, call.arguments[4], NULL, NULL, &file, NULL, NULL);
  if (load_sealed(m, number_argument(&call, 3), file)) return wrap_machine(&call, m);
  fail_with_errno(env, "Cannot map the compiler's image");
  destroy_machine(m);
  return NULL;
}

/* (handle, client's handle) */
METHOD(attach_client, 2) {
  Handle *client;
  napi_get_value_external(call->env, call->arguments[1], (void **)&client);
  if (m->client) m->client->compiler = NULL;
  m->client = client->machine;
  m->client->compiler = m;
  return NULL;
}

/* The host's function is the last of four arguments. */
static int ask_host(void *host, int32_t service, int32_t argument_count) {
  const Call *call = host;
  napi_handle_scope scope;
  napi_open_handle_scope(call->env, &scope);
  napi_value arguments[] = {number_result(call, service), number_result(call, argument_count)}, result;
  int32_t answer = ANSWER_FAILURE;
  if (napi_call_function(call->env, call->arguments[3], call->arguments[3], 2, arguments, &result) == napi_ok) {
    napi_get_value_int32(call->env, result, &answer);
  }
  napi_close_handle_scope(call->env, scope);
  return answer;
}

/* Its views of a client that is gone would lead nowhere. */
static bool begin_call(const Call *call, Machine *m) {
  if (!m->client) return fail(call->env, "The machine has been disposed of");
  m->sealed->serve = ask_host;
  m->sealed->host = (void *)call;
  return true;
}

/* (handle, export, count of arguments, serve) */
METHOD(call_export, 4) {
  if (!begin_call(call, m)) return NULL;
  return integer_result(call, call_sealed(m, number_argument(call, 1), number_argument(call, 2)));
}

/* (handle, mayCollect, wasPaused, serve) */
METHOD(run_with_compiler, 4) {
  if (!begin_call(call, m)) return NULL;
  m->client->frame_mapper = m;
  int status = run_client(m, number_argument(call, 1), number_argument(call, 2));
  m->client->frame_mapper = NULL;
  return integer_result(call, status);
}

METHOD(copy_code, 1) { return copy_sealed_code(m) ? NULL : fail_with_errno(call->env, "Cannot copy the compiler's code"); }

METHOD(count_lost_bets, 1) { return number_result(call, m->sealed->lost_count); }

/* (handle, bytes for the cells that are to last) */
METHOD(freeze, 2) {
  freeze_heap(m, blocks_for(number_argument(call, 1)));
  return number_result(call, block_start(m->first_own_block));
}

METHOD(export_mappable_heap, 1) { return export_saved(call, m, save_mappable_heap); }

/* (view) */
static napi_value address_of(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  void *start = NULL;
  napi_get_typedarray_info(env, call.arguments[0], NULL, NULL, &start, NULL, NULL);
  return number_result(&call, (uintptr_t)start);
}

void export_sealed_functions(napi_env env, napi_value exports) {
  static const Function functions[] = {
      {"createSealed", create_sealed},
      {"attachClient", attach_client},
      {"callExport", call_export},
      {"runClient", run_with_compiler},
      {"copyCode", copy_code},
      {"lostBets", count_lost_bets},
      {"freezeHeap", freeze},
      {"saveMappableHeap", export_mappable_heap},
      {"addressOf", address_of},
  };
  export_functions(env, exports, functions, COUNT_OF(functions));
}
