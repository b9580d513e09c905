#include "host/formats/tables/unit_mentions.hpp"

#include "host/core/text.hpp"
#include "host/formats/columns/title.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

/// Whether a line counts times in steps of a figure, as "Times in 0.1 ms" and "1 tick = 10 ms" do.
bool names_a_step(const std::vector<std::string>& parts) {
  bool announced = false;
  bool counted = false;
  std::string_view subject;
  for (const std::string& word : parts) {
    const std::size_t digits = number_length(word);
    if (announced && (counted || digits > 0) && time_unit_named(word.substr(digits))) return true;
    counted = digits == word.size();
    if (counted || among(word, "of is are")) continue;
    announced =
        among(word, "unit units tick ticks step steps multiples base timebase resolution lsb einheit x") ||
        (word == "in" && (subject.empty() || among(subject,
                                                   "time times timings values all zeiten wcet "
                                                   "wcets period periods deadline deadlines")));
    subject = word;
  }
  return false;
}

/// Whether a factor follows a unit of time, as in "ms x 10", "ms/10" and "ms, scaled by 10".
bool scales_a_unit(const std::string& line, const std::vector<std::string>& parts) {
  std::string tight = lower(line);
  std::erase(tight, ' ');
  for (std::size_t i = 0; i + 1 < parts.size(); ++i) {
    if (!time_unit_named(parts[i])) continue;
    if (among(parts[i + 1], "scaled divided multiplied")) return true;
    for (const std::string_view sign : {"x", "*", "/"}) {
      const std::string lead = parts[i] + std::string(sign);
      const std::size_t at = tight.find(lead);
      if (at != std::string::npos && all_digits(tight.substr(at + lead.size(), 1))) return true;
    }
  }
  return false;
}

}  // namespace

std::vector<UnitMention> units_mentioned(const std::string& line) {
  std::vector<UnitMention> found;
  const std::vector<std::string> parts = title_words(line);
  if (names_a_step(parts) || scales_a_unit(line, parts)) return {{"", false}};
  std::string_view subject = parts.size() == 1 || (parts.size() == 2 && parts[0] == "in") ? "times" : "";
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string& word = parts[i];
    const bool of_all = among(subject, "time times timings unit units timeunit values all einheit zeiten");
    const bool of_time = time_unit_named(word).has_value();
    const bool announced = of_all || (i > 0 && parts[i - 1] == "in");
    // "10 ms" is a figure, and "MS" or "second" may be anything.
    const bool plain = of_time && word.size() > 1 && word.ends_with('s') && !is_figure(subject) &&
                       line.find(word) != std::string::npos;
    if (plain || (announced && (of_time || among(word, "ticks cycles")))) found.push_back({word, of_all});
    if (!among(word, "in is are")) subject = word;
  }
  return found;
}

std::string keys_of_other_units(const std::string& line) {
  std::string keys;
  const std::vector<std::string> parts = title_words(line);
  const std::string small = lower(line);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::string& word = parts[i];
    const std::string before = i > 0 ? parts[i - 1] : "";
    // A factor may stand between, as in "per million hours".
    const bool after_per = before == "per" || small.find("/" + word) != std::string::npos ||
                           (i > 1 && parts[i - 2] == "per") || (i > 2 && parts[i - 3] == "per");
    const std::optional<TimeUnit> time = time_unit_named(word);
    if (after_per && (time || among(word, "year years yr")))
      keys += " failure_rate permanent_rate rate bandwidth";
    if (after_per && (time == TimeUnit::s || time == TimeUnit::min)) keys += " period";
    // "100 Hz" and "32 bit" are figures.
    if (is_figure(before)) continue;
    if (among(word, "hz khz hertz rpm")) keys += " period";
    if (among(word, "fit fits"))
      keys += " failure_rate permanent_rate rate failure_per_hour max_failure_per_hour";
    // The hump of "kB" parts it into two words.
    const std::string size = among(before, "k ki mi gi") ? before + word : word;
    if (!among(size, "b byte bytes") && is_data_unit(size)) keys += " data bandwidth";
    if (word == "words") keys += " data bandwidth";
  }
  if (small.find("in %") != std::string::npos || small.find("percent") != std::string::npos)
    keys += " beta coverage";
  return keys;
}

}  // namespace ninefold::formats
