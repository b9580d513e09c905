#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "host/analyses/analysis.hpp"
#include "host/manual/pages.hpp"
#include "host/model/keys.hpp"

namespace ninefold::manual {
namespace {

constexpr std::string_view keys_head = R"(# The keys of a model

<!-- `./dev generate` writes this page. -->

One model serves every analysis, and each reads the keys that it needs. If a model sets a key that could bear on the
answer, and the analysis does not honour it, that key is named in a warning, in the result's `ignored`, in reports and in
the rows of a sweep. A rate, a time or an amount of 0 is not named, since it adds nothing.

The table says what each analysis does with a key. "Read" means that it honours the key, or refuses a value that it
cannot honour. A number refers to the reason below why the key is beside the point there. `pareto` is like `schedule`, and
`check` and `simulate` are like the analysis whose design they are given.

)";

class KeysPage {
 public:
  std::string text() {
    std::string page = std::string(keys_head) + "| key | holds |";
    std::string rule = "|---|---|";
    for (const analyses::Analysis& analysis : analyses::all()) {
      if (analysis.keys == nullptr || (!uses_.empty() && uses_.back() == &analysis.keys())) continue;
      uses_.push_back(&analysis.keys());
      page += fmt::format(" `{}` |", analysis.name);
      rule += "---|";
    }
    page += "\n" + rule + "\n" + lines_of(declared_model()) + "\n";
    for (std::size_t i = 0; i < reasons_.size(); ++i) page += fmt::format("{}. {}\n", i + 1, reasons_[i]);
    return page;
  }

 private:
  std::string cell(const analyses::KeyUse& use, const std::string& path) {
    const std::string_view reason = use.why_beside_the_point(path);
    if (reason.empty())
      return use.reads_sometimes(path) ? "read or named" : use.reads(path) ? "read" : "named";
    if (std::find(reasons_.begin(), reasons_.end(), reason) == reasons_.end()) reasons_.push_back(reason);
    return std::to_string(std::find(reasons_.begin(), reasons_.end(), reason) - reasons_.begin() + 1);
  }

  std::string lines_of(const Declared& group) {
    std::string lines;
    for (const Declared& key : group.members().children) {
      if (key.field.name.empty()) continue;
      if (seen_.insert(key.path).second) {
        lines += fmt::format("| `{}` | {} |", key.path, key.field.help);
        for (const analyses::KeyUse* use : uses_) lines += " " + cell(*use, key.meaning()) + " |";
        lines += "\n";
      }
      lines += lines_of(key);
    }
    return lines;
  }

  std::vector<const analyses::KeyUse*> uses_;
  std::vector<std::string_view> reasons_;
  std::set<std::string> seen_;
};

}  // namespace

std::string keys_page() { return KeysPage().text(); }

}  // namespace ninefold::manual
