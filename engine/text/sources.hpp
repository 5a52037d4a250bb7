#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/id.hpp"
#include "engine/text/source_line.hpp"

namespace rtcheck::engine {

enum class FileId : std::uint32_t {};

/// The bytes of a file from `begin` up to `end`.
struct Span {
  FileId file = none<FileId>;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// A span as people count: lines and characters, from one.
struct Location {
  Span span{};
  std::string_view file{};
  std::size_t line = 0;
  std::size_t column = 0;
  /// The part of the line around the span, cropped where the line is long.
  std::string excerpt{};
  /// Where in the excerpt the span starts, from zero, and how much of it the span covers.
  std::size_t caret = 0;
  std::size_t width = 1;
};

/// A file as it was read, before decoding.
struct File {
  std::string name;
  std::string bytes;
};

/// The text of some files: UTF-8, with `\n` between lines.
class Sources {
 public:
  Sources() = default;
  /// Starts with the files of `base`, which must no longer change, without copying them.
  explicit Sources(std::shared_ptr<const Sources> base)
      : base_(std::move(base)), first_(base_->size()) {}

  FileId add(std::string name, std::string text);

  /// Frees the text of `lines`: runs of whole lines, in order, that the caller can regenerate.
  /// Other spans stay valid, except for `locate`. Call it at most once for a file.
  void omit(FileId file, std::span<const Span> lines);

  [[nodiscard]] std::size_t size() const { return first_ + files_.size(); }
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::size_t{0}, size()) | std::views::transform(id_at<FileId>);
  }
  /// The bottom of the chain of bases, which may be this object.
  [[nodiscard]] const Sources& lowest() const { return base_ ? base_->lowest() : *this; }
  [[nodiscard]] Span whole(FileId file) const { return {.file = file, .end = entry(file).size}; }
  [[nodiscard]] std::string_view text(FileId file) const { return entry(file).text; }
  [[nodiscard]] std::string_view text(Span span) const {
    return text(span.file).substr(span.begin - omitted_before(span).bytes, span.end - span.begin);
  }
  [[nodiscard]] std::string_view name(FileId file) const { return entry(file).name; }
  [[nodiscard]] std::size_t line(Span span) const;
  /// Excludes the line break. The file must have the line, and no omitted lines.
  [[nodiscard]] Span whole_line(FileId file, std::size_t number) const;
  /// `file:line`
  [[nodiscard]] std::string place(Span span) const;
  /// Counts columns on from an `earlier` location on the same line, so that locating many spans on
  /// one long line is cheap.
  [[nodiscard]] Location locate(Span span, const Location& earlier = {}) const;
  [[nodiscard]] std::string quote(Span span) const { return on_one_line(text(span)); }

 private:
  /// How much is omitted before an offset.
  struct Omitted {
    std::uint32_t offset = 0;
    std::uint32_t bytes = 0;
    std::uint32_t lines = 0;
  };
  struct Entry {
    std::string name;
    std::string text;
    std::vector<std::uint32_t> line_starts;
    std::uint32_t size = 0;
    std::vector<Omitted> omitted{Omitted{}};
  };

  [[nodiscard]] const Omitted& omitted_before(Span span) const;
  [[nodiscard]] const Entry& entry(FileId file) const {
    return index_of(file) < first_ ? base_->entry(file) : files_[index_of(file) - first_];
  }

  std::shared_ptr<const Sources> base_;
  std::size_t first_ = 0;
  std::vector<Entry> files_;
};

}  // namespace rtcheck::engine
