#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "engine/program/dependency.hpp"
#include "engine/program/rule.hpp"

namespace rtcheck::engine {

enum class ClauseId : std::uint32_t {};
/// A strongly connected component of relations. A relation reads only its own and lower ones.
enum class Stratum : std::uint32_t {};

struct Relation {
  std::string name;
  std::size_t arity = 0;
  /// How many leading columns a plan should try to know before it reads the relation.
  std::size_t inputs = 0;
  /// Set for a relation whose contents are not given.
  std::optional<Dependency> input{};
};

struct Parameter {
  std::string name;
  Sorts sort = Sorts::integer;
};

/// The clauses from `begin` up to `end`.
struct ClauseRange {
  ClauseId begin{};
  ClauseId end{};
};

/// A Datalog program, indexed for goal-directed search. It never changes once it is built.
class Program {
 public:
  Program();
  Program(const Program&) = delete;
  Program(Program&& other) noexcept;
  Program& operator=(const Program&) = delete;
  Program& operator=(Program&& other) noexcept;
  ~Program();

  [[nodiscard]] const IdVector<RelationId, Relation>& relations() const { return relations_; }
  [[nodiscard]] const IdVector<ParameterId, Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] Stratum stratum(RelationId relation) const { return strata_[relation]; }
  /// The different rules that define a relation.
  [[nodiscard]] const std::vector<const Rule*>& rules_of(RelationId relation) const {
    return rules_of_[relation];
  }

  [[nodiscard]] Clause clause(ClauseId id) const {
    const Entry& entry = entries_[id];
    return {.rule = entry.rule,
            .constants = constants_[{.begin = entry.constants}].data(),
            .origin = entry.origin};
  }
  [[nodiscard]] auto clauses_of(RelationId relation) const {
    const auto [begin, end] = clauses_of_[relation];
    return std::views::iota(index_of(begin), index_of(end)) |
           std::views::transform([this](std::size_t i) { return clause(id_at<ClauseId>(i)); });
  }
  /// The clauses whose first two columns could match a call, the most specific first.
  [[nodiscard]] std::array<ClauseRange, 4> candidates(RelationId relation, Values call) const;

 private:
  friend class ProgramBuilder;
  struct Index;
  struct Entry {
    const Rule* rule;
    /// The head's second column if that is a constant. Entries are sorted by relation, first
    /// column and this.
    Value second;
    std::uint32_t constants;
    Origin origin;
  };

  void build_index();
  [[nodiscard]] ClauseRange with_second(ClauseRange range, Value second) const;

  IdVector<RelationId, Relation> relations_;
  IdVector<ParameterId, Parameter> parameters_;
  IdVector<RelationId, Stratum> strata_;
  IdVector<RelationId, std::vector<const Rule*>> rules_of_;
  IdVector<RelationId, ClauseRange> clauses_of_;
  std::vector<std::unique_ptr<const Rule>> rules_;
  IdVector<ClauseId, Entry> entries_;
  Arena<Value> constants_;
  std::unique_ptr<Index> index_;
};

/// The constant in a column of a clause's head; unbound if there is none.
Value head_constant(const Clause& clause, std::size_t column);

}  // namespace rtcheck::engine
