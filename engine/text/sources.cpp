#include "engine/text/sources.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/unicode.hpp"

namespace rtcheck::engine {
namespace {

constexpr std::size_t context_bytes = 80;

std::vector<std::uint32_t> line_starts_of(std::string_view text) {
  std::vector<std::uint32_t> starts{0};
  for (std::size_t end = text.find('\n'); end != std::string::npos;
       end = text.find('\n', end + 1)) {
    starts.push_back(static_cast<std::uint32_t>(end + 1));
  }
  return starts;
}

}  // namespace

FileId Sources::add(std::string name, std::string text) {
  Entry own{.name = std::move(name), .text = std::move(text), .line_starts = {}};
  own.line_starts = line_starts_of(own.text);
  own.size = static_cast<std::uint32_t>(own.text.size());
  files_.push_back(std::move(own));
  return id_at<FileId>(size() - 1);
}

void Sources::omit(FileId file, std::span<const Span> lines) {
  Entry& own = files_.at(index_of(file) - first_);
  std::string kept;
  std::vector<Omitted> omitted{Omitted{}};
  for (const Span run : lines) {
    const Omitted before = omitted.back();
    kept += text(Span{.file = file, .begin = before.offset, .end = run.begin});
    const std::size_t count = line({.file = file, .begin = run.end}) - line(run);
    omitted.push_back({.offset = run.end,
                       .bytes = before.bytes + (run.end - run.begin),
                       .lines = before.lines + static_cast<std::uint32_t>(count)});
  }
  kept += text(file).substr(omitted.back().offset);
  kept.shrink_to_fit();
  // An assignment would keep the old memory for a short text.
  own.text.swap(kept);
  own.line_starts = line_starts_of(own.text);
  own.omitted = std::move(omitted);
}

const Sources::Omitted& Sources::omitted_before(Span span) const {
  return *std::prev(
      std::ranges::upper_bound(entry(span.file).omitted, span.begin, {}, &Omitted::offset));
}

std::size_t Sources::line(Span span) const {
  const auto& starts = entry(span.file).line_starts;
  const Omitted& omitted = omitted_before(span);
  return omitted.lines +
         static_cast<std::size_t>(std::ranges::upper_bound(starts, span.begin - omitted.bytes) -
                                  starts.begin());
}

Span Sources::whole_line(FileId file, std::size_t number) const {
  const std::vector<std::uint32_t>& starts = entry(file).line_starts;
  return {.file = file,
          .begin = starts.at(number - 1),
          .end = number < starts.size() ? starts[number] - 1 : entry(file).size};
}

std::string Sources::place(Span span) const {
  return fmt::format("{}:{}", printable(name(span.file)), line(span));
}

Location Sources::locate(Span span, const Location& earlier) const {
  const Entry& file = entry(span.file);
  const std::size_t number = line(span);
  const std::size_t start = file.line_starts[number - 1];
  const std::size_t end =
      number < file.line_starts.size() ? file.line_starts[number] - 1 : file.text.size();
  const std::string_view whole = std::string_view(file.text).substr(start, end - start);

  const std::size_t offset = span.begin - start;
  const std::size_t from = character_start(whole, offset - std::min(offset, context_bytes));
  const std::size_t to = character_start(whole, std::min(whole.size(), offset + context_bytes));
  const std::string before = (from > 0 ? "..." : "") + printable(whole.substr(from, offset - from));
  const std::string_view after = whole.substr(offset, to - offset);
  const bool counts_on =
      earlier.span.file == span.file && earlier.line == number && earlier.span.begin <= span.begin;
  const std::size_t counted = counts_on ? earlier.span.begin - start : 0;
  return {.span = span,
          .file = file.name,
          .line = number,
          .column = (counts_on ? earlier.column : 1) +
                    count_characters(whole.substr(counted, offset - counted)),
          .excerpt = before + printable(after) + (to < whole.size() ? "..." : ""),
          .caret = display_width(before),
          .width = std::max<std::size_t>(
              1, display_width(printable(after.substr(0, span.end - span.begin))))};
}

}  // namespace rtcheck::engine
