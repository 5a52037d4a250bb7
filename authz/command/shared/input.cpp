#include "authz/command/shared/input.hpp"

#include "authz/command/shared/output.hpp"
#include "authz/library/credentials/token_files.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/support/diagnostics.hpp"

namespace rtcheck::cli {
namespace {

authz::PolicyFiles gather(const std::vector<std::string>& paths, authz::PolicyFiles::Kind kind) {
  authz::PolicyFiles files;
  for (const std::string& path : paths) {
    if (path == "-") {
      files.add(authz::InputFile::standard_input());
    } else {
      files.add(path, kind);
    }
  }
  return files;
}

}  // namespace

Source read_source(const std::string& path) {
  authz::PolicyFiles files;
  files.add(path == "-" ? authz::InputFile::standard_input() : authz::InputFile(path));
  return std::move(std::move(files).take().front());
}

std::vector<Source> read_sources(const std::vector<std::string>& paths,
                                 authz::PolicyFiles::Kind kind) {
  return gather(paths, kind).take();
}

std::vector<authz::NamedToken> read_token_files(const std::vector<std::string>& paths,
                                                authz::TokenVerifier& verifier) {
  std::vector<Diagnostic> errors;
  auto tokens = read_tokens(gather(paths, authz::PolicyFiles::Kind::tokens), verifier, errors);
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
  return tokens;
}

PolicyWithText::PolicyWithText(const std::vector<std::string>& paths) {
  std::vector<Diagnostic> diagnostics;
  loaded = load_policy(gather(paths, authz::PolicyFiles::Kind::policy), diagnostics, &text);
  if (!loaded) {
    throw InputError(std::move(diagnostics));
  }
}

PolicyInput::PolicyInput(const std::vector<std::string>& paths, const Trust& trust, Digest need) {
  authz::PolicyFiles files = gather(paths, authz::PolicyFiles::Kind::policy);
  if (need == Digest::wanted) {
    digest = authz::PolicyDigest(files.sources);
  }
  whole = own = load_policy(std::move(files), warnings);
  if (own && trust.audience) {
    whole = own = with_audience(*own, trust.audience);
  }
  if (own && !trust.credentials.empty()) {
    authz::TokenVerifier verifier;
    whole = add_tokens(*own, read_token_files(trust.credentials, verifier), warnings);
  }
  if (!whole) {
    throw InputError(std::move(warnings));
  }
  print_diagnostics(warnings);
}

}  // namespace rtcheck::cli
