#include <array>
#include <unordered_set>
#include <utility>

#include "host/core/text.hpp"
#include "host/formats/graphs/workflow.hpp"
#include "host/model/unit_conversion.hpp"

namespace ninefold::formats {
namespace {

std::optional<double> runtime_of(const Node& task) {
  const std::optional<Node> seconds =
      task.member("runtimeInSeconds") ? task.member("runtimeInSeconds") : task.member("runtime");
  return seconds ? std::optional(seconds->number(Range::non_negative)) : std::nullopt;
}

void add_relatives(const Node& task, Workflow::Job& job) {
  for (const Node& parent : task.member_items("parents"))
    job.parents.push_back({std::string(parent.text()), parent.line()});
  for (const Node& child : task.member_items("children"))
    job.children.push_back({std::string(child.text()), child.line()});
}

/// 1.5: a specification, and an execution that is joined to it by id.
void read_split(const Node& specification, const std::optional<Node>& execution, Workflow& workflow) {
  std::unordered_map<std::string_view, double> sizes;
  for (const Node& file : specification.member_items("files")) {
    if (const auto size = file.member("sizeInBytes"))
      sizes[file.required("id").text()] = size->number(Range::non_negative);
  }
  std::unordered_map<std::string_view, std::optional<double>> runtimes;
  for (const Node& task : execution ? execution->member_items("tasks") : std::vector<Node>{}) {
    if (!runtimes.emplace(task.required("id").text(), runtime_of(task)).second)
      task.fail("this task's execution stands twice");
  }
  for (const Node& task : specification.required("tasks").items()) {
    const std::string_view id = task.required("id").text();
    Workflow::Job& job = workflow.jobs.emplace_back(
        Workflow::Job{.id = std::string(id), .seconds = runtimes[id], .line = task.line()});
    if (const auto name = task.member("name")) job.alias = name->text();
    add_relatives(task, job);
    for (const Node& file : task.member_items("inputFiles")) job.inputs.emplace_back(file.text());
    for (const Node& file : task.member_items("outputFiles"))
      job.outputs[std::string(file.text())] = sizes[file.text()];
  }
}

/// 1.2 to 1.4: one list, whose parents are names. Ids take their place only where names repeat.
void read_flat(const Node& list, const Given& given, Workflow& workflow) {
  constexpr std::array<std::string_view, 1> data_key{"data"};
  const Column old_size = column_named("size", {"size"}, {"edges", data_key}, given.columns);
  std::unordered_set<std::string_view> names;
  bool warned = old_size.flagged;
  for (const Node& task : list.items()) {
    names.insert(task.required("name").text());
    Workflow::Job& job = workflow.jobs.emplace_back(Workflow::Job{
        .id = std::string(task.required("name").text()), .seconds = runtime_of(task), .line = task.line()});
    if (const auto id = task.member("id")) job.alias = id->text();
    add_relatives(task, job);
    for (const Node& file : task.member_items("files")) {
      const std::string name((file.member("name") ? file.required("name") : file.required("id")).text());
      const std::optional<Node> size =
          file.member("sizeInBytes") ? file.member("sizeInBytes") : file.member("size");
      if (size && !file.member("sizeInBytes") && !std::exchange(warned, true)) {
        list.source().warn(size->line(),
                           "a file's 'size' is in KB by the schemas up to 1.3, but in bytes in some files; "
                           "it is read as bytes, and --column 'data (kB)=size' overrides that");
      }
      if (same_word(file.required("link").text(), "input")) job.inputs.push_back(name);
      if (same_word(file.required("link").text(), "output"))
        job.outputs[name] = !size ? 0 : size->parsed([&](std::string_view text) {
          return parse_data(file.member("sizeInBytes") ? std::string(text) : old_size.with_unit(text));
        });
    }
  }
  if (names.size() == workflow.jobs.size()) return;
  for (Workflow::Job& job : workflow.jobs) {
    if (!job.alias.empty()) std::swap(job.id, job.alias);
  }
}

}  // namespace

Model read_wfformat(const Node& root, const Given& given) {
  if (const auto version = root.member("schemaVersion");
      version && (version->text() < "1.0" || version->text() > "1.5")) {
    root.source().warn(version->line(), "WfFormat " + printable(version->text()) +
                                            " is read as the nearest known version, of 1.2 to 1.5");
  }
  Workflow workflow;
  if (const auto name = root.member("name")) workflow.name = name->text();
  const Node body = root.required("workflow");
  if (const auto specification = body.member("specification")) {
    read_split(*specification, body.member("execution"), workflow);
  } else {
    read_flat(body.member("jobs") ? body.required("jobs") : body.required("tasks"), given, workflow);
  }
  workflow.adopt_children(root.source());
  return workflow.model(root.source(), given);
}

}  // namespace ninefold::formats
