/* The Node-API face of a machine. src/runtime/addon.ts has the types, and is the only caller. */
#include <cpuid.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "addon.h"
#include "sealed.h"
#include "shapes.h"
#include "text.h"

static void set_number(const Call *call, napi_value object, const char *name, double number) {
  napi_set_named_property(call->env, object, name, number_result(call, number));
}

static double get_number(const Call *call, napi_value object, const char *name) {
  napi_value value;
  double number = 0;
  if (napi_get_named_property(call->env, object, name, &value) == napi_ok) napi_get_value_double(call->env, value, &number);
  return number;
}

static void finalise_handle(napi_env env, void *data, void *hint) {
  (void)env, (void)hint;
  Handle *handle = data;
  if (handle->machine) destroy_machine(handle->machine);
  free(handle);
}

napi_value wrap_machine(const Call *call, Machine *m) {
  Handle *handle = malloc(sizeof *handle);
  if (!handle) {
    destroy_machine(m);
    return fail(call->env, "Out of memory");
  }
  handle->machine = m;
  napi_value result;
  napi_create_external(call->env, handle, finalise_handle, NULL, &result);
  return result;
}

static void fill_fresh_heap(Machine *m) {
  create_character_strings(m);
  create_null_prototype(m);
}

static bool fill_heap(const Call *call, Machine *m, napi_value image) {
  bool has_image = false;
  napi_is_typedarray(call->env, image, &has_image);
  if (!has_image) return run_stoppable(m, fill_fresh_heap) == STOP_EXIT;
  void *bytes;
  size_t size;
  napi_get_typedarray_info(call->env, image, NULL, &size, &bytes, NULL, NULL);
  return load_image(m, bytes, size);
}

/* (maxHeapBytes, stackBytes, seed, gcStress, verify, firstBudgetBytes, generational, splitting, hasReserve, image, policy) */
static napi_value create(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 11);
  Options options = {
      .max_heap_bytes = MIN(number_argument(&call, 0), HEAP_SIZE),
      .stack_bytes = number_argument(&call, 1),
      .seed = box_double(number_argument(&call, 2)),
      .gc_stress = number_argument(&call, 3),
      .verify = number_argument(&call, 4),
      .first_budget = number_argument(&call, 5),
      .generational = number_argument(&call, 6),
      .splitting = number_argument(&call, 7),
      .has_reserve = number_argument(&call, 8),
      .max_splits = get_number(&call, call.arguments[10], "maxSplits"),
      .least_nursery = get_number(&call, call.arguments[10], "leastNurseryBytes"),
      .most_nursery = get_number(&call, call.arguments[10], "mostNurseryBytes"),
      .least_budget = get_number(&call, call.arguments[10], "leastBudgetBytes"),
  };
  Machine *m = create_machine(&options);
  if (!m) return number_result(&call, address_space_needed(&options));

  if (fill_heap(&call, m, call.arguments[9])) return wrap_machine(&call, m);
  destroy_machine(m);
  return fail(env, "The heap image is damaged, or comes from another build");
}

static bool set_view(const Call *call, napi_value object, const char *name, void *start, size_t size) {
  napi_value buffer;
  return create_view(call->env, start, size, &buffer) == napi_ok &&
         napi_set_named_property(call->env, object, name, buffer) == napi_ok;
}

METHOD(map_regions, 1) {
  napi_value result;
  napi_create_object(call->env, &result);
  set_number(call, result, "heapAddress", (uintptr_t)m);
  bool mapped = set_view(call, result, "heap", m, HEAP_SIZE) &&
                set_view(call, result, "code", m->writable_code ?: code_start(m), m->writable_code ? CODE_SIZE : 0) &&
                set_view(call, result, "cards", cards_of(m), CARDS_SIZE) &&
                set_view(call, result, "stack", m->stack_bottom, stack_top(m) - m->stack_bottom);
  return mapped ? result : fail(call->env, "This build of Node.js cannot view the guest's memory");
}

