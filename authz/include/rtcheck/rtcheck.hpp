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

/// Load a policy once, then ask it from any number of threads. Errors are values: nothing here
/// prints, exits or keeps global state, except that GMP aborts if it cannot get memory. Structs may
/// gain members at their end and enumerations may gain values, so initialise by name.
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

/// A parameter's value. One of the wrong type is an error, except that an `int` parameter takes
/// a string that is an RFC 3339 time.
using Value =
    std::variant<bool, std::int64_t, BigInteger, std::string, std::vector<ListItem>, Text>;

/// Is `member` in the role `owner.role`? Names are taken literally, never as policy text.
struct Request {
  std::string owner{};
  std::string role{};
  std::string member{};
  std::map<std::string, Value> with{};
  /// Signed tokens that count for this request alone. One that is forged, malformed or speaks for
  /// another owner makes the answer an error. One that is revoked, or not valid at the request's
  /// `now`, adds nothing but a warning.
  std::vector<std::string> credentials{};
};

enum class Explain : std::uint8_t { nothing, briefly, fully };

inline constexpr std::uint64_t default_budget = 50'000'000;

struct Options {
  Explain explain = Explain::nothing;
  /// In steps, so that a busy machine gives the same answer as an idle one.
  std::uint64_t budget = default_budget;
  /// Fixes the bound on endless recursion, a negative number. Without it the bound deepens
  /// until the verdict is settled or the budget is spent.
  std::optional<std::int64_t> bound{};
  /// Evaluates bottom-up with no shortcuts, as a second opinion.
  bool textbook = false;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  std::stop_token stop{};
};

enum class Severity : std::uint8_t { error, warning };

struct Diagnostic {
  Severity severity = Severity::error;
  std::string message{};
  std::string hint{};
  /// Empty if it concerns no file.
  std::string file{};
  /// From one, in characters; zero if it concerns no place.
  std::size_t line = 0;
  std::size_t column = 0;
  /// Two lines: the text at that place, and a caret under it.
  std::string excerpt{};
};

/// Only `permit` grants.
enum class Verdict : std::uint8_t {
  /// The policy, the request or the options are invalid; see the diagnostics.
  error,
  permit,
  deny,
  /// It may depend on parameters that the request did not give.
  conditional,
  unknown,
};

/// Why a verdict is `unknown`.
enum class Cause : std::uint8_t {
  none,
  /// The membership rests on its own absence.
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
  /// For `conditional`: the parameters that it may depend on, sorted.
  std::vector<std::string> missing{};
  /// For `conditional`: what those must satisfy, in policy syntax. It is empty if the budget did
  /// not suffice to find out, or credentials read one of them as two types.
  std::string condition{};
  /// Whether satisfying the condition is also enough for a permit.
  bool condition_is_exact = false;
  /// For people to read, as `Options::explain` asks. Its wording may change.
  std::string explanation{};
  std::vector<Diagnostic> diagnostics{};
  /// How much of the budget was spent.
  std::uint64_t steps = 0;

  explicit operator bool() const noexcept { return verdict == Verdict::permit; }
};

/// A request with one of its three names left open.
struct Search {
  enum class Open : std::uint8_t { member, owner, role };

  Open open = Open::member;
  /// Its open name is ignored.
  Request request{};
  /// If it is set, only the names for which it holds are tried.
  std::function<bool(std::string_view)> accepts{};
  /// Only the names after this one, in the order of their bytes, are tried.
  std::optional<std::string> after{};
  /// The listing ends with this many permits.
  std::size_t limit = std::numeric_limits<std::size_t>::max();
};

struct Listing {
  struct Entry {
    std::string name{};
    /// What `decide` gives for it: `permit`, `conditional` or `unknown`.
    Verdict verdict = Verdict::unknown;
  };

  /// The names that are not denied, in the order of their bytes.
  std::vector<Entry> entries{};
  /// The limit, the deadline or a stop left names undecided. To go on, search again with this
  /// `after`. If it is the search's own, the time did not suffice for one name.
  bool has_more = false;
  std::optional<std::string> after{};
  /// With an error there are no entries.
  bool has_error = false;
  std::vector<Diagnostic> diagnostics{};
};

/// The principals that match every pattern of `like` and none of `unlike`, but for those in
/// `except`. In a pattern, `*` is any run of characters.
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
  /// Set if the entry stands for many members, or in a list of roles for many owners. That name is
  /// then the first pattern or `*`, and a condition calls it `this` or `?owner`.
  std::optional<Wildcard> wildcard{};
  /// What `decide` gives for it: `permit`, `conditional` or `unknown`.
  Answer answer{};
};

struct Memberships {
  /// Members by their bytes, after the wildcards. Roles by owner and name.
  std::vector<Membership> entries{};
  /// No entry is `unknown`, and whatever no entry stands for is denied.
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

/// Removals come first. Each takes away every copy of its statement, and is an error if there is
/// none. Adding a statement that is there changes nothing.
struct Change {
  std::vector<PlainStatement> add{};
  std::vector<PlainStatement> remove{};
};

/// Signed credentials and revocation lists, for all requests. A text has a token on each line.
struct Credentials {
  /// Files, and folders for every `.jwt` and `.jws` file below them.
  std::vector<std::filesystem::path> paths{};
  std::vector<Source> texts{};
  /// A credential that names audiences must name this one. That goes for presented ones too.
  std::optional<std::string> audience{};
};

/// An immutable policy. Copies are cheap and share it. One that failed to load converts to
/// false, and answers every request with `Verdict::error`.
class RTCHECK_EXPORT Policy {
 public:
  /// Reads files, and every `.rt` file below folders, as one policy.
  [[nodiscard]] static Policy load(const std::vector<std::filesystem::path>& paths);
  [[nodiscard]] static Policy parse(std::vector<Source> sources);

  // A move copies, so that no policy is ever empty.
  Policy(const Policy&) = default;
  Policy& operator=(const Policy&) = default;
  ~Policy() = default;

  explicit operator bool() const noexcept;
  /// The errors and warnings from loading.
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const noexcept;

  [[nodiscard]] Answer decide(const Request& request, const Options& options = {}) const;

  /// Those that are not denied, of the names that the policy, its credentials or the request's
  /// values mention. `wildcards` gives the others. The budget is for each name.
  [[nodiscard]] Listing list(const Search& search, const Options& options = {}) const;
  /// What `list` cannot name: the wildcards that are not denied, each with the exceptions that the
  /// search accepts. `after` and `limit` are ignored. If it is cut short, it has no entries and is
  /// not complete.
  [[nodiscard]] Memberships wildcards(const Search& search, const Options& options = {}) const;

  // These cover every principal, named or not. They decide each name that the role or the member
  // can reach. The budget is for each name. A listing is cut short at four times the budget, or
  // four times the default if that is more.
  /// Who is in the request's role. Its member is ignored.
  [[nodiscard]] Memberships members(const Request& request, const Options& options = {}) const;
  /// The roles of the request's member: those of its role name, or all if that is empty. Its owner
  /// is ignored.
  [[nodiscard]] Memberships roles(const Request& request, const Options& options = {}) const;

  /// Whether the statement is written in it, or was added. Credentials do not count.
  [[nodiscard]] bool has(const PlainStatement& statement) const;

  /// A policy that decides as this one's text would with the change made. This one stays as it is,
  /// and the two share most of their memory. If any part of the change is an error, or leaves the
  /// policy with one, the result converts to false.
  [[nodiscard]] Policy changed(const Change& change) const;

  /// A policy that has these as well as any that this one has, and keeps its audience unless they
  /// give one. If any is an error, the result converts to false.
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
