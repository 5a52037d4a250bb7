#pragma once

#include <set>

#include "authz/library/decide/decider.hpp"
#include "authz/library/decide/parameters.hpp"

namespace rtcheck::authz {

/// A request with one name left open, and what all listings need to find and decide candidates.
class OpenRequest {
 public:
  /// A `written_role`, in policy syntax, takes the place of the request's owner and role.
  OpenRequest(const Decider& decider, Request request, Options options,
              std::optional<std::string_view> written_role = std::nullopt);
  OpenRequest(const OpenRequest&) = delete;
  OpenRequest(OpenRequest&&) = delete;
  OpenRequest& operator=(const OpenRequest&) = delete;
  OpenRequest& operator=(OpenRequest&&) = delete;
  ~OpenRequest() = default;

  /// After an error, only `diagnostics` may be used.
  [[nodiscard]] bool has_error() const { return decider_ == nullptr; }
  /// The diagnostics of the request and of the decisions so far, without duplicates.
  std::vector<Diagnostic>& diagnostics() { return diagnostics_; }

  /// Searches with this context throw engine::Interrupted at the deadline, on a stop request, and
  /// past four times the larger of the budget and the default budget.
  policy::RoleSearchContext search_context();
  /// Interns the name. A key resolves to the name that the policy binds it to.
  engine::Value principal(std::string_view name);
  engine::ValuePool& pool() { return pool_; }
  /// A statement whose body is the role that is asked for.
  [[nodiscard]] const policy::Statement& goal() const { return goal_; }

  /// The request without its credentials, and with `now` fixed so that all decisions use one time.
  Request& request() { return request_; }
  Answer decide();
  [[nodiscard]] bool must_stop() const;

 private:
  void take_diagnostics(Answer& answer);

  std::shared_ptr<const Decider> presenting_;
  const Decider* decider_;
  const policy::RoleIndex* index_ = nullptr;
  Request request_;
  Options options_;
  std::optional<std::string_view> written_role_;
  engine::ValuePool pool_;
  engine::Budget budget_;
  std::vector<engine::Value> parameters_;
  policy::Statement goal_;
  std::vector<Diagnostic> diagnostics_;
  std::set<std::string> messages_;
};

inline std::string Request::* field_for(Search::Open open) {
  if (open == Search::Open::role) {
    return &Request::role;
  }
  return open == Search::Open::owner ? &Request::owner : &Request::member;
}

/// The result of work that failed for want of memory.
template <class Result>
Result failure_to_list(const std::exception& failure) {
  return {.has_error = true,
          .diagnostics = {{.message = std::string("cannot list: ") + failure.what(),
                           .hint = "memory may have run out"}}};
}

}  // namespace rtcheck::authz
