#include "engine/verifier/output/trace.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/datalog/notation.hpp"
#include "engine/text/unicode.hpp"
#include "engine/verifier/read/module_reader.hpp"

namespace rtcheck::engine {
namespace {

std::string round_name(std::size_t depth) {
  constexpr std::string_view letters = "ijk";
  return depth < letters.size() ? std::string(1, letters[depth]) : fmt::format("i{}", depth + 1);
}

class StepReader {
 public:
  StepReader(const WitnessStep& witness_step, const Module& module, const ValuePool& pool)
      : witness_step_(witness_step), module_(module), pool_(pool) {}

  [[nodiscard]] TraceStep read(RelationId query) const {
    const Rule& rule = *witness_step_.clause.rule;
    TraceStep step{
        .relation = module_.program.relations()[rule.relation].name,
        .strides = std::vector<Point>(witness_step_.strides.size()),
        .text = rule.relation == query ? query_text() : text_of(rule.relation, rule.head),
        .rule = module_.origins[witness_step_.clause.origin]};
    for (const Term term : rule.head) {
      step.values.push_back(value_of(term));
      for (std::size_t loop = 0; loop < step.strides.size(); ++loop) {
        step.strides[loop].push_back(term.is_variable() ? witness_step_.strides[loop][term.index]
                                                        : 0);
      }
    }
    for (const Literal& literal : rule.body) {
      if (literal.reads_relation() && literal.negated) {
        step.absences.push_back(text_of(literal.relation, literal.terms));
      }
    }
    return step;
  }

 private:
  [[nodiscard]] Value value_of(Term term) const {
    return term.is_variable() ? witness_step_.variables[term.index]
                              : witness_step_.clause.constant(term);
  }

  [[nodiscard]] std::string text_of(Term term) const {
    std::vector<std::string> rounds;
    std::vector<Integer> strides;
    for (std::size_t loop = 0; term.is_variable() && loop < witness_step_.strides.size(); ++loop) {
      if (const Integer& stride = witness_step_.strides[loop][term.index]; stride != 0) {
        rounds.push_back(round_name(loop));
        strides.push_back(stride);
      }
    }
    if (rounds.empty() || value_of(term) != Value::small(0)) {
      rounds.insert(rounds.begin(), constant_text(value_of(term), pool_));
      strides.insert(strides.begin(), 1);
    }
    return sum_text(rounds, strides);
  }

  [[nodiscard]] std::string text_of(RelationId relation, const std::vector<Term>& terms) const {
    std::vector<std::string> texts;
    texts.reserve(terms.size());
    for (const Term term : terms) {
      texts.push_back(text_of(term));
    }
    return fmt::format("{}({})", module_.program.relations()[relation].name,
                       fmt::join(texts, ", "));
  }

  [[nodiscard]] std::string query_text() const {
    std::vector<std::string> values;
    const std::vector<Variable>& variables = witness_step_.clause.rule->variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      if (!variables[i].name.starts_with('_')) {
        values.push_back(
            fmt::format("{} = {}", variables[i].name, text_of(Term::of(id_at<VariableId>(i)))));
      }
    }
    return fmt::format("the query holds{}{}", values.empty() ? "" : ", with ",
                       fmt::join(values, ", "));
  }

  const WitnessStep& witness_step_;
  const Module& module_;
  const ValuePool& pool_;
};

struct Line {
  std::string text;
  std::string place{};
};

void add_lines(const std::vector<TraceStep>& trace, std::size_t depth, const Sources& sources,
               std::vector<Line>& lines) {
  const std::string indent(2 * (depth + 1), ' ');
  for (const TraceStep& step : trace) {
    if (!step.body.empty()) {
      lines.push_back({fmt::format("{}{} times, for {} = 0 .. {}:", indent, step.count.to_string(),
                                   round_name(depth), (step.count - 1).to_string())});
      add_lines(step.body, depth + 1, sources, lines);
      continue;
    }
    const bool is_in_file = sources.name(step.rule.file) != query_file;
    lines.push_back({indent + step.text, is_in_file ? sources.place(step.rule) : ""});
    for (const std::string& absence : step.absences) {
      lines.push_back({fmt::format("{}  assuming not {}", indent, absence)});
    }
  }
}

}  // namespace

std::vector<TraceStep> trace_of(const Witness& witness, RelationId query, const Module& module,
                                const ValuePool& pool) {
  std::vector<TraceStep> trace;
  for (const WitnessStep& witness_step : witness) {
    trace.push_back(witness_step.is_loop()
                        ? TraceStep{.body = trace_of(witness_step.body, query, module, pool),
                                    .count = witness_step.count}
                        : StepReader(witness_step, module, pool).read(query));
  }
  return trace;
}

std::vector<std::string> trace_lines(const std::vector<TraceStep>& trace, const Sources& sources) {
  constexpr std::size_t widest_aligned = 60;
  std::vector<Line> lines;
  add_lines(trace, 0, sources, lines);
  std::size_t width = 0;
  for (const auto& [text, place] : lines) {
    width = std::max(width, place.empty() ? 0 : std::min(display_width(text), widest_aligned));
  }
  std::vector<std::string> texts;
  texts.reserve(lines.size());
  for (const auto& [text, place] : lines) {
    texts.push_back(place.empty() ? text + '\n' : fmt::format("{:{}}  {}\n", text, width, place));
  }
  return texts;
}

}  // namespace rtcheck::engine
