#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "host/analyses/analysis.hpp"
#include "host/devices/result_fields.hpp"
#include "host/manual/pages.hpp"
#include "host/model/keys.hpp"

namespace ninefold::manual {
namespace {

using Json = nlohmann::ordered_json;
using Shape = Declared::Shape;

constexpr const char* dialect = "https://json-schema.org/draft/2020-12/schema";

Json any_of(Json forms) { return forms.size() == 1 ? forms[0] : Json{{"anyOf", std::move(forms)}}; }

Json number_schema(Range range) {
  Json schema{{"type", "number"}};
  if (range != Range::any) schema[range == Range::positive ? "exclusiveMinimum" : "minimum"] = 0;
  if (range == Range::probability) schema["maximum"] = 1;
  return schema;
}

/// A number with its unit. The reader knows the units; this only tells them from a slip of the hand.
Json with_unit(const ValueType& type) {
  constexpr std::string_view unit = "(ns|us|µs|μs|ms|s|min|h|day)";
  const ValueKind kind = type.kind;
  const bool other_units = type.parse_with_unit != nullptr;
  const std::string after = kind == ValueKind::time && other_units ? fmt::format("({}|k?Hz)?", unit)
                            : kind == ValueKind::time              ? fmt::format("{}?", unit)
                            : other_units ? fmt::format(R"(([kKMG]i?)?(bit|B|bps)(/\s*{})?)", unit)
                            : kind == ValueKind::number      ? "%"
                            : kind == ValueKind::temperature ? "(°?C|K)"
                                                             : fmt::format(R"((FITs?|/\s*({}|year))?)", unit);
  return {{"type", "string"},
          {"pattern", fmt::format(R"(^\s*[+{}]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*{}\s*$)",
                                  kind == ValueKind::temperature ? "-" : "", after)}};
}

/// A model is written by people, and a result by ninefold, which may add keys in later versions.
Json value_schema(const ValueType& type, bool model) {
  using enum ValueKind;
  Json whole{{"type", "integer"}, {"minimum", type.least}};
  if (type.most < limits::count && type.kind != seed) whole["maximum"] = type.most;
  if (type.kind == integer || type.kind == seed) return whole;
  if (type.kind == flag) return {{"type", "boolean"}};
  if (type.kind == text || type.kind == reference)
    return {{"type", model ? Json{"string", "number"} : Json("string")}};
  if (type.kind == choice) {
    const Json words{{"enum", std::vector<std::string>(type.choices.begin(), type.choices.end())}};
    return type.most > 0 ? any_of({words, whole}) : words;
  }
  if (type.kind == timing) {
    const Json one = value_schema(types::time, model);
    return any_of({one, {{"type", "object"}, {"additionalProperties", one}, {"minProperties", 1}}});
  }
  if (type.kind == temperature) return with_unit(type);
  const bool bare =
      type.kind == number && type.range != Range::probability && type.parse_with_unit == nullptr;
  return model && !bare ? any_of({number_schema(type.range), with_unit(type)}) : number_schema(type.range);
}

Json schema_of(const Declared& row, bool model);

Json group_schema(const Declared& group, bool model) {
  Json schema{{"type", "object"}, {"properties", Json::object()}};
  for (const std::string_view name : group.names) {
    const Declared& first = *group.find(name);
    Json forms = Json::array();
    for (const Declared& row : group.children) {
      if (row.field.name != name) continue;
      forms.push_back(schema_of(row, model));
      if (model && row.shape == Shape::list && row.members().shape == Shape::group)
        forms.push_back(
            {{"type", "string"}, {"description", "The path of a CSV file, from the model's folder"}});
    }
    if (!model && first.field.presence >= Presence::always) forms.push_back({{"type", "null"}});
    (schema["properties"][std::string(name)] = any_of(std::move(forms)))["description"] = first.field.help;
    if (first.field.presence == Presence::required) schema["required"].push_back(name);
  }
  if (model) schema["additionalProperties"] = false;
  return schema;
}

Json schema_of(const Declared& row, bool model) {
  if (row.shape == Shape::value) return value_schema(row.field.type, model);
  if (row.shape == Shape::group) return group_schema(row, model);
  if (row.shape == Shape::list) return {{"type", "array"}, {"items", schema_of(row.members(), model)}};
  Json schema{{"type", "object"}, {"additionalProperties", schema_of(row.members(), model)}};
  if (row.key_type.kind == ValueKind::choice) schema["propertyNames"] = value_schema(row.key_type, model);
  return schema;
}

/// With a line for each key.
std::string laid_out(const Json& value, std::size_t depth = 0) {
  std::string flat = value.dump();
  if (!value.is_structured() || flat.find("\"properties\"") == std::string::npos) {
    if (!value.is_object() || !std::all_of(value.begin(), value.end(),
                                           [](const Json& part) { return part.contains("description"); }))
      return flat;
  }
  std::string text;
  for (const auto& [key, part] : value.items()) {
    text += fmt::format("{}\n{:{}}{}{}", text.empty() ? "" : ",", "", depth + 1,
                        value.is_object() ? Json(key).dump() + ": " : "", laid_out(part, depth + 1));
  }
  return flat.front() + text + flat.back();
}

}  // namespace

std::string model_schema() {
  Json schema{{"$schema", dialect}, {"title", "A ninefold model"}};
  schema.update(schema_of(declared_model(), true));
  schema["required"] = {"tasks"};
  return laid_out(schema) + "\n";
}

std::string result_schema() {
  Json kinds;
  Json checks = Json::array();
  for (const analyses::Analysis& analysis : analyses::all()) {
    kinds[std::string(analysis.name)] = schema_of(analysis.result_rows(), false);
    if (analysis.check_rows != nullptr) checks.push_back(schema_of(analysis.check_rows(), false));
  }
  kinds["check"] = any_of(checks);
  kinds["devices"] = schema_of(declare(devices_fields), false);
  // The columns of a sweep depend on its plan.
  for (const char* view : {"runs", "groups", "fronts"})
    kinds["sweep"]["properties"][view] = {{"type", "array"}, {"items", {{"type", "object"}}}};
  Json schema{{"$schema", dialect},
              {"title", "A ninefold result"},
              {"description", "Later versions may add keys."},
              {"type", "object"},
              {"required", {"format", "kind"}}};
  for (const auto& [kind, rows] : kinds.items()) {
    schema["properties"]["kind"]["enum"].push_back(kind);
    schema["allOf"].push_back({{"if", {{"properties", {{"kind", {{"const", kind}}}}}}}, {"then", rows}});
  }
  return laid_out(schema) + "\n";
}

}  // namespace ninefold::manual
