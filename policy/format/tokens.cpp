#include "policy/format/tokens.hpp"

#include <algorithm>
#include <set>

#include "engine/text/unicode.hpp"
#include "policy/syntax/cut_name.hpp"

namespace rtcheck::policy {
namespace {

bool is_ascii_letter(char c) { return c >= 'a' && c <= 'z'; }

class Tokenizer {
 public:
  explicit Tokenizer(const ParseTree& tree) : tree_(tree), offset_(tree.entries[0].begin) {}

  std::vector<Token> run() && {
    for (std::size_t i = 0; i < tree_.entries.size(); ++i) {
      const auto& entry = tree_.entries[i];
      if (entry.kind == NodeKind::negative) {
        unspaced_.insert(entry.begin);
      } else if (entry.kind == NodeKind::scaled) {
        unspaced_.insert(tree_.entries[i + 1].begin);
      } else if (entry.kind == NodeKind::typed_variable) {
        unspaced_.insert(tree_.entries[i + 1].end);
      } else if (entry.kind == NodeKind::group) {
        groups_.insert(entry.begin);
      } else if (entry.kind == NodeKind::body) {
        keep_cut_names(Node(tree_, i).children());
      }
      if (entry.descendants == 0 && entry.kind != NodeKind::list) {
        add_signs_up_to(entry.begin);
        add(entry.end - entry.begin,
            entry.kind == NodeKind::word || entry.kind == NodeKind::parameter);
      }
    }
    add_signs_up_to(tree_.entries[0].end);
    return std::move(tokens_);
  }

 private:
  /// Adds no spaces around an operator that cuts a name, as in `user:idp|abc`. They would silence
  /// the warning.
  void keep_cut_names(const std::vector<Node>& body) {
    for (std::size_t i = 1; i + 1 < body.size(); i += 2) {
      if (cuts_name(body[i - 1], body[i], body[i + 1])) {
        unspaced_.insert({body[i - 1].span().begin, body[i].span().begin});
      }
    }
  }

  /// Adds the keywords and the punctuation, which have no nodes in the tree.
  void add_signs_up_to(std::size_t end) {
    while (offset_ < end) {
      const std::string_view rest = tree_.text.substr(offset_, end - offset_);
      if (const std::size_t skipped = blank_length(rest) + comment_length(rest); skipped > 0) {
        offset_ += skipped;
      } else if (is_ascii_letter(rest[0])) {
        add(static_cast<std::size_t>(std::ranges::find_if_not(rest, is_ascii_letter) -
                                     rest.begin()),
            false);
      } else {
        const std::size_t arrow_head = rest.starts_with('<') ? 1 : 0;
        add(arrow_head + engine::first_character(rest.substr(arrow_head))
                             .value_or(engine::Character{0, 1})
                             .bytes,
            false);
      }
    }
  }

  void add(std::size_t length, bool is_name) {
    const std::string_view text = tree_.text.substr(offset_, length);
    const auto is_one_of = [&](std::string_view signs) {
      return length == 1 && signs.find(text[0]) != std::string_view::npos;
    };
    tokens_.push_back(
        {.text = text,
         .no_space_before = is_one_of(".,:)]^") || (text == "(" && !groups_.contains(offset_)),
         .no_space_after = is_one_of(".([^") || unspaced_.contains(offset_),
         .starts_condition = !is_name && text == "where"});
    offset_ += length;
  }

  const ParseTree& tree_;
  std::size_t offset_;
  // Start offsets of the tokens that take no space after them, and of the parentheses that follow
  // no name.
  std::set<std::size_t> unspaced_;
  std::set<std::size_t> groups_;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokens_of(const ParseTree& tree) { return Tokenizer(tree).run(); }

std::size_t blank_length(std::string_view text) {
  const std::optional<engine::Character> next = engine::first_character(text);
  return next && engine::is_white_space(next->code) ? next->bytes : 0;
}

std::size_t comment_length(std::string_view text) {
  return text.starts_with('#') || text.starts_with("//") ? engine::line_length(text) : 0;
}

}  // namespace rtcheck::policy
