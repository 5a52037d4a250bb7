#include "policy/syntax/parser.hpp"

#include "engine/base/value_pool.hpp"
#include "policy/syntax/grammar.hpp"

namespace rtcheck::policy {
namespace {

namespace pegtl = tao::pegtl;

template <class Rule, template <class...> class Control = pegtl::normal>
std::optional<std::size_t> match(ParseTree& tree, std::size_t offset) {
  return grammar::match_at<Rule, Expected, Control>(tree, offset);
}

template <class Rule>
std::optional<std::size_t> match(std::string_view text) {
  ParseTree tree{.text = text};
  return match<Rule>(tree, 0);
}

template <std::string_view PlainLine::* Name, bool Quoting::* IsQuoted = nullptr>
struct Capture {
  static void apply(const auto& input, PlainLine& line) {
    const std::string_view text = input.string_view();
    const bool is_quoted = text.front() == '"';
    line.*Name = is_quoted ? text.substr(1, text.size() - 2) : text;
    if constexpr (IsQuoted != nullptr) {
      line.quoting.*IsQuoted = is_quoted;
    }
  }
};

// clang-format off
template <class Rule> struct LineAction : pegtl::nothing<Rule> {};
template <> struct LineAction<grammar::LineOwner> : Capture<&PlainLine::owner, &Quoting::owner> {};
template <> struct LineAction<grammar::LineRole> : Capture<&PlainLine::role> {};
template <> struct LineAction<grammar::LineMember> : Capture<&PlainLine::principal, &Quoting::principal> {};
template <> struct LineAction<grammar::LineBodyRole> : Capture<&PlainLine::body_role> {};
// clang-format on

}  // namespace

Parser::Parser(FileId file, std::string_view text, Diagnostics& diagnostics)
    : tree_{.file = file, .text = text}, diagnostics_(&diagnostics) {}

bool Parser::has_more() {
  offset_ = match<grammar::Skip>(tree_, offset_).value_or(offset_);
  return offset_ < tree_.text.size();
}

std::optional<PlainLine> Parser::parse_plain_line() {
  const std::string_view text = tree_.text;
  const std::size_t begin = text.substr(0, offset_).find_last_not_of(" \t") + 1;
  pegtl::memory_input<pegtl::tracking_mode::lazy, pegtl::eol::lf, const char*> input(
      text.data() + offset_, text.size() - offset_, "");
  PlainLine line{};
  if ((begin > 0 && text[begin - 1] != '\n') ||
      !pegtl::parse<grammar::LineStatement, LineAction>(input, line)) {
    return std::nullopt;
  }
  offset_ = text.size() - input.size();
  const auto place = [&](const char* at) { return static_cast<std::uint32_t>(at - text.data()); };
  const std::uint32_t quote = line.quoting.principal ? 1 : 0;
  line.line = {.file = tree_.file, .begin = place(&text[begin]), .end = place(input.current())};
  line.body = {.file = tree_.file,
               .begin = place(line.principal.begin()) - quote,
               .end = line.body_role.empty() ? place(line.principal.end()) + quote
                                             : place(line.body_role.end())};
  return line;
}

template <class Rule>
bool Parser::parse() {
  tree_.entries.clear();
  try {
    offset_ = match<Rule, grammar::Recorder>(tree_, offset_).value_or(tree_.text.size());
    return true;
  } catch (const grammar::Mismatch<Expected>& mismatch) {
    const auto stop = static_cast<std::size_t>(mismatch.position - tree_.text.data());
    const std::size_t next = match<grammar::Skip>(tree_, stop).value_or(stop);
    diagnostics_->add(syntax_error(mismatch.expected, tree_.file, tree_.text, stop, next));
    recover(offset_, stop);
    return false;
  }
}

bool Parser::parse_item() { return parse<grammar::Item>(); }

bool Parser::parse_expectation() { return parse<grammar::Expectation>(); }

bool Parser::parse_requested_body() { return parse<grammar::RequestedBody>(); }

bool Parser::parse_role_selection() { return parse<grammar::RoleSelection>(); }

bool Parser::parse_requested_role() { return parse<grammar::RequestedRole>(); }

/// Moves past the error to the first line, or piece after a `;`, that looks like a beginning.
void Parser::recover(std::size_t start, std::size_t error) {
  const std::string_view text = tree_.text;
  offset_ = start;
  do {  // NOLINT(*-avoid-do-while): the piece that the statement starts in is always skipped
    offset_ = match<grammar::RestOfPiece>(tree_, offset_).value_or(text.size());
  } while (offset_ < text.size() &&
           (offset_ < error ||
            (text[offset_ - 1] == '\n' && match<grammar::Continuation>(tree_, offset_) &&
             !match<grammar::PieceWithArrow>(tree_, offset_))));
}

std::optional<std::size_t> find_terminator(std::string_view text) {
  const std::optional<std::size_t> end = match<grammar::Terminator>(text);
  return end ? std::optional(*end - 1) : std::nullopt;
}

bool is_bare_principal(std::string_view principal) {
  return match<grammar::PlainPrincipal>(principal).has_value();
}

bool is_bare_name(std::string_view name) { return match<grammar::PlainName>(name).has_value(); }

std::string principal_text(std::string_view principal) {
  return is_bare_principal(principal) ? std::string(principal)
                                      : printable(engine::quoted(principal));
}

std::string name_text(std::string_view name) {
  return is_bare_name(name) ? std::string(name) : printable(engine::quoted(name));
}

}  // namespace rtcheck::policy
