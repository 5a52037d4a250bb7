#include "authz/library/list/open_request.hpp"

#include "authz/library/decide/written_role.hpp"

namespace rtcheck::authz {
namespace {

std::uint64_t total_budget(std::uint64_t for_each) {
  constexpr std::uint64_t factor = 4;
  return factor * std::clamp(for_each, default_budget,
                             std::numeric_limits<std::uint64_t>::max() / (2 * factor));
}

}  // namespace

OpenRequest::OpenRequest(const Decider& decider, Request request, Options options,
                         std::optional<std::string_view> written_role)
    : decider_(&decider),
      request_(std::move(request)),
      options_(std::move(options)),
      written_role_(written_role),
      budget_({.steps = total_budget(options_.budget),
               .deadline = options_.deadline,
               .stop = options_.stop}) {
  if (!request_.credentials.empty()) {
    presenting_ = decider.presenting(std::exchange(request_.credentials, {}), diagnostics_);
    decider_ = presenting_.get();
  }
  if (has_error()) {
    return;
  }
  // A trial decision reports errors in the request even if there is no name to try.
  Answer trial = decider_->answer(request_, {.budget = 1, .bound = options_.bound},
                                  {.written_role = written_role_});
  take_diagnostics(trial);
  if (trial.verdict == Verdict::error) {
    decider_ = nullptr;
    return;
  }

  const policy::Policy& checked = decider_->loaded().checked;
  index_ = &decider_->index();
  pool_ = engine::ValuePool(&checked.pool);
  std::vector<Diagnostic> repeated;
  ParameterValues values(checked);
  std::ranges::copy(values.bind(request_, pool_, repeated), std::back_inserter(parameters_));
  if (const engine::ParameterId clock = checked.clock();
      clock != engine::none<engine::ParameterId> && !checked.fixes_clock()) {
    request_.with.try_emplace(std::string(policy::clock_parameter),
                              BigInteger{literal_text(parameters_[index_of(clock)], pool_)});
  }
  goal_.body =
      (written_role_ ? read_written_role(*written_role_, checked, pool_, repeated) : std::nullopt)
          .value_or(policy::membership_of(principal(request_.owner), pool_.string(request_.role)));
}

policy::RoleSearchContext OpenRequest::search_context() {
  return {.index = *index_, .pool = pool_, .budget = budget_, .parameters = parameters_};
}

engine::Value OpenRequest::principal(std::string_view name) {
  return decider_->loaded().checked.canonical(pool_.string(name));
}

Answer OpenRequest::decide() {
  Answer answer = decider_->answer(request_, options_, {.written_role = written_role_});
  take_diagnostics(answer);
  if (answer.verdict == Verdict::error) {
    answer.verdict = Verdict::unknown;
    answer.cause = Cause::internal_error;
  }
  return answer;
}

void OpenRequest::take_diagnostics(Answer& answer) {
  for (Diagnostic& diagnostic : std::exchange(answer.diagnostics, {})) {
    if (messages_.insert(diagnostic.message).second) {
      diagnostics_.push_back(std::move(diagnostic));
    }
  }
}

bool OpenRequest::must_stop() const {
  return options_.stop.stop_requested() ||
         (options_.deadline && std::chrono::steady_clock::now() >= *options_.deadline);
}

}  // namespace rtcheck::authz
