#include "authz/decide/decider.hpp"

#include <exception>

#include "authz/decide/workspace.hpp"

namespace rtcheck::authz {
namespace {

/// A workspace that has grown further would hold on to its memory, and be slow to clear.
constexpr std::uint64_t most_steps_for_reuse = 200'000;

}  // namespace

Decider::Decider(std::unique_ptr<const LoadedPolicy> loaded) : loaded_(std::move(loaded)) {}

Decider::~Decider() = default;

std::unique_ptr<Workspace> Decider::borrow() const {
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    std::unique_ptr<Workspace> workspace = std::move(idle_.back());
    idle_.pop_back();
    return workspace;
  }
  return std::make_unique<Workspace>(*loaded_);
}

Decision Decider::decide(const Request& request, const Options& options,
                         std::optional<std::string_view> written_role) const {
  try {
    std::unique_ptr<Workspace> workspace = borrow();
    Decision decision = workspace->decide(request, options, written_role);
    if (decision.answer.steps <= most_steps_for_reuse) {
      const std::scoped_lock lock(mutex_);
      idle_.push_back(std::move(workspace));
    }
    return decision;
  } catch (const std::exception& failure) {
    return {.answer = internal_error(failure.what())};
  }
}

}  // namespace rtcheck::authz
