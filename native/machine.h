/*
 * A machine is one reservation of address space:
 *
 *   guard | stack | cards | code | heap, aligned to 4 GiB | the collector's side tables
 *
 * The Machine struct is the start of the heap, so r15, a Machine pointer and the base of every Ref are one address.
 * The low half of any pointer into a cell is a Ref too, which lets the collector scan C frames like the guest's.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

#include "layout.generated.h"

#define INLINE static inline __attribute__((always_inline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define KB ((size_t)1 << 10)
#define PAGE_BYTES (4 * KB)
#define MB ((size_t)1 << 20)
#define GB ((size_t)1 << 30)

/*
 * A heap has huge pages for this much, which every collection recycles. Beyond it small ones cost less: a virtual machine
 * hands its free huge pages back to its host, and then pays milliseconds to touch each.
 */
#define HUGE_PAGED_BYTES (24 * MB)


/* Why the guest stopped. src/runtime/stop.ts has the same list, and says what each means. */
typedef enum {
  STOP_EXIT,
  STOP_OUT_OF_MEMORY,
  STOP_TIMEOUT,
  STOP_INTERRUPT,
  STOP_FAULT,
  STOP_LOW_MEMORY,
  STOP_PAUSE,
} Stop;

enum {
  REGISTER_RSP = 4,
  REGISTER_RBP = 5,
  REGISTER_R15 = 15,
  INLINE_CLASS_COUNT = MAX_INLINE_ALLOCATION / 8 + 1,
  CLASS_COUNT = INLINE_CLASS_COUNT + 64,
  INT32_CACHE_SIZE = 1024,
  /* Bits of rflags. */
  ARITHMETIC_FLAGS = 0x8d5,
  TRAP_FLAG = 0x100,
};

/* Zeroed free cells of one size. */
typedef struct {
  Ref cursor, limit;
} Run;

/* Where the runs of one size class come from. */
typedef struct {
  /* The first of a list of blocks that have free cells. */
  uint32_t block;
  /* The cells from the run's limit to here are free, but not yet zeroed. */
  Ref free_end;
  uint32_t run_bytes;
} Sweeper;

typedef struct {
  Ref *items;
  size_t count, capacity;
} RefList;

typedef struct {
  uint32_t hash;
  Ref string;
} AtomEntry;

typedef struct {
  AtomEntry *entries;
  uint32_t count, capacity;
  /* From a file, and not from malloc. */
  bool is_mapped;
} AtomTable;

/* What rbp points to. */
typedef struct FrameLink {
  struct FrameLink *base;
  uintptr_t return_address;
} FrameLink;

/* As in src/runtime/frame-format.ts, with the count of places in front. */
typedef struct {
  int32_t count, flags, slots_above_arguments, places[];
} FrameMap;

typedef struct {
  uint32_t offset;
  FrameMap *map;
} FrameMapEntry;

typedef struct {
  FrameMapEntry *entries;
  uint32_t count, capacity;
} FrameMaps;

/* Where an exception goes from a return address. With no target, it goes on to the caller. */
typedef struct {
  uint32_t call_end, target : 31, is_programs : 1;
} Landing;

typedef struct {
  Landing *entries;
  uint32_t count, capacity;
} Landings;

typedef struct {
  size_t max_heap_bytes, stack_bytes;
  uint64_t seed;
  size_t first_budget; /* No collection is due before this much has been allocated. */
  /* `HeapPolicy` in src/runtime/machine.ts says what these are. */
  size_t least_nursery, most_nursery, least_budget;
  int32_t max_splits;
  uint32_t gc_stress;
  bool verify;
  /* Whether compiled code has write barriers, without which every collection is a full one. */
  bool generational;
  /* A `Splitting`. */
  uint8_t splitting;
  /* Whether a guest that fills its heap may go a little further, to reach a safe point. */
  bool has_reserve;
  /* Whether its code comes from a file, and so needs no writable mapping. */
  bool is_sealed;
  /* Whether most of what survives one collection will survive them all, as a compiler's records do. */
  bool keeps_most;
  /* Such a heap would strand much with the usual bound on the gaps that are reused, so it has this one. */
  uint32_t least_stretch;
} Options;

typedef struct Sealed Sealed;
typedef struct Sampler Sampler;
typedef struct Icu Icu;
typedef struct Ada Ada;
typedef struct Digest Digest;

