#include <numeric>
#include <sstream>

#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using SearchCorpus = CorpusTest;

TEST_F(SearchCorpus, ComesWithinOnePercentOfThePublishedOptima) {
  std::vector<double> gaps;
  for (const auto& row : csv_rows(file_text(corpus / "expected.csv"))) {
    std::istringstream optima(row.at("optimal_makespans"));
    int processors = 0;
    double optimum = 0;
    for (char colon = 0; optima >> processors >> colon >> optimum;) {
      const Model model =
          read_model(corpus / row.at("file"),
                     {.processors = processors, .processor_failure_rate = 1e-6, .link_failure_rate = 1e-6});
      const ScheduleResult result =
          schedule(model, {.max_failure_rate = 1, .max_replicas = 1, .effort = 0.02});
      EXPECT_GE(result.figures.makespan.value(), optimum);
      EXPECT_LE(result.lower_bound.value(), optimum);
      gaps.push_back(result.figures.makespan.value() / optimum - 1);
    }
  }
  ASSERT_EQ(gaps.size(), 20);
  EXPECT_LE(std::accumulate(gaps.begin(), gaps.end(), 0.0) / 20, 0.01);
}

}  // namespace
}  // namespace ninefold::testing
