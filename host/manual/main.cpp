#include "host/cli/commands.hpp"
#include "host/manual/pages.hpp"
#include "ninefold/write.hpp"

int main(int argc, char** argv) {
  using namespace ninefold;
  const cli::Command installed{
      "write",
      "Write the man page and the bash completion",
      "ninefold-manual write ninefold.1 ninefold.bash",
      {{"MAN", "", "The man page"}, {"BASH", "", "The completion"}},
      [](const cli::Arguments& arguments) {
        write_file(arguments.text("MAN").value(), manual::man_page(cli::all_commands()));
        write_file(arguments.text("BASH").value(), cli::completion("bash", cli::all_commands()));
        return cli::done;
      }};
  const cli::Command kept{"generate",
                          "Write the schemas and the page of keys",
                          "ninefold-manual generate .",
                          {{"ROOT", "", "The folder that has schema/ and docs/"}},
                          [](const cli::Arguments& arguments) {
                            const std::filesystem::path root = arguments.text("ROOT").value();
                            write_file(root / "schema/model.schema.json", manual::model_schema());
                            write_file(root / "schema/result.schema.json", manual::result_schema());
                            write_file(root / "docs/keys.md", manual::keys_page());
                            return cli::done;
                          }};
  return cli::run_main({installed, kept}, argc, argv);
}
