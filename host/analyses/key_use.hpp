#pragma once

#include "host/model/declared.hpp"
#include "ninefold/result.hpp"

namespace ninefold::analyses {

/// Which keys of a model an analysis honours. Any other that a model sets is named as ignored, unless this
/// or the key's own row gives a reason why it is beside the point.
///
/// Keys are paths such as `tasks.wcet`, with spaces between them. A path takes in all keys below it.
class KeyUse {
 public:
  struct Irrelevant {
    std::string_view keys;
    std::string_view reason;
  };

  /// It honours the keys of `sometimes` only under some options, or in some models.
  explicit KeyUse(std::string_view reads, std::vector<Irrelevant> irrelevant = {},
                  std::string_view sometimes = "");

  [[nodiscard]] bool reads(std::string_view path) const;
  [[nodiscard]] bool reads_sometimes(std::string_view path) const;
  /// Empty if the key is read, or named as ignored.
  [[nodiscard]] std::string_view why_beside_the_point(std::string_view path) const;

  /// `unread` are those of `sometimes` that this run does not honour. Throws InputError if the model's file
  /// has a column without which no answer is sound.
  [[nodiscard]] std::vector<IgnoredKey> ignored(const Model& model,
                                                const std::vector<std::string_view>& unread = {}) const;

 private:
  /// A key that is reported if it is set, or one that leads to such keys.
  struct Watched {
    const Declared* key = nullptr;
    bool sometimes = false;
    std::vector<Watched> below{};
  };
  class Finder;

  void watch(Watched& parent) const;

  std::vector<std::string_view> reads_;
  std::vector<Irrelevant> irrelevant_;
  std::vector<std::string_view> sometimes_;
  Watched root_;
};

/// The keys that only a table over a hyperperiod honours.
inline constexpr std::string_view rate_keys = "tasks.period edges.sampled chains";

/// The keys that bind a schedule's tasks, for an analysis of one that is given.
inline constexpr KeyUse::Irrelevant constraints{
    "tasks.processor tasks.placement tasks.min_replicas tasks.max_replicas tasks.offset tasks.deadline apart "
    "together",
    "It limits which schedules are allowed, which `check` verifies, and not what a given one is worth."};

}  // namespace ninefold::analyses
