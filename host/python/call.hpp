#pragma once

#include <nanobind/nanobind.h>

#include <atomic>
#include <chrono>
#include <exception>

#include "host/core/function_ref.hpp"
#include "host/settings/run_options.hpp"
#include "ninefold/control.hpp"

namespace ninefold::python {

namespace nb = nanobind;

/// A file name need not be UTF-8, so neither need a message.
nb::object text_of(std::string_view text);
nb::list texts_of(const std::vector<std::string>& texts);
settings::Arguments arguments_of(const nb::dict& flags);

/// One call into the library, during which other Python threads run.
class Call {
 public:
  /// `progress` is None, or takes the share that is done.
  explicit Call(nb::handle progress = nb::none()) : progress_(progress) {}

  /// Its flag is set by Ctrl-C, by an exception from `progress`, and when the interpreter ends.
  [[nodiscard]] RunControl control(const settings::RunOptions& options);
  /// Runs `work` without the interpreter's lock. Then it throws what `work`, `progress` or a signal's handler
  /// has raised.
  void run(FunctionRef<void()> work);

  /// Stops all calls, and waits for them. The library's static data must outlive them.
  static void stop_all();

 private:
  void tell(double share);

  nb::handle progress_;
  bool controlled_ = false;
  std::atomic<bool> stop_ = false;
  std::chrono::steady_clock::time_point next_report_{};
  std::exception_ptr raised_;
};

template <class Work>
auto without_lock(const Work& work) {
  decltype(work()) result{};
  Call().run([&] { result = work(); });
  return result;
}

}  // namespace ninefold::python
