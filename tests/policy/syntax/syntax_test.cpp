#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "engine/text/encoding.hpp"
#include "engine/text/near_name.hpp"
#include "policy/syntax/literals.hpp"
#include "tests/support/asking.hpp"

namespace rtcheck::test {
namespace {

using namespace std::string_literals;

TEST(Syntax, ArithmeticBindsAsWritten) {
  for (const char* truth : {"4(n)^2 = 36",
                            "2n + 1 = 7",
                            "-n^2 = -9",
                            "(-n)^2 = 9",
                            "n^2^2 = 81",
                            "2^3^2 = 512",
                            "n^0 = 1",
                            "3600/60/20 = n",
                            "10 - n - 2 = 5",
                            "-n / 2 = -2",
                            "-n % 2 = 1",
                            "20 / 3 * n = 18",
                            "n * -2 = -6",
                            "2 × n − 1 ≥ 5",
                            "n ≠ 4 and n ≤ 3 and n == 3",
                            "1 < n < 4 != 5",
                            "n in [100,200, 3]",
                            "1_000 = 997 + n",
                            "n = 3 or n = 1 and n = 2",
                            "not n = 1 and not (n = 2 or n > 3)",
                            "(n + 1) * 2 = 8",
                            "n>2and n<4",
                            "n < 4 and some ?k: ?k > n and ?k < 5",
                            R"(time("1970-01-02") + duration("1m3s") = 86_460 + n)"}) {
    const Asked ask("A.r <- * where "s + truth + "\nA.s <- * where not (" + truth + ") or n = 0");
    EXPECT_EQ(ask("A.r", "Ann", {{"n", 3}}), Verdict::permit) << truth;
    EXPECT_EQ(ask("A.s", "Ann", {{"n", 3}}), Verdict::deny) << truth;
  }
}

TEST(Syntax, ArithmeticIsExactAtEveryWordBoundary) {
  for (const char* identity : {"n + n - n = n", "n - (0 - n) = 2n", "n * n > 0", "n * 4 / 4 = n",
                               "(n + 1) * (n - 1) = n^2 - 1", "n / 3 * 3 + n % 3 = n",
                               "n + 1 > n and n - 1 < n", "n^3 * n >= 1"}) {
    const Asked ask("A.r <- * where "s + identity + "\nA.s <- * except A.r");
    for (const unsigned bits : {30U, 31U, 32U, 59U, 60U, 61U, 62U}) {
      const auto power = static_cast<std::int64_t>(std::uint64_t{1} << bits);
      for (const std::int64_t n : {power - 1, power, -power, -power - 1}) {
        EXPECT_EQ(ask("A.r", "Ann", {{"n", n}}), Verdict::permit) << identity << " with " << n;
        EXPECT_EQ(ask("A.s", "Ann", {{"n", n}}), Verdict::deny) << identity << " with " << n;
      }
    }
  }
}

TEST(Syntax, StatementsEndWhereTheNextBegins) {
  const Asked ask(R"(A.a <- Ann. A.b <- A.a. A.c <- Ann where n > 1. A.d <- Ann where ok
                     A.e <- Ann; A.f
                       <- A.e ∩ (A.d ∪ A.c)  // a comment
                     A.g ← A.f # another
                     in:x.where <- A.g  role.of <- in:x.where  key:k.r <- param)");
  const With with{{"n", 2}, {"ok", true}};
  EXPECT_EQ(ask("role.of", "Ann", with), Verdict::permit);
  EXPECT_EQ(ask("A.b", "Ann", with), Verdict::permit);
  EXPECT_EQ(ask("key:k.r", "param"), Verdict::permit);
}

TEST(Syntax, NamesCompareByteForByte) {
  const Asked ask(
      R"(Café.invité <- 田中 | "a#b//c" | "\u00e9\ud83d\ude00\n" | "*" | user:a-1 | हिन्दी)");
  for (const char* member : {"田中", "a#b//c", "é😀\n", "*", "user:a-1", "हिन्दी"}) {
    EXPECT_EQ(ask(R"("Café"."invité")", member), Verdict::permit) << member;
  }
  EXPECT_EQ(ask("Café.invité", "Ann"), Verdict::deny);
  EXPECT_EQ(ask("Cafe\u0301.invité", "田中"), Verdict::deny);
}

TEST(Literals, TimesAreUnixSecondsRoundedDown) {
  EXPECT_EQ(policy::read_time("2027-01-01"), 1'798'761'600);
  EXPECT_EQ(policy::read_time("2027-01-01T02:00:00.999+02:00"), 1'798'761'600);
  EXPECT_EQ(policy::read_time("1969-12-31t19:00:00-05:00"), 0);
  EXPECT_EQ(policy::read_time("2024-02-29T00:00:01Z"), 1'709'164'801);
  for (const char* text :
       {"", "2027-1-1", "2027-02-29", "2027-00-10", "2027-01-01T00:00:00", "2027-01-01T24:00:00Z",
        "2027-01-01T00:00.5Z", "2027-01-01x", "+027-01-01", "2027-01-01T00:00:00.Z"}) {
    EXPECT_EQ(policy::read_time(text), std::nullopt) << text;
  }
}

TEST(Literals, DurationsAreSeconds) {
  EXPECT_EQ(policy::read_duration("1w2d3h4m5s"), engine::Integer(788'645));
  for (const char* text : {"", "5", "h", "1.5h", "1h1h", "-1h", "1ms", "1h 30m"}) {
    EXPECT_EQ(policy::read_duration(text), std::nullopt) << text;
  }
}

std::string decoded_bytewise(const std::string& bytes) {
  engine::TextDecoder decoder;
  std::string text;
  for (const char& byte : bytes) {
    decoder.decode({&byte, 1}, false, text);
  }
  decoder.decode("", true, text);
  return text;
}

TEST(Encoding, MarksAndLineEndsMakeNoDifference) {
  for (const std::string& bytes : {"a\n😀\n"s,
                                   "\xEF\xBB\xBF"
                                   "a\r\n😀\r\n"s,
                                   "a\r😀\r"s,
                                   "\xFF\xFE"
                                   "a\0\r\0\n\0\x3D\xD8\0\xDE\n\0"s,
                                   "\xFE\xFF\0a\0\n\xD8\x3D\xDE\0\0\n"s}) {
    EXPECT_EQ(decoded_bytewise(bytes), "a\n😀\n");
  }
}

TEST(Encoding, NoLineBreakHidesABanInAComment) {
  for (const char* line_break : {"\r", "\v", "\f", "\u0085", "\u2028", "\u2029"}) {
    EXPECT_EQ(Asked("A.r <-\u00a0* # everyone"s + line_break + "except Ann")("A.r", "Ann"),
              Verdict::deny);
  }
}

TEST(Encoding, WhatWouldBeAGuessIsRefusedWithItsCause) {
  const std::string override{'\xE2', '\x80', '\xAE'};
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"\nA.r <- Jos\xE9", "2:11: error: byte 0xE9 is not UTF-8"},
           {"A\0.\0r\0"s, "1:2: error: the file has a NUL byte"},
           {"\xFF\xFE\x3D\xD8", "1:1: error: byte 0xFF"},
           {"A.r <- * # " + override, "1:12: error: U+202E changes the order"}}) {
    EXPECT_THAT(to_string(diagnostics_of(text).at(0)), testing::HasSubstr(cause));
  }
}

TEST(NearName, IsCloseInEditsOrDiffersInCase) {
  const auto nearest = [](std::string_view written) {
    engine::NearName near(written);
    for (const char* name : {"banned", "Al", "user:bo", "planner"}) {
      near.consider(name);
    }
    return near.best();
  };
  EXPECT_EQ(nearest("bnaned"), "banned");
  EXPECT_EQ(nearest("al"), "Al");
  EXPECT_EQ(nearest("user:jo"), "");
  EXPECT_EQ(nearest("editor"), "");
}

}  // namespace
}  // namespace rtcheck::test
