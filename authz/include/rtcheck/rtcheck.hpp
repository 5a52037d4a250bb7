#pragma once

#if __cplusplus < 202002L
#error "rtcheck.hpp needs C++20; rtcheck.h works with any version"
#endif

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "rtcheck/export.h"

/// Load a policy once, then query it from any number of threads. Errors are returned as values:
/// nothing here prints, exits or keeps global state, except that GMP aborts if it cannot get
/// memory. Structs may gain members at their end and enumerations may gain values, so use
/// designated initialisers.
namespace rtcheck {

/// An integer of any size: decimal digits, after an optional minus sign.
struct BigInteger {
  std::string decimal;
};

/// Text to read as the parameter's type, as the command's `--with` does: an integer or an
/// RFC 3339 time, `true` or `false`, the text itself, or a JSON array.
struct Text {
  std::string text;
};

using ListItem = std::variant<bool, std::int64_t, BigInteger, std::string>;

/// A parameter's value. A value of the wrong type is an error, except that an `int` parameter
/// accepts a string that is an RFC 3339 time.
using Value =
    std::variant<bool, std::int64_t, BigInteger, std::string, std::vector<ListItem>, Text>;

/// Is `member` in the role `owner.role`? Names are taken literally, never as policy text.
struct Request {
  std::string owner{};
  std::string role{};
  std::string member{};
  /// The values of the policy's parameters, by name.
  std::map<std::string, Value> with{};
  /// Signed tokens that count for this request only. A token that is forged or malformed, or that
  /// defines roles of an owner other than its issuer, makes the answer an error. A token that is
  /// revoked, or not valid at the request's `now`, is ignored with a warning.
  std::vector<std::string> credentials{};
};

enum class Explain : std::uint8_t { nothing, briefly, fully };

inline constexpr std::uint64_t default_budget = 50'000'000;

struct Options {
  Explain explain = Explain::nothing;
  /// The limit on work. It counts evaluation steps rather than time, so that a busy machine gives
  /// the same answer as an idle one.
  std::uint64_t budget = default_budget;
  /// A negative number that fixes where recursion over integers is cut off and approximated. If
  /// unset, the bound deepens until the verdict is settled or the budget is spent.
  std::optional<std::int64_t> bound{};
  /// Evaluates bottom-up and without optimisations, to cross-check the default evaluation.
  bool textbook = false;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  std::stop_token stop{};
};

enum class Severity : std::uint8_t { error, warning };

struct Diagnostic {
  Severity severity = Severity::error;
  std::string message{};
  std::string hint{};
  /// Empty if the diagnostic is not about a file.
  std::string file{};
  /// Line and column count from one, the column in characters. Zero if there is no position.
  std::size_t line = 0;
  std::size_t column = 0;
  /// Two lines: the source text at that position, and a caret under it.
  std::string excerpt{};
};

/// Only `permit` grants.
enum class Verdict : std::uint8_t {
  /// The policy, the request or the options are invalid; see the diagnostics.
  error,
  permit,
  deny,
  /// The verdict may depend on parameters that the request did not give.
  conditional,
  unknown,
};

/// Why a verdict is `unknown`.
enum class Cause : std::uint8_t {
  none,
  /// The membership depends on its own absence, so the well-founded model leaves it undefined.
  undefined,
  budget,
  bound,
  deadline,
  cancelled,
  number_too_large,
  /// A fault in rtcheck, such as a proof that its checker rejected, or exhausted memory.
  internal_error,
};

struct Answer {
  Verdict verdict = Verdict::error;
  Cause cause = Cause::none;
  /// For `conditional`: the missing parameters that the verdict may depend on, sorted.
  std::vector<std::string> missing{};
  /// For `conditional`: what the missing parameters must satisfy, in policy syntax. Empty if the
  /// budget ran out first, or if credentials use one of the parameters with two types.
  std::string condition{};
  /// Whether satisfying the condition is also enough for a permit.
  bool condition_is_exact = false;
  /// Text for people, at the level of detail set by `Options::explain`. Its wording may change.
  std::string explanation{};
  std::vector<Diagnostic> diagnostics{};
  /// How much of the budget was spent.
  std::uint64_t steps = 0;

  explicit operator bool() const noexcept { return verdict == Verdict::permit; }
};

/// A query for `Policy::list`: a request in which one of member, owner and role is left open.
struct Search {
  enum class Open : std::uint8_t { member, owner, role };

  Open open = Open::member;
  /// The field that `open` selects is ignored.
  Request request{};
  /// If set, only the names for which it returns true are tried.
  std::function<bool(std::string_view)> accepts{};
  /// If set, only the names that sort after this one, in byte order, are tried.
  std::optional<std::string> after{};
  /// The most permits to return.
  std::size_t limit = std::numeric_limits<std::size_t>::max();
};

/// One page of results from `Policy::list`.
struct Listing {
  struct Entry {
    std::string name{};
    /// The verdict of `decide` for this name: `permit`, `conditional` or `unknown`.
    Verdict verdict = Verdict::unknown;
  };

