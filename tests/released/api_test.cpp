#include <gtest/gtest.h>

#include "rtcheck/rtcheck.h"
#include "rtcheck/rtcheck.hpp"

// What released programs rely on, beyond the symbols in `interfaces.md`.
namespace rtcheck::released {
namespace {

std::vector<int> numbers_of(auto... enumerators) { return {static_cast<int>(enumerators)...}; }

TEST(ReleasedApi, EnumeratorsKeepTheirNumbers) {
  const std::vector first_five{0, 1, 2, 3, 4};
  EXPECT_EQ(numbers_of(Verdict::error, Verdict::permit, Verdict::deny, Verdict::conditional,
                       Verdict::unknown),
            first_five);
  EXPECT_EQ(
      numbers_of(RTCHECK_ERROR, RTCHECK_PERMIT, RTCHECK_DENY, RTCHECK_CONDITIONAL, RTCHECK_UNKNOWN),
      first_five);
  EXPECT_EQ(numbers_of(Cause::none, Cause::undefined, Cause::budget, Cause::bound, Cause::deadline,
                       Cause::cancelled, Cause::number_too_large, Cause::internal_error),
            std::vector({0, 1, 2, 3, 4, 5, 6, 7}));
  EXPECT_EQ(
      numbers_of(Explain::nothing, Explain::briefly, Explain::fully, Severity::error,
                 Severity::warning, Search::Open::member, Search::Open::owner, Search::Open::role),
      std::vector({0, 1, 2, 0, 1, 0, 1, 2}));
}

using Texts = std::vector<std::string>;
using Diagnostics = std::vector<Diagnostic>;
template <class Item>
using Maybe = std::optional<Item>;

/// Each is given by name, in its order and with its type, so that a change does not compile.
TEST(ReleasedApi, StructsKeepTheirMembers) {
  const std::string text = "B";
  const Policy policy =
      Policy::parse({Source{.name = text, .text = "role s; A.r <- A.s where n > 0"}})
          .with_credentials({.paths = std::vector<std::filesystem::path>(),
                             .texts = std::vector<Source>(),
                             .audience = Maybe<std::string>()})
          .changed(
              {.add = {PlainStatement{
                   .owner = "A", .role = "s", .member = text, .member_role = Maybe<std::string>()}},
               .remove = std::vector<PlainStatement>()});
  const Request request{.owner = "A",
                        .role = "r",
                        .member = text,
                        .with = {{"n", BigInteger{.decimal = "1"}}},
                        .credentials = Texts()};
  const Options options{.explain = Explain::nothing,
                        .budget = default_budget,
                        .bound = Maybe<std::int64_t>(),
                        .textbook = false,
                        .deadline = Maybe<std::chrono::steady_clock::time_point>(),
                        .stop = std::stop_token()};
  const Diagnostics diagnostics{{.severity = Severity::warning,
                                 .message = text,
                                 .hint = text,
                                 .file = text,
                                 .line = 1U,
                                 .column = 2U,
                                 .excerpt = text}};
  const Answer answer{.verdict = Verdict::permit,
                      .cause = Cause::none,
                      .missing = Texts(),
                      .condition = text,
                      .condition_is_exact = true,
                      .explanation = text,
                      .diagnostics = diagnostics,
                      .steps = 1U};
  const Listing listing{.entries = {{.name = text, .verdict = Verdict::permit}},
                        .has_more = false,
                        .after = Maybe<std::string>(),
                        .has_error = false,
                        .diagnostics = diagnostics};
  const Memberships memberships{
      .entries = {{.owner = "A",
                   .role = "r",
                   .member = text,
                   .wildcard = Wildcard{.like = Texts(), .unlike = Texts(), .except = Texts()},
                   .answer = answer}},
      .is_complete = true,
      .has_error = false,
      .diagnostics = diagnostics};
  const Search search{.open = Search::Open::member,
                      .request = request,
                      .accepts = std::function<bool(std::string_view)>(),
                      .after = Maybe<std::string>(),
                      .limit = 9U};

  EXPECT_EQ(policy.decide(request, options).verdict, answer.verdict);
  EXPECT_EQ(policy.list(search, options).entries.at(0).name, listing.entries[0].name);
  EXPECT_EQ(policy.members(request, options).entries.at(0).member, memberships.entries[0].member);
  EXPECT_EQ(policy.roles(request, options).entries.at(0).role, memberships.entries[0].role);
}

static_assert(std::is_same_v<ListItem, std::variant<bool, std::int64_t, BigInteger, std::string>>);
static_assert(std::is_same_v<Value, std::variant<bool, std::int64_t, BigInteger, std::string,
                                                 std::vector<ListItem>, Text>>);

#if defined(__x86_64__) && defined(__GLIBCXX__)
// A program that was built against this soname lays them out so.
TEST(ReleasedApi, StructsKeepTheirSizesUntilTheSonameChanges) {
  EXPECT_EQ(numbers_of(sizeof(Request), sizeof(Options), sizeof(Diagnostic), sizeof(Answer),
                       sizeof(Search), sizeof(Listing), sizeof(Membership), sizeof(Memberships),
                       sizeof(Source), sizeof(PlainStatement), sizeof(Change), sizeof(Credentials),
                       sizeof(Policy)),
            std::vector({168, 64, 152, 136, 256, 104, 312, 56, 64, 136, 48, 88, 16}));
}
#endif

}  // namespace
}  // namespace rtcheck::released
