#include "host/analyses/fault_fields.hpp"
#include "host/analyses/safety/analysis.hpp"
#include "host/analyses/safety/wording.hpp"
#include "host/analyses/schedule_fields.hpp"
#include "host/core/names.hpp"
#include "host/model/keys.hpp"
#include "host/model/rates.hpp"
#include "host/output/model_hash.hpp"

namespace ninefold::analyses::safety {
namespace {

using enum Presence;

constexpr Field part_name_field{"name", types::text, "Of the processor, link or common cause", required};

constexpr auto role_names =
    names_of<SinglePointRole>("host", "router", "relay", "sender", "carrier", "common_cause");

void cut_set_fields(Fields& row, CutSet& set) {
  part_list(row, {"members", types::text, "The parts that are dead together", required}, set.members);
  row({"share", types::probability, "Its probability over the sum for those listed", always}, set.share);
}

void importance_fields(Fields& row, PartImportance& each) {
  part_field(row, part_name_field, each.part);
  row({"importance", types::stated_number, "The share by which failure_per_hour falls if it never fails",
       always},
      each.importance);
  row({"used", types::flag, "Whether anything safety-related depends on it", always}, each.used);
  row({"with_half_permanent_rate", types::amount, "The failures per hour then"},
      each.with_half_permanent_rate);
  row({"with_half_transient_rate", types::amount, "The failures per hour then"},
      each.with_half_transient_rate);
}

void cause_fields(Fields& row, SinglePointCause& cause, EdgeFields& edge_fields) {
  part_field(row, part_name_field, cause.part);
  row({"role", types::choice(role_names), "What it does for the task that it takes", always}, cause.role);
  row({"task", types::task, "The first task that it takes with it", required}, cause.task);
  row.group({"edge", types::one_line, "Whose data then reaches no replica that could run"}, cause.edge,
            std::ref(edge_fields));
  row({"other_tasks", types::count, "How many more it cuts off, not counting successors", always},
      cause.other_tasks);
  std::string text = row.writing() ? cause_text(row.model(), cause) : "";
  row({"text", types::text, "The same in words", always}, text);
}

/// These follow from the rest, and are not read back.
void wording_fields(Fields& row, const SafetyResult& result) {
  const double failures = result.per_hour ? result.per_hour->total : NAN;
  double fit = failures * 1e9;
  row({"fit", types::stated_number, "The failures in a billion hours", figure}, fit);
  std::vector<FailureBudget> budgets;
  if (row.writing() && result.per_hour) budgets.assign(failure_budgets.begin(), failure_budgets.end());
  row.list({"budgets", types::lines, "What standards allow a whole system", always}, budgets,
           [&](Fields& item, FailureBudget& budget) {
             double share = failures / budget.limit;
             item({"name", types::text, "The standard and the level", required}, budget.name);
             item({"limit", types::amount, "In failures per hour", required}, budget.limit);
             item({"share", types::stated_number, "What this design takes of it", figure}, share);
           });
  std::vector<std::string> assumptions;
  if (row.writing()) assumptions = assumptions_of(row.model(), result, true);
  row.values({"assumptions", {.levels_in_lines = 1}, "What the answer rests on", always}, assumptions);
}

}  // namespace

void result_fields(Fields& row, SafetyResult& result) {
  header_fields(row, "safety", result.ignored);
  // A saved result holds no schedule, so it cannot be recomputed for another model.
  const std::string own_hash = row.reading() || row.writing() ? output::model_hash(row.model()) : "";
  std::string hash = own_hash;
  row({"model_hash", types::text, "The SHA-256 of the model that it holds for", required}, hash);
  if (hash != own_hash)
    row.refuse("model_hash",
               "this result is of another model; give the same file and flags, or run safety again");
  row(complete_field, result.complete);
  shortfall_fields(row, result.shortfall);
  row.values(
      {"warnings", {.levels_in_lines = 1}, "What is missing for a figure, or could make one mislead", always},
      result.warnings);
  if (!row.shows(!result.shortfall || !result.shortfall->out_of_time)) return;
  row(makespan_field, result.makespan);
  fault_fields(row, result, true);
  EdgeFields edge_fields;
  row.list({"causes", types::lines, "Why each single point is one", always}, result.causes,
           [&](Fields& item, SinglePointCause& cause) { cause_fields(item, cause, edge_fields); });
  row({"order", types::integer(0), "All cut sets of up to this many parts are listed", always}, result.order);
  row({"all_cut_sets", types::flag, "Whether there is no larger one", always}, result.all_cut_sets);
  row.list({"cut_sets", types::lines, "The minimal sets of parts whose death is fatal", always},
           result.cut_sets, cut_set_fields);
  row.list({"parts", types::lines, "By falling importance", always}, result.parts, importance_fields);
  row({"with_half_permanent_rates", types::amount, "The failures per hour then", always},
      result.with_half_permanent_rates);
  row({"with_half_transient_rates", types::amount, "The failures per hour then", always},
      result.with_half_transient_rates);
  row({"with_half_mission_time", types::amount, "The failures per hour then", always},
      result.with_half_mission_time);
  row.list({"replicas", types::lines, "What runs where in the schedule that was analysed"}, result.replicas,
           [](Fields& item, PlacedReplica& replica) {
             item(task_field, replica.task);
             item(processor_field, replica.processor);
           });
  wording_fields(row, result);
}

SafetyResult saved_result(const formats::ResultFile& file) {
  SafetyResult result = file.read("safety", result_fields);
  result.ignored = ignored_keys(file.model(), needs_table(file.model()));
  return result;
}

}  // namespace ninefold::analyses::safety
