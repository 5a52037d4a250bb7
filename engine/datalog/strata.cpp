#include "engine/datalog/strata.hpp"

#include <algorithm>
#include <map>

#include "engine/base/strong_components.hpp"

namespace rtcheck::engine {

IdVector<RelationId, Stratum> stratify(const Program& program) {
  const auto read_by = [&](RelationId relation) {
    std::vector<RelationId> read;
    for (const Rule* rule : program.rules_of(relation)) {
      for (const Literal& literal : rule->body) {
        if (literal.reads_relation()) {
          read.push_back(literal.relation);
        }
      }
    }
    return read;
  };
  return StrongComponents<RelationId, Stratum>(program.relations().size(), read_by).run();
}

std::vector<std::vector<RelationId>> strata_below(const Program& program,
                                                  std::span<const RelationId> roots) {
  std::map<Stratum, std::vector<RelationId>> strata;
  IdVector<RelationId, bool> is_reached(program.relations().size());
  for (std::vector pending(roots.begin(), roots.end()); !pending.empty();) {
    const RelationId relation = pending.back();
    pending.pop_back();
    if (is_reached[relation]) {
      continue;
    }
    is_reached[relation] = true;
    strata[program.stratum(relation)].push_back(relation);
    for (const Rule* rule : program.rules_of(relation)) {
      for (const Literal& literal : rule->body) {
        if (literal.reads_relation()) {
          pending.push_back(literal.relation);
        }
      }
    }
  }
  const auto ordered = std::views::values(strata);
  return {ordered.begin(), ordered.end()};
}

bool is_recursive(const Program& program, RelationId relation) {
  return std::ranges::any_of(program.rules_of(relation), [&](const Rule* rule) {
    return std::ranges::any_of(rule->body, [&](const Literal& literal) {
      return literal.reads_relation() &&
             program.stratum(literal.relation) == program.stratum(relation);
    });
  });
}

bool negates(const Program& program, RelationId relation) {
  const auto has_negation = [](const Rule* rule) {
    return std::ranges::any_of(rule->body, [](const Literal& literal) {
      return literal.negated && literal.reads_relation();
    });
  };
  const auto strata = strata_below(program, {&relation, 1});
  return std::ranges::any_of(strata | std::views::join, [&](RelationId id) {
    return std::ranges::any_of(program.rules_of(id), has_negation);
  });
}

}  // namespace rtcheck::engine
