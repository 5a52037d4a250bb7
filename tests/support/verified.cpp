#include "tests/support/verified.hpp"

#include <stdexcept>

#include "authz/support/diagnostics.hpp"
#include "engine/verifier/compare/comparison.hpp"
#include "engine/verifier/output/tuple_text.hpp"

namespace rtcheck::test {

Read::Read(const std::vector<ProgramText>& programs, const std::vector<std::string>& queries,
           const std::optional<std::string>& range) {
  engine::Diagnostics found;
  engine::ModuleReader reader(module, found);
  for (const auto& [text, notation] : programs) {
    units.push_back(reader.add_file({.name = "test", .bytes = text}, notation));
  }
  if (!queries.empty()) {
    goal = {.relation = reader.add_queries(units.front(), queries, range).goal,
            .pattern = std::vector<engine::Value>(range ? 1 : 0)};
  }
  std::move(reader).finish();
  authz::publish(std::move(found), module.sources, diagnostics);
}

engine::Verifier& Read::verifier() {
  if (authz::has_error(diagnostics)) {
    throw std::runtime_error(to_string(diagnostics.front()));
  }
  if (!made) {
    made = std::make_unique<engine::Verifier>(module.program, module.pool);
  }
  return *made;
}

engine::Report Read::report(const engine::Settings& settings) {
  engine::Report result = verifier().verify(goal, settings);
  if (!result.inconclusive.rejection.empty()) {
    throw std::runtime_error(result.inconclusive.rejection);
  }
  return result;
}

std::string verdict(const ProgramText& program, const std::string& query,
                    const engine::Settings& settings) {
  const engine::Report report = Read({program}, {query}).report(settings);
  if (!report.is_settled) {
    return "unknown";
  }
  return report.inner.is_empty() ? "unreachable" : "reachable";
}

std::string range_text(const engine::Interval& range) {
  return range.is_empty() ? "empty"
                          : (range.low ? range.low->to_string() : "-inf") + " .. " +
                                (range.high ? range.high->to_string() : "inf");
}

std::string range(const ProgramText& program, const std::string& query, const std::string& measure,
                  const engine::Settings& settings) {
  const engine::Report report = Read({program}, {query}, measure).report(settings);
  return report.is_settled ? range_text(report.inner) : "unknown";
}

std::optional<std::string> exact_tuples(const ProgramText& program,
                                        const engine::Settings& settings) {
  Read read({program});
  const engine::Contents contents = read.verifier().evaluate(read.units[0].relations, settings);
  std::string text;
  for (std::size_t i = 0; i < contents.is_exact.size(); ++i) {
    const engine::Claim& claim = contents.claims[i];
    const std::string& name = read.module.program.relations()[claim.relation].name;
    const engine::Signature& signature = read.module.signatures[claim.relation];
    if (!contents.is_exact[i]) {
      return std::nullopt;
    }
    text += claim.lower.empty() ? no_tuple_text(name, signature) : "";
    for (const engine::Tuple& tuple : claim.lower) {
      text += tuple_text(name, signature, tuple, read.verifier().context().pool);
    }
  }
  return text;
}

std::string change_in(const std::string& relation, const ProgramText& before,
                      const ProgramText& after, const engine::Settings& settings) {
  Read read({before, after});
  const engine::Counterparts pair{.before = read.relation(relation, 0),
                                  .after = read.relation(relation, 1)};
  const engine::Change change = compare(read.module, {&pair, 1}, read.verifier(), settings).front();
  const auto mark = [](const engine::Difference& difference, const char* sign) -> std::string {
    if (difference.is_ruled_out) {
      return "";
    }
    return difference.tuple ? sign : "?";
  };
  return mark(change.gain, "+") + mark(change.loss, "-");
}

}  // namespace rtcheck::test
