#include "host/model/place.hpp"

#include "host/core/text.hpp"
#include "ninefold/error.hpp"

namespace ninefold {

std::string place(std::string_view source, int line, std::string_view element) {
  std::string text = printable(source);
  if (line > 0) text += (source.empty() ? "line " : ":") + std::to_string(line);
  if (!text.empty() && !element.empty()) text += ": ";
  text += element;
  return text.empty() ? "the model" : text;
}

std::string place(const Model& model) { return place(model.source, 0); }

std::string place(const Model& model, const Task& task) {
  return place(model.source, task.line, "task " + quote(task.name));
}

std::string place(const Model& model, const Edge& edge) {
  return place(model.source, edge.line, "edge " + edge_name(model, edge));
}

std::string place(const Model& model, const Chain& chain) {
  return place(model.source, chain.line, "chain " + quote(chain.name));
}

std::string place(const Model& model, const Processor& processor) {
  return place(model.source, processor.line, "processor " + quote(processor.name));
}

std::string place(const Model& model, const Link& link) {
  return place(model.source, link.line, "link " + quote(link.name));
}

std::string place(const Model& model, const CommonCause& cause) {
  return place(model.source, cause.line, "common cause " + quote(cause.name));
}

std::string place(const Model& model, const Resource& resource) {
  return place(model.source, resource.line, "resource " + quote(resource.name));
}

std::string place(const Model& model, const OperatingPoint& point) {
  return place(model.source, point.line, "operating point " + quote(point.name));
}

std::string place(const Model& model, const Window& window) {
  return place(model.source, window.line, "tables");
}

std::string place(const Model& model, const SourceKey& key) {
  return key.place.empty() ? place(model) : key.place;
}

std::string edge_name(const Model& model, const Edge& edge) {
  const auto name = [&](std::size_t task) {
    return task < model.tasks.size() ? quote(model.tasks[task].name) : std::to_string(task);
  };
  return name(edge.from) + " -> " + name(edge.to);
}

void fail(const std::string& place, std::string_view cause) {
  throw InputError(place + ": " + std::string(cause));
}

}  // namespace ninefold
