#include "authz/library/proof_file/read_steps.hpp"

#include <fmt/core.h>

#include "authz/library/explain/wording.hpp"
#include "authz/library/proof_file/write_proof.hpp"
#include "engine/base/budget.hpp"

namespace rtcheck::authz {
namespace {

class StepReader {
 public:
  StepReader(const JsonFields& fields, policy::Policy& checked, Proof& proof)
      : fields_(fields), checked_(checked), proof_(proof) {}

  ProofStep read(const StatementNames& names) {
    ProofStep step{.statement = statement_id(names),
                   .owner = principal(fields_.text("owner")),
                   .role = checked_.pool.string(fields_.text("role")),
                   .member = principal(fields_.text("member")),
                   .attributes = {},
                   .variables = {},
                   .premises = premises(),
                   .absences = {}};
    policy::Statement scratch;
    const policy::Statement& statement = checked_.statements.get(step.statement, scratch);
    step.attributes = attributes(statement);
    step.variables = variables(fields_.object("values"), statement);
    step.absences = absences(statement);
    if (fields_.has("count")) {
      step.count = scalar(fields_.get("count"));
      step.strides = variables(fields_.object("strides"), statement);
    }
    return step;
  }

 private:
  [[nodiscard]] std::size_t place(const JsonValue& number) const {
    return static_cast<std::size_t>(
        fields_.number(number, std::numeric_limits<std::int32_t>::max()));
  }

  [[nodiscard]] policy::StatementId statement_id(const StatementNames& names) const {
    const JsonFields name = fields_.object("statement");
    const bool is_signed = name.has("credential");
    const auto id = names.find({.file = is_signed ? "" : name.text("file_sha256"),
                                .credential = is_signed ? place(name.get("credential")) : 0,
                                .number = place(name.get("number"))});
    if (!id) {
      fields_.refuse("names a statement that is not there");
    }
    return *id;
  }

  /// A key and its name must not pass for two principals.
  engine::Value principal(std::string_view text) {
    return checked_.canonical(checked_.pool.string(text));
  }

  engine::Value scalar(const JsonValue& json) {
    if (json.kind == JsonValue::Kind::string) {
      return principal(json.text);
    }
    if (json.kind == JsonValue::Kind::boolean) {
      return engine::Value::boolean(json.text == "true");
    }
    const auto number =
        json.kind == JsonValue::Kind::number && json.text.size() < engine::max_integer_bits / 3
            ? engine::Integer::parse(json.text)
            : std::nullopt;
    if (!number) {
      fields_.refuse("has a value that is not an integer, a string or a boolean");
    }
    return checked_.pool.integer(*number);
  }

  engine::Slice attributes(const policy::Statement& statement) {
    const std::size_t begin = proof_.attributes.size();
    for (const policy::Attribute& attribute : statement.attributes) {
      const std::string name(checked_.pool.text(attribute.name));
      proof_.attributes.push({.name = attribute.name,
                              .value = scalar(fields_.object("attributes").get(name)),
                              .stride = fields_.has("count")
                                            ? scalar(fields_.object("attribute_strides").get(name))
                                            : engine::Value::small(0)});
    }
    return proof_.attributes.since(begin);
  }

  engine::Slice variables(const JsonFields& values, const policy::Statement& statement) {
    const std::size_t begin = proof_.variables.size();
    for (const std::string& name : variable_names(statement, checked_.pool)) {
      proof_.variables.push(values.has(name) ? scalar(values.get(name)) : engine::Value::unbound());
    }
    return proof_.variables.since(begin);
  }

  engine::Slice premises() {
    const std::size_t begin = proof_.premises.size();
    for (const JsonValue& premise : fields_.array("from")) {
      if (place(premise) == 0) {
        fields_.refuse("follows from a step 0");
      }
      proof_.premises.push(engine::id_at<ProofStepId>(place(premise) - 1));
    }
    return proof_.premises.since(begin);
  }

  engine::Slice absences(const policy::Statement& statement) {
    const std::vector<const policy::Formula*> negations = negations_in(statement);
    const std::size_t begin = proof_.absences.size();
    for (const JsonValue& absence : fields_.array("assumes")) {
      const std::size_t number = place(fields_.nested(absence).get("number"));
      if (number == 0 || number > negations.size()) {
        fields_.refuse("assumes an exclusion that its statement lacks");
      }
      proof_.absences.push(negations[number - 1]->id);
    }
    return proof_.absences.since(begin);
  }

  const JsonFields& fields_;
  policy::Policy& checked_;
  Proof& proof_;
};

}  // namespace

Proof read_steps(const JsonFields& document, const StatementNames& names, policy::Policy& checked) {
  Proof proof;
  JsonReader reader;
  for (const JsonValue& written : document.array("steps")) {
    const ProofStepId id = proof.steps.next_id();
    const std::string what = fmt::format("step {}", 1 + engine::index_of(id));
    const JsonFields fields(written, what, "");
    const ProofStep step = StepReader(fields, checked, proof).read(names);
    *proof.steps.extend(1) = step;
    const std::string expected = step_json(proof, id, checked, checked.pool, names);
    if (!written.has_contents_of(JsonFields::parse(reader, expected, what, "").whole())) {
      fields.refuse("has a field that does not match its statement");
    }
  }
  return proof;
}

}  // namespace rtcheck::authz
