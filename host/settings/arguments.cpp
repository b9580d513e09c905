#include "host/settings/arguments.hpp"

#include <algorithm>

namespace ninefold::settings {

Parameters operator+(Parameters a, const Parameters& b) {
  for (const Parameter& one : b) {
    if (std::none_of(a.begin(), a.end(), [&](const Parameter& other) { return other.name == one.name; }))
      a.push_back(one);
  }
  return a;
}

Parameters under(Topic topic, Parameters parameters) {
  for (Parameter& parameter : parameters) parameter.topic = topic;
  return parameters;
}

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

std::optional<int> Arguments::integer(std::string_view name, int least, int most) const {
  return parsed(
      name, [&](std::string_view written) { return static_cast<int>(parse_integer(written, least, most)); });
}

}  // namespace ninefold::settings
