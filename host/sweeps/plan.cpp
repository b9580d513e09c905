#include "host/sweeps/plan.hpp"

#include <glob.h>

#include <algorithm>
#include <memory>
#include <numeric>

#include "host/core/text.hpp"
#include "host/output/model_hash.hpp"
#include "host/settings/model_options.hpp"

namespace ninefold::sweeps {
namespace {

/// Enough to fill a GPU, and little to lose if the process is killed.
constexpr std::int64_t jobs_a_batch = 4096;

const settings::Parameter seed_parameter{"--seed", "N", ""};

/// The files that a name or a pattern stands for, relative to `folder`, in byte order.
std::vector<std::string> matching_files(const std::filesystem::path& folder, const std::string& pattern) {
  std::error_code absent;
  if (std::filesystem::is_regular_file(folder / pattern, absent)) return {pattern};
  const std::string prefix = std::filesystem::path(pattern).is_absolute() ? "" : (folder / "").string();
  std::string escaped;
  for (const char c : prefix) escaped += c == '/' ? std::string{c} : std::string{'\\', c};
  glob_t found{};
  const std::unique_ptr<glob_t, void (*)(glob_t*)> owner(&found, globfree);
  ::glob((escaped + pattern).c_str(), GLOB_NOSORT, nullptr, &found);
  std::vector<std::string> names;
  for (std::size_t i = 0; i < found.gl_pathc; ++i) {
    if (std::filesystem::is_regular_file(found.gl_pathv[i], absent))
      names.emplace_back(found.gl_pathv[i] + prefix.size());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string model_label(const Axis& axis) { return axis.name == "seed" ? "model-seed" : axis.name; }

const Axis* axis_named(const Grid& grid, std::string_view name) {
  const auto found = std::find_if(grid.axes().begin(), grid.axes().end(),
                                  [&](const Axis& axis) { return axis.name == name; });
  return found == grid.axes().end() ? nullptr : &*found;
}

/// Each round of consecutive batches has one for every shard. Plans repeat their settings, so with fixed
/// places in the round one shard could get all the dear jobs. The places turn by the golden ratio, which
/// falls in with no period.
std::int64_t batch_number(const Shard& shard, std::int64_t round) {
  const std::uint64_t phase = static_cast<std::uint64_t>(round) * 0x9E3779B97F4A7C15U >> 32U;
  const auto turn = static_cast<std::int64_t>(phase * static_cast<std::uint64_t>(shard.count) >> 32U);
  return round * shard.count + (shard.index + turn) % shard.count;
}

std::vector<formats::Node> one_or_more(const formats::Node& node) {
  return node.is_list() ? node.items() : std::vector{node};
}

}  // namespace

void validate_shard(const Shard& shard) {
  require_option("the number of shards", std::int64_t{shard.count}, 1, 1'000'000);
  require_option("the shard", std::int64_t{shard.index}, 0, shard.count);
}

Plan::Plan(const std::filesystem::path& path) : Plan(formats::load(path, {}), {}) {}

Plan::Plan(const formats::Source& source, NamedModels given)
    : folder_(std::filesystem::path(source.name).parent_path()), given_(std::move(given)) {
  const formats::Document document = formats::parse_document(source);
  const formats::Node root(document);
  formats::require_format_version(root);
  const formats::KnownKeys fields(
      root, {"format", "name", "analysis", "models", "settings", "group_by", "figures"});
  analysis_ =
      fields.required("analysis").parsed([](std::string_view name) { return &analyses::named(name); });
  const std::optional<formats::Node> stated = fields.stated("settings");
  read_settings(root, stated ? stated->entries() : std::vector<formats::Node>{});
  for (const formats::Node& entry : one_or_more(fields.required("models"))) add_origin(entry);
  if (origins_.empty())
    fields.required("models").fail("the list is empty; name a file, a pattern or a generator");
  job_product(models_, grid_.size(), root);

  if (const auto groups = fields.stated("group_by")) {
    group_by_.emplace();
    for (const formats::Node& name : one_or_more(*groups)) group_by_->emplace_back(name.text());
  }
  const std::vector<std::string_view> known(analysis_->figures.begin(), analysis_->figures.end());
  for (const formats::Node& name : fields.items("figures")) {
    const auto found = std::find_if(known.begin(), known.end(),
                                    [&](std::string_view one) { return same_word(one, name.text()); });
    if (found == known.end())
      name.fail("this analysis has no figure " + quote(name.text()) + suggestion(name.text(), known));
    figures_.push_back(found - known.begin());
  }
  if (figures_.empty()) {
    figures_.resize(known.size());
    std::iota(figures_.begin(), figures_.end(), 0);
  }
}

void Plan::read_settings(const formats::Node& root, const std::vector<formats::Node>& entries) {
  const settings::Parameters reader = settings::read_parameters();
  std::vector<formats::Node> for_reader;
  std::vector<formats::Node> for_analysis;
  for (const formats::Node& entry : entries) {
    const auto named = [&](const settings::Parameter& flag) {
      return same_word(flag.name.substr(2), entry.key());
    };
    (std::any_of(reader.begin(), reader.end(), named) ? for_reader : for_analysis).push_back(entry);
  }
  reading_ = Grid(for_reader, reader);
  // The reader's flags are listed for the sake of suggestions.
  grid_ = Grid(for_analysis,
               analysis_->options +
                   (analysis_->plan_options != nullptr ? analysis_->plan_options() : settings::Parameters{}) +
                   settings::Parameters{seed_parameter} + reader);
  job_product(reading_.size(), grid_.size(), root);
  for (const Axis& axis : reading_.axes()) model_labels_.push_back(axis.name);

  if (analysis_->batch_flag == nullptr) return;
  settings::Arguments fixed;
  for (const Axis& axis : grid_.axes()) fixed.set("--" + axis.name, axis.size == 1 ? axis.value(0) : "");
  const std::string_view flag = analysis_->batch_flag(fixed);
  runs_in_groups_ = !flag.empty();
  if (!runs_in_groups_) return;
  grid_.move_last(flag.substr(2));
  row_ = grid_.axes().back().size;
  batches_a_row_ = (row_ + jobs_a_batch - 1) / jobs_a_batch;
}

void Plan::add_origin(const formats::Node& entry) {
  if (!entry.is_map()) {
    const std::string pattern(entry.text());
    const std::vector<std::string> names =
        given_.contains(pattern) ? std::vector{pattern} : matching_files(folder_, pattern);
    if (names.empty())
      entry.fail("no file matches " + quote(entry.text()) + "; paths start from the plan's folder");
    for (const std::string& name : names) add({name, folder_ / name, "", {}}, entry);
    return;
  }
  const std::string kind(entry.required("generate").text());
  std::vector<formats::Node> options = entry.entries();
  std::erase_if(options, [](const formats::Node& option) { return same_word(option.key(), "generate"); });
  Origin origin{kind, {}, kind, Grid(options, settings::generate_parameters())};
  for (const Axis& axis : origin.grid.axes()) {
    if (axis_named(reading_, axis.name) != nullptr)
      entry.fail(quote(axis.name) + " stands both here and in the settings; give it once");
    if (std::find(model_labels_.begin(), model_labels_.end(), model_label(axis)) == model_labels_.end())
      model_labels_.push_back(model_label(axis));
  }
  settings::Arguments first = origin.grid.arguments(0);
  first.set("KIND", kind);
  static_cast<void>(entry.here([&] { return settings::generate_options(first); }));
  add(std::move(origin), entry);
}

void Plan::add(Origin origin, const formats::Node& entry) {
  origin.first_model = models_;
  models_ = job_product(models_ + job_product(origin.grid.size(), reading_.size(), entry), 1, entry);
  origins_.push_back(std::move(origin));
}

std::vector<std::filesystem::path> Plan::files() const {
  std::vector<std::filesystem::path> all;
  for (const Origin& origin : origins_) {
    if (origin.kind.empty()) all.push_back(origin.file);
  }
  for (const std::string_view key : {"platform", "with"}) {
    const Axis* axis = axis_named(reading_, key);
    for (std::size_t i = 0; axis != nullptr && i < axis->listed.size(); ++i)
      all.push_back(folder_ / axis->listed[i]);
  }
  return all;
}

std::int64_t Plan::batch_count(const Shard& shard) const {
  const std::int64_t all = models_ * (grid_.size() / row_) * batches_a_row_;
  const std::int64_t rounds = all / shard.count;
  return rounds + (batch_number(shard, rounds) < all ? 1 : 0);
}

std::int64_t Plan::job_count(const Shard& shard) const {
  if (shard.count == 1) return models_ * grid_.size();
  const std::int64_t batches = batch_count(shard);
  if (batches_a_row_ == 1) return batches * row_;
  std::int64_t jobs = 0;
  for (std::int64_t i = 0; i < batches; ++i) {
    const Batch one = batch(shard, i);
    jobs += one.last - one.first;
  }
  return jobs;
}

Batch Plan::batch(const Shard& shard, std::int64_t index) const {
  const std::int64_t number = batch_number(shard, index);
  const std::int64_t rows = grid_.size() / row_;
  const std::int64_t row = number / batches_a_row_;
  const std::int64_t offset = number % batches_a_row_ * jobs_a_batch;
  const std::int64_t start = row % rows * row_;
  return {row / rows, start + offset, start + std::min(row_, offset + jobs_a_batch)};
}

Model Plan::make(const Origin& origin, std::int64_t point, std::int64_t reading,
                 std::vector<std::string>& warnings) const {
  ReadOptions options = settings::read_options(reading_.arguments(reading));
  options.on_warning = [&](const std::string& message) { warnings.push_back(message); };
  if (options.platform) options.platform = folder_ / *options.platform;
  for (std::filesystem::path& other : options.with) other = folder_ / other;
  const auto given = given_.find(origin.name);
  if (origin.kind.empty() && given == given_.end()) return read_model(origin.file, options);
  if (origin.kind.empty()) settings::refuse_other_unit(*given->second, options);
  settings::Arguments arguments = origin.grid.arguments(point);
  arguments.set("KIND", origin.kind);
  Model model = origin.kind.empty() ? *given->second : generate(settings::generate_options(arguments));
  if (!reading_.axes().empty()) model = read_again(model, options);
  return model;
}

Instance Plan::instance(std::int64_t model) const {
  const Origin& origin =
      *--std::upper_bound(origins_.begin(), origins_.end(), model,
                          [](std::int64_t number, const Origin& one) { return number < one.first_model; });
  const std::int64_t point = (model - origin.first_model) / reading_.size();
  const std::int64_t reading = (model - origin.first_model) % reading_.size();
  Instance instance{origin.name, reading_.values(reading)};
  instance.from_file = origin.kind.empty();
  instance.labels.resize(model_labels_.size());
  const std::vector<std::string> values = origin.grid.values(point);
  for (std::size_t i = 0; i < values.size(); ++i)
    instance
        .labels[std::find(model_labels_.begin(), model_labels_.end(), model_label(origin.grid.axes()[i])) -
                model_labels_.begin()] = values[i];
  try {
    Model made = make(origin, point, reading, instance.warnings);
    // The hash knows nothing of a column that was not read, so the store could hold a result without it.
    for (const SourceKey& column : made.source_keys) {
      if (!column.refusal.empty() && (analysis_->keys != nullptr || analysis_->ignored != nullptr))
        throw InputError(column.refusal);
    }
    instance.hash = output::model_hash(made);
    instance.model = std::move(made);
  } catch (const InputError& error) {
    instance.error = error.what();
    instance.hash = "unreadable " + origin.name + origin.grid.canonical(point) + reading_.canonical(reading);
  }
  return instance;
}

std::vector<IgnoredKey> Plan::ignored(const Instance& instance, const Batch& batch) const {
  try {
    if (instance.model)
      return analyses::ignored_by(*analysis_, *instance.model, grid_.arguments(batch.first));
  } catch (const InputError&) {
    return {};  // The jobs fail with the same message.
  }
  return {};
}

void Plan::require_fronts() const {
  const auto has_fronts = [](const Analysis& one) { return !one.front_cost.empty(); };
  if (!has_fronts(*analysis_))
    throw InputError("only a sweep of " + analyses::names_where(has_fronts) + " has fronts");
}

std::string Plan::settings_key(std::int64_t point) const {
  return std::string(analysis_->name) + grid_.canonical(point);
}

}  // namespace ninefold::sweeps
