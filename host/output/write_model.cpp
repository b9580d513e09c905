#include "host/model/keys.hpp"
#include "host/output/write_dot.hpp"
#include "host/output/write_fields.hpp"
#include "ninefold/write.hpp"

namespace ninefold {

std::string render(const Model& model, ModelFormat format) {
  using Syntax = output::JsonWriter::Syntax;
  validate(model);
  if (format == ModelFormat::dot) return output::dot_text(model);
  return output::write_fields(model, format == ModelFormat::yaml ? Syntax::yaml : Syntax::json,
                              [&](Fields& writer) { visit_rows(writer, model, model_keys); });
}

}  // namespace ninefold
