#include "authz/service/store/base_policy.hpp"

#include "authz/library/proof_file/policy_digest.hpp"
#include "authz/support/input_error.hpp"
#include "authz/support/policy_files.hpp"

namespace rtcheck::store {
namespace {

std::vector<Source> read_all(const std::vector<std::string>& paths, authz::PolicyFiles::Kind kind) {
  authz::PolicyFiles files;
  files.add_all(paths, kind);
  return std::move(files).take();
}

}  // namespace

BasePolicy BasePolicy::read(const Paths& paths) {
  std::vector<Source> sources = read_all(paths.policy, authz::PolicyFiles::Kind::policy);
  Credentials credentials{.texts = read_all(paths.credentials, authz::PolicyFiles::Kind::tokens),
                          .audience = paths.audience};
  const Policy policy = Policy::parse(sources).with_credentials(credentials);
  if (!policy) {
    throw authz::InputError(policy.diagnostics());
  }
  std::string sha256 = authz::PolicyDigest(sources).whole;
  return {.sources = std::move(sources),
          .credentials = std::move(credentials),
          .policy = policy,
          .sha256 = std::move(sha256)};
}

}  // namespace rtcheck::store
