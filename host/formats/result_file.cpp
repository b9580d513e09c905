#include "host/formats/result_file.hpp"

#include "host/core/text.hpp"

namespace ninefold::formats {

ResultFile::ResultFile(const std::filesystem::path& path, const Model& model)
    : ResultFile(load(path, {}), model) {}

ResultFile::ResultFile(std::string name, std::string content, const Model& model)
    : ResultFile(decode(std::move(name), std::move(content), {}), model) {}

ResultFile::ResultFile(Source source, const Model& model)
    : model_(model), source_(std::move(source)), document_(parse_document(source_)) {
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

}  // namespace ninefold::formats
