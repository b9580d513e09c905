#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

#include "host/sweeps/grid.hpp"
#include "host/sweeps/record.hpp"
#include "ninefold/sweep.hpp"

namespace ninefold::sweeps {

/// One model of a plan, read or generated.
struct Instance {
  /// The file as the plan names it, or the generator's kind.
  std::string name;
  /// By `Plan::model_labels`.
  std::vector<std::string> labels{};
  /// Absent if it cannot be had; then `error` says why.
  std::optional<Model> model{};
  std::string error{};
  std::string hash{};
  /// What its reader said.
  std::vector<std::string> warnings{};
  bool from_file = false;
};

/// The jobs of one model that are handed out together: points `first` up to `last` of the settings.
struct Batch {
  std::int64_t model = 0;
  std::int64_t first = 0;
  std::int64_t last = 0;
};

/// A plan file. Models and jobs have numbers, and are made only when asked for.
class Plan {
 public:
  using NamedModels = std::map<std::string, std::shared_ptr<const Model>, std::less<>>;

  explicit Plan(const std::filesystem::path& path);
  /// Under `models` it may name those that are `given`, as if they were files.
  Plan(const formats::Source& source, NamedModels given);

  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }
  [[nodiscard]] const Grid& grid() const { return grid_; }
  /// The settings of reader and generators that tell one model from another.
  [[nodiscard]] const std::vector<std::string>& model_labels() const { return model_labels_; }
  [[nodiscard]] const std::optional<std::vector<std::string>>& group_by() const { return group_by_; }
  /// The figures that a summary shows, as positions in the analysis's list.
  [[nodiscard]] const std::vector<std::size_t>& figures() const { return figures_; }
  /// Whether the jobs of a batch differ in one setting alone, and can run together.
  [[nodiscard]] bool runs_in_groups() const { return runs_in_groups_; }
  /// Throws InputError unless the analysis gives fronts.
  void require_fronts() const;

  /// The files of its models and platforms.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  [[nodiscard]] std::int64_t batch_count(const Shard& shard) const;
  [[nodiscard]] std::int64_t job_count(const Shard& shard) const;
  [[nodiscard]] Batch batch(const Shard& shard, std::int64_t index) const;
  [[nodiscard]] Instance instance(std::int64_t model) const;
  /// The keys of the model that the jobs of a batch do not take into account.
  [[nodiscard]] std::vector<IgnoredKey> ignored(const Instance& instance, const Batch& batch) const;
  /// With a model's hash, the key of a job in a store.
  [[nodiscard]] std::string settings_key(std::int64_t point) const;

 private:
  /// A file, or a generator if `kind` is set.
  struct Origin {
    std::string name;
    std::filesystem::path file;
    std::string kind;
    Grid grid;
    std::int64_t first_model = 0;
  };

  void add_origin(const formats::Node& entry);
  void add(Origin origin, const formats::Node& entry);
  void read_settings(const formats::Node& root, const std::vector<formats::Node>& entries);
  [[nodiscard]] Model make(const Origin& origin, std::int64_t point, std::int64_t reading,
                           std::vector<std::string>& warnings) const;

  std::filesystem::path folder_;
  NamedModels given_;
  const Analysis* analysis_ = nullptr;
  /// The reader's flags, which apply to every model.
  Grid reading_;
  Grid grid_;
  std::vector<Origin> origins_;
  std::int64_t models_ = 0;
  std::vector<std::string> model_labels_;
  std::optional<std::vector<std::string>> group_by_;
  std::vector<std::size_t> figures_;
  bool runs_in_groups_ = false;
  /// The length of the last axis if jobs run in groups, and else 1; and the batches that it makes.
  std::int64_t row_ = 1;
  std::int64_t batches_a_row_ = 1;
};

/// Throws InputError.
void validate_shard(const Shard& shard);

}  // namespace ninefold::sweeps
