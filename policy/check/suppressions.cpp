#include "policy/check/suppressions.hpp"

#include "engine/text/scanner.hpp"
#include "engine/text/source_line.hpp"
#include "engine/text/unicode.hpp"

namespace rtcheck::policy {
namespace {

bool comment_allows(std::string_view comment, std::string_view rule) {
  constexpr std::string_view blanks = " \t";
  constexpr std::string_view marker = "rtcheck:";
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz-";
  const std::size_t start = comment.find(marker);
  if (start == std::string_view::npos) {
    return false;
  }
  engine::Scanner scanner(comment.substr(start + marker.size()));
  const auto next_word = [&] {
    scanner.run_of(blanks);
    const std::string_view word = scanner.run_of(letters);
    scanner.run_of(blanks);
    return word;
  };
  for (bool goes_on = next_word() == "allow"; goes_on; goes_on = scanner.take(",")) {
    if (next_word() == rule) {
      return true;
    }
  }
  return false;
}

bool has_code(std::string_view part_of_line) {
  const std::string_view code =
      engine::trimmed(part_of_line.substr(0, engine::comment_start(part_of_line)));
  return code.find_first_not_of(";.") != std::string_view::npos;
}

auto start_of(engine::Span span) { return std::pair(span.file, span.begin); }

}  // namespace

Suppressions::Suppressions(const Policy& checked, const engine::Sources& sources)
    : sources_(sources) {
  for (const Statement& statement : checked.statements.general()) {
    statements_.push_back(statement.span);
  }
  for (const StatementList::Run& run : checked.statements.runs()) {
    if (!run.is_of_lines) {
      statements_.push_back(run.span);
    }
  }
  std::ranges::sort(statements_, {}, start_of);
}

bool Suppressions::has(std::string_view rule, engine::Span place) const {
  bool follows = false;
  bool is_followed = false;
  if (const auto next = std::ranges::upper_bound(statements_, start_of(place), {}, start_of);
      next != statements_.begin() && next[-1].file == place.file && next[-1].end >= place.end) {
    place = next[-1];
    // With several statements on a line, a comment belongs to the one that `fmt` would keep it
    // with.
    const auto line_at = [&](std::uint32_t offset) {
      return sources_.whole_line(place.file, sources_.line({.file = place.file, .begin = offset}));
    };
    follows = has_code(sources_.text(
        engine::Span{.file = place.file, .begin = line_at(place.begin).begin, .end = place.begin}));
    is_followed = has_code(sources_.text(
        engine::Span{.file = place.file, .begin = place.end, .end = line_at(place.end).end}));
  }
  const std::size_t first = sources_.line(place);
  const std::size_t last = sources_.line({.file = place.file, .begin = place.end});
  for (std::size_t number = last - (is_followed ? 1 : 0); number >= (follows ? first : 1);
       --number) {
    const std::string_view line = sources_.text(sources_.whole_line(place.file, number));
    const std::size_t comment = engine::comment_start(line);
    if (number < first && (comment == line.size() || line.find_first_not_of(" \t") != comment)) {
      return false;
    }
    if (comment_allows(line.substr(comment), rule)) {
      return true;
    }
  }
  return false;
}

}  // namespace rtcheck::policy
