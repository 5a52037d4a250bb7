#pragma once

#include <map>
#include <set>

#include "authz/service/store/base_policy.hpp"
#include "authz/service/store/store.hpp"
#include "authz/service/store/unread_entries.hpp"

namespace rtcheck::store {

/// What a writer asks for. Removals come first.
struct WriteRequest {
  std::vector<std::string> remove{};
  std::vector<std::string> add{};
  /// For an import: the store goes on from at least this revision.
  std::optional<Revision> restores{};
  /// For an import: the present entries are removed. Without it the store must be empty.
  bool replaces = false;
  /// From reading the text of the entries.
  std::vector<Diagnostic> warnings{};
};

struct WriteResult {
  Revision revision;
  /// Of the write, and those of the policy that are new.
  std::vector<Diagnostic> warnings;
};

/// A store's entries in memory, and the policy that they make with a basis. It is for one thread at
/// a time.
class Replica {
 public:
  explicit Replica(std::shared_ptr<const BasePolicy> base)
      : base_(std::move(base)), policy_(base_->policy) {}

  [[nodiscard]] const BasePolicy& base() const { return *base_; }
  [[nodiscard]] const Cursor& cursor() const { return cursor_; }
  /// It has errors if the entries were checked against other files than these.
  [[nodiscard]] const Policy& policy() const { return policy_; }
  [[nodiscard]] const UnreadEntries& unread() const { return unread_; }

  void follow(const Updates& updates);
  /// Throws authz::InputError, and then keeps the basis that it has.
  void rebase(std::shared_ptr<const BasePolicy> base);
  /// Catches up, checks the result, and commits it. Throws authz::InputError or a Failure.
  WriteResult write(const WriteRequest& write_request, Store::Writer& writer);

 private:
  /// The entries that differ from the present ones.
  using Difference = std::map<std::string_view, Edit::Kind>;

  /// The policy after a difference.
  struct Successor {
    Policy policy;
    bool is_built_anew = false;
  };

  void note(Edit::Kind kind, std::string_view entry, Difference& difference) const;
  void note_removal_of_all(Difference& difference) const;
  [[nodiscard]] Difference difference_for(const WriteRequest& write_request) const;
  [[nodiscard]] Successor successor_for(const Difference& difference) const;
  [[nodiscard]] bool outlives_removal(const PlainStatement& statement,
                                      const Difference& difference) const;
  [[nodiscard]] std::vector<Diagnostic> warnings_for(const WriteRequest& write_request,
                                                     std::span<const Edit> edits,
                                                     const Policy& before) const;
  [[nodiscard]] std::optional<Policy> changed_in_place(const Difference& difference) const;
  [[nodiscard]] Policy built_anew(const BasePolicy& base, const Difference& difference) const;
  void adopt(const Difference& difference, const Successor& next, Cursor cursor);

  std::shared_ptr<const BasePolicy> base_;
  Policy policy_;
  Cursor cursor_;
  std::set<std::string, std::less<>> entries_;
  UnreadEntries unread_;
};

}  // namespace rtcheck::store