struct Machine {
  /* `State` of src/runtime/layout.ts. */
  uint64_t none;
  void (*exit_routine)(void);
  void (*allocate_routine)(void);
  void (*throw_routine)(void);
  uintptr_t stack_limit, library_stack_limit, exit_address, resume_address;
  uint64_t flags_register;
  Run runs[INLINE_CLASS_COUNT];
  uint64_t general_registers[16], float_registers[16];
  Value host_arguments[16], host_values[16];
  void (*natives[128])(void);
  uint64_t counters[64 + 128];
  Ref roots[16];
  _Alignas(8) Ref pins;
  _Alignas(8) Ref compiler_pins;
  _Alignas(8) uint32_t collections;
  _Alignas(8) uint32_t dead_owners;
  _Alignas(8) uint32_t last_throw;
  uint64_t native_integers[5];
  double native_doubles[2];
  uint32_t wide_division[12];

  /* First, because the assembly routines find these three from STATE_SIZE. */
  uintptr_t host_stack_pointer;
  /* Where a helper would return to, if it were not to return to `collection_routine`. */
  uintptr_t diverted_return;
  /* The upper halves of xmm0 to xmm3 after a stop between two instructions. Only a pattern's scan has a use for them. */
  uint64_t vector_halves[4];
  Options options;
  char *stack_bottom, *writable_code;
  void (*called_native)(void);
  bool in_guest;
  /* What gives frame maps while the guest runs: the host's call, `compiler` or `sealed`. Code written by hand has none. */
  void *frame_mapper;
  FrameMaps frame_maps;
  Landings landings;
  /* See owners.c. */
  RefList owners;
  size_t old_owners;
  /* The machine that this one compiles for, and the one that compiles for it. */
  Machine *client, *compiler;
  Sealed *sealed;
  /* Set while emitted code has called the allocator itself, with no helper between. */
  Value *guest_registers;
  char fault[160];

  volatile Stop requested_stop;
  timer_t timer;
  bool has_timer;
  /* See sampler.c. */
  Sampler *sampler;
  volatile bool is_collecting;
  /* See strikes.c. */
  uint32_t steps_to_strike, allocations_to_strike, stepped_branches;
  bool is_stepping;

  /* `max_heap_bytes`, with as much of the reserve as is in use. */
  size_t heap_limit;
  bool is_low_on_memory;

  /* No block from `block_count` up has ever been used, and none below `first_free_block` is free. */
  uint32_t block_count, first_free_block, used_blocks;
  /* The blocks below are not the collector's: they hold the Machine, and a heap that is frozen or mapped. */
  uint32_t first_own_block;
  /* See lasting.c. */
  uint32_t next_lasting_block;
  Run lasting_runs[CLASS_COUNT];
  bool keeps_shapes;
  Sweeper sweepers[CLASS_COUNT];
  Run medium_runs[CLASS_COUNT - INLINE_CLASS_COUNT];
  /* The guest collects when `allocated_bytes`, which counts whole runs, reaches `collect_at`. */
  uint64_t allocated_bytes, collect_at, live_bytes, peak_bytes;
  /* The free space in blocks that are not being swept. */
  uint64_t stranded_bytes;
  /* A full collection is due when live and stranded bytes near the first, or `allocated_bytes` reaches the second. */
  uint64_t full_at_old_bytes, full_at;
  /* As they were after the last collection, and after the last full one. */
  uint64_t last_allocated_bytes, last_live_bytes, full_live_bytes, kept_spare_bytes;
  /* By all collections so far. */
  uint64_t marked_bytes;
  /* When minor collections do not pay, so many full ones come before the next, and then twice as many. */
  uint32_t fulls_to_wait, last_wait;
  uint32_t stress_count, minor_collections;
  double max_pause_ms, total_pause_ms;
  /* What the marker found and must come back to. */
  RefList weak_vectors, ephemerons, branching_shapes, weak_constants;

  AtomTable atoms;
  bool has_young_atoms;
  /* Emptied by each collection. */
  struct {
    int32_t value;
    Ref string;
  } int32_cache[INT32_CACHE_SIZE];
  /* How much of the heap has been searched for int32s to convert. */
  uint64_t converted_bytes;
  uint64_t random_state;
  /* See linked.h. Each is null until it is first used. */
  Icu *icu;
  Ada *ada;
  Digest *digests;
};

#define CHECK_STATE(field, offset) _Static_assert(offsetof(Machine, field) == (offset), #field)
CHECK_STATE(flags_register, STATE_FLAGS_REGISTER);
CHECK_STATE(runs, STATE_RUNS);
CHECK_STATE(general_registers, STATE_GENERAL_REGISTERS);
CHECK_STATE(host_arguments, STATE_HOST_ARGUMENTS);
CHECK_STATE(natives, STATE_NATIVES);
CHECK_STATE(roots, STATE_ROOTS);
CHECK_STATE(native_integers, STATE_NATIVE_INTEGERS);
CHECK_STATE(host_stack_pointer, STATE_SIZE);

