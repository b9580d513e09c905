#include "host/output/plain_text.hpp"

#include <algorithm>
#include <random>
#include <sstream>

#include "host/output/wrap.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

std::size_t widest_line(const std::string& text) {
  std::istringstream lines(text);
  std::size_t widest = 0;
  for (std::string line; std::getline(lines, line);) widest = std::max(widest, output::display_width(line));
  return widest;
}

TEST(PlainText, AnyTableFitsAndLosesNothingWithoutSayingSo) {
  std::mt19937 random(1);
  const auto some_text = [&](unsigned most) {
    std::string text = "#";
    for (unsigned left = random() % most; left > 0; --left)
      text += std::array{"#", "#", "#", "制", " #", ", #"}[random() % 6];
    return text;
  };
  for (int round = 0; round < 200; ++round) {
    output::Table table;
    table.titles.resize(1 + random() % 9);
    for (std::string& title : table.titles) title = some_text(round % 10 == 0 ? 100 : 12);
    for (unsigned rows = 1 + random() % 25; rows > 0; --rows) {
      table.add({});
      for (std::size_t c = 0; c < table.titles.size(); ++c)
        table.rows.back().push_back(c % 3 == 2 ? output::Cell(1e-9 * random())
                                               : output::Cell(some_text(round % 4 == 0 ? 120 : 10)));
    }
    output::PlainText brief(OutputFormat::table);
    output::PlainText full(OutputFormat::full_table);
    brief.table("", table);
    full.table("", table);
    EXPECT_LE(widest_line(brief.text()), 80) << brief.text();
    EXPECT_EQ(std::ranges::count(full.text(), '#'), std::ranges::count(table.csv(), '#'));
    const bool whole = std::ranges::count(brief.text(), '#') == std::ranges::count(full.text(), '#');
    EXPECT_NE(whole, brief.text().find("--full") != std::string::npos) << brief.text();
  }
}

TEST(PlainText, KeepsANumberWithItsUnit) {
  EXPECT_EQ(output::lines_of("it fails at 10 FIT, see -o a.html", 14),
            (std::vector<std::string>{"it fails at", "10 FIT, see", "-o a.html"}));
}

}  // namespace
}  // namespace ninefold::testing
