#include <exception>
#include <functional>

#include "authz/library/api/policy_internals.hpp"
#include "authz/library/credentials/token_files.hpp"
#include "authz/library/decide/decider.hpp"
#include "authz/library/list/listing.hpp"
#include "authz/library/list/memberships.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/library/load/change.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck {

struct Policy::Loaded {
  /// What a policy is made of.
  struct Parts {
    /// Without the tokens. Null after an error.
    std::shared_ptr<const authz::LoadedPolicy> own{};
    engine::Shared<std::vector<Diagnostic>> diagnostics{};
    std::vector<authz::NamedToken> tokens{};
    std::shared_ptr<authz::TokenVerifier> verifier = std::make_shared<authz::TokenVerifier>();
  };

  Loaded(Parts earlier, const std::function<void(Parts&)>& edit) : parts(std::move(earlier)) {
    try {
      edit(parts);
      diagnostics = parts.diagnostics;
      std::shared_ptr<const authz::LoadedPolicy> whole = parts.own;
      if (whole && !parts.tokens.empty()) {
        diagnostics.detach();
        whole = add_tokens(*parts.own, parts.tokens, *diagnostics);
      }
      if (whole) {
        decider.emplace(std::move(whole), parts.verifier);
      }
    } catch (const std::exception& failure) {
      diagnostics = {};
      diagnostics->push_back({.message = std::string("cannot load the policy: ") + failure.what(),
                              .hint = "it may be too large for the memory there is"});
    }
  }

  Parts parts;
  engine::Shared<std::vector<Diagnostic>> diagnostics;
  std::optional<authz::Decider> decider;
};

Policy::Policy(std::shared_ptr<const Loaded> loaded) noexcept : loaded_(std::move(loaded)) {}

Policy Policy::load(const std::vector<std::filesystem::path>& paths) {
  return Policy(std::make_shared<const Loaded>(Loaded::Parts{}, [&](Loaded::Parts& parts) {
    authz::PolicyFiles files;
    files.add_all(paths, authz::PolicyFiles::Kind::policy);
    parts.own = load_policy(std::move(files), *parts.diagnostics);
  }));
}

Policy Policy::parse(std::vector<Source> sources) {
  return Policy(std::make_shared<const Loaded>(Loaded::Parts{}, [&](Loaded::Parts& parts) {
    parts.own = authz::load_policy({.sources = std::move(sources)}, *parts.diagnostics);
  }));
}

Policy Policy::changed(const Change& change) const {
  if (!*this) {
    return *this;
  }
  return Policy(std::make_shared<const Loaded>(loaded_->parts, [&](Loaded::Parts& parts) {
    authz::Changed result = authz::apply_change(*parts.own, change);
    parts.own = std::move(result.policy);
    if (result.diagnostics) {
      parts.diagnostics = {};
      *parts.diagnostics = std::move(*result.diagnostics);
    }
  }));
}

Policy Policy::with_credentials(const Credentials& credentials) const {
  if (!*this) {
    return *this;
  }
  return Policy(std::make_shared<const Loaded>(loaded_->parts, [&](Loaded::Parts& parts) {
    authz::PolicyFiles files{.sources = credentials.texts};
    files.add_all(credentials.paths, authz::PolicyFiles::Kind::tokens);
    std::vector<Diagnostic> errors;
    std::ranges::move(read_tokens(std::move(files), *parts.verifier, errors),
                      std::back_inserter(parts.tokens));
    if (!errors.empty()) {
      parts = {};
      *parts.diagnostics = std::move(errors);
    } else if (credentials.audience) {
      parts.own = with_audience(*parts.own, credentials.audience);
    }
  }));
}

Policy::operator bool() const noexcept { return loaded_->decider.has_value(); }

const std::vector<Diagnostic>& Policy::diagnostics() const noexcept {
  return *loaded_->diagnostics;
}

bool Policy::has(const PlainStatement& statement) const {
  return *this && authz::has_statement(*loaded_->parts.own, statement);
}

Listing Policy::list(const Search& search, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return authz::list(*decider, search, options);
  }
  return {.has_error = true, .diagnostics = decide({}).diagnostics};
}

Memberships Policy::wildcards(const Search& search, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return authz::wildcards_of(*decider, search, options);
  }
  return {.has_error = true, .diagnostics = decide({}).diagnostics};
}

Memberships Policy::members(const Request& request, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return authz::members_of(*decider, request, options);
  }
  return {.has_error = true, .diagnostics = decide({}).diagnostics};
}

Memberships Policy::roles(const Request& request, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return authz::roles_of(*decider, request, options);
  }
  return {.has_error = true, .diagnostics = decide({}).diagnostics};
}

Answer Policy::decide(const Request& request, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return decider->answer(request, options);
  }
  return {.diagnostics = {{.message = "the policy has errors, so it decides nothing",
                           .hint = "see its diagnostics"}}};
}

const authz::Decider& PolicyInternals::decider_of(const Policy& policy) {
  const std::optional<authz::Decider>& decider = policy.loaded_->decider;
  return decider ? *decider : throw std::logic_error("the policy has errors");
}

}  // namespace rtcheck
