#include "host/formats/documents/xml.hpp"

#include <algorithm>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace ninefold::formats {

Xml::Xml(const Source& of) : source(of) {
  const std::string& text = source.text;
  for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1))
    line_ends_.push_back(static_cast<std::uint32_t>(end));
  // The parser expands none, so their uses would be misread; and expanding them has no bound.
  if (const std::size_t entity = text.find("<!ENTITY"); entity != std::string::npos) {
    source.fail(line_at(static_cast<std::ptrdiff_t>(entity)),
                "XML entity declarations are not supported, since their expansion has no limit; write the "
                "values out");
  }
  // Counting tags is far quicker than building a tree that is past the limit anyway.
  for (const std::string_view tag : {"<job ", "<actor ", "<node "}) {
    std::size_t count = 0;
    for (std::size_t at = text.find(tag); at != std::string::npos; at = text.find(tag, at + 1)) {
      if (++count > limits::tasks)
        source.fail(line_at(static_cast<std::ptrdiff_t>(at)), limits::exceeded(limits::tasks, "tasks"));
    }
  }
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result)
    source.fail(line_at(result.offset), std::string("this is not valid XML: ") + result.description());
  if (const pugi::xml_node second = root().next_sibling(); second.type() == pugi::node_element)
    source.fail(line(second), "a second root element starts here");
  check_elements();
}

void Xml::check_elements() const {
  std::size_t depth = 1;
  std::vector<std::string_view> names;
  for (pugi::xml_node node = root(); depth > 0;) {
    if (depth > limits::nesting && node.type() == pugi::node_element)
      source.fail(line(node), limits::exceeded(limits::nesting, "levels of nesting"));
    names.clear();
    for (const pugi::xml_attribute each : node.attributes()) names.emplace_back(each.name());
    std::sort(names.begin(), names.end());
    if (const auto twice = std::adjacent_find(names.begin(), names.end()); twice != names.end())
      fail(place(node), "the attribute " + quote(*twice) + " stands twice");
    if (!node.first_child().empty()) {
      node = node.first_child();
      ++depth;
      continue;
    }
    for (; depth > 1 && node.next_sibling().empty(); --depth) node = node.parent();
    if (depth == 1) return;
    node = node.next_sibling();
  }
}

int Xml::line_at(std::ptrdiff_t offset) const {
  return 1 + static_cast<int>(std::lower_bound(line_ends_.begin(), line_ends_.end(), offset) -
                              line_ends_.begin());
}

std::string Xml::place(pugi::xml_node node) const {
  const std::optional<std::string_view> name =
      attribute(node, "id") ? attribute(node, "id") : attribute(node, "name");
  return ninefold::place(source.name, line(node),
                         "<" + printable(node.name()) + ">" + (name ? " " + quote(*name) : ""));
}

bool Xml::is(pugi::xml_node node, std::string_view name) {
  const std::string_view own = node.name();
  return equal_ignoring_case(own.substr(own.find(':') + 1), name);
}

std::vector<pugi::xml_node> Xml::children(pugi::xml_node node, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : node.children()) {
    if (is(child, name)) found.push_back(child);
  }
  return found;
}

std::optional<std::string_view> Xml::attribute(pugi::xml_node node, std::string_view name) {
  for (const pugi::xml_attribute each : node.attributes()) {
    if (equal_ignoring_case(each.name(), name)) return trim(each.value());
  }
  return std::nullopt;
}

std::string_view Xml::required(pugi::xml_node node, std::string_view attribute_name) const {
  if (const auto value = attribute(node, attribute_name)) return *value;
  fail(place(node), "the attribute " + quote(attribute_name) + " is missing");
}

std::optional<std::string_view> Xml::child_text(pugi::xml_node node, std::string_view name) const {
  const std::vector<pugi::xml_node> found = children(node, name);
  if (found.size() > 1)
    fail(place(found[1]), "it stands twice, first on line " + std::to_string(line(found[0])));
  if (found.empty()) return std::nullopt;
  if (found[0].first_child() != found[0].last_child())
    fail(place(found[0]), "its text is in several parts; write one plain value");
  return trim(found[0].child_value());
}

double Xml::number(pugi::xml_node node, std::string_view what, std::string_view text, Range range) const {
  return in_context([&] { return place(node) + ": " + std::string(what); },
                    [&] { return parse_number(text, range); });
}

int Xml::integer(pugi::xml_node node, std::string_view what, std::optional<std::string_view> text, int least,
                 int most) const {
  if (!text) fail(place(node), std::string(what) + " is missing");
  return static_cast<int>(in_context([&] { return place(node) + ": " + std::string(what); },
                                     [&] { return parse_integer(*text, least, most); }));
}

Model read_xml(const Source& source, const Given& given) {
  const Xml xml(source);
  if (Xml::is(xml.root(), "adag")) return read_dax(xml, given);
  if (Xml::is(xml.root(), "mcsystem")) return read_mcdag(xml);
  if (Xml::is(xml.root(), "graphml")) return read_graphml(xml, given);
  if (Xml::is(xml.root(), "Amalthea"))
    fail(xml.place(xml.root()), "it lacks the namespace http://app4mc.eclipse.org/amalthea/VERSION");
  fail(xml.place(xml.root()),
       "this XML is of no known format; expected <adag> (Pegasus DAX), <mcsystem> (MC-DAG), <graphml> or "
       "<Amalthea>");
}

}  // namespace ninefold::formats
