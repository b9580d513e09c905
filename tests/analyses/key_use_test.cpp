// Every key under every analysis: changing it changes the answer, or it is named as ignored, or it is beside
// the point for a stated reason.
#include <nlohmann/json.hpp>
#include <set>

#include "host/analyses/analysis.hpp"
#include "host/core/text.hpp"
#include "host/model/keys.hpp"
#include "tests/support/helpers.hpp"

namespace ninefold::testing {
namespace {

using Json = nlohmann::json;

/// Where a key stands in a model, and the row that declares it.
struct KeySite {
  const Declared* row;
  Json::json_pointer pointer;
};

void find_sites(const Declared& row, const Json& value, const Json::json_pointer& at,
                std::vector<KeySite>& sites) {
  using Shape = Declared::Shape;
  if (row.shape == Shape::value) return sites.push_back({&row, at});
  if (row.shape != Shape::group) {
    for (const auto& [key, item] : value.items()) find_sites(row.members(), item, at / key, sites);
    return;
  }
  for (const Declared& child : row.children) {
    const std::string name(child.field.name);
    if (!value.contains(name)) continue;
    const bool keyed = child.shape == Shape::group || child.shape == Shape::map;
    if (keyed == value[name].is_object() || child.field.type.kind == ValueKind::timing)
      find_sites(child, value[name], at / name, sites);
  }
}

void declared_paths(const Declared& row, std::set<std::string>& paths) {
  if (row.shape == Declared::Shape::value) paths.insert(row.path);
  for (const Declared& child : row.children) declared_paths(child, paths);
}

std::vector<Json> other_values(const ValueType& type, const Json& value) {
  if (type.kind == ValueKind::choice) return {type.choices.begin(), type.choices.end()};
  if (type.kind == ValueKind::reference) return {"P", "Q", "R", "a", "c", "d"};
  if (type.kind == ValueKind::temperature) return {"350 K"};
  if (value.is_boolean()) return {!value.get<bool>()};
  if (!value.is_number()) return {"other", "R", "bus", 7};
  const double number = value;
  return {number + 1, number * 2, number * 0.5, number * 0.02, number * 1e-6, 5};
}

struct KeyedAnswer {
  /// As JSON without the ignored keys, or the refusal.
  Json figures;
  std::set<std::string> ignored{};
};

/// Absent for a model that is not valid whatever the analysis.
std::optional<KeyedAnswer> answer_for(const analyses::Analysis& analysis, const Json& document) {
  Model model;
  if (refuses([&] { model = parse_model(document.dump()); }, {})) return std::nullopt;
  settings::Arguments arguments;
  arguments.set("--method", analysis.name == "asil" ? "exact" : "bsh");
  arguments.set(analysis.name == "pareto" ? "--goals" : "--max-failure-probability",
                analysis.name == "asil" ? "0.5" : "1e-12");
  arguments.set("--goal-kind", "probability");
  try {
    const analyses::Answer answer = (analysis.run_in_plan != nullptr ? analysis.run_in_plan : analysis.run)(
        {model, arguments, {}, [] { return Executor::cpu(1); }});
    if (!answer.render) return KeyedAnswer{answer.reason};
    KeyedAnswer found{Json::parse(answer.render(OutputFormat::json))};
    found.ignored = found.figures.at("ignored");
    found.figures.erase("ignored");
    found.figures.erase("model_hash");
    std::set<std::string> foreseen;
    for (const IgnoredKey& key : analyses::ignored_by(analysis, model, arguments)) foreseen.insert(key.key);
    EXPECT_EQ(found.ignored, foreseen) << "a sweep would name other keys";
    return found;
  } catch (const InputError& error) {
    return KeyedAnswer{error.what()};
  }
}

bool names(const KeyedAnswer& answer, std::string path) {
  std::replace(path.begin(), path.end(), '.', ' ');
  const std::vector<std::string_view> parts = words(path);
  return std::any_of(parts.begin(), parts.end(),
                     [&](std::string_view part) { return answer.ignored.contains(std::string(part)); });
}

/// The model with every key, and the same with its links as a topology.
std::vector<Json> models_with_every_key() {
  std::vector<Json> models(2, Json::parse(file_text(NINEFOLD_SOURCE_DIR "/tests/analyses/every_key.json")));
  models[1]["links"] = {{"topology", "bus"},
                        {"failure_rate", 5e-11},
                        {"bandwidth", 4},
                        {"permanent_rate", 1e-18},
                        {"coverage", 0.999}};
  return models;
}

TEST(EveryKey, StandsInTheTestModel) {
  std::set<std::string> missing;
  declared_paths(declared_model(), missing);
  EXPECT_GT(missing.size(), 80U);
  for (const Json& model : models_with_every_key()) {
    std::vector<KeySite> sites;
    find_sites(declared_model(), model, Json::json_pointer(), sites);
    for (const KeySite& site : sites) missing.erase(site.row->path);
  }
  EXPECT_EQ(missing, std::set<std::string>{});
}

struct KeyFindings {
  bool changes_answer = false;
  bool named = false;
};

void change_each_key(const analyses::Analysis& analysis, const Json& model, std::string_view prefix,
                     std::map<std::string, KeyFindings>& by_key) {
  // An analysis may refuse a key that it cannot honour. The others are then changed without it.
  Json accepted = model;
  std::vector<KeySite> sites;
  find_sites(declared_model(), model, Json::json_pointer(), sites);
  if (analysis.name == "availability") {
    for (const char* key : {"offset", "jitter", "blocking"}) accepted["tasks"][0].erase(key);
  }
  if (analysis.name == "periodic") {
    for (Json& processor : accepted["processors"]) processor.erase("permanent_rate");
  }
  const KeyedAnswer before = answer_for(analysis, accepted).value();
  ASSERT_TRUE(before.figures.is_object()) << before.figures;
  for (const KeySite& site : sites) {
    if (!site.row->path.starts_with(prefix)) continue;
    KeyFindings& findings =
        by_key[site.row->path.starts_with("tasks.asil") ? "tasks.asil" : site.row->meaning()];
    findings.named = findings.named || names(before, site.row->path) || names(before, site.row->meaning());
    std::vector<Json> changed;
    for (const Json& value : other_values(site.row->field.type, model[site.pointer]))
      changed.emplace_back(accepted)[site.pointer] = value;
    if (accepted.contains(site.pointer))
      changed.push_back(accepted.patch({{{"op", "remove"}, {"path", site.pointer.to_string()}}}));
    for (std::size_t i = 0; i < changed.size() && !findings.changes_answer; ++i) {
      const std::optional<KeyedAnswer> after = answer_for(analysis, changed[i]);
      if (!after) continue;
      findings.changes_answer = after->figures != before.figures;
      findings.named = findings.named || names(*after, site.row->path);
    }
  }
}

class EveryKeyUnder : public ::testing::TestWithParam<std::string> {};

TEST_P(EveryKeyUnder, ChangesTheAnswerOrIsNamedOrIsBesideThePoint) {
  const analyses::Analysis& analysis = analyses::named(GetParam());
  const std::vector<Json> models = models_with_every_key();
  std::map<std::string, KeyFindings> by_key;
  change_each_key(analysis, models[0], "", by_key);
  change_each_key(analysis, models[1], "links", by_key);
  for (const auto& [key, findings] : by_key) {
    // Names are labels. An answer shows them, and a model that changes one alone is mostly not valid.
    if (key.ends_with("name")) continue;
    const analyses::KeyUse& use = analysis.keys();
    if (use.reads_sometimes(key)) {
      EXPECT_TRUE(findings.changes_answer || findings.named) << key << " is silently ignored";
    } else if (use.reads(key)) {
      EXPECT_TRUE(findings.changes_answer) << key << " is said to be read, but is silently ignored";
    } else {
      EXPECT_FALSE(findings.changes_answer) << key << " is read, but is not said to be";
      EXPECT_TRUE(findings.named || !use.why_beside_the_point(key).empty()) << key << " is silently ignored";
    }
  }
}

std::vector<std::string> analyses_with_keys() {
  std::vector<std::string> found;
  for (const analyses::Analysis& analysis : analyses::all()) {
    if (analysis.keys != nullptr) found.emplace_back(analysis.name);
  }
  return found;
}

INSTANTIATE_TEST_SUITE_P(Analyses, EveryKeyUnder, ::testing::ValuesIn(analyses_with_keys()),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace ninefold::testing
