#include "host/analyses/result_fields.hpp"

#include "host/analyses/result_text.hpp"
#include "host/model/keys.hpp"

namespace ninefold::analyses {

void header_fields(Fields& row, std::string_view kind) {
  format_keys(row);
  row({"kind", types::text, "The command that gave this result", Presence::always}, kind);
  std::optional<TimeUnit> unit = row.model().time_unit;
  row({"time_unit", types::time_unit, "Of all times and rates"}, unit);
}

void header_fields(Fields& row, std::string_view kind, std::vector<IgnoredKey>& ignored) {
  header_fields(row, kind);
  std::vector<std::string> keys = keys_of(ignored);
  row.values(
      {"ignored", types::text,
       "Keys of the model that could bear on this answer, but are not taken into account", Presence::always},
      keys);
  for (std::size_t i = 0; row.reading() && i < keys.size(); ++i) ignored.push_back({keys[i]});
}

void verdict_fields(Fields& row, Verdict& verdict, std::vector<IgnoredKey>& ignored) {
  header_fields(row, "check", ignored);
  bool valid = verdict.valid();
  row({"valid", types::flag, "Whether there is no violation", Presence::required}, valid);
  row.list(
      {"violations", types::lines, "The rules that the result breaks", Presence::required},
      verdict.violations, [](Fields& item, Violation& violation) {
        item({"rule", types::text, "A short, stable name", Presence::required}, violation.rule);
        item({"message", types::text, "What is wrong, and where", Presence::required}, violation.message);
      });
}

void shortfall_fields(Fields& row, std::optional<Shortfall>& shortfall) {
  if (!row.shows(shortfall.has_value())) return;
  Shortfall stated = shortfall.value_or(Shortfall{});
  std::optional<std::size_t> task =
      shortfall && !stated.out_of_time ? std::optional(stated.limiting_task) : std::nullopt;
  row({"best_reached", types::amount, "The figure that came closest to the goal", Presence::always},
      stated.best_reached);
  row({"limiting_task", types::task, "The task that is most in the way"}, task);
  row({"reason", types::text, "Why the goal is not met", task ? Presence::required : Presence::always},
      stated.reason);
  row({"impossible", types::flag, "It is proven that no design exists"}, stated.impossible);
  if (row.reading() && (task || !stated.reason.empty()))
    shortfall = {stated.best_reached, task.value_or(0), stated.reason, !task, stated.impossible};
}

void complementary_fields(Fields& row, std::string_view good, std::string_view bad, Probability& chance) {
  double complement = 1 - chance.value();
  row({good, types::stated_number, "1 minus the next, which keeps more digits", Presence::figure},
      complement);
  row({bad, types::stated_number, "The chance of the bad event", Presence::figure}, chance);
  if (!row.reading()) return;
  const double direct = chance.value();
  const double derived = 1 - complement;
  // A number near 1 has too few digits to be held to nine of what it lacks.
  if (std::isnan(direct) ? derived > 1e-6 : std::abs(direct - derived) > 1e-9 * direct + 1e-15)
    chance = derived;
}

}  // namespace ninefold::analyses
