#include "authz/audit/report/report.hpp"

#include "authz/audit/queries/given.hpp"
#include "authz/audit/report/membership_table.hpp"
#include "authz/audit/report/results.hpp"
#include "authz/library/json/listing_json.hpp"
#include "authz/library/list/memberships.hpp"
#include "policy/check/key_use.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::audit {
namespace {

using authz::JsonWriter;

std::vector<std::string_view> files_of(const authz::Decider& decider) {
  const engine::Sources& sources = *decider.loaded().checked.sources;
  std::vector<std::string_view> names;
  for (const engine::FileId file : sources.ids()) {
    names.push_back(sources.name(file));
  }
  return names;
}

void write_graph(JsonWriter& writer, const RoleGraph& graph) {
  writer.field("complete", graph.is_complete);
  writer.objects("nodes", graph.nodes, [&](const RoleGraph::Node& node) {
    writer.field("label", node.label);
    writer.field("roles", node.roles.size());
  });
  writer.objects("edges", graph.edges, [&](const auto& edge) {
    writer.field("from", engine::index_of(edge.first.from));
    writer.field("to", engine::index_of(edge.first.to));
    writer.field("flow", to_string(edge.first.flow));
    writer.field("count", edge.second);
  });
}

void write_entry(JsonWriter& writer, const MembershipTable::Entry& entry) {
  writer.field("member", authz::holders_text(entry.membership.member, entry.membership.wildcard));
  write_membership(writer, entry.membership);
  writer.field_if_any("example", entry.example);
  writer.value("chain");
  writer.array(entry.chain, [&](const MembershipTable::ChainStep& step) {
    std::vector numbers{engine::index_of(step.step)};
    std::ranges::copy(step.premises, std::back_inserter(numbers));
    writer.value(numbers);
  });
  if (entry.is_chain_cut) {
    writer.field("chain_is_cut", true);
  }
}

void write_membership_table(JsonWriter& writer, const MembershipTable& table) {
  writer.field("complete", table.is_complete);
  writer.field("omitted_roles", table.omitted_roles);
  writer.objects("roles", table.roles, [&](const MembershipTable::Listed& role) {
    writer.field("role", role.label);
    writer.field("node", engine::index_of(role.node));
    writer.field("omitted_members", role.omitted_members);
    writer.objects("members", role.entries,
                   [&](const MembershipTable::Entry& entry) { write_entry(writer, entry); });
  });
  std::map<std::tuple<std::string_view, std::size_t, std::string_view>, std::size_t> places;
  std::vector<policy::Citation> statements;
  writer.objects("steps", table.steps, [&](const authz::Link& link) {
    const auto [place, is_new] =
        places.try_emplace({link.file, link.line, link.statement}, statements.size());
    if (is_new) {
      statements.push_back({.file = link.file, .line = link.line, .text = link.statement});
    }
    writer.field("member", policy::principal_text(link.member));
    writer.field("role",
                 authz::role_text(policy::principal_text(link.owner), link.role, link.attributes));
    writer.field("by", place->second);
    writer.field_if_any("values", authz::values_text(link.values));
    writer.field_if_any("count", link.count);
    writer.field_if_any("assumes", link.absences);
  });
  writer.objects("statements", statements,
                 [&](const policy::Citation& statement) { write_fields(writer, statement); });
}

/// All decisions are made at one time, which the report states.
std::int64_t settle_time(const authz::Decider& decider, Parameters& given) {
  const policy::Policy& checked = decider.loaded().checked;
  const std::int64_t now = time_of_request(decider, given);
  if (checked.clock() != engine::none<engine::ParameterId>) {
    given.insert_or_assign(std::string(policy::clock_parameter), now);
  }
  return now;
}

}  // namespace

Report report_on(const authz::Decider& decider, const authz::PolicyText& text,
                 const authz::Decider* older, ReportOptions options) {
  const std::int64_t now = settle_time(decider, options.given);
  engine::Budget budget(options.allowance);
  AuditedPolicy audited(decider, budget, options.given);
  const RoleGraph graph = role_graph(audited, options.roles);
  budget = engine::Budget(options.allowance);
  const MembershipTable table = membership_table_of(graph, audited, options.limit);
  const Lint findings = lint(decider, text, {.now = now, .allowance = options.allowance});
  const std::optional<PolicyDiff> diff =
      older == nullptr
          ? std::nullopt
          : std::optional(
                compare(*older, decider,
                        {.roles = options.roles, .limit = 100, .allowance = options.allowance}));

  const bool is_complete =
      table.is_complete && findings.unfinished.empty() && (!diff || diff->is_complete);
  JsonWriter writer;
  writer.object([&] {
    writer.field("verdict", authz::completeness(is_complete));
    writer.field("complete", is_complete);
    writer.field("files", files_of(decider));
    writer.field("statement_count", audited.policy().statements.size());
    writer.field("has_keys", has_keys(audited.policy()));
    writer.value("chosen");
    writer.array(options.roles,
                 [&](const Selection& selection) { writer.value(selection.written); });
    writer.value("with");
    writer.array(options.given, [&](const auto& entry) {
      writer.value(assignment_text(entry.first, entry.second));
    });
    writer.object("graph", [&] { write_graph(writer, graph); });
    writer.object("memberships", [&] { write_membership_table(writer, table); });
    writer.object("lint", [&] { write_fields(writer, findings); });
    if (diff) {
      writer.field("older_files", files_of(*older));
      writer.object("diff", [&] { write_fields(writer, *diff); });
    }
  });
  return {.json = writer.finish(), .is_complete = is_complete};
}

}  // namespace rtcheck::audit
