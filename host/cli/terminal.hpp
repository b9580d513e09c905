#pragma once

#include <atomic>
#include <functional>
#include <string_view>

// Standard error and Ctrl-C.
namespace ninefold::cli {

/// Whether that file descriptor is a terminal on which the user wants colour.
bool has_colour(int descriptor);

/// On standard error, after the program's name. It is one line, unless `wrap` is set or that is a terminal.
void tell(std::string_view message, bool wrap = false);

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
