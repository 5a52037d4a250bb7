#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "policy/compile/compiler.hpp"
#include "tests/support/scenario.hpp"

namespace rtcheck::test {
namespace {

/// One time in twenty it is one of the odd ones.
std::string draw_piece(const std::vector<std::string>& usual, const std::vector<std::string>& odd) {
  const std::vector<std::string>& options = draw_below(20) == 0 ? odd : usual;
  return options[draw_below(options.size())];
}

std::string draw_line() {
  const auto principal = [] {
    return draw_piece({"A", "Bé", "u:1-x", R"("A")", R"("a b.c#d")", "role", "param", "key"},
                      {"where", "except", "this", "in:x", R"("")", R"("\u0041")", "\"A", "key:k",
                       R"("key:k")", "u:", "u:*", "*", "?x", "1", "A-B", "\"\t\"", "_"});
  };
  const auto role = [] {
    return draw_piece({".r", ".s"}, {".where", R"(."r")", ".", ". r", ".r.s", ".r(n: 1)"});
  };
  std::string line = draw_piece({""}, {"  ", "\t"});
  line += principal();
  line += role();
  line += draw_piece({" <- "}, {"<-", "  <-\t", " ← ", "\n<- ", " <-\n", " < "});
  line += principal();
  line += draw_below(2) == 0 ? role() : "";
  line += draw_piece({"", "", ";", ".", " # c", " // c"},
                     {" ;", "#c", ";;", " .", " where 1 = 1", "-"});
  return line +
         draw_piece({"\n"}, {"", " ", "\n\n# c\n", "\n& A.r\n", "\n | A\n", "\n;\n", "\n.s\n",
                             "\nexcept A.s\n", "\nwhere 1 = 2\n", "\n(n = 1)\n", "\n∩ A.r\n"});
}

/// Everything that was understood, with the lines and the text that statements are cited by.
std::string reading_of(const std::string& text) {
  std::vector<Diagnostic> diagnostics;
  const auto loaded = authz::load_policy({.sources = {{.name = "f", .text = text}}}, diagnostics);
  std::string reading = loaded ? datalog_text(loaded->checked, loaded->compiled) : "";
  for (const Diagnostic& diagnostic : diagnostics) {
    reading += std::to_string(diagnostic.line) + ':' + std::to_string(diagnostic.column) + ' ' +
               diagnostic.message + '\n';
  }
  return reading;
}

// After a no-break space a line is not plain, and takes the whole grammar.
RC_GTEST_PROP(PlainLines, ReadAsTheWholeGrammarReadsThem, ()) {
  for (int round = 0; round < 30; ++round) {
    std::string quick;
    std::string slow;
    for (int lines = 0; lines < 3; ++lines) {
      const std::string line = draw_line();
      quick += ' ' + line;
      slow += (slow.empty() || slow.ends_with('\n') ? "\u00A0" : " ") + line;
    }
    RC_ASSERT(reading_of(quick) == reading_of(slow));
  }
}

}  // namespace
}  // namespace rtcheck::test
