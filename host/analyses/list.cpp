#include "host/analyses/analysis.hpp"
#include "host/analyses/report_parts.hpp"
#include "host/core/text.hpp"
#include "ninefold/report.hpp"

// The one list of analyses. The analysis.cpp of each folder defines its `add_to`.
// clang-format off
#define NINEFOLD_FOR_EACH_ANALYSIS(each) \
  each(schedule)                         \
  each(safety)                           \
  each(asil)                             \
  each(fpga)                             \
  each(availability)                     \
  each(periodic)                         \
  each(simulate)                         \
  each(info)
// clang-format on

#define NINEFOLD_DECLARE(folder)            \
  namespace folder {                        \
  void add_to(std::vector<Analysis>& list); \
  }
#define NINEFOLD_ADD(folder) folder::add_to(list);

namespace ninefold {
namespace analyses {

NINEFOLD_FOR_EACH_ANALYSIS(NINEFOLD_DECLARE)

const std::vector<Analysis>& all() {
  static const std::vector<Analysis> every = [] {
    std::vector<Analysis> list;
    NINEFOLD_FOR_EACH_ANALYSIS(NINEFOLD_ADD)
    return list;
  }();
  return every;
}

const Analysis& named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Analysis& analysis : all()) {
    if (same_word(analysis.name, name)) return analysis;
    names.push_back(analysis.name);
  }
  throw InputError(quote(name) + " is no analysis" + suggestion(name, names));
}

std::string names_where(FunctionRef<bool(const Analysis&)> holds) {
  std::vector<std::string_view> names;
  for (const Analysis& analysis : all()) {
    if (holds(analysis)) names.push_back(analysis.name);
  }
  return list_of(names);
}

std::vector<IgnoredKey> ignored_by(const Analysis& analysis, const Model& model,
                                   const settings::Arguments& arguments) {
  if (analysis.ignored != nullptr) return analysis.ignored(model, arguments);
  return analysis.keys != nullptr ? analysis.keys().ignored(model) : std::vector<IgnoredKey>{};
}

Answer open_design(const formats::ResultFile& file, std::string_view purpose) {
  const auto designs = [](const Analysis& analysis) { return analysis.check_rows != nullptr; };
  for (const Analysis& analysis : all()) {
    if (analysis.name == file.kind() && designs(analysis)) return analysis.open(file);
  }
  file.root().fail("a result of kind " + quote(file.kind()) + " cannot be " + std::string(purpose) +
                   "; expected " + names_where(designs));
}

Answer open_one_design(const formats::ResultFile& file, std::optional<std::size_t> run,
                       std::string_view purpose) {
  const formats::Source& source = file.root().source();
  Answer design = open_design(file, purpose);
  if (!design.runs) {
    if (run) source.fail(0, "--run chooses from a curve, and this is none");
    return design;
  }
  std::vector<Answer> runs = design.runs();
  if (run.value_or(runs.size() == 1 ? 0 : runs.size()) >= runs.size())
    source.fail(0,
                "this is a curve; choose one of its " + std::to_string(runs.size()) + " runs with --run N");
  return std::move(runs[run.value_or(0)]);
}

Answer open_saved(const formats::ResultFile& file) {
  for (const Analysis& analysis : all()) {
    if (analysis.name != file.kind() || analysis.open == nullptr) continue;
    Answer answer = analysis.open(file);
    if (analysis.open_runs_again) return answer;
    const char* trusted =
        answer.check
            ? "This report is of a saved result, whose design and figures were checked again. What it "
              "says of other designs, such as that none is better, was not."
            : "This report shows a saved result as it stands. Its figures were not computed again.";
    answer.report = [trusted, made = std::move(answer.report)](const ReportOptions& options) {
      return with_assumption(made(options), trusted, options);
    };
    return answer;
  }
  file.root().fail("a result of kind " + quote(file.kind()) +
                   " has no report; expected that of an analysis, or use `sweep PLAN -o FILE.html`");
}

Answer check_saved(const formats::ResultFile& file) {
  const Model& model = file.model();
  const auto checked = std::make_shared<FileCheck>(open_design(file, "checked").check());
  Answer answer;
  std::visit(
      [&](const auto& verdict) {
        answer.ignored = verdict.ignored;
        answer.met = verdict.valid();
        if (!answer.met) answer.reason = "the result is not valid: " + verdict.violations.front().message;
      },
      *checked);
  answer.render = [&model, checked](OutputFormat format) {
    return std::visit([&](const auto& verdict) { return render(model, verdict, format); }, *checked);
  };
  return answer;
}

bool asks_for_bsh(const settings::Arguments& arguments) {
  return same_word(arguments.text("--method").value_or(""), "bsh");
}

std::optional<std::size_t> chosen_run(const settings::Arguments& arguments) {
  const std::optional<int> number = arguments.integer("--run", 1, limits::count);
  return number ? std::optional<std::size_t>(*number - 1) : std::nullopt;
}

}  // namespace analyses

std::vector<Readiness> readiness(const Model& model) {
  validate(model);
  std::vector<Readiness> all;
  for (const analyses::Analysis& analysis : analyses::all()) {
    if (analysis.needs != nullptr) std::ranges::move(analysis.needs(model), std::back_inserter(all));
  }
  // A column that could not be read stops every analysis.
  for (const SourceKey& column : model.source_keys) {
    for (std::size_t i = 0; i < all.size() && !column.refusal.empty(); ++i)
      all[i].lacks.push_back("what " + quote(column.written) + " holds (run one for advice)");
  }
  return all;
}

FileCheck check_file(const Model& model, const std::filesystem::path& result) {
  return analyses::open_design({result, model}, "checked").check();
}

Report report_file(const Model& model, const std::filesystem::path& result, const ReportOptions& options) {
  return analyses::open_saved({result, model}).report(options);
}

}  // namespace ninefold
