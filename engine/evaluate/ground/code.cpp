#include "engine/evaluate/ground/code.hpp"

#include <algorithm>
#include <optional>

namespace rtcheck::engine::ground {
namespace {

using Op = Instruction::Op;

/// Ordering a body takes quadratic time, and each choice repeats the rest of it.
constexpr std::size_t max_literals = 256;
constexpr std::size_t max_choices = 4;

/// Writes instructions for a rule's literals: each test and operation as soon as it has its
/// values, and otherwise the first atom that an index serves.
class Specialiser {
 public:
  Specialiser(const Program& program, const Rule& rule) : program_(program), rule_(rule) {}

  Code run(Columns known) && {
    code_.variable_count = static_cast<std::uint32_t>(rule_.variables.size());
    if (rule_.body.size() > max_literals || rule_.head.size() > max_columns) {
      return {.instructions = {{.op = Op::give_up}}};
    }
    Progress progress{.is_known = std::vector<bool>(rule_.variables.size()), .waiting = {}};
    note_parameters(rule_.head);
    for (const Literal& literal : rule_.body) {
      note_parameters(literal.terms);
      progress.waiting.push_back(&literal);
      code_.premise_count += premises_of(literal);
    }
    for (std::uint32_t column = 0; column < rule_.head.size(); ++column) {
      if (((known >> column) & 1U) != 0) {
        code_.head.push_back(progress.bind(column, rule_.head[column]));
      }
    }
    write_rest(std::move(progress));
    code_.cost += static_cast<std::uint32_t>(rule_.body.size() / 2);
    return std::move(code_);
  }

 private:
  struct Progress {
    std::vector<bool> is_known;
    std::vector<const Literal*> waiting;

    [[nodiscard]] bool knows(Term term) const {
      return term.is_variable() ? is_known[term.index] : term.kind != Term::Kind::wildcard;
    }
    [[nodiscard]] bool knows(std::span<const Term> terms) const {
      return std::ranges::all_of(terms, [&](Term term) { return knows(term); });
    }
    Binding bind(std::uint32_t column, Term term) {
      const bool assigns = !knows(term);
      if (assigns) {
        is_known[term.index] = true;
      }
      return {.column = column, .term = term, .assigns = assigns};
    }
    [[nodiscard]] const Literal* first(const auto& fits) const {
      const auto found =
          std::ranges::find_if(waiting, [&](const Literal* literal) { return fits(*literal); });
      return found == waiting.end() ? nullptr : *found;
    }
  };

  static std::uint32_t premises_of(const Literal& literal) {
    if (literal.kind == Literal::Kind::threshold) {
      return literal.threshold;
    }
    return literal.kind == Literal::Kind::atom && !literal.negated ? 1 : 0;
  }

  void note_parameters(std::span<const Term> terms) {
    for (const Term term : terms) {
      const auto id = static_cast<ParameterId>(term.index);
      if (term.kind == Term::Kind::parameter && std::ranges::count(code_.parameters, id) == 0) {
        code_.parameters.push_back(id);
      }
    }
  }

  void write_rest(Progress progress) {
    while (!progress.waiting.empty()) {
      const Literal* next = progress.first([&](const Literal& literal) {
        return !literal.reads_relation() && write_builtin(literal, progress);
      });
      if (next != nullptr) {
        std::erase(progress.waiting, next);
      } else if (!write_quotient(progress)) {
        next = next_atom(progress);
        if (next == nullptr) {
          break;
        }
        if (const Literal* reversed = rival_of(*next, progress); reversed != nullptr) {
          write_choice(*next, *reversed, progress);
          return;
        }
        write_atom(*next, progress);
      }
    }
    write({.op = progress.waiting.empty() && progress.knows(rule_.head) ? Op::conclude
                                                                        : Op::give_up});
  }

  void write(const Instruction& instruction) { code_.instructions.push_back(instruction); }

