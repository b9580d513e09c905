#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "host/analyses/result_text.hpp"
#include "host/core/names.hpp"
#include "host/formats/named_tables.hpp"
#include "host/formats/readers.hpp"
#include "host/python/bindings.hpp"
#include "host/settings/model_options.hpp"
#include "ninefold/write.hpp"

namespace ninefold::python {
namespace {

using SourceKeys = std::vector<std::tuple<std::string, std::string, std::string, std::string>>;

std::vector<SourceKey> keys_of(const SourceKeys& rows) {
  std::vector<SourceKey> keys;
  for (const auto& [written, key, refusal, at] : rows) keys.push_back({written, key, refusal, at});
  return keys;
}

/// The model that `make` gives under these flags, and the reader's warnings.
nb::tuple made_by(const nb::dict& flags,
                  FunctionRef<Model(const settings::Arguments&, const ReadOptions&)> make) {
  const settings::Arguments arguments = arguments_of(flags);
  ReadOptions options = settings::read_options(arguments);
  std::vector<std::string> warnings;
  options.on_warning = [&](const std::string& message) { warnings.push_back(message); };
  SharedModel made{without_lock([&] { return std::make_shared<const Model>(make(arguments, options)); })};
  return nb::make_tuple(made, texts_of(warnings));
}

nb::tuple from_file(const nb::dict& flags) {
  return made_by(flags, [](const settings::Arguments& arguments, const ReadOptions& options) {
    return read_model(arguments.text("MODEL").value(), options);
  });
}

nb::tuple from_json(const std::string& text, const nb::dict& flags, const std::string& source,
                    const SourceKeys& kept) {
  return made_by(flags, [&](const settings::Arguments& /*arguments*/, const ReadOptions& options) {
    Model model = formats::read(formats::made_by_program(text, options.on_warning), options);
    model.source = source;
    std::vector<SourceKey> keys = keys_of(kept);
    for (const SourceKey& own : model.source_keys) {
      const auto same = [&](const SourceKey& other) {
        return other.written == own.written && other.key == own.key;
      };
      if (std::ranges::none_of(keys, same)) keys.push_back(own);
    }
    model.source_keys = std::move(keys);
    return model;
  });
}

nb::tuple under_flags(const SharedModel& self, const nb::dict& flags) {
  return made_by(flags, [&](const settings::Arguments& /*arguments*/, const ReadOptions& options) {
    settings::refuse_other_unit(*self.model, options);
    return read_again(*self.model, options);
  });
}

SharedModel generated(const nb::dict& flags) {
  const GenerateOptions options = settings::generate_options(arguments_of(flags));
  return {without_lock([&] { return std::make_shared<const Model>(generate(options)); })};
}

std::string model_text(const SharedModel& self, const std::string& format) {
  return without_lock(
      [&] { return render(*self.model, names_of<ModelFormat>("yaml", "json", "dot").parse(format)); });
}

nb::list source_keys(const SharedModel& self) {
  nb::list all;
  for (const SourceKey& one : self.model->source_keys)
    all.append(nb::make_tuple(one.written, one.key, text_of(one.refusal), text_of(one.place)));
  return all;
}

SharedModel with_source_keys(const SharedModel& self, const SourceKeys& rows) {
  const auto changed = std::make_shared<Model>(*self.model);
  changed->source_keys = keys_of(rows);
  return {changed};
}

}  // namespace

void bind_models(nb::module_& module) {
  nb::class_<SharedModel>(module, "Model")
      .def("text", model_text)
      .def("under", under_flags)
      .def("source_keys", source_keys)
      .def("with_source_keys", with_source_keys)
      .def("source", [](const SharedModel& self) { return text_of(self.model->source); })
      .def("size",
           [](const SharedModel& self) { return self.model->tasks.size() + self.model->edges.size(); })
      .def("left_out",
           [](const SharedModel& self) { return texts_of(analyses::left_out_warnings(*self.model)); });
  module.def("read", from_file);
  module.def("parse", from_json);
  module.def("generate", generated);
  module.def("is_read_with", [](const nb::bytes& model, const nb::bytes& file) {
    return formats::is_read_with(model.c_str(), file.c_str());
  });
}

}  // namespace ninefold::python
