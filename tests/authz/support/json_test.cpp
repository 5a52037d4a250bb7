#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <sys/resource.h>
#include <ranges>
#include "authz/library/json/answer_json.hpp"
#include "authz/support/json/json_writer.hpp"
#include "authz/support/json/request_json.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

std::string request_with(const std::string& with) {
  return R"({"owner": "A", "role": "r", "member": "Ann", "with": )" + with + "}";
}

TEST(Json, IntegersStayExactAtAnySize) {
  const std::string huge = "9" + repeated("0123456789", 500);
  Request request;
  ASSERT_FALSE(
      authz::RequestReader().read(request_with(R"({"a": 9007199254740993, "s": "\"1", "n": -)" +
                                               huge + R"(, "z": [1, )" + huge + "]}"),
                                  request));
  EXPECT_EQ(std::get<BigInteger>(request.with.at("a")).decimal, "9007199254740993");
  EXPECT_EQ(
      std::get<BigInteger>(std::get<std::vector<ListItem>>(request.with.at("z")).at(1)).decimal,
      huge);

  const authz::Decider decider(load("A.r(v: n + 0) <- * where n = -" + huge));
  EXPECT_THAT(authz::decision_json(decider.decide(request, {.explain = Explain::fully})),
              testing::HasSubstr(R"("attributes":{"v":-)" + huge + "}"));
}

TEST(Json, ARequestKeepsNothingOfTheOneBefore) {
  authz::RequestReader reader;
  Request request;
  ASSERT_FALSE(reader.read(request_with(R"({"l": [)" + repeated("1,", 500) + "2]}"), request));
  ASSERT_TRUE(reader.read(R"({"owner": "B", "with": {"a": [[)", request));
  ASSERT_FALSE(reader.read(R"({"member": "B\u0065n", "role": "s", "owner": "B"})", request));
  EXPECT_EQ(request.owner + '.' + request.role + ' ' + request.member, "B.s Ben");
  EXPECT_TRUE(request.with.empty());
}

TEST(Json, ARequestThatCouldBeMisreadIsRefused) {
  for (const auto& [text, message] : std::map<std::string, std::string>{
           {"[]", "must be a JSON object"},
           {R"({"owner": "A", "role": "r"})", R"(needs the string "member")"},
           {R"({"owner": "A", "role": "r", "member": 7})", R"(needs the string "member")"},
           {R"({"owner": "A", "role": "r", "member": "a", "member": "b"})", "repeated"},
           {R"({"owner": "A", "role": "r", "member": "a", "whit": {}})", R"(no key "whit")"},
           {request_with(R"({"n": 1, "n": 2})"), "repeated"},
           {request_with(R"({"n": 1.0})"), "not an integer"},
           {request_with(R"({"n": 1e3})"), "not an integer"},
           {request_with(R"({"n": 1e400})"), "not an integer"},
           {request_with(R"({"n": 1e})"), "invalid JSON"},
           {request_with(R"({"n": 01e1})"), "invalid JSON"},
           {request_with(R"({"n": 1.e1})"), "invalid JSON"},
           {request_with(R"({"n": 1e1e1})"), "invalid JSON"},
           {request_with(R"({"n": -e1})"), "invalid JSON"},
           {request_with(R"({"n": null})"), "not an integer"},
           {request_with(R"({"n": {"m": 1}})"), "not an integer"},
           {request_with(R"({"n": [[1]]})"), "not an integer"},
           {request_with(R"({"n": 01})"), "invalid JSON"},
           {request_with(R"({"s": "\udc00"})"), "invalid JSON"},
           {request_with("{\"s\": \"\xE9\"}"), "not UTF-8"},
           {request_with("[]"), "must be an object"},
           {request_with("{}") + " {}", "invalid JSON"},
           {request_with("{}") + '\0' + "x", "NUL"},
           {repeated("[", 1'000'000), "nested more than 100"}}) {
    Request request;
    const std::optional<Diagnostic> error = authz::RequestReader().read(text, request);
    EXPECT_THAT(error ? error->message : "accepted", testing::HasSubstr(message))
        << text.substr(0, 100);
  }
}

/// Exits with 0 if that throws.
[[noreturn]] void write_more_than_fits() {
  const rlimit cap{.rlim_cur = rlim_t{1} << 29U, .rlim_max = rlim_t{1} << 29U};
  setrlimit(RLIMIT_AS, &cap);
  const std::string text(std::size_t{1} << 20U, 'x');
  try {
    authz::JsonWriter writer;
    writer.array(std::views::iota(0, 1024), [&](int /*unused*/) { writer.value(text); });
  } catch (const std::bad_alloc&) {
    std::_Exit(0);
  }
  std::_Exit(1);
}

// A sanitizer reserves more than the cap, so this is among the tests for the release build.
TEST(LongJson, WritingThrowsWhenMemoryRunsOut) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(write_more_than_fits(), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace rtcheck::test