  /// This and `write_operation` write nothing and return false if an operand is not known yet.
  bool write_builtin(const Literal& literal, Progress& progress) {
    const std::vector<Term>& terms = literal.terms;
    const auto operation = [&](Op op, Term result, Term left, Term right) {
      return write_operation(op, result, left, right, progress);
    };
    const auto test = [&](Op op, Term left, Term right) {
      if (progress.knows(terms)) {
        write({.op = op, .left = left, .right = right, .literal = &literal});
      }
      return progress.knows(terms);
    };
    switch (literal.kind) {
      case Literal::Kind::difference:
        return operation(Op::subtract, terms[2], terms[0], terms[1]) ||
               operation(Op::add, terms[0], terms[1], terms[2]) ||
               operation(Op::subtract, terms[1], terms[0], terms[2]);
      case Literal::Kind::product: return operation(Op::multiply, terms[2], terms[0], terms[1]);
      case Literal::Kind::like:
      case Literal::Kind::contains: return test(Op::match, terms[0], terms[1]);
      case Literal::Kind::has_sort: return test(Op::has_sort, terms[0], terms[0]);
      case Literal::Kind::compare: break;
      default: return false;
    }
    switch (literal.comparison) {
      case Comparison::not_equal: return test(Op::not_equal, terms[0], terms[1]);
      case Comparison::less: return test(Op::less, terms[0], terms[1]);
      case Comparison::at_most: return test(Op::at_most, terms[0], terms[1]);
      case Comparison::greater: return test(Op::less, terms[1], terms[0]);
      case Comparison::at_least: return test(Op::at_most, terms[1], terms[0]);
      case Comparison::equal: break;
    }
    return test(Op::equal, terms[0], terms[1]) ||
           operation(Op::copy, terms[0], terms[1], terms[1]) ||
           operation(Op::copy, terms[1], terms[0], terms[0]);
  }

  bool write_operation(Op op, Term result, Term left, Term right, Progress& progress) {
    if (!progress.knows(left) || !progress.knows(right) || result.kind == Term::Kind::wildcard) {
      return false;
    }
    const bool assigns = progress.bind(0, result).assigns;
    const std::uint32_t target = assigns ? result.index : code_.spare_register();
    write({.op = op, .left = left, .right = right, .target = target});
    if (!assigns) {
      write({.op = Op::equal, .left = result, .right = Term::of(id_at<VariableId>(target))});
    }
    return true;
  }

  /// A division is written `M(d, q, t), D(n, t, r), r >= 0, r < d`. With `q` known they all run.
  bool write_quotient(Progress& progress) {
    for (std::size_t i = 0; i + 3 < progress.waiting.size(); ++i) {
      const auto terms = [&](std::size_t offset) -> const std::vector<Term>& {
        return progress.waiting[i + offset]->terms;
      };
      const auto is = [&](std::size_t offset, Literal::Kind kind, Comparison comparison) {
        const Literal& literal = *progress.waiting[i + offset];
        return literal.kind == kind && literal.comparison == comparison;
      };
      if (is(0, Literal::Kind::product, Comparison::equal) &&
          is(1, Literal::Kind::difference, Comparison::equal) &&
          is(2, Literal::Kind::compare, Comparison::at_least) &&
          is(3, Literal::Kind::compare, Comparison::less) && terms(0)[1].is_variable() &&
          terms(0)[2].is_variable() && terms(1)[2].is_variable() && terms(1)[1] == terms(0)[2] &&
          terms(2)[0] == terms(1)[2] && terms(3)[0] == terms(1)[2] && terms(3)[1] == terms(0)[0] &&
          progress.knows(std::array{terms(0)[0], terms(1)[0], terms(2)[1]}) &&
          progress.bind(0, terms(0)[1]).assigns) {
        write({.op = Op::divide,
               .left = terms(1)[0],
               .right = terms(0)[0],
               .target = terms(0)[1].index,
               .lowest_remainder = terms(2)[1]});
        return true;
      }
    }
    return false;
  }

  /// The atom to run next; null if none can run.
  [[nodiscard]] const Literal* next_atom(const Progress& progress) const {
    const auto is_ready = [&](const Literal& literal) {
      const std::span terms(literal.terms);
      const bool counts = literal.kind == Literal::Kind::threshold;
      return literal.reads_relation() && terms.size() <= max_columns &&
             (!(counts || literal.negated) || progress.knows(terms.subspan(counts ? 1 : 0)));
    };
    const Literal* next = progress.first([&](const Literal& literal) {
      return is_ready(literal) && !literal.negated &&
             progress.knows(
                 std::span(literal.terms).first(program_.relations()[literal.relation].inputs));
    });
    // Negations run after the indexed atoms, since most requests that fail do so for other reasons.
    for (const bool negated : {true, false}) {
      next = next != nullptr ? next : progress.first([&](const Literal& literal) {
        return is_ready(literal) && literal.negated == negated;
      });
    }
    return next;
  }

