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
  bool may_relay = false;
  /// It has clauses beyond the program's first layer. What follows is about that layer alone.
  bool is_extended = false;
  /// Whether some clause has a constant in one of the first two columns.
  bool has_keyed_clauses = false;
  /// For `both_columns`: the other clauses.
  std::vector<Linked> open_clauses{};
  /// The rule that the index gave last, since most of a relation's clauses share one.
  const Rule* latest_rule = nullptr;
  const Code* latest_code = nullptr;
};

/// How a request for one owner and member starts.
struct Entrance {
  Call call{};
  /// Its answer need not be kept, since nothing that it calls comes back to the relation.
  bool is_outermost = false;
};

/// The code that one thread has made for one program, as far as its requests have needed it.
class Library {
 public:
  explicit Library(const Program& program) : program_(program) {}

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
  const Entrance& entrance_of(RelationId relation) {
    return latest_entrance_ != nullptr && latest_entrance_->call.relation == relation
               ? *latest_entrance_
               : *(latest_entrance_ = &find_entrance(relation));
  }

 private:
  template <class Key, class T>
  using Owning = boost::unordered_flat_map<Key, std::unique_ptr<T>>;

  Callee& link(const Call& call);
  const Code& code_for(const Rule& rule, Columns known);
  const Entrance& find_entrance(RelationId relation);

  const Program& program_;
  Owning<std::pair<const Rule*, Columns>, const Code> codes_;
  Owning<std::pair<RelationId, Columns>, Callee> callees_;
  Owning<RelationId, const Entrance> entrances_;
  const Entrance* latest_entrance_ = nullptr;
};

}  // namespace rtcheck::engine::ground
