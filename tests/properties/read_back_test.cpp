#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <sstream>

#include "policy/compile/compiler.hpp"
#include "tests/support/scenario.hpp"
#include "tests/support/verified.hpp"

namespace rtcheck::test {
namespace {

/// The probe as a query on the compiled program, whose relations end in parameters.
std::string query_for(const Probe& probe, const Scenario& scenario, const std::string& program) {
  const std::string role = naive::roles.at(static_cast<std::size_t>(probe.role));
  const auto principal = [](int index) {
    return engine::quoted(naive::principals.at(static_cast<std::size_t>(index)));
  };
  const std::size_t open = program.find('\n' + role + '(') + role.size() + 2;
  std::istringstream head(program.substr(open, program.find(')', open) - open));
  std::vector<std::string> columns;
  for (std::string column; std::getline(head >> std::ws, column, ',');) {
    columns.push_back(column);
  }
  std::string query = role + '(' + principal(probe.owner) + ", " + principal(probe.member);
  for (std::size_t column = 2; column < columns.size(); ++column) {
    const std::string& name = columns[column];
    query += ", ";
    if (column == 2 && probe.role < naive::role_count - 1) {
      query += probe.n ? std::to_string(*probe.n) : "_";
    } else if (name == "who") {
      query += principal(scenario.parameters.at(name));
    } else if (name == "flag") {
      query += scenario.parameters.at(name) != 0 ? "@true" : "@false";
    } else {
      query += std::to_string(scenario.parameters.at(name));
    }
  }
  return query + ')';
}

RC_GTEST_PROP(CompiledPolicies, ReadBackWithTheSameMemberships, ()) {
  const Scenario scenario = Scenario::draw();
  const auto loaded = load(scenario.text + "\nX.unused <- Y");
  const std::string program = datalog_text(loaded->checked, loaded->compiled);
  RC_LOG() << program;
  for (const Probe& probe : draw_probes(scenario, 6)) {
    const engine::Report report =
        Read({program}, {query_for(probe, scenario, program)}).report(within(quick_budget));
    RC_PRE(report.steps < quick_budget);
    const Verdict settled = report.inner.is_empty() ? Verdict::deny : Verdict::permit;
    require_verdict(report.is_settled ? settled : Verdict::unknown, probe.truth_in(scenario.model),
                    probe);
  }
}

}  // namespace
}  // namespace rtcheck::test
