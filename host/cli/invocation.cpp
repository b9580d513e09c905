#include "host/cli/invocation.hpp"

#include <cerrno>
#include <cstdio>
#include <limits>

#include "host/cli/terminal.hpp"
#include "host/core/spellings.hpp"

namespace ninefold::cli {
namespace {

constexpr int any_count = std::numeric_limits<int>::max();

OutputFormat output_format(const Arguments& arguments) {
  if (arguments.has("--json") && arguments.has("--csv"))
    throw InputError("--json and --csv exclude each other; give one");
  std::optional<OutputFormat> asked;
  if (arguments.has("--json")) asked = OutputFormat::json;
  if (arguments.has("--csv")) asked = OutputFormat::csv;
  const std::string extension =
      lower(std::filesystem::path(arguments.text("--output").value_or("")).extension().string());
  const std::map<std::string, OutputFormat> by_extension{
      {".json", OutputFormat::json}, {".csv", OutputFormat::csv}, {".txt", OutputFormat::table}};
  const auto known = by_extension.find(extension);
  if (known == by_extension.end()) {
    if (asked || extension.empty()) return asked.value_or(OutputFormat::table);
    throw InputError("-o: the extension " + quote(extension) +
                     " names no format; use .json, .csv or .txt, or add --json or --csv");
  }
  if (asked && asked != known->second && extension != ".txt") {
    throw InputError("-o: the extension " + quote(extension) +
                     " contradicts the format flag; leave the flag out");
  }
  return asked.value_or(known->second);
}

/// So that a long run does not end in a file that cannot be written, or in the loss of its input.
void check_output_path(const Arguments& arguments) {
  const std::optional<std::string> output = arguments.text("--output");
  if (!output || output == "-") return;
  const std::filesystem::path path = *output;
  std::error_code absent;
  if (path.empty() || std::filesystem::is_directory(path, absent))
    throw InputError("-o: " + quote(*output) + " is not a file name");
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), absent)) {
    throw EnvironmentError("cannot write " + printable(*output) + ": its folder does not exist");
  }
  for (const std::string_view input : {"MODEL", "RESULT", "FILE", "PLAN", "--platform"}) {
    if (std::filesystem::equivalent(path, arguments.text(input).value_or(""), absent)) {
      throw InputError("-o: " + quote(*output) + " is also an input, and would be lost; choose another name");
    }
  }
}

std::optional<Backend> parse_backend(std::string_view text) {
  constexpr auto names = names_of<int>("reference", "cpu", "cuda", "auto");
  return names[names.parse(text)] == "auto" ? std::nullopt : std::optional(backend_names.parse(text));
}

}  // namespace

Parameters shared_flags() {
  return {{"--json", "", "Print JSON"},
          {"--csv", "", "Print CSV"},
          {"-o,--output", "FILE", "Write to FILE, in the format of its extension"},
          {"--backend", "NAME", "auto (default), cuda, cpu or reference"},
          {"--threads", "N", "Use at most N CPU threads (default: all)"},
          {"--seed", "N", "Seed of all random choices (default: 1)"},
          {"--time-limit", "T", "Return the best so far after T, such as 30 or 2min"},
          {"--quiet", "", "Print no warnings and no progress"}};
}

Parameters model_flags() {
  return {
      {"--platform", "FILE", "Take processors and links from FILE"},
      {"--processors", "N", "Use N identical, completely connected processors"},
      {"--processor-failure-rate", "X", "Failure rate of every processor, such as 1e-6/h or 100FIT"},
      {"--link-failure-rate", "X", "Failure rate of every link; connects all processors if there are none"},
      {"--time-unit", "U", "Unit of the model's bare numbers: ns, us, ms, s, min, h or day"},
      {"--format", "NAME", "The model's format, if its content does not tell"}};
}

Parameters with_model(const Parameters& own) {
  return Parameters{{"MODEL", "", "A model file, or a task graph in any supported format"}} + own +
         model_flags() + shared_flags();
}

Invocation::Invocation(const Arguments& arguments)
    : arguments_(arguments),
      format_(output_format(arguments)),
      backend_(arguments.parsed("--backend", parse_backend).value_or(std::nullopt)),
      threads_(arguments.integer("--threads", 0, any_count).value_or(0)),
      seed_(arguments.parsed("--seed", parse_seed).value_or(1)),
      time_limit_(arguments.parsed("--time-limit",
                                   [](std::string_view text) { return parse_time(text, TimeUnit::s); })) {
  check_output_path(arguments);
  if (backend_ == Backend::cuda) Executor::cuda();
}

ReadOptions Invocation::read_options() const {
  return {.format = arguments_.text("--format").value_or(""),
          .platform = arguments_.text("--platform"),
          .processors = arguments_.integer("--processors", 1, any_count),
          .processor_failure_rate = arguments_.text("--processor-failure-rate"),
          .link_failure_rate = arguments_.text("--link-failure-rate"),
          .time_unit = arguments_.parsed("--time-unit", parse_time_unit),
          .on_warning = [this](const std::string& message) { warn(message); }};
}

Model Invocation::model() const { return read_model(arguments_.text("MODEL").value(), read_options()); }

Executor Invocation::executor() const {
  if (!backend_) return Executor::best(threads_);
  if (backend_ == Backend::reference) return Executor::reference();
  return backend_ == Backend::cpu ? Executor::cpu(threads_) : Executor::cuda(threads_);
}

RunControl Invocation::control() const {
  RunControl control{.interrupt = &catch_interrupts()};
  if (time_limit_) control.time_limit_seconds = time_limit_->value();
  if (!arguments_.has("--quiet")) control.progress = progress_line();
  return control;
}

std::optional<Time> Invocation::time(std::string_view flag, const Model& model) const {
  return arguments_.parsed(flag, [&](std::string_view text) { return parse_time(text, model.time_unit); });
}

std::optional<Rate> Invocation::rate(std::string_view flag, const Model& model) const {
  return arguments_.parsed(flag, [&](std::string_view text) { return parse_rate(text, model.time_unit); });
}

void Invocation::emit(std::string_view text) const {
  clear_progress_line();
  if (const auto path = arguments_.text("--output"); path && path != "-") return write_file(*path, text);
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw EnvironmentError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void Invocation::warn(const std::string& message) const {
  if (!arguments_.has("--quiet")) tell("warning: " + message);
}

ExitCode Invocation::conclude(bool complete, bool met, std::string_view why_not) const {
  if (!complete) warn("the run was cut short, so the result is the best found so far");
  if (!met && !why_not.empty()) tell(why_not);
  if (was_interrupted()) return interrupted;
  return met ? done : not_met;
}

}  // namespace ninefold::cli
