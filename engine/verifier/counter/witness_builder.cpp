#include "engine/verifier/counter/witness_builder.hpp"

#include <algorithm>
#include <iterator>

namespace rtcheck::engine::counter {
namespace {

/// Only a loop's first rounds can differ in kind from the later ones, by resetting something.
constexpr int max_peeled = 3;

/// The linear problem of making one move. Within `d` loops, a transition has `d + 1` copies of its
/// dimensions: their first values, and their strides in each loop.
class MoveProblem {
 public:
  MoveProblem(const FlatProgram& flat, const System& system) : flat_(flat), system_(system) {}

  /// Appends the witness steps, and updates the columns. False if there is no solution.
  bool solve(const Move& move, Point& columns, const Point& end, Witness& witness,
             Context& context) {
    const Ends ends = pose({&move, 1});
    constrain(rows_, ends.in.front(), columns);
    constrain(rows_, enter(rows_, system_.states[last_state_], ends.out.front()), end);
    const auto solution = context.linear.sample(rows_);
    if (!solution) {
      return false;
    }
    columns.clear();
    for (const LinearForm& column : ends.out.front()) {
      columns.push_back(value_at(column, *solution));
    }
    std::span<const Integer> unread = *solution;
    write({&move, 1}, 0, unread, witness, context.pool);
    return true;
  }

 private:
  /// For each copy, the columns before and after some moves.
  struct Ends {
    std::vector<std::vector<LinearForm>> in;
    std::vector<std::vector<LinearForm>> out;
  };

  Ends pose(std::span<const Move> moves) {
    Ends all;
    for (const Move& move : moves) {
      Ends next = move.body.empty() ? pose_transition(system_.transitions[move.transition])
                                    : pose_loop(move);
      for (std::size_t copy = 0; copy < all.out.size(); ++copy) {
        equate(rows_, all.out[copy], next.in[copy]);
      }
      all = {.in = all.in.empty() ? std::move(next.in) : std::move(all.in),
             .out = std::move(next.out)};
    }
    return all;
  }

  Ends pose_loop(const Move& loop) {
    if (loop.count == 1) {
      return pose(loop.body);
    }
    counts_.push_back(loop.count);
    auto [in, out] = pose(loop.body);
    counts_.pop_back();
    // Each round begins where the one before ended.
    for (std::size_t copy = 1; copy < in.size(); ++copy) {
      equate(rows_, in[copy], out[copy]);
    }
    for (std::size_t column = 0; column < in.front().size(); ++column) {
      LinearForm& end = out.front()[column];
      rows_.rows.push_back({.form = plus(plus(in.front()[column], in.back()[column]), end, -1),
                            .range = Interval::exactly(0)});
      end = plus(std::move(end), in.back()[column], loop.count - 1);
    }
    in.pop_back();
    out.pop_back();
    return {.in = std::move(in), .out = std::move(out)};
  }

  Ends pose_transition(const Transition& transition) {
    const FlatRule& rule = flat_.rules[transition.rule];
    Ends ends;
    std::vector<std::vector<LinearForm>> copies;
    for (std::size_t copy = 0; copy <= counts_.size(); ++copy) {
      ends.in.push_back(column_forms(rule.read, rows_.dimensions));
      ends.out.push_back(column_forms(rule.head, rows_.dimensions));
      copies.push_back(new_axes(rows_, rule.system.dimensions));
    }
    for (const auto& [form, range] : rule.system.rows) {
      std::vector<LinearForm> corners{substituted(form, copies.front())};
      for (std::size_t loop = 0; loop < counts_.size(); ++loop) {
        const LinearForm slope = substituted(form, copies[loop + 1]);
        if (range.only_value()) {
          rows_.rows.push_back({.form = slope, .range = Interval::exactly(0)});
          continue;
        }
        for (std::size_t corner = corners.size(); corner-- > 0;) {
          corners.push_back(plus(corners[corner], slope, counts_[loop] - 1));
        }
      }
      for (LinearForm& corner : corners) {
        rows_.rows.push_back({.form = std::move(corner), .range = range});
      }
    }
    last_state_ = transition.to;
    return ends;
  }

