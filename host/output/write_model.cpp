#include "host/formats/readers.hpp"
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

Model read_again(const Model& model, const ReadOptions& options) {
  Model again =
      formats::read(formats::made_by_program(render(model, ModelFormat::json), options.on_warning), options);
  again.source = model.source;
  again.source_keys.insert(again.source_keys.begin(), model.source_keys.begin(), model.source_keys.end());
  return again;
}

}  // namespace ninefold
