#include "host/settings/run_options.hpp"

#include "host/core/spellings.hpp"
#include "host/settings/option_rows.hpp"

namespace ninefold::settings {
namespace {

constexpr auto backend_choices = names_of<int>("reference", "cpu", "cuda", "auto");

std::optional<Backend> parse_backend(std::string_view text) {
  return backend_choices[backend_choices.parse(text)] == "auto" ? std::nullopt
                                                                : std::optional(backend_names.parse(text));
}

}  // namespace

Parameters run_parameters() {
  return under(Topic::run, {{.name = "--backend",
                             .value = "NAME",
                             .help = "auto (default), cuda, cpu or reference",
                             .choices = backend_choices.spellings},
                            {"--threads", "N", "Use at most N CPU threads (default: all)"},
                            {"--seed", "N", std::string(seed_option.help)},
                            {"--time-limit", "T", "Return the best so far after T, such as 30 or 2min"},
                            {"--quiet", "", "Print no warnings and no progress"}});
}

Executor RunOptions::executor() const {
  return !backend                        ? Executor::best(threads)
         : backend == Backend::reference ? Executor::reference()
         : backend == Backend::cpu       ? Executor::cpu(threads)
                                         : Executor::cuda(threads);
}

RunOptions run_options(const Arguments& arguments) {
  static_cast<void>(arguments.parsed("--seed", parse_seed));
  return {arguments.parsed("--backend", parse_backend).value_or(std::nullopt),
          arguments.integer("--threads", 0, limits::count).value_or(0),
          arguments.parsed("--time-limit",
                           [](std::string_view text) { return parse_time(text, TimeUnit::s).value(); })};
}

}  // namespace ninefold::settings
