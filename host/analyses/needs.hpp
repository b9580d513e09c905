#pragma once

#include <algorithm>

#include "host/core/function_ref.hpp"
#include "ninefold/info.hpp"

namespace ninefold::analyses {

/// Collects what a model lacks for a command.
class Needs {
 public:
  Needs(const Model& model, std::string command) : model_(model), found_{std::move(command)} {}

  Needs& that(bool holds, std::string_view lack);
  /// `key` of each element for which `has` is false.
  template <class Element, class Has>
  Needs& of_each(const std::vector<Element>& elements, std::string_view noun, std::string_view key,
                 const Has& has) {
    const auto lacking = [&](const Element& one) { return !has(one); };
    const auto first = std::find_if(elements.begin(), elements.end(), lacking);
    if (first != elements.end())
      add(key, noun, first->name, std::count_if(first, elements.end(), lacking), elements.size());
    return *this;
  }

  Needs& wcets();
  Needs& periods();
  /// Processors, and their failure rates.
  Needs& processor_rates();
  Needs& no_cycle();
  /// All that failures per hour need, permanent faults included, but the transient rates.
  Needs& mission();
  Needs& link_rates();

  /// If nothing is lacking so far, what `check` throws is. It is the analysis's own test of its input.
  [[nodiscard]] Readiness after(FunctionRef<void()> check);

 private:
  void add(std::string_view key, std::string_view noun, const std::string& first, std::size_t count,
           std::size_t all);

  const Model& model_;
  Readiness found_;
};

}  // namespace ninefold::analyses
