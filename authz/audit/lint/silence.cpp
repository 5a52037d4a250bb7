#include "authz/audit/lint/silence.hpp"

#include "engine/source/scanner.hpp"
#include "engine/source/source_line.hpp"

namespace rtcheck::audit {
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

auto start_of(engine::Span span) { return std::pair(span.file, span.begin); }

}  // namespace

Silences::Silences(const policy::Policy& checked, const engine::Sources& sources)
    : sources_(sources) {
  for (const policy::Statement& statement : checked.statements.general()) {
    statements_.push_back(statement.span);
  }
  for (const policy::StatementList::Run& run : checked.statements.runs()) {
    if (!run.is_of_lines) {
      statements_.push_back(run.span);
    }
  }
  std::ranges::sort(statements_, {}, start_of);
}

bool Silences::has(std::string_view rule, engine::Span place) const {
  const auto next = std::ranges::upper_bound(statements_, start_of(place), {}, start_of);
  auto own = next;
  if (next != statements_.begin() && next[-1].file == place.file && next[-1].end >= place.end) {
    place = *--own;
  }
  const auto last_line = [&](engine::Span span) {
    return sources_.line({.file = span.file, .begin = span.end});
  };
  const std::size_t first = sources_.line(place);
  // Of several on a line, a comment is for the one that `fmt` would leave it with.
  const bool is_followed = next != statements_.end() && next->file == place.file &&
                           sources_.line(*next) == last_line(place);
  const bool follows =
      own != statements_.begin() && own[-1].file == place.file && last_line(own[-1]) == first;
  for (std::size_t number = last_line(place) - (is_followed ? 1 : 0);
       number >= (follows ? first : 1); --number) {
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

}  // namespace rtcheck::audit
