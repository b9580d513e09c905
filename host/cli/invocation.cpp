#include "host/cli/invocation.hpp"

#include <fmt/format.h>

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include "host/analyses/result_text.hpp"
#include "host/cli/terminal.hpp"
#include "host/core/text.hpp"
#include "host/formats/named_tables.hpp"
#include "host/output/plain_text.hpp"
#include "host/output/wrap.hpp"

namespace ninefold::cli {
namespace {

/// The first is the default.
std::vector<std::string_view> formats_of(Output output) {
  switch (output) {
    case Output::analysis:
      return {"txt", "json", "csv", "html", "svg"};
    case Output::traced:
      return {"txt", "json", "csv", "html", "svg", "trace"};
    case Output::report:
      return {"html", "svg", "trace"};
    case Output::sweep:
      return {"txt", "json", "jsonl", "csv", "html", "svg"};
    case Output::model:
      return {"yaml", "yml", "json", "dot", "gv"};
    case Output::plain:
      break;
  }
  return {"txt", "json", "csv"};
}

std::string chosen_format(const Arguments& arguments, Output output) {
  const std::vector<std::string_view> formats = formats_of(output);
  const auto known = [&](std::string_view format) {
    return std::find(formats.begin(), formats.end(), format) != formats.end();
  };
  std::string asked;
  for (const std::string flag : {"--json", "--jsonl", "--csv", "--dot"}) {
    if (!arguments.has(flag)) continue;
    if (!asked.empty())
      throw InputError(fmt::format("--{} and {} exclude each other; give one", asked, flag));
    asked = flag.substr(2);
    if (!known(asked)) throw InputError(flag + " does not apply to this command");
  }
  const std::string name =
      lower(std::filesystem::path(arguments.text("--output").value_or("")).filename().string());
  std::string extension = name.find('.', 1) == std::string::npos ? "" : name.substr(name.rfind('.') + 1);
  if (name.ends_with(".trace.json") && asked.empty()) {
    if (!known("trace"))
      throw InputError(
          "-o: a name that ends in .trace.json asks for a trace, which only a single schedule has");
    return "trace";
  }
  if (!known(extension)) {
    if (!asked.empty() || extension.empty()) return asked.empty() ? std::string(formats.front()) : asked;
    std::string choices;
    for (const std::string_view format : formats)
      choices += fmt::format("{}.{}", choices.empty() ? "" : ", ", format);
    throw InputError("-o: the extension " + quote(extension) +
                     " names no format of this command; use one of " + choices);
  }
  if (!asked.empty() && asked != extension && extension != "txt") {
    throw InputError("-o: the extension " + quote(extension) + " contradicts --" + asked +
                     "; leave the flag out");
  }
  return asked.empty() ? extension : asked;
}

std::string without_layout(std::string_view text) {
  std::string letters = lower(text);
  std::erase_if(letters, [](char c) { return c == ' ' || c == '\n'; });
  return letters;
}

}  // namespace

Parameters shared_flags() {
  return under(Topic::output, {{"--full", "", "Print all rows and columns, however wide"},
                               {"--json", "", "Print JSON"},
                               {"--csv", "", "Print CSV"},
                               {"-o,--output", "FILE", "Write to FILE, in the format of its extension"}}) +
         settings::run_parameters();
}

Parameters with_model(const Parameters& own) {
  Parameters reading = settings::read_parameters();
  for (Parameter& one : reading) one.in_help = !settings::key_given_by(one.name).empty();
  return Parameters{{"MODEL", "", "A model file, or a task graph in any supported format"}} + own + reading +
         shared_flags();
}

Invocation::Invocation(const Arguments& arguments, Output output)
    : arguments_(arguments),
      format_(chosen_format(arguments, output)),
      run_(settings::run_options(arguments)) {
  if (const auto path = arguments.text("--output"); path && path != "-") check_writable("-o", *path);
  // The rank that only serves a sweep's store needs no GPU.
  if (run_.backend == Backend::cuda && output != Output::sweep) static_cast<void>(executor());
}

Invocation::~Invocation() {
  if (const std::optional<std::string> warning = executor_ ? executor_->warning() : std::nullopt)
    warn(*warning);
}

void Invocation::check_writable(std::string_view flag, const std::string& output) {
  const std::filesystem::path path = output;
  std::error_code absent;
  if (path.empty() || std::filesystem::is_directory(path, absent))
    throw InputError(fmt::format("{}: {} is not a file name", flag, quote(output)));
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path(), absent)) {
    throw EnvironmentError("cannot write " + printable(output) + ": its folder does not exist");
  }
  for (const std::string_view input :
       {"MODEL", "RESULT", "OTHER", "--other-model", "FILE", "PLAN", "--platform", "--placement"}) {
    if (formats::is_read_with(arguments_.text(input).value_or(""), path))
      refuse_output(flag, output, "an input");
  }
  for (const std::string& input : arguments_.items("--with")) {
    if (output::same_file(path, input)) refuse_output(flag, output, "an input");
  }
  for (const std::string& other : outputs_) {
    if (output::same_file(path, other)) refuse_output(flag, output, "another output");
  }
  outputs_.push_back(output);
}

