#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "authz/command/programs/commands.hpp"
#include "authz/command/programs/output.hpp"
#include "authz/command/programs/plot_file.hpp"
#include "authz/command/shared/progress.hpp"
#include "engine/datalog/notation.hpp"
#include "engine/verifier/output/tuple_text.hpp"

namespace rtcheck::cli {
namespace {

class ContentsPrinter {
 public:
  ContentsPrinter(const engine::Contents& contents, const Eval& eval, const ProgramInput& input,
                  const engine::ValuePool& pool)
      : contents_(contents), eval_(eval), input_(input), pool_(pool) {}

  [[nodiscard]] bool is_exact() const { return std::ranges::count(contents_.is_exact, false) == 0; }

  /// Where both bounds of a relation are printed, they get names of their own.
  void print_text(const Options& options) const {
    if (is_exact()) {
      print("// exact\n");
    } else {
      const std::string_view which = eval_.wants_lower ? "lower bound" : "upper bound";
      print(fmt::format("// {}: {}\n", eval_.wants_lower || eval_.wants_upper ? which : "bounds",
                        inconclusive_text(contents_.inconclusive, options)));
    }
    const auto taken = std::views::keys(input_.units.front().ids);
    engine::Names names({taken.begin(), taken.end()});
    for (std::size_t i = 0; i < contents_.is_exact.size(); ++i) {
      const engine::Claim& claim = contents_.claims[i];
      const std::string& name = input_.name_of(claim.relation);
      if (contents_.is_exact[i] || eval_.wants_lower || eval_.wants_upper) {
        print('\n' +
              text_of(name, claim,
                      contents_.is_exact[i] || eval_.wants_lower ? claim.lower : claim.upper));
      } else {
        print('\n' + text_of(names.add(name + "_lower"), claim, claim.lower));
        print('\n' + text_of(names.add(name + "_upper"), claim, claim.upper));
      }
    }
  }

  void write_json(authz::JsonWriter& writer) const {
    writer.field("exact", is_exact());
    if (!is_exact()) {
      writer.field("cause", cause_of(contents_.inconclusive));
    }
    writer.value("relations");
    writer.array(std::views::iota(std::size_t{0}, contents_.is_exact.size()), [&](std::size_t i) {
      const engine::Claim& claim = contents_.claims[i];
      const std::string& name = input_.name_of(claim.relation);
      writer.object([&] {
        writer.field("name", name);
        writer.field("columns", input_.module.signatures[claim.relation].columns);
        writer.field("exact", static_cast<bool>(contents_.is_exact[i]));
        if (!eval_.wants_upper) {
          writer.field("lower", text_of(name, claim, claim.lower));
        }
        if (!eval_.wants_lower) {
          writer.field("upper", text_of(name, claim, claim.upper));
        }
      });
    });
  }

 private:
  [[nodiscard]] std::string text_of(const std::string& name, const engine::Claim& claim,
                                    const std::vector<engine::Tuple>& tuples) const {
    const engine::Signature& signature = input_.module.signatures[claim.relation];
    std::string text = tuples.empty() ? no_tuple_text(name, signature) : "";
    for (const engine::Tuple& tuple : tuples) {
      text += tuple_text(name, signature, tuple, pool_);
    }
    return text;
  }

  const engine::Contents& contents_;
  const Eval& eval_;
  const ProgramInput& input_;
  const engine::ValuePool& pool_;
};

}  // namespace

ExitStatus run_command(const Eval& eval, const Invocation& invocation) {
  const ProgramInput input(invocation);
  std::vector<engine::RelationId> relations;
  for (const std::string& name : eval.relations) {
    if (const engine::RelationId id = input.relation_named(name);
        std::ranges::count(relations, id) == 0) {
      relations.push_back(id);
    }
  }
  relations = relations.empty() ? input.units.front().relations : relations;
  if (eval.plot.file && relations.empty()) {
    throw InputError("the program has no relation to draw", "give it a rule");
  }
  const auto request = eval.plot.file
                           ? std::optional(plot_request(eval.plot, input, relations.front(), {}))
                           : std::nullopt;
  engine::Verifier verifier(input.module.program, input.module.pool);
  Progress progress(invocation.options);
  const engine::Contents contents = verifier.evaluate(relations, progress.settings());
  progress.clear();
  if (request) {
    write_plot(eval.plot, *request, contents.claims.front(), std::nullopt, verifier.context());
  }
  const ContentsPrinter printer(contents, eval, input, verifier.context().pool);
  if (invocation.wants_json) {
    input.print_json([&](authz::JsonWriter& writer) { printer.write_json(writer); });
  } else {
    printer.print_text(invocation.options);
  }
  const bool has_its_bound = (eval.wants_lower || eval.wants_upper) && !contents.is_cut_short;
  return printer.is_exact() || has_its_bound ? ExitStatus::success : ExitStatus::unknown;
}

}  // namespace rtcheck::cli
