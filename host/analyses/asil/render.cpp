#include <fmt/format.h>

#include <cmath>

#include "host/analyses/asil/analysis.hpp"
#include "host/analyses/asil/wording.hpp"
#include "host/core/spellings.hpp"
#include "host/output/table.hpp"
#include "host/output/write_fields.hpp"

namespace ninefold {

namespace analyses::asil {
using namespace output;
namespace {

double reliability(Probability failure) { return 1 - failure.value(); }

std::string asil_csv(const Model& model, const AsilResult& result) {
  if (!result.front.empty()) {
    Table table{"cost", "reliability", "failure_probability"};
    for (const AsilPoint& point : result.front)
      table.add({point.cost, reliability(point.failure_probability), point.failure_probability});
    return table.csv();
  }
  Table table{"task", "scheme", "cost", "failure_probability", "processor", "asil", "start", "end"};
  for (const AsilTask& task : result.tasks) {
    for (const AsilReplica& replica : task.replicas) {
      table.add({model.tasks[task.task].name, task.scheme, task.cost, task.failure_probability,
                 model.processors[replica.processor].name, asil_names[replica.asil], replica.start,
                 replica.end});
    }
  }
  return table.csv();
}

void add_front(PlainText& text, const AsilResult& result) {
  Table table{"cost", "reliability", "failure probability"};
  const std::size_t stride = text.full() ? 1 : (result.front.size() + 19) / 20;
  for (std::size_t i = 0; i < result.front.size(); ++i) {
    const AsilPoint& point = result.front[i];
    if (i % stride == 0 || i + 1 == result.front.size())
      table.add({point.cost, complement_text(point.failure_probability), point.failure_probability});
  }
  text.table("", table);
  if (stride > 1)
    text.note(fmt::format("This is one point in {}; --full shows all {}.", stride, result.front.size()));
  if (result.front_gap > 0)
    text.note("The front is thinned; a point may cost up to " + rounded(result.front_gap) +
              " more than it must.");
}

std::string asil_text(const Model& model, const AsilResult& result, OutputFormat format) {
  PlainText text = open_with(headline_of(model, result), format, result.ignored, result.complete);
  if (!result.tasks.empty()) {
    Facts facts = facts_of(model, result.figures);
    facts.emplace_back("method", asil_method_names[result.method]);
    if (result.mdcrg_cost > 0 && result.method == AsilMethod::exact && !result.deadline &&
        result.figures.cost <= result.mdcrg_cost) {
      const double saving = without_noise(*result.mdcrg_cost - result.figures.cost, 9);
      facts.emplace_back("saving", fmt::format("{} ({}) over the paper's heuristic, MDCRG", rounded(saving),
                                               percent(saving / *result.mdcrg_cost)));
    }
    text.facts(facts);
    text.table("", allocation_table(model, result, text.full()));
    if (!text.full()) text.say("--full adds when each replica runs.");
  }
  add_front(text, result);
  return text.text();
}

}  // namespace
}  // namespace analyses::asil

using namespace analyses;
using namespace analyses::asil;

std::string render(const Model& model, const AsilResult& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, result_fields);
  return format == OutputFormat::csv ? asil_csv(model, result) : asil_text(model, result, format);
}

std::string render(const Model& model, const AsilCheck& result, OutputFormat format) {
  if (format == OutputFormat::json) return json_of(model, result, check_fields);
  if (format == OutputFormat::csv) {
    const AsilFigures figures = result.figures.value_or(AsilFigures{NAN, NAN, NAN});
    Table table{"valid", "violations", "cost", "failure_probability", "makespan"};
    table.add({result.valid(), result.violations.size(), figures.cost, figures.failure_probability,
               figures.makespan});
    return table.csv();
  }
  PlainText text = open_with(result, format, result.ignored);
  if (result.figures) text.facts(facts_of(model, *result.figures));
  return text.text();
}

}  // namespace ninefold