void refuse_output(std::string_view flag, const std::string& path, std::string_view other_use) {
  throw InputError(
      fmt::format("{}: {} is also {}, and would be lost; choose another name", flag, quote(path), other_use));
}

ReadOptions Invocation::read_options() const {
  ReadOptions options = settings::read_options(arguments_);
  options.on_warning = [this](const std::string& message) { warn(message); };
  return options;
}

Model Invocation::model() const { return read_model(arguments_.text("MODEL").value(), read_options()); }

Executor Invocation::executor() const {
  if (!executor_) executor_ = run_.executor();
  return *executor_;
}

RunControl Invocation::control() const {
  RunControl control{run_.time_limit_seconds, &catch_interrupts()};
  if (!arguments_.has("--quiet")) control.progress = progress_line();
  return control;
}

OutputFormat Invocation::output_format() const {
  if (format_ == "txt") return arguments_.has("--full") ? OutputFormat::full_table : OutputFormat::table;
  return format_ == "json" ? OutputFormat::json : OutputFormat::csv;
}

void Invocation::print_model(const Model& model) const {
  const bool dot = format_ == "dot" || format_ == "gv";
  if (dot && !model.processors.empty())
    warn("DOT holds the task graph with its mean weights, but no platform");
  emit(render(model, dot ? ModelFormat::dot : format_ == "json" ? ModelFormat::json : ModelFormat::yaml));
}

void Invocation::warn_of(const std::vector<IgnoredKey>& ignored) const {
  for (const IgnoredKey& key : ignored) warn(analyses::ignored_warning(key));
}

ReportOptions Invocation::report_options() const {
  return {format_ == "svg" ? ReportFormat::svg : ReportFormat::html, command_line()};
}

void Invocation::emit(std::string_view text) const {
  emit_pieces([&](const output::Sink& write) { write(text); });
}

void Invocation::emit_pieces(const std::function<void(const output::Sink&)>& produce) const {
  clear_progress_line();
  if (const auto path = arguments_.text("--output"); path && path != "-")
    return output::write_in_pieces(*path, produce);
  // In JSON and YAML an escape means the same as its character. CSV and DOT have none, so they keep their
  // controls unless they go to a terminal.
  const bool verbatim =
      (format_ == "csv" || format_ == "dot" || format_ == "gv") && isatty(STDOUT_FILENO) == 0;
  const std::string_view kept = format_.starts_with("json") || format_ == "trace" ? "\n\x7F" : "\n";
  const bool coloured = format_ == "txt" && has_colour(STDOUT_FILENO);
  produce([&](std::string_view piece) {
    const bool plain = verbatim || std::all_of(piece.begin(), piece.end(),
                                               [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); });
    const std::string escaped = plain ? "" : printable(piece, kept);
    const std::string painted = coloured ? output::with_coloured_lead(plain ? piece : escaped) : "";
    const std::string_view text = coloured ? painted : plain ? piece : escaped;
    if (format_ == "txt" && isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0)
      on_screen_ += without_layout(piece);
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
      throw EnvironmentError("cannot write to standard output: " + std::generic_category().message(errno));
  });
}

void Invocation::show_verdict(const std::function<std::string()>& text) const {
  const std::string path = arguments_.text("--output").value_or("-");
  if (path == "-" || arguments_.has("--quiet") || isatty(STDERR_FILENO) == 0) return;
  std::string verdict = text() + "\n";
  verdict.erase(std::min(verdict.find("\n\n"), verdict.find("\nNext: ")) + 1);
  on_screen_ += without_layout(verdict);
  verdict += output::wrapped(printable(path) + " has the rest.");
  std::fputs((has_colour(STDERR_FILENO) ? output::with_coloured_lead(verdict) : verdict).c_str(), stderr);
}

void Invocation::warn(const std::string& message) const {
  if (!arguments_.has("--quiet")) remark("warning: ", message);
}

void Invocation::remark(std::string_view kind, std::string_view message) const {
  if (on_screen_.find(without_layout(message)) != std::string::npos) return;
  tell(fmt::format("{}{}", kind, message),
       format_ == "txt" && arguments_.text("--output").value_or("-") == "-");
}

ExitCode Invocation::conclude(bool complete, bool met, std::string_view why_not) const {
  if (!complete) warn(std::string(analyses::cut_short_warning));
  if (!met && !why_not.empty()) remark("", why_not);
  if (was_interrupted()) return interrupted;
  return met ? done : not_met;
}

}  // namespace ninefold::cli
