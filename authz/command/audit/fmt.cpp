#include <fmt/format.h>

#include "authz/command/audit/commands.hpp"
#include "authz/command/shared/input.hpp"
#include "authz/command/shared/output_file.hpp"
#include "authz/support/diagnostics.hpp"
#include "authz/support/json/json_writer.hpp"
#include "engine/text/encoding.hpp"
#include "policy/format/layout.hpp"

namespace rtcheck::cli {
namespace {

/// A checkout on Windows keeps its line ends.
std::string with_line_ends_of(std::string_view original, std::string text) {
  const std::size_t first_end = original.find('\n');
  if (first_end == std::string_view::npos || !original.substr(0, first_end).ends_with('\r')) {
    return text;
  }
  std::string converted;
  for (const char c : text) {
    converted += c == '\n' ? "\r\n" : std::string(1, c);
  }
  return converted;
}

/// All or nothing, so that an error leaves every file as it is.
std::vector<std::string> formatted_texts(const std::vector<Source>& files) {
  std::vector<std::string> texts;
  std::vector<Diagnostic> errors;
  for (const Source& source : files) {
    engine::Sources sources;
    engine::Diagnostics found;
    if (const auto file = add_text({.name = source.name, .bytes = source.text}, sources, found)) {
      texts.push_back(
          with_line_ends_of(source.text, policy::formatted(sources, *file, found).value_or("")));
    }
    authz::publish(std::move(found), sources, errors);
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  return texts;
}

}  // namespace

ExitStatus run_command(const Format& format, const Invocation& invocation) {
  const std::vector<Source> files =
      read_sources(invocation.files, authz::PolicyFiles::Kind::policy);
  const std::vector<std::string> texts = formatted_texts(files);
  const bool is_filter = invocation.files[0] == "-" && !format.only_checks;
  if (is_filter && !invocation.wants_json) {
    print(texts[0]);
    return ExitStatus::success;
  }

  std::vector<std::string> changed;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (texts[i] != files[i].text) {
      changed.push_back(files[i].name);
      if (!format.only_checks && !is_filter) {
        replace_file(files[i].name, texts[i]);
      }
    }
  }
  const bool is_formatted = changed.empty() || !format.only_checks;
  const ExitStatus status = is_formatted ? ExitStatus::success : ExitStatus::deny;
  const std::string_view verdict = is_formatted ? "formatted" : "unformatted";
  if (invocation.wants_json) {
    print_object([&](authz::JsonWriter& writer) {
      writer.field("verdict", verdict);
      writer.field("complete", true);
      writer.field("files", changed);
      if (is_filter) {
        writer.field("text", texts[0]);
      }
    });
    return status;
  }
  print_verdict(verdict, status);
  for (const std::string& name : changed) {
    print(fmt::format("{} {}\n", format.only_checks ? "would rewrite" : "rewrote",
                      engine::printable(name)));
  }
  return status;
}

}  // namespace rtcheck::cli
