#pragma once

#include <deque>
#include <functional>

#include "policy/syntax/ast.hpp"

namespace rtcheck::policy {

enum class StatementId : std::uint32_t {};

/// The statements of a policy. Nearly all of a large one have the form `A.r <- B` or
/// `A.r <- B.s`, and those are kept in a few words each.
class StatementList {
 public:
  void add(Statement statement);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] auto ids() const { return entries_.ids(); }
  [[nodiscard]] Span span(StatementId id) const { return entries_[id].span; }

  /// The result may be `scratch`, whose memory is reused from call to call.
  const Statement& get(StatementId id, Statement& scratch) const;

  /// The statements that have anything more than those two forms.
  std::deque<Statement>& general() { return general_; }

  void replace_literals(const std::function<Value(Value)>& replacement);

 private:
  struct Entry {
    Span span;
    /// Where the body starts or, if `role` is unbound, the index in `general_`.
    std::uint32_t detail = 0;
    Value owner{};
    Value role{};
    Value body_principal{};
    Value body_role{};
  };

  IdVector<StatementId, Entry> entries_;
  std::deque<Statement> general_;
};

}  // namespace rtcheck::policy
