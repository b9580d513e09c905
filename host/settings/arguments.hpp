#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "host/core/number.hpp"
#include "ninefold/model.hpp"

// Options as text. A command line and a sweep plan both give them, under the same names.
namespace ninefold::settings {

/// What a flag is about: the question itself, how it is searched, how the model is read, how the result is
/// written, and where and how long it runs.
enum class Topic { question, tuning, model, output, run };

/// A flag such as `--seed`, or a positional argument such as `MODEL`.
struct Parameter {
  std::string name;
  /// What its value is called in the help. Empty for a switch or a positional argument.
  std::string value;
  std::string help;
  /// For a positional argument.
  bool optional = false;
  Topic topic = Topic::question;
  /// The words that it takes, if they are fixed.
  std::span<const std::string_view> choices{};
  /// If false, it does not bear on this command or is rarely needed, and only `--help-all` lists it.
  bool in_help = true;

  [[nodiscard]] bool is_flag() const { return name.starts_with('-'); }
  /// Such a flag may be given again, and adds to its items.
  [[nodiscard]] bool takes_list() const { return value.ends_with(",..."); }
  /// Of `-o,--output`, the name by which a command asks for it.
  [[nodiscard]] std::string long_name() const { return name.substr(name.find(',') + 1); }
};

using Parameters = std::vector<Parameter>;

/// Of two with one name, the first stays.
Parameters operator+(Parameters a, const Parameters& b);

Parameters under(Topic topic, Parameters parameters);

/// Whether an item of a list may be the part of a number before its comma, as the 1 of 1,5e-9 is.
bool may_precede_comma(std::string_view item);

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

  /// The flag as a list with commas.
  [[nodiscard]] std::vector<std::string> items(std::string_view name) const;
  /// A warning for each two items of a list of numbers that may be one number with a comma.
  [[nodiscard]] std::vector<std::string> doubts_about(std::string_view name) const;
  [[nodiscard]] std::optional<int> integer(std::string_view name, int least, int most) const;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace ninefold::settings