INLINE size_t round_up(size_t size, size_t unit) { return (size + unit - 1) & -unit; }
INLINE char *code_start(Machine *m) { return (char *)((uintptr_t)m - CODE_SIZE); }
INLINE bool is_in_code(Machine *m, uintptr_t address) { return address - (uintptr_t)code_start(m) < CODE_SIZE; }
INLINE char *stack_top(Machine *m) { return code_start(m) - CARDS_SIZE; }
INLINE uint8_t *cards_of(Machine *m) { return (uint8_t *)stack_top(m); }

/* machine.c */
/* Null, with errno set, if the address space cannot be had. */
Machine *create_machine(const Options *options);
size_t address_space_needed(const Options *options);
void destroy_machine(Machine *m);
void reset_stack_limits(Machine *m);
bool is_stack_lent(Machine *m);
/* With `may_collect`, the guest is about to start a call from the host or to return from one to it. */
Stop resume_machine(Machine *m, bool may_collect);
/* Calls a helper with the arguments in the State. */
Stop call_native(Machine *m, uint32_t index);
/* Leaves the guest, or the helper that the host called, with all its C frames. It does not return. */
void stop_machine(Machine *m, Stop reason);

/* switch.c */
/* Gives STOP_EXIT if `body` returns, or else what is passed to `leave_to_host`. */
Stop run_stoppable(Machine *m, void (*body)(Machine *));
void leave_to_host(Machine *m, Stop reason);
void enter_guest(Machine *m);
void exit_routine(void);
void allocate_routine(void);
void throw_routine(void);
void collection_routine(void);
/* V8 may run only on the host's stack. */
void *call_on_host_stack(Machine *m, uintptr_t argument, void *(*function)(Machine *, uintptr_t));

/* unwind.c */

/* For the throw routine: the frame and the address at which to go on, or nulls. */
FrameLink find_landing(Machine *m, FrameLink *base, uintptr_t return_address, Value exception);

/* signals.c */
/* Gives the stack that it made for this thread's handlers, if any, for `release_signal_stack`. */
void *install_signal_handlers(void);
void release_signal_stack(void *stack);
void set_running_machine(Machine *m);
Machine *running_machine(void);
/* For a timer that signals this thread, and gives the handler `m`. */
bool create_timer(clockid_t clock, int signal_number, Machine *m, timer_t *timer);
/* Makes the guest stop at its next instruction of emitted code. STOP_EXIT withdraws the request. */
void request_stop(Machine *m, Stop reason);
/* Gives what `stop_pausing` needs, or null on the main thread. */
void *start_pausing(void);
void stop_pausing(void *timer);
bool set_timeout(Machine *m, double milliseconds);
void catch_interrupts(Machine *m, bool on);

/* sampler.c */
/* False, with errno set, if it cannot. */
bool start_sampling(Machine *m, uint32_t microseconds);
void set_host_phase(Machine *m, uint32_t phase);
/* Gives the samples, which last until `free_sampler`. */
const int32_t *stop_sampling(Machine *m, size_t *count);
void free_sampler(Machine *m);

/* output.c */
/* Where to put the next bytes of standard output, and how many fit. */
char *room_for_output(size_t *size);
void hold_output(size_t size);
/* Whether a read or a write would not wait, or comes not to within so long. */
bool is_ready_within(int descriptor, bool is_for_writing, int milliseconds);
/* Gives errno if it fails. Unless its patience is -1, it drops the bytes if their reader stalls for so long. */
int flush_output(int patience_ms);

/* strikes.c */
void plan_strike(Machine *m, uint32_t steps, uint32_t allocations);
/* For the trap after one instruction. False once the stepping is to end. */
bool count_step(Machine *m, uintptr_t address);
void count_allocation(Machine *m, size_t size);

/* addon.c */
/* The caller frees the result. Null if the host cannot answer. */
FrameMap *ask_for_frame_map(Machine *m, uint32_t offset);

/* host.c */
void grow_host_stack(void);

/* linked-icu.c and linked-ada.c */
void free_icu(Icu *icu);
void free_ada(Ada *ada);

/* image.c */
/* The caller frees the result. Null if memory ran out. */
void *save_image(Machine *m, size_t *size);
/* Hands `write` a copy of the machine that has only the cells which the roots reach. */
void *save_live_cells(Machine *m, size_t *size, void *(*write)(Machine *, size_t *));
void free_atoms(AtomTable *table);
bool load_image(Machine *m, const void *image, size_t size);
