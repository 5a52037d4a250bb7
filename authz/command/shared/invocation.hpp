#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <set>
#include "authz/audit/lint/rules.hpp"
#include "authz/audit/safety/safety.hpp"
#include "authz/library/credentials/token.hpp"
#include "engine/datalog/analysis/finiteness.hpp"
#include "engine/verifier/read/module_reader.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::cli {

struct DecideOne {
  /// In policy syntax.
  std::string role{};
  std::string member{};
  /// Files with tokens.
  std::vector<std::string> presented{};
  std::optional<std::string> proof_file{};
};

struct DecideBatch {
  std::string file;
};

struct Compile {};

struct Plot {
  std::optional<std::string> file{};
  std::string axes = "1,2";
  std::optional<std::string> view{};
};

struct Verify {
  std::vector<std::string> queries{};
  std::optional<std::string> range{};
  Plot plot{};
  bool explains = false;
  bool emits_smt2 = false;
};

struct Eval {
  /// Empty means all relations.
  std::vector<std::string> relations{};
  Plot plot{};
  bool wants_lower = false;
  bool wants_upper = false;
};

struct Finite {
  std::string relation{};
  engine::FinitenessAnalysis analysis{};
};

struct Diff {
  /// Empty means all relations.
  std::vector<std::string> relations{};
};

/// The credentials to load beside a policy.
struct Trust {
  std::vector<std::string> credentials{};
  std::optional<std::string> audience{};
};

struct Keygen {
  authz::KeyType type = authz::KeyType::ed25519;
  int bits = authz::default_rsa_bits;
  bool asks_for_passphrase = false;
};

struct Sign {
  std::string key{};
  /// All claims except the statements.
  authz::Claims claims{};
  /// The files of the policy that will rely on the credential.
  std::vector<std::string> policy{};
};

struct Inspect {};

/// The first file is the proof.
struct CheckProof {};

struct ListMembers {
  /// In policy syntax.
  std::string role;
};

struct ListRoles {
  std::string member;
  /// Empty means all roles.
  std::vector<std::string> roles;
};

struct DiffPolicies {
  /// Empty means all roles.
  std::vector<std::string> roles{};
  std::optional<std::size_t> limit{};
};

struct Analyze {
  /// The question's restrictions are filled in later, from `no_growth` and `no_shrinkage`.
  audit::SafetyQuestion question{};
  std::vector<std::string> no_growth{};
  std::vector<std::string> no_shrinkage{};
};

struct LintPolicy {
  std::vector<std::string> entries{};
  std::set<audit::Rule> allowed{};
  bool wants_sarif = false;
};

struct RunTests {
  bool demands_coverage = false;
};

struct Format {
  bool only_checks = false;
};

struct WriteReport {
  std::vector<std::string> roles{};
  std::optional<std::size_t> limit{};
  std::vector<std::string> older{};
  std::optional<std::string> output{};
  bool wants_dot = false;
};

/// `serve` or `store`, with the words after it.
struct ExecService {
  std::vector<std::string> words;
};

/// Help or the version.
struct Show {
  std::string text;
};

/// A parsed command line.
struct Invocation {
  /// A diagnostic stands for a usage error.
  std::variant<Diagnostic, Show, DecideOne, DecideBatch, Compile, Verify, Eval, Finite, Diff,
               Keygen, Sign, Inspect, CheckProof, ListMembers, ListRoles, DiffPolicies, Analyze,
               LintPolicy, RunTests, Format, WriteReport, ExecService>
      action{};
  std::vector<std::string> files{};
  std::optional<engine::Notation> notation{};
  Trust trust{};
  /// From `--with`.
  std::map<std::string, Value> parameters{};
  std::optional<std::string> passphrase_file{};
  Options options{};
  bool wants_json = false;
};

}  // namespace rtcheck::cli
