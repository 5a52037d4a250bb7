#include "tests/naive/graphs.hpp"

namespace naive::graphs {
namespace {

using Kind = Statement::Kind;

std::string role_text(Role role) {
  return (role.owner == any_owner ? "?o" : principal_name(role.owner)) + '.' + role_name(role.name);
}

std::string body_text(const Statement& statement) {
  const std::string first = role_text(statement.first);
  switch (statement.kind) {
    case Kind::member: return principal_name(statement.first.owner);
    case Kind::inclusion: break;
    case Kind::link: return first + '.' + role_name(statement.second.name);
    case Kind::two_of: return "2 of " + first + '.' + role_name(statement.second.name);
    case Kind::both: return first + " & " + role_text(statement.second);
    case Kind::either: return first + " | " + role_text(statement.second);
    case Kind::except: return first + " except " + role_text(statement.second);
  }
  return role_text(statement.first);
}

Members members_by(const Statement& statement, std::size_t owner, const Model& model) {
  const auto of = [&](Role role) {
    return model[role.owner == any_owner ? owner : role.owner].at(role.name);
  };
  const Members first = of(statement.first);
  switch (statement.kind) {
    case Kind::member: return Members().set(statement.first.owner);
    case Kind::inclusion: return first;
    case Kind::both: return first & of(statement.second);
    case Kind::either: return first | of(statement.second);
    case Kind::except: return first & ~of(statement.second);
    case Kind::link:
    case Kind::two_of: break;
  }
  Members once;
  Members twice;
  for (std::size_t middle = 0; middle < max_principals; ++middle) {
    const Members more = first[middle] ? model[middle].at(statement.second.name) : Members();
    twice |= once & more;
    once |= more;
  }
  return statement.kind == Kind::link ? once : twice;
}

/// False if it adds nothing.
bool apply(const Statement& statement, Model& model) {
  const bool is_general = statement.head.owner == any_owner;
  bool has_grown = false;
  for (std::size_t owner = is_general ? 0 : statement.head.owner;
       owner < (is_general ? max_principals : statement.head.owner + 1); ++owner) {
    const Members more = members_by(statement, owner, model);
    Members& members = model[owner].at(statement.head.name);
    has_grown |= (more & ~members).any();
    members |= more;
  }
  return has_grown;
}

}  // namespace

Generator::Generator(std::uint32_t seed)
    : random_(seed), principals_(max_principals >> below(6)), forms_(3 + below(10)) {
  for (Statement& form : forms_) {
    form.head.name = below(role_count);
    if (below(2) == 0) {
      form.kind = Kind::inclusion;
      form.first.name = below(2) == 0 ? form.head.name : name_up_to_level_of(form.head.name);
    }
  }
}

Statement Generator::plain_statement() {
  Statement statement = forms_[below(forms_.size())];
  statement.head.owner = principal();
  statement.first.owner = principal();
  return statement;
}

Statement Generator::rule() {
  const bool is_general = below(2) == 0;
  const auto owner = [&] { return is_general && below(4) != 0 ? any_owner : principal(); };
  const std::size_t name = below(role_count);
  constexpr std::array kinds{Kind::inclusion, Kind::link,   Kind::link,   Kind::link,  Kind::two_of,
                             Kind::both,      Kind::either, Kind::except, Kind::except};
  Statement rule{.kind = kinds.at(below(kinds.size())),
                 .head = {.owner = is_general ? any_owner : principal(), .name = name},
                 .first = {.owner = owner(), .name = name_up_to_level_of(name)},
                 .second = {.owner = owner(), .name = name_up_to_level_of(name)}};
  if (rule.kind == Kind::except && name < 2) {
    rule.kind = Kind::link;
  } else if (rule.kind == Kind::except) {
    rule.second.name = name_up_to_level_of(name - 2);
  }
  return rule;
}

Policy Generator::policy() {
  Policy policy;
  for (std::size_t count = principals_ * (1 + below(12)); count > 0; --count) {
    policy.push_back(plain_statement());
  }
  for (std::size_t count = below(8); count > 0; --count) {
    const Statement next = rule();
    policy.insert(policy.begin() + static_cast<std::ptrdiff_t>(below(policy.size())), next);
  }
  return policy;
}

std::string principal_name(std::size_t principal) { return "p:" + std::to_string(principal); }

std::string role_name(std::size_t name) { return "r" + std::to_string(name); }

std::string text_of(const Policy& policy) {
  std::string text = "role r0, r1, r2, r3, r4, r5\n";
  for (const Statement& statement : policy) {
    text += role_text(statement.head) + " <- " + body_text(statement) + '\n';
  }
  return text;
}

Model evaluate(const Policy& policy) {
  Model model(max_principals);
  for (std::size_t level = 0; level < role_count / 2; ++level) {
    for (bool has_grown = true; has_grown;) {
      has_grown = false;
      for (const Statement& statement : policy) {
        has_grown |= statement.head.name / 2 == level && apply(statement, model);
      }
    }
  }
  return model;
}

}  // namespace naive::graphs