  /// If `atom` lists the members of a set, a waiting atom that lists the sets of a member and so
  /// could run first instead. Otherwise null.
  [[nodiscard]] const Literal* rival_of(const Literal& atom, const Progress& progress) const {
    const auto lists = [&](const Literal& literal, std::size_t known, std::size_t wanted) {
      return literal.kind == Literal::Kind::atom && !literal.negated &&
             program_.relations()[literal.relation].is_graph &&
             literal.terms.size() <= max_columns && progress.knows(literal.terms[known]) &&
             literal.terms[wanted].is_variable() && !progress.knows(literal.terms[wanted]);
    };
    if (choices_ == max_choices || !lists(atom, 0, 1)) {
      return nullptr;
    }
    return progress.first([&](const Literal& literal) {
      return lists(literal, 1, 0) && lists_by_member(program_, literal.relation);
    });
  }

  void write_choice(const Literal& forward, const Literal& reversed, const Progress& progress) {
    ++choices_;
    const std::size_t choice = code_.instructions.size();
    write({.op = Op::choose});
    for (const Literal* atom : {&forward, &reversed}) {
      code_.instructions[choice].target = static_cast<std::uint32_t>(code_.instructions.size());
      Progress branch = progress;
      write_atom(*atom, branch);
      write_rest(std::move(branch));
    }
  }

  void write_atom(const Literal& atom, Progress& progress) {
    std::uint32_t premise = code_.first_premise();
    for (const Literal* earlier = rule_.body.data(); earlier != &atom; ++earlier) {
      premise += premises_of(*earlier);
    }
    const Call& call = *code_.calls.emplace_back(std::make_unique<Call>(call_for(atom, progress)));
    const bool is_direct = call.access != Call::Access::table;
    write({.op = op_for(atom, call),
           .left = is_direct ? atom.terms[0] : Term{},
           .right = is_direct ? atom.terms[1] : Term{},
           .target = atom.negated ? code_.spare_register() : premise,
           .call = &call,
           .literal = &atom});
    std::erase(progress.waiting, &atom);
  }

  static Op op_for(const Literal& atom, const Call& call) {
    const bool is_direct = call.access != Call::Access::table;
    if (atom.kind == Literal::Kind::threshold) {
      return Op::count;
    }
    if (atom.negated) {
      return is_direct ? Op::never_reach : Op::exclude;
    }
    if (call.results.empty()) {
      return is_direct ? Op::reach : Op::ask;
    }
    return is_direct ? Op::read_names : Op::read_all;
  }

  Call call_for(const Literal& atom, Progress& progress) const {
    Call call{.relation = atom.relation,
              .is_below = rule_.relation == none<RelationId> ||
                          program_.stratum(atom.relation) != program_.stratum(rule_.relation),
              .arguments = atom.terms};
    for (std::size_t column = 0; column < atom.terms.size(); ++column) {
      call.known |= progress.knows(atom.terms[column]) ? Columns{1} << column : 0;
    }
    for (std::uint32_t column = 0; column < atom.terms.size(); ++column) {
      if (((call.known >> column) & 1U) == 0 && atom.terms[column].is_variable()) {
        call.arguments[column] = asked_column;
        call.results.push_back(progress.bind(column, atom.terms[column]));
      }
    }
    if (atom.kind == Literal::Kind::threshold) {
      call.arguments[0] = asked_column;
      call.results = {{.column = 0,
                       .term = Term::of(id_at<VariableId>(code_.spare_register())),
                       .assigns = true}};
    } else {
      call.access = access_for(program_, call);
    }
    return call;
  }

  const Program& program_;
  const Rule& rule_;
  Code code_;
  std::size_t choices_ = 0;
};

}  // namespace

bool lists_by_member(const Program& program, RelationId relation) {
  return program.relations()[relation].is_graph &&
         !program.edge_kinds(relation).may_include_rules && program.has_only_pairs(relation);
}

Call::Access access_for(const Program& program, const Call& call) {
  const EdgeKinds& kinds = program.edge_kinds(call.relation);
  if (kinds.fact == nullptr || kinds.may_include_rules || program.has_clauses(call.relation)) {
    return Call::Access::table;
  }
  if (call.known == first_two_columns && call.results.empty()) {
    return Call::Access::reach;
  }
  return call.known == 1 && !kinds.includes && call.results.size() == 1 &&
                 call.results[0].column == 1
             ? Call::Access::names
             : Call::Access::table;
}

Code specialise(const Program& program, const Rule& rule, Columns known) {
  return Specialiser(program, rule).run(known);
}

}  // namespace rtcheck::engine::ground
