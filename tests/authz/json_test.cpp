#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "authz/json/answer_json.hpp"
#include "authz/json/request_json.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

std::string request_with(const std::string& with) {
  return R"({"owner": "A", "role": "r", "member": "Ann", "with": )" + with + "}";
}

TEST(Json, IntegersStayExactAtAnySize) {
  const std::string huge = "9" + repeated("0123456789", 500);
  const auto read = authz::read_request_json(request_with(
      R"({"a": 9007199254740993, "s": "\"1", "n": -)" + huge + R"(, "z": [1, )" + huge + "]}"));
  ASSERT_TRUE(std::holds_alternative<Request>(read));
  const auto& request = std::get<Request>(read);
  EXPECT_EQ(std::get<BigInteger>(request.with.at("a")).decimal, "9007199254740993");
  EXPECT_EQ(
      std::get<BigInteger>(std::get<std::vector<ListItem>>(request.with.at("z")).at(1)).decimal,
      huge);

  const authz::Decider decider(load("A.r(v: n + 0) <- * where n = -" + huge));
  EXPECT_THAT(authz::decision_json(decider.decide(request, {.explain = Explain::fully})),
              testing::HasSubstr(R"("attributes":{"v":-)" + huge + "}"));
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
    const auto read = authz::read_request_json(text);
    const auto* error = std::get_if<Diagnostic>(&read);
    EXPECT_THAT(error != nullptr ? error->message : "accepted", testing::HasSubstr(message))
        << text.substr(0, 100);
  }
}

}  // namespace
}  // namespace rtcheck::test
