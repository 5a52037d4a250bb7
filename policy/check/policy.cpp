#include "policy/check/policy.hpp"

#include <fmt/core.h>
#include "engine/text/source_line.hpp"

namespace rtcheck::policy {

ParameterId Names::parameter(std::string_view name, Span use) {
  const auto [entry, is_new] = parameter_ids.try_emplace(std::string(name), parameters.next_id());
  return is_new ? parameters.add({.name = entry->first, .span = use}) : entry->second;
}

Span Policy::span_of(StatementId id, const Sources& whole) const {
  if (!statements.is_plain(id)) {
    return statements.general(id).span;
  }
  const StatementList::Run& run = statements.run_of(id);
  if (!run.is_of_lines) {
    return run.span;
  }
  const Span line =
      whole.whole_line(run.span.file, whole.line(run.span) + index_of(id) - index_of(run.first));
  const std::string_view text = whole.text(line).substr(0, engine::comment_start(whole.text(line)));
  return {.file = line.file,
          .begin = line.begin + static_cast<std::uint32_t>(text.find_first_not_of(" \t")),
          .end = line.begin + static_cast<std::uint32_t>(text.find_last_not_of(" \t") + 1)};
}

Citation Policy::citation(StatementId id) const {
  const auto of_span = [&](Span span) {
    return Citation{.file = sources->name(span.file),
                    .line = sources->line(span),
                    .text = sources->quote(span)};
  };
  const std::optional<PlainStatement> plain = statements.plain(id);
  if (!plain) {
    return of_span(statements.general(id).span);
  }
  std::string text = engine::on_one_line(text_of(*plain, pool));
  if (index_of(id) >= statements.read_count()) {
    const Span added = sources->whole(id_at<FileId>(sources->lowest().size() - 1));
    const std::size_t first_line = sources->name(added.file) == added_file
                                       ? sources->line({.file = added.file, .begin = added.end})
                                       : 1;
    return {.file = added_file,
            .line = first_line + index_of(id) - statements.read_count(),
            .text = std::move(text)};
  }
  const StatementList::Run& run = statements.run_of(id);
  if (!run.is_of_lines) {
    return of_span(run.span);
  }
  return {.file = sources->name(run.span.file),
          .line = sources->line(run.span) + index_of(id) - index_of(run.first),
          .text = std::move(text)};
}

std::string Citation::to_string() const {
  return fmt::format("{}:{}: {}", printable(file), line, text);
}

void Policy::freeze() {
  pool.freeze();
  statements.freeze();
  IdVector<FileId, std::vector<Span>> lines(sources->size());
  for (const StatementList::Run& run : statements.runs()) {
    if (run.is_of_lines) {
      lines[run.span.file].push_back(run.span);
    }
  }
  for (const FileId file : lines.ids()) {
    sources->omit(file, lines[file]);
  }
}

}  // namespace rtcheck::policy
