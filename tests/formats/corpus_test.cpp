#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using Corpus = CorpusTest;

TEST_F(Corpus, InfoMatchesTheExpectedFigures) {
  int count = 0;
  for (const auto& row : csv_rows(file_text(corpus / "expected.csv"))) {
    SCOPED_TRACE(row.at("file"));
    if (row.at("file") == "mcdag/fcs.xml") {
      // One of its edges comes from an actor that it does not have.
      EXPECT_TRUE(refuses([&] { read_model(corpus / row.at("file")); }, {"fcs.xml:62", "'GL_1'"}));
      continue;
    }
    const ModelInfo summary = info(read_model(corpus / row.at("file")));
    EXPECT_EQ(summary.tasks, std::stoul(row.at("tasks")));
    EXPECT_EQ(summary.edges, std::stoul(row.at("edges")));
    ++count;
    if (row.at("total_work").empty()) continue;
    EXPECT_TRUE(close_to(summary.total_work.value().value(), std::stod(row.at("total_work")), 1e-12));
    EXPECT_TRUE(close_to(summary.critical_path.value().value(), std::stod(row.at("critical_path")), 1e-12));
  }
  EXPECT_GE(count, 38);
}

TEST_F(Corpus, LargeGraphsGiveCurvesThatPassTheCheck) {
  const Scratch scratch;
  for (const std::string file : {"tgff/032_640.tgff", "stg/300-rand0002.stg --processors 8"}) {
    const std::string model =
        (corpus / file).string() + " --processor-failure-rate 1e-5 --link-failure-rate 1e-4 ";
    const std::string saved = scratch.path("curve.json");
    ASSERT_EQ(
        shell(("ninefold pareto " + model).append("--goals 1e-5,1e-9 --effort 0.01 -o ").append(saved)).code,
        0);
    EXPECT_EQ(shell(("ninefold check " + model).append(saved)).code, 0);
  }
}

}  // namespace
}  // namespace ninefold::testing