/* (handle, heap, code, stack, cards) */
METHOD(dispose, 5) {
  for (int i = 1; i < 5; i++) napi_detach_arraybuffer(call->env, call->arguments[i]);
  call->handle->machine = NULL;
  destroy_machine(m);
  return NULL;
}

/* (handle, mayCollect, frameMapper) */
METHOD(resume, 3) {
  napi_valuetype type;
  napi_typeof(call->env, call->arguments[2], &type);
  m->frame_mapper = type == napi_function ? (void *)call : NULL;
  Stop reason = resume_machine(m, number_argument(call, 1));
  m->frame_mapper = NULL;
  return integer_result(call, reason);
}

static void *call_frame_mapper(Machine *m, uintptr_t offset) {
  const Call *call = m->frame_mapper;
  napi_value argument = number_result(call, offset), mapper = call->arguments[2], result;
  size_t length;
  void *words;
  if (napi_call_function(call->env, mapper, mapper, 1, &argument, &result) != napi_ok ||
      napi_get_typedarray_info(call->env, result, NULL, &length, &words, NULL, NULL) != napi_ok) {
    return NULL;
  }
  return copy_frame_map(words, length);
}

static void *call_compiler(Machine *m, uintptr_t offset) { return ask_sealed_for_frame_map(m->compiler, offset); }

FrameMap *ask_for_frame_map(Machine *m, uint32_t offset) {
  set_running_machine(NULL);
  void *(*ask)(Machine *, uintptr_t) = m->frame_mapper == m->compiler ? call_compiler : call_frame_mapper;
  FrameMap *map = m->in_guest ? call_on_host_stack(m, offset, ask) : ask(m, offset);
  set_running_machine(m);
  return map;
}

/* For a guest that has no frames left. */
METHOD(recover, 1) {
  memset(m->general_registers, 0, REGISTER_R15 * sizeof(Value));
  if (m->requested_stop == STOP_LOW_MEMORY) request_stop(m, STOP_EXIT);
  return integer_result(call, run_stoppable(m, close_reserve));
}

static void check_whole_heap(Machine *m) { verify_heap(m, "without"); }

METHOD(check_heap, 1) { return integer_result(call, run_stoppable(m, check_whole_heap)); }

/* (handle, instructions, allocations) */
METHOD(strike, 3) {
  plan_strike(m, number_argument(call, 1), number_argument(call, 2));
  return NULL;
}

METHOD(stepped_branches, 1) { return number_result(call, m->stepped_branches); }

METHOD(call_helper, 2) { return integer_result(call, call_native(m, number_argument(call, 1))); }

METHOD(start_timer, 2) {
  return set_timeout(m, number_argument(call, 1)) ? NULL : fail_with_errno(call->env, "Cannot start the time-out");
}

METHOD(switch_interrupts, 2) {
  catch_interrupts(m, number_argument(call, 1));
  return NULL;
}

METHOD(start_sampler, 2) {
  return start_sampling(m, number_argument(call, 1)) ? NULL : fail_with_errno(call->env, "Cannot start the profiler");
}

METHOD(note_host_phase, 2) {
  set_host_phase(m, number_argument(call, 1));
  return NULL;
}

METHOD(take_samples, 1) {
  size_t count;
  const int32_t *words = stop_sampling(m, &count);
  napi_value result = NULL;
  napi_create_buffer_copy(call->env, count * sizeof *words, words, NULL, &result);
  free_sampler(m);
  return result;
}

METHOD(describe_fault, 1) {
  napi_value result;
  napi_create_string_latin1(call->env, m->fault, NAPI_AUTO_LENGTH, &result);
  return result;
}

napi_value export_saved(const Call *call, Machine *m, void *(*save)(Machine *, size_t *)) {
  size_t size;
  void *image = save(m, &size);
  if (!image) return fail_with_errno(call->env, "Cannot save the heap image");
  napi_value result = NULL;
  napi_create_buffer_copy(call->env, size, image, NULL, &result);
  free(image);
  return result;
}

