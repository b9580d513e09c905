#include "host/settings/option_rows.hpp"

#include <algorithm>

namespace ninefold::settings {
namespace {

class ArgumentReader : public Fields {
 public:
  ArgumentReader(const Arguments& arguments, const Model& model)
      : Fields(Purpose::read, model), arguments_(arguments) {}

 private:
  void visit_value(const Field& field, FieldValue& value) override {
    if (!field.name.empty()) {
      flag_ = field.name;
      std::optional<std::string> given = arguments_.text(flag_);
      if (!given) return;
      text_ = field.type.kind == ValueKind::flag ? "true" : std::move(*given);
    }
    value =
        in_context([&] { return flag_; }, [&] { return parse_value(field.type, text_, model().time_unit); });
  }

  void visit_group(const Field& /*field*/, bool /*present*/, FunctionRef<void()> rows) override { rows(); }

  void visit_items(const Field& field, bool /*keyed*/, std::size_t /*count*/,
                   FunctionRef<void(std::size_t)> item) override {
    flag_ = field.name;
    const std::vector<std::string> texts = arguments_.items(flag_);
    const auto is_bare = [&](const std::string& text) {
      return in_context([&] { return flag_; }, [&] { return split_number(text).rest.empty(); });
    };
    const ValueKind kind = field.type.kind;
    // A bare figure per hour is plain enough, unless it may be the start of one such as 1,500FIT.
    const auto is_doubtful = [&](const std::string& text) {
      if (kind == ValueKind::hourly) return may_precede_comma(text);
      return (kind == ValueKind::rate || kind == ValueKind::time) && is_bare(text);
    };
    if (std::any_of(texts.begin(), texts.end(), is_doubtful) &&
        !std::all_of(texts.begin(), texts.end(), is_bare)) {
      refuse(flag_,
             "the list mixes bare values with units; give each value its unit, and write a decimal point, "
             "not a comma");
    }
    for (std::size_t i = 0; i < texts.size(); ++i) {
      text_ = texts[i];
      item(i);
    }
  }

  const Arguments& arguments_;
  std::string_view flag_;
  std::string text_;
};

bool tunes(std::string_view flag) {
  return flag == "--effort" || flag == "--seed" || flag == "--method" || flag == "--max-replicas" ||
         flag == "--no-routing";
}

}  // namespace

Parameters parameters_of(const Declared& rows) {
  Parameters all;
  for (const Declared& row : rows.children) {
    const std::string value(row.field.type.placeholder);
    all.push_back({std::string(row.field.name), row.shape == Declared::Shape::list ? value + ",..." : value,
                   std::string(row.field.help), false,
                   tunes(row.field.name) ? Topic::tuning : Topic::question, row.field.type.choices});
  }
  return all;
}

void read_arguments(const Arguments& arguments, const Model& model, FunctionRef<void(Fields&)> rows) {
  ArgumentReader reader(arguments, model);
  rows(reader);
}

}  // namespace ninefold::settings
