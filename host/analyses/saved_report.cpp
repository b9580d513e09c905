#include <fmt/format.h>

#include "host/analyses/saved.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "ninefold/report.hpp"
#include "ninefold/write.hpp"

namespace ninefold {

namespace analyses {
using namespace output;
namespace {

void read_estimate(const formats::ResultFile& file, const formats::Node& node, Estimate& estimate) {
  estimate.estimate = node.required("estimate").number(Range::probability);
  estimate.low = node.required("low").number(Range::probability);
  estimate.high = node.required("high").number(Range::probability);
  estimate.samples = node.required("samples").integer(0, INT64_MAX);
  estimate.method = node.required("method").choice(simulate_method_names);
  if (const auto analytic = node.member("analytic")) estimate.analytic = analytic->number(Range::probability);
  for (const formats::Node& part : node.member_items("contributors")) {
    const ComponentKind kind = part.required("kind").choice(component_names);
    const formats::Node name = part.required("name");
    estimate.contributors.push_back({kind,
                                     kind == ComponentKind::task        ? file.task(name)
                                     : kind == ComponentKind::processor ? file.processor(name)
                                                                        : file.link(name),
                                     part.required("share").number(Range::non_negative)});
  }
}

SimulateResult saved_estimate(const formats::ResultFile& file) {
  SimulateResult result;
  read_estimate(file, file.root(), result);
  result.converged = file.root().required("converged").flag();
  result.complete = file.root().required("complete").flag();
  const std::optional<formats::Node> outputs = file.root().member("outputs");
  for (const formats::Node& output : outputs ? outputs->entries() : std::vector<formats::Node>{}) {
    read_estimate(file, output, result.outputs.emplace_back());
    result.outputs.back().task = output.here([&] { return file.tasks().at(output.key()); });
  }
  return result;
}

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

/// A periodic result is no design that could be checked, so it is computed again, and must come out alike.
PeriodicResult saved_verdict(const formats::ResultFile& file) {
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

}  // namespace
}  // namespace analyses

using namespace analyses;

FileCheck check_file(const Model& model, const std::filesystem::path& result) {
  const formats::ResultFile file(result, model);
  if (file.kind() == "schedule") return check(model, analyses::schedule::read_schedule(file));
  if (file.kind() == "pareto") return check(model, analyses::schedule::read_pareto(file));
  if (file.kind() == "asil") return check(model, analyses::asil::read_asil(file));
  if (file.kind() == "fpga") return check(model, analyses::fpga::read_fpga(file));
  if (file.kind() == "availability") return check(model, analyses::availability::read_availability(file));
  file.root().fail("a result of kind " + quote(file.kind()) +
                   " cannot be checked; expected schedule, pareto, asil, fpga or availability");
}

Report report_file(const Model& model, const std::filesystem::path& result, const ReportOptions& options) {
  const formats::ResultFile file(result, model);
  if (file.kind() == "schedule") return report(model, analyses::schedule::read_schedule(file), options);
  if (file.kind() == "pareto") return report(model, analyses::schedule::read_pareto(file), options);
  if (file.kind() == "asil") return report(model, analyses::asil::read_asil(file), options);
  if (file.kind() == "fpga") return report(model, analyses::fpga::read_fpga(file), options);
  if (file.kind() == "availability")
    return report(model, analyses::availability::read_availability(file), options);
  if (file.kind() == "periodic") return report(model, saved_verdict(file), options);
  if (file.kind() == "simulate") return report(model, saved_estimate(file), options);
  file.root().fail("a result of kind " + quote(file.kind()) +
                   " has no report; expected that of an analysis, or use `sweep PLAN -o FILE.html`");
}

}  // namespace ninefold
