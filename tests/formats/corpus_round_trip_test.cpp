#include "host/model/rates.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using FieldCorpus = CorpusTest;

TEST_F(FieldCorpus, EachTaskGraphSchedulesAndConvertsToTheSameResult) {
  int count = 0;
  for (const auto& row : csv_rows(file_text(corpus / "expected.csv"))) {
    const std::string& file = row.at("file");
    if (file.ends_with("usecase1.csv") || file == "mcdag/fcs.xml") continue;
    SCOPED_TRACE(file);
    ReadOptions options{.processor_failure_rate = 1e-6, .link_failure_rate = 1e-6};
    if (read_model(corpus / file).processors.empty()) options.processors = 3;
    if (file.ends_with("jobset-fig1a.csv"))
      options.columns = {{"ignore", "Arrival min"}, {"ignore", "Arrival max"}, {"ignore", "Deadline"}};
    Model model = read_model(corpus / file, options);
    // A converted model no longer has what was not read, or the file's own names.
    model.source_keys.clear();
    // Several of the models with rates have no table, so each task gets one job, all released at once.
    for (Task& task : model.tasks) {
      task.period.reset();
      if (file.starts_with("taskset/")) task.deadline.reset();
    }
    model = without_rates(std::move(model));
    const Model again = parse_model(render(model, ModelFormat::yaml));
    const ScheduleOptions goal{.max_failure_rate = 1e-5, .max_replicas = 2, .effort = 0.002};
    const ScheduleResult result = schedule(model, goal);
    EXPECT_TRUE(none(check(model, result).violations));
    EXPECT_EQ(render(again, schedule(again, goal), OutputFormat::json),
              render(model, result, OutputFormat::json));
    ++count;
  }
  EXPECT_GE(count, 37);
}

}  // namespace
}  // namespace ninefold::testing
