#include "authz/library/load/loaded_policy.hpp"

#include "authz/support/diagnostics.hpp"
#include "policy/check/suppressions.hpp"
#include "policy/compile/compiler.hpp"
#include "policy/load/read_policy.hpp"

namespace rtcheck::authz {

std::unique_ptr<const LoadedPolicy> load_policy(PolicyFiles files,
                                                std::vector<Diagnostic>& diagnostics,
                                                PolicyText* kept) {
  diagnostics = std::move(files.errors);
  if (files.sources.empty() && diagnostics.empty()) {
    diagnostics.push_back({.message = "no policy was given", .hint = "name at least one file"});
  }
  if (!diagnostics.empty()) {
    return nullptr;
  }
  std::vector<engine::File> texts;
  texts.reserve(files.sources.size());
  for (Source& source : files.sources) {
    texts.push_back({.name = std::move(source.name), .bytes = std::move(source.text)});
  }
  engine::Diagnostics found;
  policy::Policy checked = policy::read_policy(std::move(texts), found);
  if (kept != nullptr) {
    *kept = {.sources = *checked.sources, .warnings = engine::Diagnostics(found).sorted()};
  }
  if (found.error_count() == 0 && found.size() > 0) {
    const policy::Suppressions suppressions(checked, *checked.sources);
    found.erase_warnings_if([&](const engine::Diagnostic& warning) {
      return suppressions.has(warning.rule.empty() ? policy::default_rule : warning.rule,
                              warning.span);
    });
  }
  publish(std::move(found), *checked.sources, diagnostics);
  if (has_error(diagnostics)) {
    return nullptr;
  }
  checked.freeze();
  policy::CompiledPolicy compiled = policy::compile(checked);
  return std::make_unique<const LoadedPolicy>(
      LoadedPolicy{.checked = std::move(checked), .compiled = std::move(compiled)});
}

std::unique_ptr<const LoadedPolicy> with_audience(LoadedPolicy loaded,
                                                  std::optional<std::string> audience) {
  loaded.credentials.audience = std::move(audience);
  return std::make_unique<const LoadedPolicy>(std::move(loaded));
}

}  // namespace rtcheck::authz
