#include "host/analyses/periodic/analysis.hpp"

namespace ninefold::analyses::periodic {
namespace {

/// The first value of `saved` that `fresh` does not have.
std::optional<formats::Node> first_difference(const formats::Node& saved, const formats::Node& fresh) {
  if (saved.is_map() != fresh.is_map() || saved.is_list() != fresh.is_list() ||
      saved.is_null() != fresh.is_null())
    return saved;
  if (saved.is_null()) return std::nullopt;
  if (!saved.is_map() && !saved.is_list()) {
    const auto is_number = [](const formats::Node& node) {
      const NumberAndRest parts = split_number(node.text());
      return !parts.number.empty() && parts.rest.empty();
    };
    const bool same =
        saved.text() == fresh.text() || (is_number(saved) && is_number(fresh) &&
                                         std::abs(saved.number(Range::any) - fresh.number(Range::any)) <=
                                             1e-9 * std::abs(fresh.number(Range::any)));
    return same ? std::nullopt : std::optional(saved);
  }
  const std::vector<formats::Node> parts = saved.is_map() ? saved.entries() : saved.items();
  const std::vector<formats::Node> others = fresh.is_map() ? fresh.entries() : fresh.items();
  if (saved.is_list() && parts.size() != others.size()) return saved;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::optional<formats::Node> other = saved.is_map() ? fresh.find(parts[i].key()) : others[i];
    if (const auto difference = other ? first_difference(parts[i], *other) : parts[i]) return difference;
  }
  return std::nullopt;
}

}  // namespace

PeriodicResult saved_result(const formats::ResultFile& file) {
  const formats::Node root = file.root();
  std::optional<formats::Node> difference;
  // The file does not say which of these two were asked for, and which were the outcome.
  for (const int asked : {0, 1, 2, 3}) {
    PeriodicResult result = ninefold::periodic(
        file.model(),
        {root.required("scheduler").choice(scheduler_names), root.required("non_preemptive").flag(),
         (asked & 1) != 0 ? std::optional(root.required("recovery").choice(recovery_names)) : std::nullopt,
         (asked & 2) != 0, root.required("exposure_from").text() != "schedule"});
    const formats::ResultFile fresh("", render(file.model(), result, OutputFormat::json), file.model());
    const std::optional<formats::Node> found =
        first_difference(root.required("tasks"), fresh.root().required("tasks"));
    if (!found && root.required("schedulable").flag() == result.schedulable) return result;
    if (!difference) difference = found.value_or(root.required("schedulable"));
  }
  difference.value().fail("the model does not give this; the result is of another model, or was changed");
}

}  // namespace ninefold::analyses::periodic
