#include "authz/library/proof_file/write_proof.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "authz/library/credentials/token.hpp"
#include "authz/library/explain/wording.hpp"
#include "authz/library/json/answer_json.hpp"
#include "authz/support/json/json_writer.hpp"

namespace rtcheck::authz {
namespace {

/// An absence can rest on any credential that the search came to, such as one that lifts a ban.
std::vector<const LoadedCredential*> credentials_for(const Permit& permit) {
  std::set<const LoadedCredential*> used;
  bool has_absences = false;
  for (const ProofStep& step : permit.proof.steps) {
    used.insert(permit.loaded.credentials.source_of(step.statement));
    has_absences |= step.absences.size > 0;
  }
  std::vector<const LoadedCredential*> credentials;
  std::ranges::copy_if(permit.consulted, std::back_inserter(credentials),
                       [&](const LoadedCredential* credential) {
                         return has_absences || used.contains(credential);
                       });
  return credentials;
}

std::vector<NamedValue> variables_of(engine::Values values, const policy::Statement& statement,
                                     const engine::ValuePool& pool) {
  const std::vector<std::string> names = variable_names(statement, pool);
  std::vector<NamedValue> named;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].is_constant()) {
      named.push_back({.name = names[i], .literal = literal_text(values[i], pool)});
    }
  }
  return named;
}

std::vector<NamedValue> attributes_of(std::span<const AttributeValue> attributes,
                                      engine::Value AttributeValue::* part,
                                      const engine::ValuePool& pool) {
  std::vector<NamedValue> named;
  for (const AttributeValue& attribute : attributes) {
    named.push_back({.name = std::string(pool.text(attribute.name)),
                     .literal = literal_text(attribute.*part, pool)});
  }
  return named;
}

void write_statement(JsonWriter& writer, const StatementName& name,
                     const policy::Citation& citation) {
  writer.object([&] {
    if (name.credential != 0) {
      writer.field("credential", name.credential);
    } else {
      writer.field("file_sha256", name.file);
    }
    writer.field("number", name.number);
    writer.field("line", citation.line);
    writer.field("text", citation.text);
  });
}

void write_absences(JsonWriter& writer, std::span<const policy::FormulaId> absences,
                    const policy::Statement& statement, const policy::Policy& checked) {
  const std::set assumed(absences.begin(), absences.end());
  std::size_t number = 0;
  writer.array(negations_in(statement), [&](const policy::Formula* negation) {
    ++number;
    if (assumed.contains(negation->id)) {
      writer.object([&] {
        writer.field("number", number);
        writer.field("not", checked.sources->quote(negation->parts[0].span));
      });
    }
  });
}

std::string request_json(const Permit& permit, std::string_view role) {
  const BoundParameters parameters(permit.loaded.checked, permit.question);
  JsonWriter writer;
  writer.object([&] {
    writer.field("role", role);
    writer.field("member", permit.question.pool->text(permit.question.member));
    write_values(writer, "with", parameters.typed);
    if (!parameters.as_text.empty()) {
      write_values(writer, "with_text", parameters.as_text);
    }
    if (permit.credentials_at) {
      writer.field("credentials_at", *permit.credentials_at);
    }
  });
  return writer.finish();
}

std::string item_on_each_line(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : fmt::format("[\n    {}\n  ]", fmt::join(items, ",\n    "));
}

}  // namespace

BoundParameters::BoundParameters(const policy::Policy& checked, const Question& question) {
  std::multimap<std::string_view, engine::Value> bound;
  for (const engine::ParameterId id : checked.names->parameters.ids()) {
    if (const engine::Value value = question.parameters[index_of(id)]; !value.is_unbound()) {
      bound.emplace(checked.names->parameters[id].name, value);
    }
  }
  for (const auto& [name, value] : bound) {
    if (const bool is_alone = bound.count(name) == 1; is_alone || value.is_string()) {
      (is_alone ? typed : as_text)
          .push_back({.name = std::string(name), .literal = literal_text(value, *question.pool)});
    }
  }
}

std::string step_json(const Proof& proof, ProofStepId id, const policy::Policy& checked,
                      const engine::ValuePool& pool, const StatementNames& names) {
  const ProofStep& step = proof.steps[id];
  policy::Statement scratch;
  const policy::Statement& statement = checked.statements.get(step.statement, scratch);
  const auto attributes = proof.attributes[step.attributes];
  JsonWriter writer;
  writer.object([&] {
    writer.field("owner", pool.text(step.owner));
    writer.field("role", pool.text(step.role));
    writer.field("member", pool.text(step.member));
    write_values(writer, "attributes", attributes_of(attributes, &AttributeValue::value, pool));
    writer.field("statement", [&] {
      write_statement(writer, names.name_of(step.statement), checked.citation(step.statement));
    });
    write_values(writer, "values", variables_of(proof.variables[step.variables], statement, pool));
    if (step.count != engine::Value::small(1)) {
      writer.field("count", RawJson{literal_text(step.count, pool)});
      write_values(writer, "strides", variables_of(proof.variables[step.strides], statement, pool));
      write_values(writer, "attribute_strides",
                   attributes_of(attributes, &AttributeValue::stride, pool));
    }
    writer.field("from",
                 proof.premises[step.premises] | std::views::transform([](ProofStepId premise) {
                   return 1 + engine::index_of(premise);
                 }));
    writer.field("assumes", [&] {
      write_absences(writer, proof.absences[step.absences], statement, checked);
    });
  });
  return writer.finish();
}

std::string proof_json(const Permit& permit, std::string_view role, const PolicyDigest& digest) {
  const std::vector<const LoadedCredential*> credentials = credentials_for(permit);
  std::vector<std::string> tokens;
  tokens.reserve(credentials.size());
  for (const LoadedCredential* credential : credentials) {
    tokens.push_back(engine::quoted(credential->source.token->compact));
  }
  const StatementNames names(permit.loaded, digest, credentials);
  std::vector<std::string> steps;
  for (const ProofStepId id : permit.proof.steps.ids()) {
    steps.push_back(
        step_json(permit.proof, id, permit.loaded.checked, *permit.question.pool, names));
  }
  return fmt::format(R"({{
  "format": "{}",
  "version": {},
  "policy_sha256": "{}",
  "request": {},
  "credentials": {},
  "steps": {}
}}
)",
                     proof_format, proof_version, digest.whole, request_json(permit, role),
                     item_on_each_line(tokens), item_on_each_line(steps));
}

}  // namespace rtcheck::authz
