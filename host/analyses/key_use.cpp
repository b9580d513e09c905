#include "host/analyses/key_use.hpp"

#include <algorithm>
#include <utility>

#include "host/core/text.hpp"
#include "host/model/keys.hpp"
#include "host/model/place.hpp"
#include "host/model/rates.hpp"

namespace ninefold::analyses {
namespace {

bool takes_in(std::string_view outer, std::string_view path) {
  return !outer.empty() && path.starts_with(outer) &&
         (path.size() == outer.size() || path[outer.size()] == '.');
}

bool is_within(const std::vector<std::string_view>& keys, std::string_view path) {
  return std::any_of(keys.begin(), keys.end(), [&](std::string_view key) { return takes_in(key, path); });
}

bool leads_to(std::string_view path, const std::vector<std::string_view>& keys) {
  return std::any_of(keys.begin(), keys.end(), [&](std::string_view key) { return takes_in(path, key); });
}

/// A rate, a transfer time or an amount of data that is 0 says that there is nothing to take into account.
bool is_nothing(const ValueType& type, const FieldValue& value) {
  if (type.kind == ValueKind::timing) {
    const std::vector<Timing::Entry>& entries = value.timing->entries();
    return value.timing->everywhere().value_or(0) == 0 &&
           std::all_of(entries.begin(), entries.end(),
                       [](const Timing::Entry& entry) { return entry.time == 0; });
  }
  return !value.present || ((type.kind == ValueKind::rate || type.kind == ValueKind::number) &&
                            value.number == 0 && type.zero_is_nothing);
}

}  // namespace

class KeyUse::Finder : public Fields {
 public:
  Finder(const Model& model, const Watched& root) : Fields(Purpose::inspect, model), parent_(&root) {}

  std::vector<std::pair<const Watched*, IgnoredKey>> found;

 private:
  void visit(const Field& field, FunctionRef<void()> below) {
    if (field.name.empty()) return below();
    const auto key = std::find_if(parent_->below.begin(), parent_->below.end(),
                                  [&](const Watched& one) { return one.key->field.name == field.name; });
    if (key == parent_->below.end()) return;
    if (key->below.empty()) return note(*key);
    const Watched* const outer = std::exchange(parent_, &*key);
    below();
    parent_ = outer;
  }

  void note(const Watched& key) {
    for (auto& [known, sighting] : found) {
      if (known != &key) continue;
      ++sighting.count;
      return;
    }
    const std::string& path = key.key->path;
    const std::size_t dot = path.find('.');
    found.emplace_back(&key, IgnoredKey{std::string(key.key->field.name),
                                        element_place != nullptr ? (*element_place)() : place(model()), 1,
                                        dot == std::string::npos ? "" : path.substr(0, dot)});
  }

  void visit_value(const Field& field, FieldValue& value) override {
    if (!is_nothing(field.type, value)) visit(field, [] {});
  }
  void visit_group(const Field& field, bool /*present*/, FunctionRef<void()> rows) override {
    visit(field, rows);
  }
  void visit_items(const Field& field, bool /*keyed*/, std::size_t count,
                   FunctionRef<void(std::size_t)> item) override {
    visit(field, [&] {
      for (std::size_t i = 0; i < count; ++i) item(i);
    });
  }

  const Watched* parent_;
};

KeyUse::KeyUse(std::string_view reads, std::vector<Irrelevant> irrelevant, std::string_view sometimes)
    : reads_(words(reads)),
      irrelevant_(std::move(irrelevant)),
      sometimes_(words(sometimes)),
      root_{&declared_model()} {
  reads_.insert(reads_.end(), sometimes_.begin(), sometimes_.end());
  reads_.emplace_back("time_unit");
  watch(root_);
}

bool KeyUse::reads(std::string_view path) const { return is_within(reads_, path) || leads_to(path, reads_); }

bool KeyUse::reads_sometimes(std::string_view path) const { return is_within(sometimes_, path); }

std::string_view KeyUse::why_beside_the_point(std::string_view path) const {
  if (reads(path)) return "";
  for (const Irrelevant& some : irrelevant_) {
    if (is_within(words(some.keys), path)) return some.reason;
  }
  for (const Declared* key = &declared_model(); key != nullptr && !path.empty();) {
    const std::string_view name = path.substr(0, path.find('.'));
    path.remove_prefix(std::min(name.size() + 1, path.size()));
    key = key->find(name);
    if (key != nullptr && !key->field.beside_the_point.empty()) return key->field.beside_the_point;
  }
  return "";
}

void KeyUse::watch(Watched& parent) const {
  for (const Declared& key : parent.key->members().children) {
    if (!key.field.stands_for.empty() || !why_beside_the_point(key.path).empty()) continue;
    Watched own{&key, reads_sometimes(key.path)};
    const bool in_part = std::any_of(irrelevant_.begin(), irrelevant_.end(), [&](const Irrelevant& some) {
      return leads_to(key.path, words(some.keys));
    });
    const bool reported = own.sometimes || !(in_part || reads(key.path));
    if (!reported) watch(own);
    if (reported || !own.below.empty()) parent.below.push_back(std::move(own));
  }
}

std::vector<IgnoredKey> KeyUse::ignored(const Model& model,
                                        const std::vector<std::string_view>& unread) const {
  Finder finder(model, root_);
  visit_rows(finder, model, model_keys);
  // Then the tasks' period is honoured, or the model's stands for it.
  const bool period_covered = reads("period") && (model.period || !is_within(unread, "period")) &&
                              iteration_keeps_task_periods(model);
  std::vector<IgnoredKey> all;
  for (const auto& [watched, sighting] : finder.found) {
    if (watched->sometimes && !is_within(unread, watched->key->path)) continue;
    if (watched->key->path == "tasks.period" && period_covered) continue;
    const std::size_t before = all.size();
    for (const SourceKey& spelling : model.source_keys) {
      if (spelling.key == watched->key->path)
        all.push_back({spelling.written, sighting.place, sighting.count, sighting.owner});
    }
    if (all.size() == before) all.push_back(sighting);
  }
  for (const SourceKey& column : model.source_keys) {
    if (!column.refusal.empty()) throw InputError(column.refusal);
    if (column.key.empty()) all.push_back({column.written, place(model, column)});
  }
  return all;
}

}  // namespace ninefold::analyses
