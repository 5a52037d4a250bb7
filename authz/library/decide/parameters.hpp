#pragma once

#include <vector>

#include "policy/check/policy.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::authz {

/// In Unix seconds.
inline std::int64_t current_time() {
  return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now())
      .time_since_epoch()
      .count();
}

/// The value of each of a policy's parameters for one request at a time.
class ParameterValues {
 public:
  explicit ParameterValues(const policy::Policy& checked);

  /// By ParameterId: the request's value, else the default, else unbound. Reports values of the
  /// wrong type, and names that the policy never uses. The result lasts until the next call.
  engine::Values bind(const Request& request, engine::ValuePool& pool,
                      std::vector<Diagnostic>& diagnostics);

  /// Call after `bind`. Reports list items of the wrong type that a variable would skip, under a
  /// negation that the role depends on. An empty owner or role name stands for any.
  void check_list_items(const policy::Formula& role, const engine::ValuePool& pool,
                        std::vector<Diagnostic>& diagnostics);

  /// The time at which the last request's credentials are validated. The policy must have `now`.
  [[nodiscard]] std::int64_t credentials_time(const engine::ValuePool& pool) const;
  /// The clock time used for credentials, if the request left `now` at a declared default.
  [[nodiscard]] std::optional<std::int64_t> time_beside_default() const {
    return time_beside_default_;
  }

 private:
  struct Given {
    std::string_view name;
    engine::ParameterId id;
    bool is_integer;
  };
  using Entries = std::ranges::subrange<decltype(Request::with)::const_iterator>;

  void bind_others(std::vector<Given>::iterator first_stale, Entries entries,
                   engine::ValuePool& pool, std::vector<Diagnostic>& diagnostics);
  void convert(engine::ParameterId id, const rtcheck::Value& given, engine::ValuePool& pool,
               std::vector<Diagnostic>& diagnostics);
  void convert_for_credentials(engine::ParameterId first, const rtcheck::Value& given,
                               engine::ValuePool& pool, std::vector<Diagnostic>& diagnostics);

  const policy::Policy* checked_;
  std::vector<engine::Value> values_;
  /// The parameters that the last request gave, in order. The next is likely to give the same ones.
  std::vector<Given> given_;
  /// The parameter `now`; `none` if it is absent or has a declared default.
  engine::ParameterId clock_;
  bool has_default_time_;
  std::optional<std::int64_t> time_beside_default_;
};

}  // namespace rtcheck::authz
