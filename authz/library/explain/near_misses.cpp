#include "authz/library/explain/near_misses.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/near_name.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::authz {
namespace {

using engine::Value;

/// A suggestion is not worth reading millions of statements for.
constexpr std::size_t max_clauses_read = 200'000;

/// Looks for the name that was meant, unless the name as written turns up.
class NearMissSearch {
 public:
  NearMissSearch(Value written, const engine::ValuePool& pool)
      : written_(written), pool_(pool), near_(pool.text(written)) {}

  void consider(Value candidate) {
    is_known_ |= candidate == written_;
    if (!is_known_ && candidate.is_string()) {
      near_.consider(pool_.text(candidate));
    }
  }

  void consider_column(const engine::Program& program, engine::RelationId relation,
                       std::size_t column) {
    for (const engine::Clause clause : program.clauses_of(relation)) {
      if (clauses_read_++ >= max_clauses_read) {
        return;
      }
      consider(head_constant(clause, column));
    }
  }

  void report(std::string_view what, std::string (*text_of)(std::string_view),
              std::vector<std::string>& lines) const {
    if (!is_known_ && !near_.best().empty() && clauses_read_ <= max_clauses_read) {
      lines.push_back(fmt::format("did you mean the {} {}?", what, text_of(near_.best())));
    }
  }

 private:
  Value written_;
  const engine::ValuePool& pool_;
  engine::NearName near_;
  bool is_known_ = false;
  std::size_t clauses_read_ = 0;
};

}  // namespace

std::vector<std::string> near_misses(const LoadedPolicy& loaded, const Question& question) {
  const engine::Program& program = loaded.compiled.program;
  const engine::ValuePool& pool = *question.pool;
  const policy::Step& step = question.role->path.front();
  const policy::RoleRelation* asked = loaded.compiled.roles->widest(step.role);

  NearMissSearch owner(question.role->operands[1].value, pool);
  NearMissSearch role(step.role, pool);
  NearMissSearch member(question.member, pool);
  for (const auto& [name, known] : loaded.checked.names->roles) {
    role.consider(known.is_known ? name : Value::unbound());
  }
  for (const engine::RelationId relation : program.relations().ids()) {
    const bool is_role = loaded.compiled.roles->of(relation) != nullptr;
    if (is_role) {
      owner.consider_column(program, relation, 0);
    }
    // The helper relation for `Ann | Ben` has the member in its first column.
    member.consider_column(program, relation, is_role ? 1 : 0);
  }

  std::vector<std::string> lines;
  owner.report("owner", policy::principal_text, lines);
  role.report("role", policy::name_text, lines);
  for (const policy::Argument& argument :
       asked != nullptr ? std::span(step.arguments) : std::span<const policy::Argument>()) {
    NearMissSearch attribute(argument.name, pool);
    std::ranges::for_each(asked->attributes, [&](Value name) { attribute.consider(name); });
    attribute.report("attribute", policy::name_text, lines);
  }
  member.report("member", policy::principal_text, lines);
  return lines;
}

}  // namespace rtcheck::authz
