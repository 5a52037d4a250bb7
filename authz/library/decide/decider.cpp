#include "authz/library/decide/decider.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <bit>
#include <exception>
#include <thread>

#include "authz/library/decide/workspace.hpp"
#include "authz/library/load/add_tokens.hpp"
#include "authz/support/format_error.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::authz {
namespace {

/// A workspace that has grown further would hold on to its memory, and be slow to clear.
constexpr std::uint64_t max_steps_for_reuse = 200'000;
/// Lower, because hundreds of deciders for presented tokens are cached.
constexpr std::uint64_t max_steps_for_reuse_if_presented = 2'000;
constexpr std::size_t slots_per_processor = 4;

std::size_t slot_count() {
  static const std::size_t count =
      slots_per_processor * std::bit_ceil(std::thread::hardware_concurrency());
  return count;
}

}  // namespace

struct Decider::Presented {
  std::optional<Decider> decider;
  std::vector<Diagnostic> diagnostics;
  /// An estimate of its memory.
  std::size_t bytes = 0;
};

Decider::Decider(std::shared_ptr<const LoadedPolicy> loaded,
                 std::shared_ptr<TokenVerifier> verifier)
    : loaded_(std::move(loaded)), verifier_(std::move(verifier)), slots_(slot_count()) {}

Decider::~Decider() = default;

const policy::RoleIndex& Decider::index() const {
  const std::scoped_lock lock(index_mutex_);
  return index_ ? *index_ : index_.emplace(loaded_->checked, loaded_->compiled);
}

/// Null if all of this processor's slots are in use. It has several, since a thread may be
/// preempted in the middle of a request.
inline Decider::WorkspaceSlot* Decider::take_slot() const {
  const auto first = slots_per_processor * static_cast<std::size_t>(sched_getcpu());
  for (std::size_t i = first; i != first + slots_per_processor; ++i) {
    WorkspaceSlot& slot = slots_[i & (slots_.size() - 1)];
    if (!slot.is_taken.exchange(true, std::memory_order_acquire)) {
      return &slot;
    }
  }
  return nullptr;
}

inline void Decider::decide_here(const Request& request, const Options& options,
                                 const Extras& extras, Answer& answer) const {
  WorkspaceSlot* const slot = take_slot();
  std::unique_ptr<Workspace> spare;
  std::unique_ptr<Workspace>& workspace = slot != nullptr ? slot->workspace : spare;
  const auto give_back = [](WorkspaceSlot* taken) {
    taken->is_taken.store(false, std::memory_order_release);
  };
  const std::unique_ptr<WorkspaceSlot, decltype(give_back)> loan(slot);
  try {
    if (!workspace) [[unlikely]] {
      workspace = std::make_unique<Workspace>(*loaded_, !verifier_);
    }
    workspace->decide(request, options, extras, answer);
    if (answer.steps > (verifier_ ? max_steps_for_reuse : max_steps_for_reuse_if_presented))
        [[unlikely]] {
      workspace.reset();
    }
  } catch (const std::exception& failure) {
    workspace.reset();
    fail_internally(failure.what(), answer);
  }
}

Answer Decider::answer(const Request& request, const Options& options, const Extras& extras) const {
  Answer answer;
  if (request.credentials.empty()) [[likely]] {
    decide_here(request, options, extras, answer);
  } else {
    decide_with_tokens(request, options, extras, answer);
  }
  return answer;
}

std::shared_ptr<const Decider::Presented> Decider::present(
    std::span<const std::string> tokens) const {
  auto presented = std::make_shared<Presented>();
  std::vector<NamedToken> verified;
  for (std::size_t number = 1; const std::string& token : tokens) {
    const std::string name = fmt::format("<credential {}>", number++);
    try {
      verified.push_back({.name = name, .token = verifier_->verify(engine::trimmed(token))});
    } catch (const FormatError& format_error) {
      presented->diagnostics.push_back(format_error.in(name));
      return presented;
    }
  }
  if (auto extended = add_tokens(*loaded_, verified, presented->diagnostics)) {
    presented->bytes = 200 * extended->compiled.extension_size;
    for (const NamedToken& named : verified) {
      presented->bytes += 100 * named.token->claims.statements.size();
    }
    presented->decider.emplace(std::move(extended), nullptr);
  }
  return presented;
}

// The cache entry for a list of tokens holds no verdict, and does not depend on the time.
std::shared_ptr<const Decider> Decider::presenting(std::span<const std::string> tokens,
                                                   std::vector<Diagnostic>& diagnostics) const {
  std::size_t bytes = 0;
  for (const std::string& token : tokens) {
    bytes += token.size();
  }
  if (tokens.size() > max_presented || bytes > max_presented_bytes) {
    diagnostics.push_back({.message = fmt::format(
                               "a request may present at most {} credentials, of {} bytes together",
                               max_presented, max_presented_bytes),
                           .hint = "load the others beside the policy"});
    return nullptr;
  }
  std::string key;
  key.reserve(bytes + (8 * tokens.size()));
  for (const std::string& token : tokens) {
    key.append(std::to_string(token.size())).append(1, ' ').append(token);
  }
  const auto presented = presented_.get(key, [&] { return present(tokens); });
  diagnostics = presented->diagnostics;
  const std::optional<Decider>& decider = presented->decider;
  return decider ? std::shared_ptr<const Decider>(presented, &*decider) : nullptr;
}

[[gnu::noinline]] void Decider::decide_with_tokens(const Request& request, const Options& options,
                                                   const Extras& extras, Answer& answer) const {
  try {
    if (const auto decider = presenting(request.credentials, answer.diagnostics)) {
      decider->decide_here(request, options, extras, answer);
    }
  } catch (const std::exception& failure) {
    fail_internally(failure.what(), answer);
  }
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
