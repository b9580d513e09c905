#include "host/core/text.hpp"
#include "host/formats/documents/xml.hpp"
#include "host/formats/graphs/workflow.hpp"

namespace ninefold::formats {
namespace {

Workflow::Job dax_job(const Xml& xml, pugi::xml_node node) {
  Workflow::Job job{.id = std::string(xml.required(node, "id")), .line = xml.line(node)};
  std::optional<std::string_view> runtime = Xml::attribute(node, "runtime");
  for (const pugi::xml_node profile : Xml::children(node, "profile")) {
    if (!runtime && Xml::attribute(profile, "key") == "runtime") runtime = profile.child_value();
  }
  if (runtime) job.seconds = xml.number(node, "runtime", *runtime, Range::non_negative);
  for (const pugi::xml_node use : Xml::children(node, "uses")) {
    const std::string file(Xml::attribute(use, "file").value_or(Xml::attribute(use, "name").value_or("")));
    const std::string link = lower(Xml::attribute(use, "link").value_or(""));
    if (link == "input" || link == "inout") job.inputs.push_back(file);
    if (link == "output" || link == "inout")
      job.outputs[file] =
          xml.number(use, "size", Xml::attribute(use, "size").value_or("0"), Range::non_negative);
  }
  return job;
}

}  // namespace

// `jobCount` is often wrong, and is ignored. Files only give data to the edges that are declared.
Model read_dax(const Xml& xml, const Given& given) {
  Workflow workflow{std::string(Xml::attribute(xml.root(), "name").value_or("")), {}};
  std::unordered_map<std::string, std::size_t> by_id;
  for (const pugi::xml_node node : xml.root().children()) {
    if (!Xml::is(node, "job") && !Xml::is(node, "dax") && !Xml::is(node, "dag")) continue;
    const Workflow::Job& job = workflow.jobs.emplace_back(dax_job(xml, node));
    by_id.emplace(job.id, workflow.jobs.size() - 1);
  }
  for (const pugi::xml_node child : Xml::children(xml.root(), "child")) {
    const auto job = by_id.find(std::string(xml.required(child, "ref")));
    if (job == by_id.end()) fail(xml.place(child), "there is no job " + quote(xml.required(child, "ref")));
    for (const pugi::xml_node parent : Xml::children(child, "parent")) {
      workflow.jobs[job->second].parents.push_back(
          {std::string(xml.required(parent, "ref")), xml.line(parent)});
    }
  }
  return workflow.model(xml.source, given);
}

}  // namespace ninefold::formats
