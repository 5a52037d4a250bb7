#include "authz/audit/lint/inspection.hpp"
#include "engine/source/source_line.hpp"

namespace rtcheck::audit {

engine::Span Inspection::span_of(StatementId id) const {
  const policy::StatementList& statements = policy().statements;
  if (!statements.is_plain(id)) {
    return statements.general(id).span;
  }
  const policy::StatementList::Run& run = statements.run_of(id);
  if (!run.is_of_lines) {
    return run.span;
  }
  const engine::Span line = sources.whole_line(
      run.span.file, sources.line(run.span) + engine::index_of(id) - engine::index_of(run.first));
  const std::string_view text =
      sources.text(line).substr(0, engine::comment_start(sources.text(line)));
  return {.file = line.file,
          .begin = line.begin + static_cast<std::uint32_t>(text.find_first_not_of(" \t")),
          .end = line.begin + static_cast<std::uint32_t>(text.find_last_not_of(" \t") + 1)};
}

}  // namespace rtcheck::audit
