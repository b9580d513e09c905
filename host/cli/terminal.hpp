#pragma once

#include <atomic>
#include <functional>
#include <string_view>

// Standard error and Ctrl-C.
namespace ninefold::cli {

/// One line on standard error, after the program's name.
void tell(std::string_view message);

/// Makes SIGTERM, and the first Ctrl-C, set the returned flag instead of ending the process.
const std::atomic<bool>& catch_interrupts();
bool was_interrupted();

/// Shows the share done and the time left, once a run has lasted a second. Empty unless standard
/// error is a terminal.
std::function<void(double)> progress_line();
/// Shows any text in that line's place, under the same rules.
std::function<void(std::string_view)> status_line();
void clear_progress_line();

}  // namespace ninefold::cli
