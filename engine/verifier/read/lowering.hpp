#pragma once

#include <deque>
#include <map>
#include <vector>

#include "engine/verifier/read/arithmetic.hpp"
#include "engine/verifier/read/module.hpp"

namespace rtcheck::engine::read {

/// Turns written rules into the engine's clauses.
class Lowering {
 public:
  Lowering(Module& module, Diagnostics& diagnostics)
      : module_(module), reader_{module.sources, module.pool, diagnostics} {}

  [[nodiscard]] const Reader& reader() const { return reader_; }
  /// Adds a relation that the unit's text cannot name.
  RelationId add_hidden(const Unit& unit, const Condition& head);
  /// The unit's relation for this head, which is added if it is new.
  RelationId declare(Unit& unit, const Condition& head, std::optional<Dependency> input = {});
  void add_rule(const Unit& unit, RelationId relation, const WrittenRule& rule);
  /// Completes the module, unless there were errors.
  void finish() &&;

 private:
  struct Scope {
    const Unit& unit;
    Span span;
    Draft& draft;
    Arithmetic arithmetic;
  };

  [[nodiscard]] bool has_arity(const Condition& atom, std::size_t arity) const;
  void add_condition(Scope& scope, const Condition& condition, bool stands_alone);
  void add_builtin(Scope& scope, const Condition& atom, Literal literal);
  void add_through_helper(Scope& scope, const Condition& atom);
  RelationId absolute_difference(const Unit& unit, Span span);
  void report_unknown(const Unit& unit, const Condition& atom) const;
  void type_lists();

  Module& module_;
  Reader reader_;
  IdVector<RelationId, Relation> relations_;
  std::deque<std::pair<Draft, Span>> clauses_;
  std::map<FileId, RelationId> absolute_differences_;
  bool has_lists_ = false;
};

/// Whether an atom of this name, unless it is defined, tests something other than integers.
bool tests_sorts(std::string_view name);

}  // namespace rtcheck::engine::read
