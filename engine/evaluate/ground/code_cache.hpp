#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <memory>

#include "engine/evaluate/ground/code.hpp"

namespace rtcheck::engine::ground {

/// A clause, and its code once that has been needed.
struct Linked {
  Clause clause;
  const Code* code = nullptr;
};

/// How to answer the calls of a relation that know the same columns.
struct Callee {
  enum class Index : std::uint8_t { both_columns, second_column, other };

  RelationId relation = none<RelationId>;
  Columns known = 0;
  Index index = Index::other;
  bool has_edges = false;
  bool may_include_rules = false;
  /// Whether the relation has clauses beyond the program's first layer. The fields below describe
  /// the first layer alone.
  bool is_extended = false;
  /// Whether some clause has a constant in one of the first two columns.
  bool has_keyed_clauses = false;
  /// For `both_columns`: the clauses with no constant in either of those columns.
  std::vector<Linked> open_clauses{};
  /// The rule that the index gave last, since most of a relation's clauses share one.
  const Rule* latest_rule = nullptr;
  const Code* latest_code = nullptr;
};

/// How a request for one owner and member starts.
struct EntryPoint {
  Call call{};
  /// Whether the relation is not recursive, so that the request's answer needs no memo table.
  bool is_outermost = false;
};

/// The specialised code of one program, compiled on demand. Each thread has its own cache.
class CodeCache {
 public:
  explicit CodeCache(const Program& program) : program_(program) {}

  Callee& callee_of(const Call& call) {
    return call.callee != nullptr ? *call.callee : *(call.callee = &link(call));
  }
  const Code& code_for(Callee& callee, const Rule& rule) {
    if (callee.latest_rule != &rule) {
      callee.latest_code = &code_for(rule, callee.known);
      callee.latest_rule = &rule;
    }
    return *callee.latest_code;
  }
  const EntryPoint& entry_point_of(RelationId relation) {
    return latest_entry_point_ != nullptr && latest_entry_point_->call.relation == relation
               ? *latest_entry_point_
               : *(latest_entry_point_ = &find_entry_point(relation));
  }

 private:
  template <class Key, class T>
  using Owning = boost::unordered_flat_map<Key, std::unique_ptr<T>>;

  Callee& link(const Call& call);
  const Code& code_for(const Rule& rule, Columns known);
  const EntryPoint& find_entry_point(RelationId relation);

  const Program& program_;
  Owning<std::pair<const Rule*, Columns>, const Code> codes_;
  Owning<std::pair<RelationId, Columns>, Callee> callees_;
  Owning<RelationId, const EntryPoint> entry_points_;
  const EntryPoint* latest_entry_point_ = nullptr;
};

}  // namespace rtcheck::engine::ground
