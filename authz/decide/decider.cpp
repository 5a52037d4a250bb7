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
constexpr std::size_t shelves_per_processor = 4;

std::size_t shelf_count() {
  static const std::size_t count =
      shelves_per_processor * std::bit_ceil(std::thread::hardware_concurrency());
  return count;
}

}  // namespace

Decider::Decider(std::unique_ptr<const LoadedPolicy> loaded)
    : loaded_(std::move(loaded)), shelves_(shelf_count()) {}

Decider::~Decider() = default;

/// Null if all are in use. The next one serves while a thread is interrupted in the middle of a
/// request.
inline Decider::Shelf* Decider::take_shelf() const {
  const auto first = shelves_per_processor * static_cast<std::size_t>(sched_getcpu());
  for (std::size_t i = first; i != first + shelves_per_processor; ++i) {
    Shelf& shelf = shelves_[i & (shelves_.size() - 1)];
    if (!shelf.is_taken.exchange(true, std::memory_order_acquire)) {
      return &shelf;
    }
  }
  return nullptr;
}

Answer Decider::answer(const Request& request, const Options& options, const Extras& extras) const {
  Answer answer;
  Shelf* const shelf = take_shelf();
  std::unique_ptr<Workspace> spare;
  std::unique_ptr<Workspace>& workspace = shelf != nullptr ? shelf->workspace : spare;
  const auto give_back = [](Shelf* taken) {
    taken->is_taken.store(false, std::memory_order_release);
  };
  const std::unique_ptr<Shelf, decltype(give_back)> loan(shelf);
  try {
    if (!workspace) [[unlikely]] {
      workspace = std::make_unique<Workspace>(*loaded_);
    }
    workspace->decide(request, options, extras, answer);
    if (answer.steps > most_steps_for_reuse) [[unlikely]] {
      workspace.reset();
    }
  } catch (const std::exception& failure) {
    workspace.reset();
    fail_internally(failure.what(), answer);
  }
  return answer;
}

void Decider::expect(std::span<const Request> requests) const {
  const engine::ValuePool& pool = loaded_->checked.pool;
  constexpr auto hash = engine::StringTable::hash;
  for (const Request& request : requests) {
    pool.prefetch_slot(hash(request.owner));
    pool.prefetch_slot(hash(request.member));
  }
  for (const Request& request : requests) {
    loaded_->compiled.program.edges().prefetch(pool.prefetch_text(hash(request.owner)),
                                               pool.prefetch_text(hash(request.member)));
  }
}

Decision Decider::decide(const Request& request, const Options& options,
                         std::optional<std::string_view> written_role) const {
  std::vector<Link> chain;
  return {.answer = answer(request, options, {.written_role = written_role, .chain = &chain}),
          .chain = std::move(chain)};
}

}  // namespace rtcheck::authz
