#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <functional>

#include "engine/base/large_vector.hpp"
#include "engine/base/prefetch.hpp"
#include "engine/base/shared.hpp"
#include "policy/syntax/ast.hpp"
#include "policy/syntax/plain_statement.hpp"

namespace rtcheck::policy {

enum class StatementId : std::uint32_t {};

/// The statements of credentials have the ids from here up.
inline constexpr StatementId first_credential_statement{std::uint32_t{1} << 31U};

/// The plain statement with `statement`'s head and this body; nullopt if the result is not plain.
std::optional<PlainStatement> plain_form(const Statement& statement, const Formula& body);

/// The statements of a policy. A plain one takes three 32-bit words; the others are called general.
/// Once the list is frozen, copies share what was read, and each copy may add and remove plain
/// statements.
class StatementList {
 public:
  /// The source location of consecutive plain statements.
  struct Run {
    StatementId first;
    std::uint32_t count = 1;
    Span span;
    /// If true, each statement is a PlainLine, whose text need not be kept. Otherwise the run has a
    /// single statement.
    bool is_of_lines = false;
  };
  /// What many plain statements have in common.
  struct Form {
    Value role;
    Value body_role;
    Quoting quoting;
    friend bool operator==(const Form&, const Form&) = default;
    friend std::size_t hash_value(const Form& form) {
      return engine::mix_hash(hash_value(form.role) << 32U, hash_value(form.body_role));
    }
  };

  // For reading.
  void add(Statement statement);
  void add(const PlainStatement& statement, const PlainLine& written);
  /// Adds a statement that has no source text.
  void add(const PlainStatement& statement) { add_entry(statement, {}); }
  void replace_literals(const std::function<Value(Value)>& replacement);
  /// The statements that are not plain.
  std::vector<Statement>& general() { return read_->general; }
  [[nodiscard]] const std::vector<Statement>& general() const { return read_->general; }
  [[nodiscard]] const auto& forms() const { return read_->forms; }
  void freeze();

  // For changing.
  StatementId append(const PlainStatement& statement);
  /// The statement must be plain, and in the list.
  void remove(StatementId id);

  /// Adds the statements of credentials, none of which counts as plain. Their ids start at what
  /// `next_credential_statement` was. `size` and `ids` leave them out.
  std::span<const Statement> add_credential_statements(std::vector<Statement> statements);
  [[nodiscard]] StatementId next_credential_statement() const { return next_credential_statement_; }

  /// Removed statements keep their ids, and count here.
  [[nodiscard]] std::size_t size() const { return read_count() + appended_.size(); }
  [[nodiscard]] std::size_t read_count() const { return read_->entries.size(); }
  [[nodiscard]] auto ids() const {
    return std::views::iota(std::size_t{0}, size()) | std::views::transform(id_at<StatementId>);
  }
  /// Visits the statements that are not plain, those of credentials too, with their ids.
  void for_each_general(const auto& visit) const {
    for (const StatementId id : read_->general_ids) {
      visit(id, general(id));
    }
    for (std::size_t i = index_of(first_credential_statement);
         i < index_of(next_credential_statement_); ++i) {
      visit(id_at<StatementId>(i), credential_statement(id_at<StatementId>(i)));
    }
  }
  [[nodiscard]] bool contains(StatementId id) const {
    return id >= first_credential_statement
               ? id < next_credential_statement_
               : index_of(id) < size() && (removed_.empty() || !removed_.contains(id));
  }
  /// How many statements have this role name in their heads. The list must be frozen.
  [[nodiscard]] std::size_t definitions_of(Value role) const;

  [[nodiscard]] bool is_plain(StatementId id) const {
    return index_of(id) >= read_count() ? id < first_credential_statement
                                        : read_->entries[index_of(id)].form != none<FormId>;
  }
  /// Nullopt unless the statement is plain.
  [[nodiscard]] std::optional<PlainStatement> plain(StatementId id) const {
    if (index_of(id) >= read_count()) {
      return id < first_credential_statement ? std::optional(appended_[index_of(id) - read_count()])
                                             : std::nullopt;
    }
    const Entry& entry = read_->entries[index_of(id)];
    if (entry.form == none<FormId>) {
      return std::nullopt;
    }
    const Form& form = read_->forms[entry.form];
    return PlainStatement{.owner = Value::string(entry.owner),
                          .role = form.role,
                          .principal = Value::string(entry.principal),
                          .body_role = form.body_role,
                          .quoting = form.quoting};
  }
  /// The statement must not be plain.
  [[nodiscard]] const Statement& general(StatementId id) const {
    return id >= first_credential_statement
               ? credential_statement(id)
               : read_->general[index_of(read_->entries[index_of(id)].owner)];
  }
  /// The result may be `scratch`, whose memory is reused from call to call. A plain statement has
  /// only the span of its body, and none once the list is frozen.
  const Statement& get(StatementId id, Statement& scratch) const;
  void prefetch(StatementId id) const {
    engine::prefetch_line(read_->entries.data() + std::min(index_of(id), read_count()));
  }

  [[nodiscard]] std::span<const Run> runs() const { return read_->runs; }
  /// The statement must be a plain one that was read.
  [[nodiscard]] const Run& run_of(StatementId id) const;

 private:
  enum class FormId : std::uint32_t {};

  struct Entry {
    /// For a general statement, which has no form, this is its index in `general`.
    engine::NameId owner{};
    engine::NameId principal{};
    FormId form = none<FormId>;
  };
  struct Read {
    engine::LargeVector<Entry> entries;
    IdVector<FormId, Form> forms;
    std::vector<Statement> general;
    std::vector<StatementId> general_ids;
    std::vector<Run> runs;
    boost::unordered_flat_map<Value, std::size_t> definitions;
    // These serve only until the list is frozen.
    boost::unordered_flat_map<Form, FormId> form_ids;
    engine::LargeVector<Span> bodies;
  };

  StatementId add_entry(const PlainStatement& statement, Span body);
  [[nodiscard]] const Statement& credential_statement(StatementId id) const;

  engine::Shared<Read> read_;
  std::vector<PlainStatement> appended_;
  boost::unordered_flat_set<StatementId> removed_;
  /// Overrides the counts in `read_` for the role names that changes have touched.
  boost::unordered_flat_map<Value, std::size_t> definitions_;
  std::vector<std::shared_ptr<const std::vector<Statement>>> credential_statements_;
  StatementId next_credential_statement_ = first_credential_statement;
};

}  // namespace rtcheck::policy
