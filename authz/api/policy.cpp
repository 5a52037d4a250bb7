#include <exception>
#include <functional>

#include "authz/decide/decider.hpp"
#include "authz/load/change.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck {
namespace {

using Diagnostics = engine::Shared<std::vector<Diagnostic>>;

}  // namespace

struct Policy::Loaded {
  using Load = std::function<std::unique_ptr<const authz::LoadedPolicy>(Diagnostics&)>;

  explicit Loaded(const Load& load) {
    try {
      if (auto policy = load(diagnostics)) {
        decider.emplace(std::move(policy));
      }
    } catch (const std::exception& failure) {
      diagnostics = {};
      diagnostics->push_back({.message = std::string("cannot load the policy: ") + failure.what(),
                              .hint = "it may be too large for the memory there is"});
    }
  }

  Diagnostics diagnostics;
  std::optional<authz::Decider> decider;
};

Policy::Policy(std::shared_ptr<const Loaded> loaded) noexcept : loaded_(std::move(loaded)) {}

Policy Policy::load(const std::vector<std::filesystem::path>& paths) {
  return Policy(std::make_shared<const Loaded>([&](Diagnostics& diagnostics) {
    authz::PolicyFiles files;
    for (const std::filesystem::path& path : paths) {
      files.add(path);
    }
    return load_policy(std::move(files), *diagnostics);
  }));
}

Policy Policy::parse(std::vector<Source> sources) {
  return Policy(std::make_shared<const Loaded>([&](Diagnostics& diagnostics) {
    return authz::load_policy({.sources = std::move(sources)}, *diagnostics);
  }));
}

Policy Policy::changed(const Change& change) const {
  const std::optional<authz::Decider>& decider = loaded_->decider;
  if (!decider) {
    return *this;
  }
  return Policy(std::make_shared<const Loaded>([&](Diagnostics& diagnostics) {
    authz::Changed result = authz::apply_change(decider->loaded(), change);
    if (result.diagnostics) {
      *diagnostics = std::move(*result.diagnostics);
    } else {
      diagnostics = loaded_->diagnostics;
    }
    return std::move(result.policy);
  }));
}

Policy::operator bool() const noexcept { return loaded_->decider.has_value(); }

const std::vector<Diagnostic>& Policy::diagnostics() const noexcept {
  return *loaded_->diagnostics;
}

Answer Policy::decide(const Request& request, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return decider->answer(request, options);
  }
  return {.diagnostics = {{.message = "the policy has errors, so it decides nothing",
                           .hint = "see its diagnostics"}}};
}

}  // namespace rtcheck
