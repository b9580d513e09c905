#include "host/python/call.hpp"

#include <nanobind/stl/string.h>
#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <set>
#include <thread>

namespace ninefold::python {
namespace {

// The interpreter's lock guards these.
std::set<std::atomic<bool>*> running;
std::optional<std::thread::id> ending_thread;

std::atomic<std::atomic<bool>*> set_by_signal = nullptr;
struct sigaction outer_action {};

/// Python's own handler only notes a signal, and acts on it once the main thread runs Python code again.
void on_interrupt(int number) {
  if (std::atomic<bool>* flag = set_by_signal) *flag = true;
  outer_action.sa_handler(number);
}

/// While it lives, Ctrl-C also sets the flag. As in Python, that concerns the main thread alone.
class InterruptWatch {
 public:
  explicit InterruptWatch(std::atomic<bool>& flag) {
    if (gettid() != getpid() || set_by_signal != nullptr) return;
    sigaction(SIGINT, nullptr, &outer_action);
    if ((outer_action.sa_flags & SA_SIGINFO) != 0 || outer_action.sa_handler == SIG_IGN ||
        outer_action.sa_handler == SIG_DFL)
      return;
    struct sigaction own = outer_action;
    own.sa_handler = on_interrupt;
    set_by_signal = &flag;
    sigaction(SIGINT, &own, nullptr);
    watching_ = true;
  }
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
  ~InterruptWatch() {
    if (!watching_) return;
    sigaction(SIGINT, &outer_action, nullptr);
    set_by_signal = nullptr;
  }

 private:
  bool watching_ = false;
};

}  // namespace

nb::object text_of(std::string_view text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::list texts_of(const std::vector<std::string>& texts) {
  nb::list all;
  for (const std::string& text : texts) all.append(text_of(text));
  return all;
}

settings::Arguments arguments_of(const nb::dict& flags) {
  settings::Arguments arguments;
  for (const auto& [flag, value] : flags) {
    const auto bytes = nb::cast<nb::bytes>(value);
    arguments.set(nb::cast<std::string>(flag), {bytes.c_str(), bytes.size()});
  }
  return arguments;
}

RunControl Call::control(const settings::RunOptions& options) {
  controlled_ = true;
  RunControl control{options.time_limit_seconds, &stop_};
  if (!progress_.is_none()) control.progress = [this](double share) { tell(share); };
  return control;
}

void Call::tell(double share) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_report_ || stop_) return;
  const nb::gil_scoped_acquire lock;
  try {
    progress_(share);
  } catch (const nb::python_error&) {
    raised_ = std::current_exception();
    stop_ = true;
  }
  next_report_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(100);
}

void Call::run(FunctionRef<void()> work) {
  const std::thread::id own = std::this_thread::get_id();
  if (ending_thread.value_or(own) != own) {
    PyErr_SetNone(PyExc_SystemExit);
    throw nb::python_error();
  }
  // The other threads' calls do not go on in a forked child.
  [[maybe_unused]] static const int once = pthread_atfork(nullptr, nullptr, [] { running.clear(); });
  std::exception_ptr thrown;
  {
    std::optional<InterruptWatch> watch;
    if (controlled_) watch.emplace(stop_);
    running.insert(&stop_);
    try {
      const nb::gil_scoped_release others_run;
      work();
    } catch (const std::exception&) {
      thrown = std::current_exception();
    }
    running.erase(&stop_);
  }
  if (raised_) std::rethrow_exception(raised_);
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  if (thrown) std::rethrow_exception(thrown);
}

void Call::stop_all() {
  ending_thread = std::this_thread::get_id();
  for (std::atomic<bool>* flag : running) *flag = true;
  while (!running.empty()) {
    const nb::gil_scoped_release others_run;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace ninefold::python
