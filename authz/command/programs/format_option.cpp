#include "authz/command/programs/format_option.hpp"

namespace rtcheck::cli {

const CLI::Option* add_format(CLI::App& app, Invocation& invocation, bool reads_policies) {
  std::vector<std::string> names{"dl", "aut", "goto"};
  if (reads_policies) {
    names.emplace_back("rt");
  }
  return add_choice(app, "--format", names, "Read this notation, whatever the file is called")
      ->each(
          [&](const std::string& name) { invocation.notation = engine::notation_of('.' + name); });
}

}  // namespace rtcheck::cli
