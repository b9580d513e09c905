#pragma once

#include <memory>

#include "host/python/call.hpp"
#include "ninefold/model.hpp"

// The extension module `ninefold._core`. ninefold/_core.pyi describes it; the Python files beside that are
// its only users. Flags come as a dictionary of bytes, under the names that the command gives them.
namespace ninefold::python {

/// It never changes, so that threads and results can share it.
struct SharedModel {
  std::shared_ptr<const Model> model;
};

void bind_declarations(nb::module_& module);
void bind_models(nb::module_& module);
void bind_answers(nb::module_& module);
void bind_sweeps(nb::module_& module);

}  // namespace ninefold::python
