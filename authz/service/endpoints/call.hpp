#pragma once

#include <set>

#include "authz/service/endpoints/callers.hpp"
#include "authz/service/endpoints/live_policy.hpp"
#include "authz/service/http/message.hpp"
#include "authz/support/json/json_value.hpp"
#include "authz/support/json/json_writer.hpp"
#include "policy/check/policy.hpp"

namespace rtcheck::service {

/// What may be asked, and what an answer may cost.
struct Bounds {
  /// Empty if any role may be asked for.
  std::set<std::string, std::less<>> actions{};
  /// For each decision.
  std::uint64_t budget = 1'000'000;
  /// For a whole request.
  std::chrono::seconds time{5};
};

/// The state of one HTTP request that queries the policy. Metrics and log lines are held here until
/// it is answered, since it may be restarted in another thread pool.
class Call {
 public:
  struct Environment {
    const Snapshot& snapshot;
    const Bounds& bounds;
    Rights rights;
    bool is_logged;
  };

  Call(const http::Request& request, http::Pool pool, const Environment& environment);

  [[nodiscard]] const http::Request& request() const { return request_; }
  [[nodiscard]] const Policy& policy() const { return environment_.snapshot.policy; }
  [[nodiscard]] const Rights& rights() const { return environment_.rights; }
  [[nodiscard]] bool is_quick() const { return pool_ == http::Pool::quick; }
  [[nodiscard]] const Options& options() const { return options_; }

  [[nodiscard]] bool allows_action(std::string_view name) const {
    return environment_.bounds.actions.empty() || environment_.bounds.actions.contains(name);
  }
  /// Throws an http::Error unless the question's owner and its role, if it has one, are allowed.
  void require_allowed(const Request& question) const;

  /// Under `--actions`, a request with credentials may not have a key as its owner. A caller could
  /// otherwise generate a key and define an allowed role of it to include any other role.
  [[nodiscard]] bool allows_owner(std::string_view name, const Request& question) const {
    return environment_.bounds.actions.empty() || question.credentials.empty() ||
           !policy::is_key_name(name);
  }
  [[nodiscard]] bool is_late() const {
    return options_.deadline && std::chrono::steady_clock::now() > *options_.deadline;
  }

  /// Nullopt if the decision is too much work for the quick pool.
  std::optional<Answer> decide(const Request& question, Explain explain = Explain::nothing);
  void note_search(const Search& search, std::size_t results);

  /// How many decisions had each verdict.
  [[nodiscard]] const std::array<std::uint32_t, 5>& verdicts() const { return verdicts_; }
  [[nodiscard]] const std::string& log_lines() const { return log_lines_; }

 private:
  void log(const Request& question, const std::function<void(authz::JsonWriter&)>& write_outcome);

  const http::Request& request_;
  http::Pool pool_;
  Environment environment_;
  Options options_;
  std::array<std::uint32_t, 5> verdicts_{};
  std::string log_lines_;
};

/// The body, which must be a JSON object. Throws an http::Error.
authz::JsonValue json_body(const http::Request& request, authz::JsonReader& reader);

/// The errors, one per line. The text may quote entries of the store, but never a file.
std::string error_text(std::span<const Diagnostic> diagnostics);

}  // namespace rtcheck::service
