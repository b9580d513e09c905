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
  /// Plain text that says how to read it.
  std::string legend{};
  /// Whether a body without a side places its elements by percentages too, and so fits any screen.
  bool stretches = false;
};

struct Section {
  std::string title;
  std::optional<Drawing> drawing{};
  Table table{};
  /// If set, the section shows only while that point of a curve is chosen.
  std::optional<std::size_t> choice{};
};

struct Page {
  std::string title{};
  bool good = false;
  /// The verdict has a part that a reader must not skip, so even a good one gets no tick.
  bool has_reservations = false;
  std::string verdict{};
  Facts figures{};
  std::vector<std::string> assumptions{};
  std::string model_hash{};
  std::vector<Section> sections{};
  /// The point of a curve that is chosen at first.
  std::optional<std::size_t> chosen{};
  std::vector<IgnoredKey> ignored{};
  /// The options that gave the result, as far as it knows them.
  std::string settings{};

  void add(std::string heading, Drawing drawing) {
    sections.push_back({std::move(heading), std::move(drawing)});
  }
  void add(std::string heading, Table table) {
    if (!table.rows.empty()) sections.push_back({std::move(heading), {}, std::move(table)});
  }
};

/// Safe in the text and the attributes of HTML and XML.
std::string escaped(std::string_view text);

/// The lines that say where a page comes from.
std::vector<std::string> provenance(const Page& page, const ReportOptions& options);

/// One page, or two that stand side by side under their names.
struct Sheet {
  std::vector<const Page*> pages;
  std::vector<std::string> names{};
};

std::string html_page(const Sheet& sheet, const ReportOptions& options);
std::string svg_page(const Sheet& sheet, const ReportOptions& options);
std::string lay_out(const Sheet& sheet, const ReportOptions& options);
inline std::string lay_out(const Page& page, const ReportOptions& options) {
  return lay_out(Sheet{{&page}}, options);
}

}  // namespace ninefold::output
