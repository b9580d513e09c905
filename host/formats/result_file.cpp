#include "host/formats/result_file.hpp"

#include <cmath>

#include "host/core/text.hpp"

namespace ninefold {
namespace formats {

ResultFile::ResultFile(const std::filesystem::path& path, const Model& model)
    : ResultFile(load(path, {}), model) {}

ResultFile::ResultFile(std::string name, std::string content, const Model& model)
    : ResultFile(decode(std::move(name), std::move(content), {}), model) {}

ResultFile::ResultFile(Source source, const Model& model)
    : model_(model),
      source_(std::move(source)),
      document_(parse_document(source_)),
      tasks_(model, model.tasks, "task"),
      processors_(model, model.processors, "processor"),
      links_(model, model.links, "link") {
  require_format_version(root());
  const std::optional<Node> kind = root().find("kind");
  if (!kind)
    source_.fail(0, "this is not a result, since it has no 'kind'; save one with --json or -o FILE.json");
  kind_ = lower(trim(kind->text()));
  const std::optional<Node> unit = root().find("time_unit");
  if (unit && !unit->is_null() && unit->time_unit() != model.time_unit) {
    unit->fail("the result is in " + std::string(unit->text()) + ", but the model is " +
               (model.time_unit ? "in " + std::string(to_string(*model.time_unit))
                                : "without a unit; pass --time-unit"));
  }
}

void ResultFile::require_kind(std::string_view expected) const {
  if (kind_ != expected)
    source_.fail(0, "this is a result of kind " + quote(kind_) + ", not " + quote(expected));
}

double stated_figure(const KnownKeys& fields, std::string_view key) {
  const std::optional<Node> node = fields.stated(key);
  return node ? node->number(Range::any) : NAN;
}

std::optional<Shortfall> stated_shortfall(const ResultFile& file, const KnownKeys& fields) {
  const std::optional<Node> task = fields.stated("limiting_task");
  if (!task) return std::nullopt;
  Shortfall shortfall{std::nullopt, file.task(*task), std::string(fields.required("reason").text())};
  if (const auto best = fields.stated("best_reached"))
    shortfall.best_reached = best->number(Range::non_negative);
  return shortfall;
}

Probability stated_complement(const KnownKeys& fields, std::string_view bad, std::string_view good) {
  const double direct = stated_figure(fields, bad);
  const double derived = 1 - stated_figure(fields, good);
  // A number near 1 has too few digits to be held to nine of what it lacks.
  if (std::isnan(direct)) return derived > 1e-6 ? derived : NAN;
  return std::abs(direct - derived) > 1e-9 * direct + 1e-15 ? derived : direct;
}

bool stated_flag(const KnownKeys& fields, std::string_view key, bool fallback) {
  const std::optional<Node> node = fields.stated(key);
  return node ? node->flag() : fallback;
}

}  // namespace formats

}  // namespace ninefold
