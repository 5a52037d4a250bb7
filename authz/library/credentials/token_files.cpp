#include "authz/library/credentials/token_files.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "authz/support/format_error.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::authz {
namespace {

/// Reports a line whose bytes show that the file was saved wrongly, such as in another encoding.
std::optional<Diagnostic> badly_saved(std::string_view text, std::size_t start, std::size_t length,
                                      const std::string& file) {
  const std::string_view line = text.substr(start, length);
  const auto* odd = std::ranges::find_if(
      engine::trimmed(line), [](unsigned char byte) { return byte == 0 || byte >= 0x80; });
  const std::optional<engine::Slip> slip = engine::slip_of_saving({odd, line.end()});
  if (!slip) {
    return std::nullopt;
  }
  return FormatError(slip->message, slip->hint).after({text.begin(), odd}).in(file);
}

/// Stops at the first error, since a file that holds something else would give one for every line.
void read_token_lines(const std::string& file, std::string_view text, TokenVerifier& verifier,
                      std::vector<NamedToken>& tokens, std::vector<Diagnostic>& diagnostics) {
  const bool has_several = engine::trimmed(text).find('\n') != std::string_view::npos;
  for (std::size_t number = 0; const auto range : std::views::split(text, '\n')) {
    const std::string name = has_several ? fmt::format("{}#{}", file, ++number) : file;
    try {
      if (const std::string_view line = engine::trimmed({range.begin(), range.end()});
          !line.empty()) {
        tokens.push_back({.name = name, .token = verifier.verify(line)});
      }
    } catch (const FormatError& format_error) {
      const auto start = static_cast<std::size_t>(range.begin() - text.begin());
      diagnostics.push_back(
          badly_saved(text, start, range.size(), file)
              .value_or(Diagnostic{
                  .message = format_error.what(), .hint = format_error.hint, .file = name}));
      return;
    }
  }
}

}  // namespace

std::vector<NamedToken> read_tokens(PolicyFiles files, TokenVerifier& verifier,
                                    std::vector<Diagnostic>& diagnostics) {
  std::ranges::move(files.errors, std::back_inserter(diagnostics));
  std::vector<NamedToken> tokens;
  for (const Source& file : files.sources) {
    const std::string text = engine::decoded(file.text);
    if (engine::trimmed(text).empty()) {
      diagnostics.push_back({.message = "the file has no token",
                             .hint = "signing it may have failed",
                             .file = file.name});
    }
    read_token_lines(file.name, text, verifier, tokens, diagnostics);
  }
  return tokens;
}

}  // namespace rtcheck::authz
