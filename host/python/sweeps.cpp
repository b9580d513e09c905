#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "host/core/names.hpp"
#include "host/python/bindings.hpp"
#include "host/sweeps/options.hpp"
#include "host/sweeps/results.hpp"
#include "host/sweeps/sweep.hpp"

namespace ninefold::python {
namespace {

using sweeps::Plan;

Plan plan_of(const nb::dict& flags, const std::optional<std::string>& json,
             const std::map<std::string, SharedModel>& models) {
  if (!json) return Plan(arguments_of(flags).text("PLAN").value());
  Plan::NamedModels given;
  for (const auto& [name, one] : models) given.emplace(name, one.model);
  return {formats::made_by_program(*json, {}), std::move(given)};
}

nb::tuple compute(const Plan& plan, const nb::dict& flags, nb::handle progress) {
  const settings::Arguments arguments = arguments_of(flags);
  const settings::RunOptions run = settings::run_options(arguments);
  const std::filesystem::path store = sweeps::store_of(arguments.text("PLAN").value_or(""), arguments);
  std::vector<std::string> warnings;
  Call call(progress);
  const SweepOptions options{sweeps::export_options(plan, arguments, SweepFormat::json).shard,
                             call.control(run), nullptr,
                             [&](const std::string& message) { warnings.push_back(message); }};
  SweepResult counts{.jobs = plan.job_count(options.shard)};
  call.run([&] {
    const std::vector<std::string> sources = arguments.items("--merge");
    if (!sources.empty()) merge_stores(store, {sources.begin(), sources.end()});
    if (arguments.has("--no-run")) return;
    const Executor executor = run.executor();
    counts = sweeps::compute(plan, store, options, executor);
    if (const auto failed = executor.warning()) warnings.push_back(*failed);
  });
  return nb::make_tuple(
      nb::bytes(store.c_str()),
      nb::make_tuple(counts.jobs, counts.computed, counts.reused, counts.failed, counts.complete),
      texts_of(warnings));
}

nb::tuple exported(const Plan& plan, const nb::dict& flags, const std::string& format,
                   std::optional<std::int64_t> first_jobs) {
  const settings::Arguments arguments = arguments_of(flags);
  SweepExport options = sweeps::export_options(plan, arguments, sweeps::format_names.parse(format));
  std::vector<std::string> warnings;
  options.first_jobs = first_jobs;
  options.on_warning = [&](const std::string& message) { warnings.push_back(message); };
  std::string text;
  Call().run([&] {
    sweeps::export_results(plan, arguments.text("--store").value(), options,
                           [&](std::string_view piece) { text += piece; });
  });
  return nb::make_tuple(text_of(text), texts_of(warnings));
}

nb::tuple stored(const nb::bytes& path) {
  sweeps::Store store(path.c_str(), sweeps::Store::Access::read);
  const auto conflicts = store.conflicts();
  nb::list rows;
  store.for_each([&](const sweeps::Record& one, const std::string& version) {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    rows.append(nb::make_tuple(text_of(one.model_name), text_of(one.model_hash), text_of(one.settings),
                               text_of(one.status), text_of(one.figures), text_of(one.reason),
                               text_of(version), conflicts.contains({one.model_hash, one.settings})));
  });
  return nb::make_tuple(rows, texts_of(sweeps::version_notes(store)));
}

}  // namespace

void bind_sweeps(nb::module_& module) {
  const auto optional = nb::arg().none();
  nb::class_<Plan>(module, "Plan")
      .def("compute", compute, nb::arg(), optional)
      .def("export", exported, nb::arg(), nb::arg(), optional)
      .def("files", [](const Plan& self) {
        nb::list all;
        for (const std::filesystem::path& file : self.files()) all.append(nb::bytes(file.c_str()));
        return all;
      });
  module.def("plan", plan_of, nb::arg(), optional, nb::arg());
  module.def("stored", stored);
}

}  // namespace ninefold::python
