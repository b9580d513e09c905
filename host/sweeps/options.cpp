#include "host/sweeps/options.hpp"

#include <fmt/format.h>

#include "host/sweeps/results.hpp"

namespace ninefold::sweeps {
namespace {

constexpr auto view_names = names_of<SweepView>("runs", "summary", "fronts");

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) throw InputError(quote(text) + " is not of the form I/N, such as 2/8");
  const auto count = static_cast<int>(parse_integer(text.substr(slash + 1), 1, 1'000'000));
  return {static_cast<int>(parse_integer(text.substr(0, slash), 0, count)), count};
}

Shard shard_of(const settings::Arguments& arguments) {
  return arguments.parsed("--shard", parse_shard).value_or(Shard{});
}

}  // namespace

settings::Parameters parameters() {
  return {{"PLAN", "", "A plan file"},
          {"--store", "FILE", "Keep results in FILE (default: the plan's name with .sqlite, here)"},
          {"--shard", "I/N", "Take only part I of N, numbered from 0 or from 1"},
          {"--merge", "FILE,...", "First add the results of these stores"},
          {"--no-run", "", "Compute nothing; show what the store has"},
          {.name = "--show",
           .value = "VIEW",
           .help = "runs, summary or fronts (default: summary as a table, else runs)",
           .choices = view_names.spellings},
          {"--group-by", "NAME,...", "The settings that make a group of the summary"}};
}

SweepExport export_options(const Plan& plan, const settings::Arguments& arguments, SweepFormat format) {
  if (arguments.has("--seed")) throw InputError("--seed: a sweep takes its seeds from the plan's settings");
  const std::vector<std::string> groups = arguments.items("--group-by");
  static_cast<void>(grouping(plan, groups));
  const SweepView usual = format == SweepFormat::table || format == SweepFormat::full_table || !groups.empty()
                              ? SweepView::summary
                              : SweepView::runs;
  const SweepView view = arguments.choice("--show", view_names).value_or(usual);
  if (view == SweepView::fronts) in_context([] { return "--show"; }, [&] { plan.require_fronts(); });
  return {view, format, shard_of(arguments), groups};
}

std::filesystem::path store_of(const std::filesystem::path& plan, const settings::Arguments& arguments) {
  const Shard shard = shard_of(arguments);
  const std::string part = shard.count > 1 ? fmt::format("-{}-of-{}", shard.index, shard.count) : "";
  return arguments.text("--store").value_or(plan.stem().string() + part + ".sqlite");
}

}  // namespace ninefold::sweeps
