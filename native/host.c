/* What Lazuli asks of Node beyond Node-API. Each function is looked up by name, and done without if it is missing. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "linked.h"

#define USUAL_HOST_STACK (8 * MB)
#define RAISED_HOST_STACK (16 * MB)
#define MAX_HOST_STACK (64 * MB)
/* For native code that runs below V8's limit. */
#define HOST_STACK_RESERVE (512 * KB)
/* V8 takes about this much by itself. */
#define DEFAULT_HOST_STACK MB

static void *current_isolate(void) {
  void *(*get_current)(void) = dlsym(RTLD_DEFAULT, "_ZN2v87Isolate10GetCurrentEv");
  return get_current ? get_current() : NULL;
}

void grow_host_stack(void) {
  void (*set_stack_limit)(void *, uintptr_t) = dlsym(RTLD_DEFAULT, "_ZN2v87Isolate13SetStackLimitEm");
  void *isolate = current_isolate();
  /* The kernel puts the program's name at the very top of the main thread's stack. */
  uintptr_t top = getauxval(AT_EXECFN);
  struct rlimit limit;
  bool is_main_thread = syscall(SYS_gettid) == getpid();
  if (!set_stack_limit || !isolate || !top || !is_main_thread || getrlimit(RLIMIT_STACK, &limit)) return;
  /* The main thread's stack grows on demand up to whatever the limit is by then. A limit that the user set stays. */
  struct rlimit raised = {RAISED_HOST_STACK, limit.rlim_max};
  if (limit.rlim_cur == USUAL_HOST_STACK && setrlimit(RLIMIT_STACK, &raised) == 0) limit = raised;
  size_t size = MIN(limit.rlim_cur, MAX_HOST_STACK);
  if (size > DEFAULT_HOST_STACK + HOST_STACK_RESERVE) set_stack_limit(isolate, top - size + HOST_STACK_RESERVE);
}

bool find_functions(void *table, const char *names, const char *suffix) {
  const char *refusal = getenv("LAZULI_NO_LINKING");
  if (refusal && *refusal) return false;
  for (void **function = table; *names; function++) {
    int length = strcspn(names, " ");
    char name[64];
    snprintf(name, sizeof name, "%.*s%s", length, names, suffix);
    if (!(*function = dlsym(RTLD_DEFAULT, name))) return false;
    names += length + (names[length] == ' ');
  }
  return true;
}
