#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "host/analyses/analysis.hpp"
#include "host/analyses/result_text.hpp"
#include "host/core/names.hpp"
#include "host/python/bindings.hpp"
#include "ninefold/devices.hpp"
#include "ninefold/report.hpp"

namespace ninefold::python {
namespace {

using analyses::Answer;
using Text = std::optional<std::string>;

/// An answer refers to its model, and so keeps it.
struct HeldAnswer {
  SharedModel of;
  Answer answer;
  /// As flag, file and content.
  std::vector<std::array<std::string, 3>> exports{};
};

HeldAnswer analyse(const std::string& name, const SharedModel& model, const nb::dict& flags,
                   const Text& result, nb::handle progress) {
  const analyses::Analysis& analysis = analyses::named(name);
  const settings::Arguments arguments = arguments_of(flags);
  const settings::RunOptions options = settings::run_options(arguments);
  Call call(progress);
  const RunControl control = call.control(options);
  HeldAnswer held{model, {}};
  call.run([&] {
    const Executor executor = options.executor();
    const auto files =
        analysis.exports == nullptr ? decltype(analysis.exports(arguments)){} : analysis.exports(arguments);
    held.answer = analysis.run(
        {*model.model, arguments, control, [&] { return Executor(executor); }, result ? &*result : nullptr});
    for (std::size_t i = 0; i < held.answer.exports.size(); ++i)
      held.exports.push_back({files.at(i).first, files.at(i).second, std::move(held.answer.exports[i])});
    if (const Text failed = executor.warning()) held.answer.warnings.push_back(*failed);
  });
  return held;
}

HeldAnswer from_saved(const SharedModel& model, const nb::dict& flags, const Text& result,
                      Answer (*open)(const formats::ResultFile&)) {
  const std::string name = arguments_of(flags).text("RESULT").value();
  return {model, without_lock([&] {
            return result ? open({name, *result, *model.model}) : open({name, *model.model});
          })};
}

nb::list warnings_of(const HeldAnswer& self) {
  std::vector<std::string> all;
  for (const IgnoredKey& key : self.answer.ignored) all.push_back(analyses::ignored_warning(key));
  all.insert(all.end(), self.answer.warnings.begin(), self.answer.warnings.end());
  if (!self.answer.complete) all.emplace_back(analyses::cut_short_warning);
  return texts_of(all);
}

nb::list exports_of(const HeldAnswer& self) {
  nb::list all;
  for (const auto& [flag, path, content] : self.exports)
    all.append(nb::make_tuple(flag, nb::bytes(path.data(), path.size()), content));
  return all;
}

/// Nothing if the answer has no such form.
nb::object text_in(const HeldAnswer& self, const std::string& format) {
  const Answer& answer = self.answer;
  const Text text = without_lock([&]() -> Text {
    if (format == "trace") return answer.trace ? Text(answer.trace()) : std::nullopt;
    if (!answer.render) return std::nullopt;
    return answer.render(names_of<OutputFormat>("txt", "json", "csv", "full").parse(format));
  });
  return text ? text_of(*text) : nb::none();
}

nb::object page_of(const Report& made) {
  return nb::make_tuple(text_of(made.text), made.positive, text_of(made.verdict));
}

nb::object report_of(const HeldAnswer& self, bool svg, const std::string& command) {
  if (!self.answer.report) return nb::none();
  const Report made = without_lock([&] {
    return self.answer.report({svg ? ReportFormat::svg : ReportFormat::html, command});
  });
  return page_of(made);
}

nb::object beside(const HeldAnswer& self, const HeldAnswer& other, const std::string& name,
                  const std::string& other_name, bool svg) {
  return page_of(without_lock([&] {
    return side_by_side(self.answer.report({}), other.answer.report({}), {name, other_name},
                        {svg ? ReportFormat::svg : ReportFormat::html});
  }));
}

std::string devices_json(const nb::dict& flags) {
  Call call;
  const RunControl control = call.control(settings::run_options(arguments_of(flags)));
  std::string json;
  call.run([&] { json = render(devices(control), OutputFormat::json); });
  return json;
}

}  // namespace

void bind_answers(nb::module_& module) {
  nb::class_<HeldAnswer>(module, "Answer")
      .def("met", [](const HeldAnswer& self) { return self.answer.met; })
      .def("reason", [](const HeldAnswer& self) { return text_of(self.answer.reason); })
      .def("warnings", warnings_of)
      .def("exports", exports_of)
      .def("text", text_in)
      .def("report", report_of)
      .def("beside", beside)
      .def("run", [](const HeldAnswer& self, std::size_t index) {
        return HeldAnswer{self.of, self.answer.runs().at(index)};
      });
  const auto optional = nb::arg().none();
  module.def("analyse", analyse, nb::arg(), nb::arg(), nb::arg(), optional, optional);
  module.def(
      "check",
      [](const SharedModel& model, const nb::dict& flags, const Text& result) {
        return from_saved(model, flags, result, analyses::check_saved);
      },
      nb::arg(), nb::arg(), optional);
  module.def(
      "reopen",
      [](const SharedModel& model, const nb::dict& flags, const Text& result) {
        return from_saved(model, flags, result, analyses::open_saved);
      },
      nb::arg(), nb::arg(), optional);
  module.def("devices", devices_json);
}

}  // namespace ninefold::python
