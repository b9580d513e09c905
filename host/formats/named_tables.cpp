#include "host/formats/named_tables.hpp"

#include "host/formats/documents/node.hpp"
#include "host/model/keys.hpp"

namespace ninefold::formats {
namespace {

bool names_table(const Node& map, const Declared& keys, const std::filesystem::path& file) {
  for (const Declared& key : keys.children) {
    const std::optional<Node> value =
        key.shape == Declared::Shape::value ? std::nullopt : map.find(key.field.name);
    if (!value || value->is_list() || value->is_null()) continue;
    std::error_code absent;
    const std::filesystem::path folder = std::filesystem::path(map.source().name).parent_path();
    if (value->is_map() ? names_table(*value, key, file)
                        : std::filesystem::equivalent(folder / value->text(), file, absent))
      return true;
  }
  return false;
}

}  // namespace

bool is_read_with(const std::filesystem::path& model, const std::filesystem::path& file) {
  std::error_code absent;
  if (!std::filesystem::is_regular_file(model, absent) || !std::filesystem::is_regular_file(file, absent))
    return false;
  if (std::filesystem::equivalent(model, file, absent)) return true;
  bool mentioned = false;
  try {
    const Source source = load(model, {});
    mentioned = source.text.find(file.filename().string()) != std::string::npos;
    // Under another name, the file could be a table only through a link. A large model is not parsed for
    // that.
    if (!mentioned && source.text.size() > 1 << 20) return false;
    const Document document = parse_document(source);
    return names_table(Node(document), declared_model(), file);
  } catch (const InputError&) {
    return mentioned;
  }
}

}  // namespace ninefold::formats
