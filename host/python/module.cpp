#include <nanobind/stl/string.h>

#include "host/cli/commands.hpp"
#include "host/python/bindings.hpp"
#include "ninefold/devices.hpp"
#include "ninefold/write.hpp"

namespace ninefold::python {
namespace {

void raise(const char* type, const std::exception& error) {
  try {
    const nb::object errors = nb::module_::import_("ninefold._errors");
    PyErr_SetObject(errors.attr(type).ptr(), errors.attr("with_keywords")(text_of(error.what())).ptr());
  } catch (nb::python_error& other) {
    other.restore();
  }
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const EnvironmentError& error) {
    raise("EnvironmentError", error);
  }
}

int run_command(const nb::list& words) {
  std::vector<const char*> argv;
  for (const nb::handle word : words) argv.push_back(nb::cast<nb::bytes>(word).c_str());
  return cli::run_main(cli::all_commands(), static_cast<int>(argv.size()), argv.data());
}

void write(const nb::bytes& path, const std::string& text) {
  Call().run([&, name = std::string(path.c_str())] { write_file(name, text); });
}

}  // namespace
}  // namespace ninefold::python

NB_MODULE(_core, module) {  // NOLINT(performance-unnecessary-value-param): the macro's own
  using namespace ninefold::python;
  nb::register_exception_translator(translate);
  // A daemon thread may hold a model when the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("version") = ninefold::version();
  module.def("main", run_command);
  module.def("write", ninefold::python::write);
  module.def("stop_all", Call::stop_all);
  bind_declarations(module);
  bind_models(module);
  bind_answers(module);
  bind_sweeps(module);
}
