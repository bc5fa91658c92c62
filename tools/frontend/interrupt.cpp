#include "frontend/interrupt.hpp"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

#include "frontend/console.hpp"

namespace pottsbp::cli {
namespace {

constexpr std::chrono::milliseconds interrupt_grace{400};

struct Interrupts {
  std::stop_source stop;
  std::mutex deferral;
  std::atomic<int> received{0};
};

// Never destroyed, since the watching thread outlives main().
Interrupts& interrupts() {
  static auto* const state = new Interrupts;
  return *state;
}

void watch(sigset_t signals) {
  int received = 0;
  if (sigwait(&signals, &received) != 0) return;
  {
    const auto lock = defer_interrupts();
    interrupts().received = received;
    interrupts().stop.request_stop();
  }
  std::this_thread::sleep_for(interrupt_grace);
  end_if_interrupted();
}

}  // namespace

void watch_for_interrupts() {
  // `| head` ends the process quietly, and a file size limit is an error like a full disk.
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);

  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGINT, SIGTERM}) {
    // A shell has its background jobs ignore SIGINT, and a blocked signal would arrive even so.
    struct sigaction inherited {};
    sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaddset(&signals, number);
  }
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  try {
    std::thread(watch, signals).detach();
  } catch (const std::system_error&) {
    // Under a tight limit on threads or memory, a signal ends the process at once.
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  }
}

std::stop_token interrupt_token() { return interrupts().stop.get_token(); }

std::unique_lock<std::mutex> defer_interrupts() { return std::unique_lock(interrupts().deferral); }

// Dying by the signal, rather than with a code, lets a calling script stop too.
void end_if_interrupted() {
  const int received = interrupts().received;
  if (received == 0) return;
  clear_status_line();
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, received);
  std::signal(received, SIG_DFL);
  pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
  std::raise(received);
}

}  // namespace pottsbp::cli
