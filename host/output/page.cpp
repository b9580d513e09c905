#include "host/output/page.hpp"

#include <fmt/format.h>

#include "host/core/text.hpp"
#include "ninefold/devices.hpp"

namespace ninefold::output {

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : printable(text)) {
    if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\'') {
      safe += fmt::format("&#{};", static_cast<int>(c));
    } else {
      safe += c;
    }
  }
  return safe;
}

std::vector<std::string> provenance(const Page& page, const ReportOptions& options) {
  std::vector<std::string> lines;
  if (!page.model_hash.empty()) lines.push_back("Model SHA-256: " + page.model_hash);
  lines.push_back("Version: ninefold " + version());
  if (!page.settings.empty()) lines.push_back("Found with: " + page.settings);
  if (!options.command.empty()) lines.push_back("Reproduce with: " + options.command);
  return lines;
}

std::string lay_out(const Sheet& sheet, const ReportOptions& options) {
  return options.format == ReportFormat::html ? html_page(sheet, options) : svg_page(sheet, options);
}

}  // namespace ninefold::output
