#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <memory>
#include <string>
#include <vector>

#include "engine/base/shared.hpp"
#include "engine/datalog/candidates.hpp"
#include "engine/datalog/clause_filter.hpp"
#include "engine/datalog/dependency.hpp"
#include "engine/datalog/edges/edge_graph.hpp"

namespace rtcheck::engine {

/// A strongly connected component of relations. A relation reads only its own and lower ones.
enum class Stratum : std::uint32_t {};

struct Relation {
  std::string name;
  std::size_t arity = 0;
  /// How many leading columns a plan should try to know before it reads the relation.
  std::size_t inputs = 0;
  /// Set for a relation whose contents are not given.
  std::optional<Dependency> input{};
  /// Whether the relation may have edges. If so, it has at least two columns.
  bool is_graph = false;
};

struct Parameter {
  std::string name;
  Sorts sort = Sorts::integer;
};

/// What edges a relation may have.
struct EdgeKinds {
  /// The rule shared by the relation's edges to names; null unless the relation `is_graph`.
  const Rule* fact = nullptr;
  bool includes = false;
  /// Whether it includes, perhaps through others, a relation with clauses that are not edges.
  bool may_include_rules = false;
};

/// A Datalog program, indexed for goal-directed search. Once it is built only its edges can
/// change. Copies share everything else, and the edges that it was built with. A builder can
/// extend a copy by a layer of clauses.
class Program {
 public:
  [[nodiscard]] const IdVector<RelationId, Relation>& relations() const {
    return schema_->relations;
  }
  [[nodiscard]] const IdVector<ParameterId, Parameter>& parameters() const {
    return schema_->parameters;
  }
  [[nodiscard]] Stratum stratum(RelationId relation) const { return schema_->strata[relation]; }
  /// The different rules that the clauses and edges of a relation may have.
  [[nodiscard]] const std::vector<const Rule*>& rules_of(RelationId relation) const {
    return schema_->rules_of[relation];
  }

  // These also yield the edges, as clauses.
  [[nodiscard]] Candidates clauses_of(RelationId relation) const { return {*this, relation, {}}; }
  [[nodiscard]] Candidates candidates(RelationId relation, Values call) const {
    return {*this, relation, call};
  }

  /// The clauses that the program was first built with, and then those of each extension.
  [[nodiscard]] std::span<const ClauseIndex* const> layers() const { return schema_->layers; }
  [[nodiscard]] const ClauseIndex& first_layer() const { return fixed_->clauses; }
  // The queries of ClauseIndex, over all layers.
  [[nodiscard]] bool has_clauses(RelationId relation) const;
  [[nodiscard]] bool has_only_pairs(RelationId relation) const;
  [[nodiscard]] std::size_t clause_count(RelationId relation, Value first) const;
  [[nodiscard]] std::size_t count_with_second(RelationId relation, Value second) const;

  /// Whether a call finds its clauses by its second column as well as by its first.
  [[nodiscard]] bool is_reversible(RelationId relation) const {
    return relations()[relation].inputs == 1 && !edge_kinds(relation).includes &&
           has_only_pairs(relation);
  }

  [[nodiscard]] const EdgeGraph& edges() const { return edges_; }
  [[nodiscard]] const EdgeKinds& edge_kinds(RelationId relation) const {
    return schema_->edge_kinds[relation];
  }
  /// The rule is null if the program was built without an edge between these relations.
  [[nodiscard]] Clause clause_of(const Edge& edge) const {
    return {.rule = edge.part.is_set() ? inclusion_rule(edge) : edge_kinds(edge.set.relation).fact,
            .origin = edge.origin,
            .names = {edge.set.name, edge.part.name}};
  }

  /// False if no set that this one includes, even indirectly, has clauses. That is the usual case,
  /// and the edges alone then say what the included sets hold.
  [[nodiscard]] bool may_include_rules(Vertex set) const;
  [[nodiscard]] bool may_lead_to_clauses(Vertex set) const {
    return clause_count(set.relation, Value::string(set.name)) > 0 || may_include_rules(set);
  }

  /// `clause_of(edge)` must have a rule.
  void add_edge(const Edge& edge);
  /// The edge must be there.
  void remove_edge(const Edge& edge);
  /// How much has changed since the program was built. Copying it takes time in proportion.
  [[nodiscard]] std::size_t change_count() const {
    return edges_changed_ + added_rule_includers_.size();
  }

 private:
  friend class ProgramBuilder;
  using Vertices = boost::unordered_flat_set<Vertex>;

  struct Layer {
    std::vector<std::unique_ptr<const Rule>> rules;
    ClauseIndex clauses;
  };
  /// What an extension has to copy. It grows with the different rules, not with the clauses.
  struct Schema {
    IdVector<RelationId, Relation> relations;
    IdVector<ParameterId, Parameter> parameters;
    IdVector<RelationId, Stratum> strata;
    IdVector<RelationId, std::vector<const Rule*>> rules_of;
    IdVector<RelationId, EdgeKinds> edge_kinds;
    std::vector<const ClauseIndex*> layers;
    std::vector<std::shared_ptr<const Layer>> extensions;
  };
  struct Fixed : Layer {
    boost::unordered_flat_map<std::uint64_t, const Rule*> inclusion_rules;
    Vertices rule_includers;
  };

  static std::uint64_t relations_of(const Edge& edge) {
    return (index_of(edge.set.relation) << 32U) | index_of(edge.part.relation);
  }
  [[nodiscard]] const Rule* inclusion_rule(const Edge& edge) const {
    const auto found = fixed_->inclusion_rules.find(relations_of(edge));
    return found == fixed_->inclusion_rules.end() ? nullptr : found->second;
  }
  void note_rule_includers(const Edge& edge);
  /// Marks each set that includes `part`, even indirectly, as `may_include_rules`. Beyond `most`
  /// marked sets it gives up, and every set then counts as marked.
  void note_rule_includers_above(Vertex part, std::size_t most);

  Shared<Schema> schema_;
  Shared<Fixed> fixed_;
  EdgeGraph edges_;
  Vertices added_rule_includers_;
  bool has_unlisted_rule_includers_ = false;
  std::size_t edges_changed_ = 0;
};

}  // namespace rtcheck::engine
