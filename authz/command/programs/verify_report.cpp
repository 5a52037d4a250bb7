#include "authz/command/programs/verify_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "authz/command/programs/output.hpp"
#include "engine/verifier/output/trace.hpp"
#include "engine/verifier/output/tuple_text.hpp"

namespace rtcheck::cli {
namespace {

using authz::JsonWriter;
using authz::RawJson;
using engine::Interval;

constexpr std::size_t max_lines = 60;

std::string range_text(const Interval& range) {
  return range.is_empty() ? "empty"
                          : fmt::format("{} .. {}", range.low ? range.low->to_string() : "-inf",
                                        range.high ? range.high->to_string() : "inf");
}

void write_range(JsonWriter& writer, std::string_view key, const Interval& range) {
  writer.value(key);
  writer.object([&] {
    writer.field("empty", range.is_empty());
    for (const auto& [name, end] : {std::pair("low", range.low), std::pair("high", range.high)}) {
      if (end && !range.is_empty()) {
        writer.field(name, RawJson{end->to_string()});
      }
    }
  });
}

class ReportPrinter {
 public:
  ReportPrinter(const engine::Report& report, const Verify& verify, const ProgramInput& input,
                const engine::ValuePool& pool)
      : report_(report), verify_(verify), input_(input), pool_(pool) {}

  [[nodiscard]] std::pair<std::string_view, ExitStatus> verdict() const {
    if (!report_.is_settled) {
      return {"unknown", ExitStatus::unknown};
    }
    if (verify_.range) {
      return {"range", ExitStatus::success};
    }
    return report_.inner.is_empty() ? std::pair("unreachable", ExitStatus::success)
                                    : std::pair("reachable", ExitStatus::deny);
  }

  void print_text(const Options& options) const {
    print_verdict(verdict().first, verdict().second,
                  verdict().first == "range" ? range_text(report_.inner) : "");
    if (!report_.is_settled) {
      print(
          verify_.range
              ? fmt::format("inner bound: {}\nouter bound: {}\n", range_text(report_.inner),
                            range_text(report_.outer))
              : fmt::format("after {} steps the goal is in the upper bound, and not in the lower\n",
                            report_.steps));
      print(inconclusive_text(report_.inconclusive, options) + '\n');
    }
    if (!verify_.range) {
      print_trace("this trace", report_.least);
    } else if (verify_.explains) {
      print_trace("this trace to the least value", report_.least);
      print_trace("this trace to the greatest value", report_.greatest);
    }
    if (report_.invariant && (!verify_.range || verify_.explains)) {
      print_invariant(*report_.invariant);
    }
  }

  void write_json(JsonWriter& writer) const {
    writer.field("verdict", verdict().first);
    if (!report_.is_settled) {
      writer.field("cause", cause_of(report_.inconclusive));
    }
    if (verify_.range) {
      write_range(writer, report_.is_settled ? "range" : "inner", report_.inner);
    }
    if (verify_.range && !report_.is_settled) {
      write_range(writer, "outer", report_.outer);
    }
    if (report_.least) {
      writer.field(verify_.range ? "least" : "trace",
                   [&] { write_trace(writer, trace_of(*report_.least)); });
    }
    if (report_.greatest && verify_.range) {
      writer.field("greatest", [&] { write_trace(writer, trace_of(*report_.greatest)); });
    }
    if (report_.invariant) {
      writer.field("invariant",
                   fmt::format("{}", fmt::join(invariant_lines(*report_.invariant, ""), "")));
      writer.field_if_any("trusts", trusted());
    }
    writer.field("steps", report_.steps);
  }

 private:
  [[nodiscard]] std::vector<engine::TraceStep> trace_of(const engine::Witness& witness) const {
    return engine::trace_of(witness, input_.queries.goal, input_.module, pool_);
  }

  [[nodiscard]] std::vector<std::string> trusted() const {
    const auto names =
        report_.trusted | std::views::transform([&](auto id) { return input_.name_of(id); });
    return {names.begin(), names.end()};
  }

