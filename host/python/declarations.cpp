// The rows of flags, keys and results as Python data, from which the package makes its keywords, attributes
// and docstrings.
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>

#include "host/analyses/analysis.hpp"
#include "host/cli/commands.hpp"
#include "host/core/text.hpp"
#include "host/model/keys.hpp"
#include "host/python/bindings.hpp"

namespace ninefold::python {
namespace {

nb::list list_of_words(std::span<const std::string_view> words) {
  nb::list all;
  for (const std::string_view word : words) all.append(word);
  return all;
}

const char* python_type(const Declared& row) {
  using enum ValueKind;
  using Shape = Declared::Shape;
  if (row.shape != Shape::value)
    return row.shape == Shape::group ? "group" : row.shape == Shape::list ? "list" : "map";
  const ValueKind kind = row.field.type.kind;
  if (kind == flag) return "bool";
  if (kind == integer || kind == seed) return "int";
  return kind == text || kind == choice || kind == reference ? "str" : "float";
}

nb::tuple row_of(const Declared& row) {
  nb::list children;
  for (const Declared& child : row.children) children.append(row_of(child));
  return nb::make_tuple(row.field.name, python_type(row), row.field.help,
                        row.field.presence == Presence::required, children);
}

nb::dict commands() {
  nb::dict all;
  for (const cli::Command& command : cli::all_commands()) {
    nb::list flags;
    for (const cli::Parameter& one : command.parameters) {
      if (!one.is_flag() || one.topic == cli::Topic::output) continue;
      flags.append(nb::make_tuple(one.long_name(), one.value, one.help, list_of_words(one.choices),
                                  one.topic == cli::Topic::model));
    }
    all[command.name.c_str()] = nb::make_tuple(command.summary, flags);
  }
  return all;
}

nb::dict declared_analyses() {
  nb::dict all;
  for (const analyses::Analysis& one : analyses::all()) {
    const bool takes_result = std::ranges::any_of(
        one.command_options, [](const cli::Parameter& option) { return option.name == "RESULT"; });
    all[text_of(one.name)] =
        nb::make_tuple(takes_result, row_of(one.result_rows()), list_of_words(words(one.main_tables)),
                       one.check_rows == nullptr ? nb::none() : nb::object(row_of(one.check_rows())));
  }
  return all;
}

}  // namespace

void bind_declarations(nb::module_& module) {
  module.def("commands", commands);
  module.def("analyses", declared_analyses);
  module.def("model_keys", [] { return list_of_words(declared_model().names); });
}

}  // namespace ninefold::python
