#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/number.hpp"
#include "ninefold/model.hpp"

// Options as text. A command line and a sweep plan both give them, under the same names.
namespace ninefold::settings {

/// A flag such as `--seed`, or a positional argument such as `MODEL`.
struct Parameter {
  std::string name;
  /// What its value is called in the help. Empty for a switch or a positional argument.
  std::string value;
  std::string help;
  /// For a positional argument.
  bool optional = false;
};

using Parameters = std::vector<Parameter>;

inline Parameters operator+(Parameters a, const Parameters& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

/// What was given, by parameter name.
class Arguments {
 public:
  void set(const std::string& name, std::string value) { values_[name] = std::move(value); }

  [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
  [[nodiscard]] std::optional<std::string> text(std::string_view name) const;

  /// `parse(text)` if the flag was given, with its name before the message of an InputError.
  template <class Parse>
  [[nodiscard]] auto parsed(std::string_view name, const Parse& parse) const
      -> std::optional<decltype(parse(std::string_view()))> {
    const std::optional<std::string> written = text(name);
    if (!written) return std::nullopt;
    return in_context([&] { return name; }, [&] { return parse(*written); });
  }

  /// The flag as one of `names`, a Names table.
  template <class Table>
  [[nodiscard]] auto choice(std::string_view name, const Table& names) const {
    return parsed(name, [&](std::string_view word) { return names.parse(word); });
  }

  /// The flag as a list with commas, each item through `parse`.
  template <class Parse>
  [[nodiscard]] auto list(std::string_view name, const Parse& parse) const {
    std::vector<decltype(parse(std::string_view()))> values;
    for (const std::string& item : items(name))
      values.push_back(in_context([&] { return name; }, [&] { return parse(item); }));
    return values;
  }

  [[nodiscard]] std::optional<double> number(std::string_view name, Range range) const;
  [[nodiscard]] std::optional<int> integer(std::string_view name, int least, int most) const;

  /// In the model's time unit.
  [[nodiscard]] std::optional<Time> time(std::string_view name, const Model& model) const;
  [[nodiscard]] std::optional<Rate> rate(std::string_view name, const Model& model) const;
  [[nodiscard]] std::uint64_t seed() const { return parsed("--seed", parse_seed).value_or(1); }

 private:
  [[nodiscard]] std::vector<std::string> items(std::string_view name) const;

  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace ninefold::settings
