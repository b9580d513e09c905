#pragma once

#include <optional>
#include <pugixml.hpp>
#include <vector>

#include "host/core/number.hpp"
#include "host/formats/readers.hpp"

namespace ninefold::formats {

/// An XML file whose elements know their lines. Names are matched without their namespace prefix,
/// and in any letter case.
class Xml {
 public:
  /// Throws InputError, also for a file that declares entities or nests past the limit.
  explicit Xml(const Source& of);

  const Source& source;

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  [[nodiscard]] int line(pugi::xml_node node) const { return line_at(node.offset_debug()); }
  /// "file:line: <job> 'name'"
  [[nodiscard]] std::string place(pugi::xml_node node) const;

  static bool is(pugi::xml_node node, std::string_view name);
  static std::vector<pugi::xml_node> children(pugi::xml_node node, std::string_view name);
  static std::optional<std::string_view> attribute(pugi::xml_node node, std::string_view name);

  [[nodiscard]] std::string_view required(pugi::xml_node node, std::string_view attribute_name) const;
  /// The text of a child that may stand once.
  [[nodiscard]] std::optional<std::string_view> child_text(pugi::xml_node node, std::string_view name) const;
  [[nodiscard]] double number(pugi::xml_node node, std::string_view what, std::string_view text,
                              Range range) const;
  [[nodiscard]] int integer(pugi::xml_node node, std::string_view what, std::optional<std::string_view> text,
                            int least, int most) const;

 private:
  [[nodiscard]] int line_at(std::ptrdiff_t offset) const;
  void check_elements() const;

  pugi::xml_document document_;
  std::vector<std::uint32_t> line_ends_;
};

Model read_dax(const Xml& xml, const Given& given);
Model read_graphml(const Xml& xml, const Given& given);
Model read_mcdag(const Xml& xml);

}  // namespace ninefold::formats
