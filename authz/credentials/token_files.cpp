#include "authz/credentials/token_files.hpp"

#include <fmt/core.h>
#include <algorithm>

#include "authz/load/refusal.hpp"
#include "engine/source/encoding.hpp"
#include "engine/source/unicode.hpp"

namespace rtcheck::authz {
namespace {

/// Stops at the first error: the later lines of a file that is something else would only add more.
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
    } catch (const Refusal& refusal) {
      diagnostics.push_back(refusal.in(name));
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
