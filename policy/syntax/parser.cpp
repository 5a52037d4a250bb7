#include "policy/syntax/parser.hpp"

#include "engine/value/value_pool.hpp"
#include "policy/syntax/grammar.hpp"

namespace rtcheck::policy {
namespace {

namespace pegtl = tao::pegtl;

template <class Rule, template <class...> class Control = pegtl::normal>
std::optional<std::size_t> match(ParseTree& tree, std::size_t offset) {
  return grammar::match_at<Rule, Expected, Control>(tree, offset);
}

template <class Rule>
std::string plain_or_quoted(std::string_view name) {
  ParseTree tree{.text = name};
  return match<Rule>(tree, 0) ? std::string(name) : printable(engine::quoted(name));
}

}  // namespace

Parser::Parser(FileId file, std::string_view text, Diagnostics& diagnostics)
    : tree_{.file = file, .text = text}, diagnostics_(&diagnostics) {}

bool Parser::has_more() {
  offset_ = match<grammar::Skip>(tree_, offset_).value_or(offset_);
  return offset_ < tree_.text.size();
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

std::string principal_text(std::string_view principal) {
  return plain_or_quoted<grammar::PlainPrincipal>(principal);
}

std::string name_text(std::string_view name) { return plain_or_quoted<grammar::PlainName>(name); }

}  // namespace rtcheck::policy
