#pragma once

#include <string>
#include <string_view>

#include "host/cli/command.hpp"
#include "host/output/write_file.hpp"
#include "host/settings/model_options.hpp"
#include "host/settings/run_options.hpp"
#include "ninefold/ninefold.hpp"

namespace ninefold::cli {

/// The flags that every command takes.
Parameters shared_flags();
/// MODEL, a command's own parameters, the flags that fill in or override parts of a model, and the shared
/// ones.
Parameters with_model(const Parameters& own);

[[noreturn]] void refuse_output(std::string_view flag, const std::string& path, std::string_view other_use);

/// What a command writes, which decides the formats that it can be asked for.
enum class Output { plain, analysis, traced, report, sweep, model };

/// What commands do alike with those flags. It refuses bad ones before any work starts.
class Invocation {
 public:
  explicit Invocation(const Arguments& arguments, Output output = Output::plain);
  Invocation(const Invocation&) = delete;
  Invocation& operator=(const Invocation&) = delete;
  /// Warns if a GPU has failed.
  ~Invocation();

  [[nodiscard]] ReadOptions read_options() const;
  [[nodiscard]] Model model() const;
  [[nodiscard]] Executor executor() const;

  /// From this call on, Ctrl-C and SIGTERM ask the analysis to wind up. A second Ctrl-C ends the process.
  [[nodiscard]] RunControl control() const;

  /// Writes `render(parts…, format)` where the flags say.
  template <class... Parts>
  void print(const Parts&... parts) const {
    emit(render(parts..., output_format()));
  }
  [[nodiscard]] OutputFormat output_format() const;
  [[nodiscard]] ReportOptions report_options() const;
  /// As a file extension without its dot.
  [[nodiscard]] const std::string& format() const { return format_; }
  [[nodiscard]] std::string command_line() const { return arguments_.text(command_line_key).value_or(""); }
  /// Refuses a file that could not be written after a long run, or that is also an input or an earlier
  /// output.
  void check_writable(std::string_view flag, const std::string& output);
  void print_model(const Model& model) const;
  void emit(std::string_view text) const;
  void emit_pieces(const std::function<void(const output::Sink&)>& produce) const;
  /// If the result went to a file, someone at a terminal still gets the verdict with which its text opens.
  void show_verdict(const std::function<std::string()>& text) const;
  void warn(const std::string& message) const;
  /// On standard error, unless the answer has just said so on the same screen. Beside an answer in plain text
  /// it is wrapped; beside one for a program, it is one line.
  void remark(std::string_view kind, std::string_view message) const;
  void warn_of(const std::vector<IgnoredKey>& ignored) const;

  /// The exit code after a result was printed. Tells the user `why_not` unless the goal is `met`.
  [[nodiscard]] ExitCode conclude(bool complete, bool met, std::string_view why_not) const;

 private:
  const Arguments& arguments_;
  mutable std::optional<Executor> executor_;
  std::string format_;
  settings::RunOptions run_;
  std::vector<std::string> outputs_;
  mutable std::string on_screen_;
};

}  // namespace ninefold::cli
