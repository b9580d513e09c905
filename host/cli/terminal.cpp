#include "host/cli/terminal.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>

#include "host/core/text.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::cli {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<bool> interrupt_flag = false;
std::atomic<bool> line_shown = false;

std::atomic<std::int64_t> first_signal_ms = 0;

/// A second Ctrl-C ends the process. One that follows at once does not, since `timeout` and its kin signal
/// both the process and its group; nor does SIGTERM, whose sender has SIGKILL for that.
void on_interrupt(int number) {
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC, &now);
  const std::int64_t ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
  if (!interrupt_flag.exchange(true)) {
    first_signal_ms = ms;
  } else if (number == SIGINT && first_signal_ms != 0 && ms - first_signal_ms > 100) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

void write_error(const std::string& text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace

bool has_colour(int descriptor) {
  const auto variable = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return isatty(descriptor) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

void tell(std::string_view message, bool wrap) {
  constexpr std::string_view name = "ninefold: ";
  clear_progress_line();
  std::string text = fmt::format("{}{}\n", name, printable(message, "\n"));
  if (wrap || isatty(STDERR_FILENO) != 0) {
    const std::vector<std::string> lines = output::lines_of(trim(text), output::line_width - 2);
    text = fmt::format("{}\n", fmt::join(lines, "\n  "));
  }
  for (const auto& [kind, colour] : {std::pair<std::string_view, int>{"error:", 31}, {"warning:", 33}}) {
    if (message.starts_with(kind) && has_colour(STDERR_FILENO))
      text.replace(name.size(), kind.size(), fmt::format("\x1B[1;{}m{}\x1B[0m", colour, kind));
  }
  write_error(text);
}

const std::atomic<bool>& catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  for (const int number : {SIGINT, SIGTERM}) sigaction(number, &action, nullptr);
  return interrupt_flag;
}

bool was_interrupted() { return interrupt_flag; }

std::function<void(std::string_view)> status_line() {
  if (isatty(STDERR_FILENO) == 0) return {};
  return [next = Clock::now() + std::chrono::seconds(1)](std::string_view text) mutable {
    if (Clock::now() < next) return;
    next = Clock::now() + std::chrono::milliseconds(200);
    line_shown = true;
    write_error(fmt::format("\r{}\x1B[K", text));
  };
}

std::function<void(double)> progress_line() {
  auto show = status_line();
  if (!show) return {};
  return [show = std::move(show), start = Clock::now()](double share) {
    if (share <= 0) return;
    const double left = std::chrono::duration<double>(Clock::now() - start).count() * (1 - share) / share;
    show(fmt::format("{:3.0f}% done, about {:.0f} s left; Ctrl-C gives the best so far", 100 * share, left));
  };
}

void clear_progress_line() {
  if (line_shown.exchange(false)) write_error("\r\x1B[K");
}

}  // namespace ninefold::cli
