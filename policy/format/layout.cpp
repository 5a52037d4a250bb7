#include "policy/format/layout.hpp"

#include <algorithm>

#include "engine/text/unicode.hpp"
#include "policy/format/tokens.hpp"
#include "policy/syntax/parser.hpp"

namespace rtcheck::policy {
namespace {

constexpr std::size_t indent_width = 4;
constexpr std::size_t line_width = 100;

class Layout {
 public:
  explicit Layout(std::string_view source) : rest_(source) {}

  void add_item(const std::vector<Token>& tokens) {
    const Token* previous = nullptr;
    int depth = 0;
    for (const Token& token : tokens) {
      const bool closes = token.text == ")" || token.text == "]";
      depth -= closes ? 1 : 0;
      // A closing bracket that starts a line stands under the line that opened it.
      const auto levels = static_cast<std::size_t>(std::max(closes ? 0 : 1, depth));
      indent_ = previous == nullptr ? 0 : indent_width * levels;
      pass_to(token.text.begin());
      if (previous == nullptr || breaks_ > 0 ||
          (token.starts_condition && is_too_long(token, tokens))) {
        start_line();
      } else if (!previous->no_space_after && !token.no_space_before) {
        text_ += ' ';
      }
      text_ += token.text;
      rest_.remove_prefix(token.text.size());
      depth += token.text == "(" || token.text == "[" ? 1 : 0;
      previous = &token;
    }
  }

  std::string finish() && {
    indent_ = 0;
    pass_to(rest_.data() + rest_.size());
    return text_.empty() ? "" : std::move(text_) + '\n';
  }

 private:
  /// Whether the line would pass the width, with the tokens that stand on it in the source.
  [[nodiscard]] bool is_too_long(const Token& first, const std::vector<Token>& tokens) const {
    std::size_t width =
        engine::display_width(std::string_view(text_).substr(text_.rfind('\n') + 1));
    const char* const line_end = rest_.data() + engine::line_length(rest_);
    for (const Token* token = &first; token <= &tokens.back() && token->text.data() < line_end;
         ++token) {
      width += engine::display_width(token->text) +
               (token[-1].no_space_after || token->no_space_before ? 0 : 1);
    }
    return width > line_width;
  }

  /// Advances to `next`, keeping the comments on the way and counting the line breaks after the
  /// last one. Everything else in between is white space or a statement terminator.
  void pass_to(const char* next) {
    std::size_t spaces = 0;
    bool is_adjacent = true;
    for (; rest_.data() < next; is_adjacent = false) {
      std::size_t length = comment_length(rest_);
      if (length > 0) {
        add_comment(rest_.substr(0, length), is_adjacent ? 0 : std::max<std::size_t>(2, spaces));
      } else if (length = std::max<std::size_t>(1, blank_length(rest_));
                 engine::line_length(rest_.substr(0, length)) == 0) {
        ++breaks_;
      } else {
        spaces = rest_[0] == ' ' ? spaces + 1 : 0;
      }
      rest_.remove_prefix(length);
    }
  }

  // A comment that touches a name is left touching it, or the warning that it cuts the name off
  // would disappear.
  void add_comment(std::string_view comment, std::size_t spaces) {
    if (breaks_ > 0 || text_.empty()) {
      start_line();
    } else {
      text_.append(spaces, ' ');
    }
    text_ += comment.substr(0, comment.find_last_not_of(" \t") + 1);
  }

  void start_line() {
    if (!text_.empty()) {
      text_.append(breaks_ > 1 ? 2 : 1, '\n');
    }
    text_.append(indent_, ' ');
    breaks_ = 0;
  }

  std::string_view rest_;
  std::string text_;
  std::size_t indent_ = 0;
  std::size_t breaks_ = 0;
};

/// Appends all that an item's meaning can depend on: the shape of its tree, and its tokens.
void add_outline(const ParseTree& tree, const std::vector<Token>& tokens, std::string& outline) {
  for (const auto& entry : tree.entries) {
    outline += static_cast<char>(entry.kind);
    outline += std::to_string(entry.descendants);
  }
  for (const Token& token : tokens) {
    (outline += token.text) += '\n';
  }
}

/// The layout of a text, and its outline.
std::pair<std::string, std::string> lay_out(FileId file, std::string_view text,
                                            Diagnostics& diagnostics) {
  Layout layout(text);
  std::string outline;
  for (Parser parser(file, text, diagnostics); parser.has_more();) {
    if (parser.parse_item() && diagnostics.error_count() == 0) {
      const std::vector<Token> tokens = tokens_of(parser.tree());
      layout.add_item(tokens);
      add_outline(parser.tree(), tokens, outline);
    }
  }
  return {std::move(layout).finish(), std::move(outline)};
}

}  // namespace

std::optional<std::string> formatted(const Sources& sources, FileId file,
                                     Diagnostics& diagnostics) {
  auto [text, outline] = lay_out(file, sources.text(file), diagnostics);
  if (diagnostics.error_count() > 0) {
    return std::nullopt;
  }
  if (Diagnostics again;
      text != sources.text(file) && lay_out(file, text, again).second != outline) {
    diagnostics.error({.file = file},
                      "internal error: the usual layout would change what this file says",
                      "it is left as it is; please report this, with the file");
    return std::nullopt;
  }
  return std::move(text);
}

}  // namespace rtcheck::policy