  /// The names that are not denied, in byte order.
  std::vector<Entry> entries{};
  /// True if the limit, the deadline or a stop request left names undecided. To continue, search
  /// again with `Search::after` set to the `after` below. If the two are already equal, time ran
  /// out before one name was decided.
  bool has_more = false;
  std::optional<std::string> after{};
  /// With an error there are no entries.
  bool has_error = false;
  std::vector<Diagnostic> diagnostics{};
};

/// The principals that match every pattern in `like` and none in `unlike`, minus the names in
/// `except`. In a pattern, `*` matches any run of characters.
struct Wildcard {
  std::vector<std::string> like{};
  std::vector<std::string> unlike{};
  /// Each of these is denied, or has an entry of its own.
  std::vector<std::string> except{};
};

struct Membership {
  std::string owner{};
  std::string role{};
  std::string member{};
  /// Set if the entry stands for many members or, in a list of roles, for many owners. `member` (or
  /// `owner`) then holds the first pattern of `like`, or `*`, and the answer's condition refers to
  /// the principal as `this` (or `?owner`).
  std::optional<Wildcard> wildcard{};
  /// The answer of `decide` for this entry: `permit`, `conditional` or `unknown`.
  Answer answer{};
};

struct Memberships {
  /// Members are sorted in byte order, after the wildcards. Roles are sorted by owner and name.
  std::vector<Membership> entries{};
  /// True if no entry is `unknown`, and every membership that no entry covers is denied.
  bool is_complete = false;
  /// With an error there are no entries.
  bool has_error = false;
  std::vector<Diagnostic> diagnostics{};
};

/// Policy text, and the name by which messages refer to it.
struct Source {
  std::string name{};
  std::string text{};
};

/// `owner.role <- member`, or with a `member_role`, `owner.role <- member.member_role`. Names are
/// taken literally, never as policy text.
struct PlainStatement {
  std::string owner{};
  std::string role{};
  std::string member{};
  std::optional<std::string> member_role{};
};

/// A batch of edits for `Policy::changed`. Removals are applied first. A removal deletes every copy
/// of its statement, and is an error if there is none. Adding an existing statement changes
/// nothing.
struct Change {
  std::vector<PlainStatement> add{};
  std::vector<PlainStatement> remove{};
};

/// Signed credentials and revocation lists that apply to all requests. Each file or text holds one
/// token per line.
struct Credentials {
  /// Files, or folders, from which every `.jwt` and `.jws` file is read recursively.
  std::vector<std::filesystem::path> paths{};
  std::vector<Source> texts{};
  /// A credential that names audiences must name this one, whether it is loaded here or presented
  /// with a request.
  std::optional<std::string> audience{};
};

/// An immutable policy. Copies are cheap and share their data. A policy that failed to load
/// converts to false, and answers every request with `Verdict::error`.
class RTCHECK_EXPORT Policy {
 public:
  /// Reads files, and every `.rt` file below folders, as one policy.
  [[nodiscard]] static Policy load(const std::vector<std::filesystem::path>& paths);
  [[nodiscard]] static Policy parse(std::vector<Source> sources);

  // There is no move constructor: moving copies, so that no Policy is ever left empty.
  Policy(const Policy&) = default;
  Policy& operator=(const Policy&) = default;
  ~Policy() = default;

  explicit operator bool() const noexcept;
  /// The errors and warnings from loading.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const noexcept;

  [[nodiscard]] Answer decide(const Request& request, const Options& options = {}) const;

  /// Tries names in the search's open field and returns those that are not denied. It covers only
  /// the names that the policy, its credentials or the request's values mention; `wildcards` covers
  /// the rest. The budget applies to each name.
  [[nodiscard]] Listing list(const Search& search, const Options& options = {}) const;
  /// The principals that `list` cannot name: the wildcards that are not denied, each with those of
  /// its exceptions that `Search::accepts` allows. `after` and `limit` are ignored. A result that
  /// is cut short has no entries and is not complete.
  [[nodiscard]] Memberships wildcards(const Search& search, const Options& options = {}) const;

  // `members` and `roles` cover every principal, named or not, by deciding each name that is
  // reachable from the role or the member. The budget applies to each name. The whole listing is
  // cut short at four times the budget, or four times the default budget if that is more.
  /// Lists the members of the request's role. The request's member is ignored.
  [[nodiscard]] Memberships members(const Request& request, const Options& options = {}) const;
  /// Lists the roles of the request's member: those with the request's role name, or all roles if
  /// that name is empty. The request's owner is ignored.
  [[nodiscard]] Memberships roles(const Request& request, const Options& options = {}) const;

  /// Whether the statement is in the policy's text or was added by a change. Statements from
  /// credentials do not count.
  [[nodiscard]] bool has(const PlainStatement& statement) const;

  /// Returns a policy that decides as if the change had been made to this policy's text. This
  /// policy is unaffected, and the two share most of their memory. If any part of the change is an
  /// error, or makes the policy invalid, the result converts to false.
  [[nodiscard]] Policy changed(const Change& change) const;

  /// Returns a policy with these credentials in addition to any that this policy has. The audience
  /// is kept unless `credentials` sets one. If any credential has an error, the result converts to
  /// false.
  [[nodiscard]] Policy with_credentials(const Credentials& credentials) const;

 private:
  friend struct PolicyInternals;
  struct Loaded;
  explicit Policy(std::shared_ptr<const Loaded> loaded) noexcept;

  std::shared_ptr<const Loaded> loaded_;
};

/// The name of the enumerator.
RTCHECK_EXPORT std::string_view to_string(Verdict verdict) noexcept;
RTCHECK_EXPORT std::string_view to_string(Cause cause) noexcept;
/// `FILE:LINE:COLUMN: error: message`, the excerpt and the hint, each line ending in a newline.
RTCHECK_EXPORT std::string to_string(const Diagnostic& diagnostic);

}  // namespace rtcheck
