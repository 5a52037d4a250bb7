#include "policy/load/write_policy.hpp"

#include <algorithm>

#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

class FileWriter {
 public:
  FileWriter(const Policy& policy, FileId file)
      : policy_(policy), rest_(policy.sources->whole(file)) {}

  void write(const StatementList::Run& run) {
    if (!run.is_of_lines && policy_.statements.contains(run.first)) {
      return;
    }
    copy_up_to(run.span.begin);
    if (run.is_of_lines) {
      write_lines(policy_, index_of(run.first), run.count, text_);
    } else {
      const auto breaks = std::ranges::count(policy_.sources->text(run.span), '\n');
      text_ += ' ' + std::string(static_cast<std::size_t>(breaks), '\n');
    }
    follows_removal_ = !run.is_of_lines;
    rest_.begin = run.span.end;
  }

  std::string finish() && {
    copy_up_to(rest_.end);
    return std::move(text_);
  }

  static void write_lines(const Policy& policy, std::size_t first, std::size_t count,
                          std::string& text) {
    for (std::size_t i = first; i < first + count; ++i) {
      const auto id = id_at<StatementId>(i);
      if (const auto plain = policy.statements.plain(id); plain && policy.statements.contains(id)) {
        text += text_of(*plain, policy.pool);
      }
      text += '\n';
    }
  }

 private:
  void copy_up_to(std::uint32_t end) {
    const std::string_view piece =
        policy_.sources->text(Span{.file = rest_.file, .begin = rest_.begin, .end = end});
    const std::size_t start = text_.size();
    text_ += piece;
    if (const auto terminator = follows_removal_ ? find_terminator(piece) : std::nullopt) {
      text_[start + *terminator] = ' ';
    }
  }

  const Policy& policy_;
  Span rest_;
  std::string text_;
  bool follows_removal_ = false;
};

/// Without this, the file would grow with every statement that was ever added.
void drop_blank_lines(std::string& text) {
  std::string kept;
  for (const auto range : std::views::split(text, '\n')) {
    if (const std::string_view line(range.begin(), range.end());
        line.find_first_not_of(' ') != std::string_view::npos) {
      (kept += line) += '\n';
    }
  }
  text = std::move(kept);
}

}  // namespace

std::vector<File> write_policy(const Policy& policy) {
  const StatementList& statements = policy.statements;
  std::vector<File> files;
  std::span<const StatementList::Run> runs = statements.runs();
  for (const FileId file : policy.sources->ids()) {
    FileWriter writer(policy, file);
    for (; !runs.empty() && runs.front().span.file == file; runs = runs.subspan(1)) {
      writer.write(runs.front());
    }
    files.push_back(
        {.name = std::string(policy.sources->name(file)), .bytes = std::move(writer).finish()});
  }
  if (files.empty() || files.back().name != added_file) {
    files.push_back({.name = std::string(added_file), .bytes = {}});
  }
  std::string& added = files.back().bytes += '\n';
  FileWriter::write_lines(policy, statements.read_count(),
                          statements.size() - statements.read_count(), added);
  drop_blank_lines(added);
  return files;
}

}  // namespace rtcheck::policy
