#include "host/settings/arguments.hpp"

#include <algorithm>

#include "host/core/text.hpp"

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

bool may_precede_comma(std::string_view item) {
  item = trim(item);
  if (item.starts_with('+')) item.remove_prefix(1);
  // Points may part the thousands.
  while (item.size() > 4 && item[item.size() - 4] == '.' && item[0] != '0' &&
         all_digits(item.substr(item.size() - 3)))
    item.remove_suffix(4);
  return all_digits(item);
}

std::vector<std::string> Arguments::doubts_about(std::string_view name) const {
  const std::vector<std::string> all = items(name);
  std::vector<std::string> doubts;
  for (std::size_t i = 1; i < all.size(); ++i) {
    if (!may_precede_comma(all[i - 1]) || !all_digits(all[i].substr(0, all[i].find_first_of("eE")))) continue;
    doubts.push_back(std::string(name) + ": " + quote(all[i - 1] + "," + all[i]) +
                     " is read as two values; if it is one, write a decimal point");
  }
  return doubts;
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