  void print_lines(const std::vector<std::string>& lines) const {
    const std::size_t hidden = verify_.explains ? 0 : std::max(lines.size(), max_lines) - max_lines;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (i == max_lines / 2 && hidden > 1) {
        print(fmt::format("  ({} more, which --explain shows)\n", hidden));
        i += hidden;
      }
      print(lines[i]);
    }
  }

  void print_trace(std::string_view what, const std::optional<engine::Witness>& witness) const {
    if (witness) {
      print(fmt::format("the checker replayed {}:\n", what));
      print_lines(trace_lines(trace_of(*witness), input_.module.sources));
    }
  }

  void print_invariant(const engine::Claims& claims) const {
    print(trusted().empty()
              ? "this invariant was checked to be inductive:\n"
              : fmt::format(
                    "this invariant was checked to be inductive, given what was derived of {}:\n",
                    fmt::join(trusted(), ", ")));
    print_lines(invariant_lines(claims, "  "));
  }

  [[nodiscard]] std::vector<std::string> invariant_lines(const engine::Claims& claims,
                                                         std::string_view indent) const {
    std::vector<const engine::Claim*> ordered;
    for (const engine::Claim& claim : claims) {
      if (claim.relation != input_.queries.goal) {
        ordered.push_back(&claim);
      }
    }
    std::ranges::stable_sort(ordered, {}, &engine::Claim::relation);
    std::vector<std::string> lines;
    for (const engine::Claim* claim : ordered) {
      const std::string& name = input_.name_of(claim->relation);
      const engine::Signature& signature = input_.module.signatures[claim->relation];
      if (std::ranges::any_of(claim->pattern, &engine::Value::is_constant)) {
        lines.push_back(fmt::format("{}// {} {}\n", indent, claim->upper.empty() ? "no" : "of",
                                    atom_text(name, claim->pattern, pool_)));
      } else if (claim->upper.empty()) {
        lines.push_back(std::string(indent) + no_tuple_text(name, signature));
      }
      for (const engine::Tuple& tuple : claim->upper) {
        lines.push_back(std::string(indent) + tuple_text(name, signature, tuple, pool_));
      }
    }
    return lines;
  }

  void write_trace(JsonWriter& writer, const std::vector<engine::TraceStep>& trace) const {
    writer.array(trace, [&](const engine::TraceStep& step) {
      writer.object([&] {
        if (step.body.empty()) {
          write_step(writer, step);
        } else {
          writer.field("count", RawJson{step.count.to_string()});
          writer.field("steps", [&] { write_trace(writer, step.body); });
        }
      });
    });
  }

  void write_step(JsonWriter& writer, const engine::TraceStep& step) const {
    writer.field("relation", step.relation);
    writer.value("values");
    writer.array(step.values, [&](engine::Value value) { write_constant(writer, value, pool_); });
    if (!step.strides.empty()) {
      writer.value("strides");
      writer.array(step.strides, [&](const engine::Point& strides) {
        writer.array(strides, [&](const engine::Integer& stride) {
          writer.value(RawJson{stride.to_string()});
        });
      });
    }
    writer.field("text", step.text);
    writer.field("file", input_.module.sources.name(step.rule.file));
    writer.field("line", input_.module.sources.line(step.rule));
    writer.field_if_any("assumes", step.absences);
  }

  const engine::Report& report_;
  const Verify& verify_;
  const ProgramInput& input_;
  const engine::ValuePool& pool_;
};

}  // namespace

ExitStatus print_report(const engine::Report& report, const Verify& verify,
                        const Invocation& invocation, const ProgramInput& input,
                        const engine::ValuePool& pool) {
  const ReportPrinter printer(report, verify, input, pool);
  if (invocation.wants_json) {
    input.print_json([&](JsonWriter& writer) { printer.write_json(writer); });
  } else {
    printer.print_text(invocation.options);
  }
  return printer.verdict().second;
}

}  // namespace rtcheck::cli
