#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "host/output/table.hpp"
#include "ninefold/result.hpp"

// What a report says, apart from how it is laid out. All strings are plain text but a Drawing's.
namespace ninefold::output {

inline constexpr double page_width = 960;
inline constexpr double side_width = 130;

/// SVG elements. If there is a `side`, it holds the names of rows, and the body, which places its
/// elements by percentages, fills the rest of the width and can be stretched.
struct Drawing {
  double height = 0;
  std::string body{};
  std::string side{};
};

struct Section {
  std::string title;
  std::optional<Drawing> drawing{};
  std::vector<std::string> titles{};
  std::vector<std::vector<Cell>> rows{};
  /// If set, the section shows only while that point of a curve is chosen.
  std::optional<std::size_t> choice{};
};

struct Page {
  std::string title{};
  bool good = false;
  std::string verdict{};
  std::vector<std::pair<std::string, std::string>> figures{};
  std::vector<std::string> assumptions{};
  std::string model_hash{};
  std::vector<Section> sections{};
  /// The point of a curve that is chosen at first.
  std::optional<std::size_t> chosen{};
  std::vector<IgnoredKey> ignored{};

  void add(std::string heading, Drawing drawing) {
    sections.push_back({std::move(heading), std::move(drawing)});
  }
  void add_table(std::string heading, std::vector<std::string> titles, std::vector<std::vector<Cell>> rows) {
    if (!rows.empty()) sections.push_back({std::move(heading), {}, std::move(titles), std::move(rows)});
  }
};

/// Safe in the text and the attributes of HTML and XML.
std::string escaped(std::string_view text);

std::string lay_out(const Page& page, const ReportOptions& options);

}  // namespace ninefold::output