METHOD(export_image, 1) { return export_saved(call, m, save_image); }

METHOD(report_statistics, 1) {
  napi_value result;
  napi_create_object(call->env, &result);
  set_number(call, result, "collections", m->collections);
  set_number(call, result, "minorCollections", m->minor_collections);
  set_number(call, result, "allocatedBytes", m->allocated_bytes - bytes_left_in_runs(m));
  set_number(call, result, "peakHeapBytes", m->peak_bytes);
  set_number(call, result, "maxPauseMs", m->max_pause_ms);
  set_number(call, result, "totalMs", m->total_pause_ms);
  return result;
}

/* A cell's size is a multiple of 8 and its spare digit is zero, so its digits can be read as 64-bit words. */
METHOD(read_bigint, 2) {
  BigIntCell *cell = AT(BigIntCell, number_argument(call, 1));
  napi_value result = NULL;
  napi_create_bigint_words(call->env, cell->negative, (cell->digit_count + 1) / 2, (uint64_t *)(cell + 1), &result);
  return result;
}

/* (handle, value). Gives 0 if the heap is full. */
METHOD(new_bigint, 2) {
  size_t word_count = 0;
  int negative = 0;
  napi_get_value_bigint_words(call->env, call->arguments[1], NULL, &word_count, NULL);
  m->native_integers[0] = KIND_BIGINT;
  m->native_integers[1] = sizeof(BigIntCell) + MAX(word_count, 1u) * sizeof(uint64_t);
  if (call_native(m, NATIVE_ALLOCATE_CELL) != STOP_EXIT) return number_result(call, 0);

  BigIntCell *cell = AT(BigIntCell, m->native_integers[0]);
  uint64_t *words = (uint64_t *)(cell + 1);
  if (word_count) {
    napi_get_value_bigint_words(call->env, call->arguments[1], &negative, &word_count, words);
    cell->digit_count = 2 * word_count - (words[word_count - 1] >> 32 == 0);
    cell->negative = negative;
  }
  return number_result(call, REF_OF(cell));
}

/* (handle, start, end, isWide) */
METHOD(read_text, 4) {
  size_t start = number_argument(call, 1), size = number_argument(call, 2) - start;
  napi_value result = NULL;
  if (number_argument(call, 3)) napi_create_string_utf16(call->env, AT(char16_t, start), size / 2, &result);
  else napi_create_string_latin1(call->env, AT(char, start), size, &result);
  return result;
}

/* (handle, text, start, length, isWide). Node-API adds a zero, which may fall on the next cell. */
METHOD(copy_text_in, 5) {
  char *start = AT(char, number_argument(call, 2));
  size_t length = number_argument(call, 3);
  bool wide = number_argument(call, 4);
  char next[2];
  memcpy(next, start + (length << wide), sizeof next);
  if (wide) napi_get_value_string_utf16(call->env, call->arguments[1], (char16_t *)start, length + 1, NULL);
  else napi_get_value_string_latin1(call->env, call->arguments[1], start, length + 1, NULL);
  memcpy(start + (length << wide), next, sizeof next);
  return NULL;
}

static napi_value grow_stack(napi_env env, napi_callback_info info) {
  (void)env, (void)info;
  grow_host_stack();
  return NULL;
}

/* (text). False if it may not fit. */
static napi_value hold_text(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  size_t room, size = 0;
  char *start = room_for_output(&room);
  /* Node-API stops before a character that does not fit, and adds a zero. */
  const size_t longest_character = 4;
  if (room > longest_character) napi_get_value_string_utf8(env, call.arguments[0], start, room, &size);
  bool fits = size + longest_character < room;
  if (fits) hold_output(size);
  napi_value result;
  napi_get_boolean(env, fits, &result);
  return result;
}

/* (patienceMs) */
static napi_value flush_text(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  return number_result(&call, flush_output((int)number_argument(&call, 0)));
}

