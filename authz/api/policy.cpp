#include <exception>
#include <functional>

#include "authz/decide/decider.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck {

struct Policy::Loaded {
  explicit Loaded(const std::function<authz::PolicyFiles()>& gather) {
    try {
      if (auto policy = load_policy(gather(), diagnostics)) {
        decider.emplace(std::move(policy));
      }
    } catch (const std::exception& failure) {
      diagnostics.push_back({.message = std::string("cannot load the policy: ") + failure.what(),
                             .hint = "it may be too large for the memory there is"});
    }
  }

  std::vector<Diagnostic> diagnostics;
  std::optional<authz::Decider> decider;
};

Policy::Policy(std::shared_ptr<const Loaded> loaded) noexcept : loaded_(std::move(loaded)) {}

Policy Policy::load(const std::vector<std::filesystem::path>& paths) {
  return Policy(std::make_shared<const Loaded>([&] {
    authz::PolicyFiles files;
    for (const std::filesystem::path& path : paths) {
      files.add(path);
    }
    return files;
  }));
}

Policy Policy::parse(std::vector<Source> sources) {
  return Policy(std::make_shared<const Loaded>(
      [&] { return authz::PolicyFiles{.sources = std::move(sources)}; }));
}

Policy::operator bool() const noexcept { return loaded_->decider.has_value(); }

const std::vector<Diagnostic>& Policy::diagnostics() const noexcept { return loaded_->diagnostics; }

Answer Policy::decide(const Request& request, const Options& options) const {
  if (const std::optional<authz::Decider>& decider = loaded_->decider) {
    return decider->decide(request, options).answer;
  }
  return {.diagnostics = {{.message = "the policy has errors, so it decides nothing",
                           .hint = "see its diagnostics"}}};
}

}  // namespace rtcheck
