/*
 * Holds back a burst of the command's standard output, so that it takes few system calls. The bytes are kept here, and
 * not in V8's heap, so that signal handlers can write them: a timer's, if the program goes quiet, and that of any signal
 * that ends the process. All of it happens on the main thread.
 */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "machine.h"

#define FLUSH_SIGNAL (SIGRTMIN + 8)
#define FLUSH_AFTER_NANOSECONDS 50000000
/* A process that has been told to end waits this long for a reader that has stalled. */
#define LAST_WAIT_MS 1000

static const int ENDING_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR2, SIGALRM, SIGXCPU};

static char held[16 * KB];
static volatile size_t held_end, written_end;
/* While the main thread writes, a handler leaves the bytes to it, and with them any signal that is to end the process. */
static volatile sig_atomic_t is_busy, waiting_signal, is_timer_set;
static bool is_installed;
static timer_t flush_timer;
static struct sigaction earlier_actions[NSIG];

static bool is_writable_within(int milliseconds) {
  struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
  return poll(&output, 1, milliseconds) > 0 && output.revents == POLLOUT;
}

/* Never blocks for longer than it is told, since a pipe that is writable has room for PIPE_BUF. */
static void write_what_fits(int patience_ms) {
  while (written_end < held_end && is_writable_within(patience_ms)) {
    ssize_t count = write(STDOUT_FILENO, held + written_end, MIN(held_end - written_end, PIPE_BUF));
    if (count <= 0) return;
    written_end += count;
  }
}

static void end_by(int number) {
  is_busy = true;
  write_what_fits(LAST_WAIT_MS);
  sigaction(number, &earlier_actions[number], NULL);
  raise(number);
  is_busy = false;
}

static void set_timer(void) {
  is_timer_set = true;
  timer_settime(flush_timer, 0, &(struct itimerspec){.it_value = {0, FLUSH_AFTER_NANOSECONDS}}, NULL);
}

static void on_signal(int number) {
  int saved_errno = errno;
  if (syscall(SYS_gettid) != getpid()) {
    syscall(SYS_tgkill, getpid(), getpid(), number);
  } else if (number != FLUSH_SIGNAL) {
    if (is_busy) waiting_signal = number;
    else end_by(number);
  } else {
    is_timer_set = false;
    if (!is_busy) write_what_fits(0);
    if (written_end < held_end) set_timer();
  }
  errno = saved_errno;
}

static bool install_handlers(void) {
  struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
  sigfillset(&action.sa_mask);
  struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = FLUSH_SIGNAL};
  event._sigev_un._tid = getpid();
  if (sigaction(FLUSH_SIGNAL, &action, NULL) || timer_create(CLOCK_MONOTONIC, &event, &flush_timer)) return false;
  /* These must interrupt a write that blocks. */
  action.sa_flags = SA_ONSTACK;
  for (size_t i = 0; i < COUNT_OF(ENDING_SIGNALS); i++) {
    int number = ENDING_SIGNALS[i];
    sigaction(number, NULL, &earlier_actions[number]);
    if (earlier_actions[number].sa_handler != SIG_IGN) sigaction(number, &action, NULL);
  }
  return true;
}

char *room_for_output(size_t *size) {
  if (!is_installed) is_installed = install_handlers();
  *size = is_installed ? sizeof held - held_end : 0;
  return held + held_end;
}

void hold_output(size_t size) {
  held_end += size;
  if (!is_timer_set) set_timer();
}

bool is_ready_within(int descriptor, bool is_for_writing, int milliseconds) {
  return poll(&(struct pollfd){.fd = descriptor, .events = is_for_writing ? POLLOUT : POLLIN}, 1, milliseconds) > 0;
}

int flush_output(int patience_ms) {
  int error = 0;
  is_busy = true;
  while (written_end < held_end && !error && !waiting_signal) {
    size_t size = held_end - written_end;
    errno = 0;
    if (patience_ms >= 0 && !is_ready_within(STDOUT_FILENO, true, patience_ms)) {
      if (errno != EINTR) error = ETIMEDOUT;
      patience_ms /= 2;
      continue;
    }
    ssize_t count = write(STDOUT_FILENO, held + written_end, patience_ms < 0 ? size : MIN(size, PIPE_BUF));
    if (count >= 0) written_end += count;
    else if (errno == EAGAIN) is_writable_within(LAST_WAIT_MS);
    else if (errno != EINTR) error = errno;
  }
  bool is_done = written_end == held_end || error;
  if (is_done) held_end = written_end = 0;
  is_busy = false;
  int number = waiting_signal;
  waiting_signal = 0;
  if (number) end_by(number);
  /* The REPL outlives a SIGINT. */
  return is_done ? error : flush_output(patience_ms);
}
