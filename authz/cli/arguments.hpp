#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "authz/credentials/token.hpp"
#include "engine/analysis/finiteness.hpp"
#include "engine/read/module_reader.hpp"
#include "rtcheck/rtcheck.hpp"

namespace rtcheck::cli {

struct DecideOne {
  /// In policy syntax. The request has the member and the parameters.
  std::string role;
  Request request;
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
  /// All of them, if it is empty.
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
  /// All of them, if it is empty.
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
  /// All but the statements.
  authz::Claims claims{};
  /// That relies on the credential.
  std::vector<std::string> policy{};
};

struct Inspect {};

/// The first file is the proof.
struct CheckProof {};

/// `serve` or `store`, with the words after it.
struct Handover {
  std::vector<std::string> words;
};

/// Help or the version.
struct Show {
  std::string text;
};

struct Invocation {
  /// A diagnostic stands for a usage error.
  std::variant<Diagnostic, Show, DecideOne, DecideBatch, Compile, Verify, Eval, Finite, Diff,
               Keygen, Sign, Inspect, CheckProof, Handover>
      action{};
  std::vector<std::string> files{};
  std::optional<engine::Notation> notation{};
  Trust trust{};
  std::optional<std::string> passphrase_file{};
  Options options{};
  bool wants_json = false;
};

/// The words after the program's name.
Invocation parse_arguments(std::vector<std::string> words);

}  // namespace rtcheck::cli
