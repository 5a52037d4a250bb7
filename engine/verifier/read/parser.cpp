#include "engine/verifier/read/parser.hpp"

#include "engine/verifier/read/grammar.hpp"

namespace rtcheck::engine::read {
namespace {

template <class Rule, template <class...> class Control = tao::pegtl::normal>
std::size_t after(ParseTree<Kind>& tree, std::size_t offset) {
  return grammar::match_at<Rule, Expected, Control>(tree, offset).value_or(tree.text.size());
}

std::size_t after_item(Items items, ParseTree<Kind>& tree, std::size_t offset) {
  switch (items) {
    case Items::rules: return after<rules::DatalogItem, grammar::Recorder>(tree, offset);
    case Items::automaton: return after<rules::AutomatonItem, grammar::Recorder>(tree, offset);
    case Items::lines: return after<rules::Line, grammar::Recorder>(tree, offset);
    case Items::one_query: return after<rules::Query, grammar::Recorder>(tree, offset);
    case Items::one_value: break;
  }
  return after<rules::Value, grammar::Recorder>(tree, offset);
}

}  // namespace

void parse(const Sources& sources, FileId file, Items items, Diagnostics& diagnostics,
           const std::function<void(Node)>& visit) {
  ParseTree<Kind> tree{.file = file, .text = sources.text(file)};
  const bool is_single = items == Items::one_query || items == Items::one_value;
  std::size_t offset = after<grammar::Skip>(tree, 0);
  while (offset < tree.text.size() || is_single) {
    try {
      tree.entries.clear();
      offset = after_item(items, tree, offset);
      visit(Node(tree));
    } catch (const grammar::Mismatch<Expected>& mismatch) {
      const auto stop = static_cast<std::size_t>(mismatch.position - tree.text.data());
      const std::size_t next = after<grammar::Skip>(tree, stop);
      diagnostics.add(syntax_error(mismatch.expected,
                                   {.file = file, .text = tree.text, .stop = stop, .next = next}));
      offset = items == Items::lines ? after<rules::RestOfLine>(tree, stop)
                                     : after<rules::RestOfItem>(tree, stop);
    }
    if (is_single) {
      return;
    }
    offset = after<grammar::Skip>(tree, offset);
  }
}

}  // namespace rtcheck::engine::read