  /// Reads the solution in the order in which `pose` made its dimensions.
  void write(std::span<const Move> moves, std::size_t depth, std::span<const Integer>& unread,
             Witness& witness, ValuePool& pool) const {
    for (const Move& move : moves) {
      if (move.count != 1) {
        write(move.body, depth + 1, unread,
              witness.emplace_back(WitnessStep{.count = move.count}).body, pool);
      } else if (!move.body.empty()) {
        write(move.body, depth, unread, witness, pool);
      } else {
        const FlatRule& rule = flat_.rules[system_.transitions[move.transition].rule];
        for (const FlatRule::Part& part : rule.parts) {
          witness.push_back(witness_step_of(rule, part, depth, unread, pool));
        }
        unread = unread.subspan((depth + 1) * rule.system.dimensions);
      }
    }
  }

  WitnessStep witness_step_of(const FlatRule& rule, const FlatRule::Part& part, std::size_t depth,
                              std::span<const Integer> values, ValuePool& pool) const {
    WitnessStep witness_step{.clause = part.clause, .strides = std::vector<Point>(depth)};
    for (const std::size_t dimension : part.dimensions) {
      witness_step.variables.push_back(
          flat_.value_of(values[dimension], rule.dimensions[dimension].is_symbol, pool));
      for (std::size_t loop = 0; loop < depth; ++loop) {
        witness_step.strides[loop].push_back(
            values[((loop + 1) * rule.system.dimensions) + dimension]);
      }
    }
    return witness_step;
  }

  const FlatProgram& flat_;
  const System& system_;
  LinearSystem rows_;
  /// The round counts of the loops around the move being posed.
  std::vector<Integer> counts_;
  StateId last_state_ = StateId::start;
};

/// The same moves, with the first rounds of each loop written out.
std::vector<Move> with_first_rounds_apart(const std::vector<Move>& moves) {
  constexpr std::int64_t rounds_apart = max_peeled - 1;
  std::vector<Move> result;
  for (Move move : moves) {
    move.body = with_first_rounds_apart(move.body);
    for (std::int64_t round = 0; round < rounds_apart && move.count > 1; ++round) {
      result.insert(result.end(), move.body.begin(), move.body.end());
      move.count = move.count - 1;
    }
    result.push_back(std::move(move));
  }
  return result;
}

class WitnessBuilder {
 public:
  WitnessBuilder(const FlatProgram& flat, const System& system, Context& context)
      : flat_(flat), system_(system), context_(context) {}

  bool add(const RunSegment& segment) {
    if (make(segment.move, segment.to)) {
      return true;
    }
    Move rest = segment.move;
    rest.body = with_first_rounds_apart(rest.body);
    Point here = segment.from;
    for (Integer peeled = 0; peeled < segment.move.count && !rest.body.empty();
         peeled = peeled + 1) {
      rest.count = segment.move.count - peeled;
      if (peeled < max_peeled && make(rest, segment.to)) {
        return true;
      }
      for (std::size_t i = 0; i < here.size(); ++i) {
        here[i] = here[i] + floor_divide(segment.to[i] - segment.from[i], segment.move.count);
      }
      if (!make({.body = rest.body}, here)) {
        return false;
      }
    }
    return !rest.body.empty();
  }

  Witness finish() && { return std::move(witness_); }

 private:
  bool make(const Move& move, const Point& end) {
    context_.budget.spend(64);
    return MoveProblem(flat_, system_).solve(move, columns_, end, witness_, context_);
  }

  const FlatProgram& flat_;
  const System& system_;
  Context& context_;
  Witness witness_;
  /// The columns of the last tuple derived so far.
  Point columns_;
};

}  // namespace

std::optional<Witness> build_witness(const FlatProgram& flat, const System& system, const Run& run,
                                     Context& context) {
  WitnessBuilder builder(flat, system, context);
  const bool is_whole =
      std::ranges::all_of(run, [&](const RunSegment& segment) { return builder.add(segment); });
  return is_whole ? std::optional(std::move(builder).finish()) : std::nullopt;
}

}  // namespace rtcheck::engine::counter
