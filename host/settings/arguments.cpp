#include "host/settings/arguments.hpp"

namespace ninefold::settings {

std::optional<std::string> Arguments::text(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> Arguments::items(std::string_view name) const {
  std::vector<std::string> result;
  const std::optional<std::string> written = text(name);
  if (!written) return result;
  result.emplace_back();
  for (const char c : *written) {
    if (c == ',') {
      result.emplace_back();
    } else {
      result.back() += c;
    }
  }
  return result;
}

std::optional<double> Arguments::number(std::string_view name, Range range) const {
  return parsed(name, [&](std::string_view written) { return parse_number(written, range); });
}

std::optional<int> Arguments::integer(std::string_view name, int least, int most) const {
  return parsed(
      name, [&](std::string_view written) { return static_cast<int>(parse_integer(written, least, most)); });
}

std::optional<Time> Arguments::time(std::string_view name, const Model& model) const {
  return parsed(name, [&](std::string_view written) { return parse_time(written, model.time_unit); });
}

std::optional<Rate> Arguments::rate(std::string_view name, const Model& model) const {
  return parsed(name, [&](std::string_view written) { return parse_rate(written, model.time_unit); });
}

}  // namespace ninefold::settings
