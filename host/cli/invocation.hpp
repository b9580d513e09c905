#pragma once

#include <string>
#include <string_view>

#include "host/cli/command.hpp"
#include "ninefold/ninefold.hpp"

namespace ninefold::cli {

/// The flags that every command takes.
Parameters shared_flags();
/// The flags that fill in or override parts of a model.
Parameters model_flags();
/// MODEL, a command's own parameters, and the two groups above.
Parameters with_model(const Parameters& own);

/// What commands do alike with those flags. It refuses bad ones before any work starts.
class Invocation {
 public:
  explicit Invocation(const Arguments& arguments);

  [[nodiscard]] ReadOptions read_options() const;
  [[nodiscard]] Model model() const;
  [[nodiscard]] Executor executor() const;
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  /// From this call on, Ctrl-C asks the analysis to wind up. A second one ends the process.
  [[nodiscard]] RunControl control() const;

  /// Flags in the model's time unit.
  [[nodiscard]] std::optional<Time> time(std::string_view flag, const Model& model) const;
  [[nodiscard]] std::optional<Rate> rate(std::string_view flag, const Model& model) const;

  /// Writes `render(parts…, format)` where the flags say.
  template <class... Parts>
  void print(const Parts&... parts) const {
    emit(render(parts..., format_));
  }
  void emit(std::string_view text) const;
  void warn(const std::string& message) const;

  /// The exit code after a result was printed. Tells the user `why_not` unless the goal is `met`.
  [[nodiscard]] ExitCode conclude(bool complete, bool met, std::string_view why_not = {}) const;

 private:
  const Arguments& arguments_;
  OutputFormat format_;
  std::optional<Backend> backend_;
  int threads_;
  std::uint64_t seed_;
  std::optional<Time> time_limit_;
};

}  // namespace ninefold::cli
