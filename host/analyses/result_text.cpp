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
         list_of(std::vector<std::string_view>(keys.begin(), keys.end()), " and ") + ".";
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
        place(model, one) + ": " + quote(one.written) +
        " is left out, though it could bear on an answer; no analysis of the new file can warn of it");
  }
  return warnings;
}

output::Table placement_table(const Model& model, const std::vector<PlacedReplica>& replicas) {
  std::vector<std::vector<std::string_view>> hosts(model.tasks.size());
  for (const PlacedReplica& replica : replicas) {
    const std::string_view name = model.processors.at(replica.processor).name;
    if (std::ranges::count(hosts.at(replica.task), name) == 0) hosts[replica.task].push_back(name);
  }
  output::Table table{"task", "runs on"};
  for (std::size_t task = 0; task < hosts.size(); ++task) {
    if (!hosts[task].empty()) table.add({model.tasks[task].name, list_of(hosts[task], ", ")});
  }
  return table;
}

Headline headline_of(const Shortfall& shortfall, std::string advice) {
  if (shortfall.out_of_time) return {output::Lead::undecided, sentence(shortfall.reason)};
  return {output::Lead::not_met, sentence(shortfall.reason), shortfall.impossible ? "" : std::move(advice)};
}

output::PlainText open_with(Headline headline, OutputFormat format, const std::vector<IgnoredKey>& ignored,
                            bool complete) {
  using output::Lead;
  if (headline.lead == Lead::met && !ignored.empty()) headline.lead = Lead::met_on_conditions;
  if (!complete && headline.lead != Lead::undecided)
    headline.add("The run was cut short; this is the best found so far.");
  headline.add(ignored_note(ignored));
  output::PlainText text(format);
  text.say(fmt::format("{} {}", text_of(headline.lead), headline.findings));
  if (!headline.next.empty()) text.note("Next: " + headline.next);
  return text;
}

output::PlainText open_with(const Verdict& verdict, OutputFormat format,
                            const std::vector<IgnoredKey>& ignored) {
  if (verdict.valid())
    return open_with(
        {output::Lead::valid, "The result is valid for this model. The figures below were computed again."},
        format, ignored);
  output::PlainText text =
      open_with({output::Lead::not_valid,
                 fmt::format("The check found {}.", counted(verdict.violations.size(), "violation")),
                 "if the model or its flags have changed, run the analysis again."},
                format, ignored);
  std::vector<std::string> items;
  items.reserve(verdict.violations.size());
  for (const Violation& violation : verdict.violations)
    items.push_back(violation.rule + ": " + violation.message);
  text.list("", items);
  return text;
}

}  // namespace ninefold::analyses
