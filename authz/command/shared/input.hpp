#pragma once

#include <string>
#include <vector>

#include "authz/command/shared/invocation.hpp"
#include "authz/library/credentials/token.hpp"
#include "authz/library/load/loaded_policy.hpp"
#include "authz/library/proof_file/policy_digest.hpp"
#include "authz/support/input_error.hpp"

namespace rtcheck::cli {

/// Ends a command with exit status 2.
using authz::InputError;

// These throw InputError. The path `-` stands for standard input.

Source read_source(const std::string& path);
std::vector<Source> read_sources(const std::vector<std::string>& paths,
                                 authz::PolicyFiles::Kind kind);
std::vector<authz::NamedToken> read_token_files(const std::vector<std::string>& paths,
                                                authz::TokenVerifier& verifier);

/// A policy without credentials, and its whole text. Its warnings are left to `lint`.
struct PolicyWithText {
  explicit PolicyWithText(const std::vector<std::string>& paths);

  authz::PolicyText text;
  std::shared_ptr<const authz::LoadedPolicy> loaded;
};

/// A policy, with its credentials.
struct PolicyInput {
  enum class Digest : std::uint8_t { unwanted, wanted };

  /// Prints the warnings.
  PolicyInput(const std::vector<std::string>& paths, const Trust& trust,
              Digest need = Digest::unwanted);

  /// Without the credentials.
  std::shared_ptr<const authz::LoadedPolicy> own;
  std::shared_ptr<const authz::LoadedPolicy> whole;
  /// The digest of no files, unless `Digest::wanted` was passed.
  authz::PolicyDigest digest{{}};
  std::vector<Diagnostic> warnings;
};

}  // namespace rtcheck::cli
