#include "authz/decide/decider.hpp"

#include <sched.h>

#include <bit>
#include <exception>
#include <thread>

#include "authz/decide/workspace.hpp"

namespace rtcheck::authz {
namespace {

/// A workspace that has grown further would hold on to its memory, and be slow to clear.
constexpr std::uint64_t most_steps_for_reuse = 200'000;

std::size_t shelf_count() {
  static const std::size_t count = std::bit_ceil(std::thread::hardware_concurrency());
  return count;
}

}  // namespace

Decider::Decider(std::unique_ptr<const LoadedPolicy> loaded)
    : loaded_(std::move(loaded)), shelves_(shelf_count()) {}

Decider::~Decider() {
  for (const Shelf& shelf : shelves_) {
    std::default_delete<Workspace>()(shelf.idle.load());
  }
}

// A thread that is interrupted while it has the workspace makes the next build another. One of the
// two is dropped when both are back.
Answer Decider::answer(const Request& request, const Options& options, const Extras& extras) const {
  Answer answer;
  try {
    Shelf& shelf = shelves_[static_cast<std::size_t>(sched_getcpu()) & (shelves_.size() - 1)];
    std::unique_ptr<Workspace> workspace(shelf.idle.exchange(nullptr, std::memory_order_acquire));
    if (!workspace) {
      workspace = std::make_unique<Workspace>(*loaded_);
    }
    workspace->decide(request, options, extras, answer);
    if (answer.steps <= most_steps_for_reuse) {
      workspace.reset(shelf.idle.exchange(workspace.release(), std::memory_order_acq_rel));
    }
  } catch (const std::exception& failure) {
    fail_internally(failure.what(), answer);
  }
  return answer;
}

Decision Decider::decide(const Request& request, const Options& options,
                         std::optional<std::string_view> written_role) const {
  Decision decision;
  decision.answer = answer(request, options, {.written_role = written_role, .chain = &decision.chain});
  return decision;
}

}  // namespace rtcheck::authz