/* (descriptor, isForWriting, milliseconds) */
static napi_value is_ready(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 3);
  int descriptor = number_argument(&call, 0), milliseconds = number_argument(&call, 2);
  return number_result(&call, is_ready_within(descriptor, number_argument(&call, 1), milliseconds));
}

/* (code) */
static napi_value exit_at_once(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  _exit((int32_t)number_argument(&call, 0));
}

/* Maps an open file for the rest of the process. */
static napi_value map_file(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  int descriptor = number_argument(&call, 0);
  struct stat status;
  napi_value result = NULL;
  if (fstat(descriptor, &status)) return fail_with_errno(env, "Cannot read a file of the build");
  if (!status.st_size) return napi_create_arraybuffer(env, 0, NULL, &result), result;
  void *start = mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
  if (start == MAP_FAILED) return fail_with_errno(env, "Cannot map a file of the build");
  madvise(start, status.st_size, MADV_NOHUGEPAGE);
  create_view(env, start, status.st_size, &result);
  return result;
}

/* (a buffer that map_file gave) */
static napi_value release_file(napi_env env, napi_callback_info info) {
  Call call;
  read_arguments(&call, env, info, 1);
  void *start;
  size_t size;
  if (napi_get_arraybuffer_info(env, call.arguments[0], &start, &size) == napi_ok) madvise(start, size, MADV_DONTNEED);
  return NULL;
}

/* These run before the processor is known to have the instructions that the rest is compiled for. */
#pragma GCC target("no-avx,no-bmi,no-bmi2")
/* Without LZCNT or BMI1, `lzcnt` and `tzcnt` would run as other instructions and give wrong answers. */
static const char *missing_extension(void) {
  if (!__builtin_cpu_supports("avx")) return "AVX";
  if (!__builtin_cpu_supports("bmi")) return "BMI1";
  if (!__builtin_cpu_supports("bmi2")) return "BMI2";
  unsigned eax, ebx, ecx, edx;
  return __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) && ecx & bit_LZCNT ? "" : "LZCNT";
}

void export_functions(napi_env env, napi_value exports, const Function *functions, size_t count) {
  for (size_t i = 0; i < count; i++) {
    napi_value function;
    napi_create_function(env, functions[i].name, NAPI_AUTO_LENGTH, functions[i].callback, NULL, &function);
    napi_set_named_property(env, exports, functions[i].name, function);
  }
}

NAPI_MODULE_INIT() {
  static const Function functions[] = {
      {"create", create},
      {"regions", map_regions},
      {"dispose", dispose},
      {"resume", resume},
      {"recover", recover},
      {"checkHeap", check_heap},
      {"strike", strike},
      {"steppedBranches", stepped_branches},
      {"callNative", call_helper},
      {"setTimeout", start_timer},
      {"catchInterrupts", switch_interrupts},
      {"startSampling", start_sampler},
      {"setHostPhase", note_host_phase},
      {"takeSamples", take_samples},
      {"fault", describe_fault},
      {"saveImage", export_image},
      {"statistics", report_statistics},
      {"readBigInt", read_bigint},
      {"newBigInt", new_bigint},
      {"readText", read_text},
      {"writeText", copy_text_in},
      {"growHostStack", grow_stack},
      {"holdOutput", hold_text},
      {"flushOutput", flush_text},
      {"isReady", is_ready},
      {"exitAtOnce", exit_at_once},
      {"mapFile", map_file},
      {"releaseFile", release_file},
  };
  export_functions(env, exports, functions, COUNT_OF(functions));
  napi_value value;
  const char *missing = missing_extension();
  napi_create_string_latin1(env, missing, NAPI_AUTO_LENGTH, &value);
  napi_set_named_property(env, exports, "missingExtension", value);
  if (*missing) return exports;
  export_sealed_functions(env, exports);
  void *signal_stack = install_signal_handlers(), *pause_timer = start_pausing();
  if (signal_stack) napi_add_env_cleanup_hook(env, release_signal_stack, signal_stack);
  if (pause_timer) napi_add_env_cleanup_hook(env, stop_pausing, pause_timer);
  return exports;
}
