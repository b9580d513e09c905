#include "host/analyses/result_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include "host/core/text.hpp"
#include "host/model/keys.hpp"
#include "host/model/place.hpp"

namespace ninefold::analyses {

std::string sentence(std::string reason) {
  if (!reason.empty()) reason[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(reason[0])));
  return reason + ".";
}

std::string cut_short_note(bool complete) {
  return complete ? "" : "The run was cut short; this is the best found so far.\n";
}

std::vector<std::string> keys_of(const std::vector<IgnoredKey>& ignored) {
  std::vector<std::string> keys;
  for (const IgnoredKey& one : ignored) {
    if (std::find(keys.begin(), keys.end(), one.key) == keys.end()) keys.push_back(one.key);
  }
  return keys;
}

std::string ignored_note(const std::vector<std::string>& keys) {
  if (keys.empty()) return "";
  return "This answer does not take into account the model's " +
         list_of(std::vector<std::string_view>(keys.begin(), keys.end()), " and ") + ".\n";
}

std::string ignored_note(const std::vector<IgnoredKey>& ignored) {
  std::vector<std::string> keys = keys_of(ignored);
  for (std::string& key : keys) {
    std::vector<std::string_view> owners;
    for (const IgnoredKey& one : ignored) {
      if (one.key == key) owners.emplace_back(one.owner);
    }
    const bool plain = std::ranges::count(owners, "") > 0 ||
                       (owners.size() == 1 && owners[0] == "tasks" && declared_model().find(key) == nullptr);
    if (!plain) key += " (of " + list_of(owners, " and ") + ")";
  }
  return ignored_note(keys);
}

std::string ignored_warning(const IgnoredKey& ignored) {
  return fmt::format("{}{}{} is ignored{}, though it could bear on the answer", ignored.place,
                     ignored.place.empty() ? "" : ": ", quote(ignored.key),
                     ignored.count > 1 ? fmt::format(" here and in {} more", ignored.count - 1) : "");
}

std::vector<std::string> left_out_warnings(const Model& model) {
  std::vector<std::string> warnings;
  for (const SourceKey& one : model.source_keys) {
    if (!one.key.empty()) continue;
    warnings.push_back(
        place(model) + ": " + quote(one.written) +
        " is left out, though it could bear on an answer; no analysis of the new file can warn of it");
  }
  return warnings;
}

std::string verdict_text(const std::vector<Violation>& violations) {
  if (violations.empty()) return "valid\n";
  std::string text =
      fmt::format("NOT valid: {} violation{}\n", violations.size(), violations.size() == 1 ? "" : "s");
  for (const Violation& violation : violations)
    text += fmt::format("  {}: {}\n", violation.rule, violation.message);
  return text;
}

}  // namespace ninefold::analyses
