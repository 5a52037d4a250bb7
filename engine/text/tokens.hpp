#pragma once

#include <tao/pegtl/utf8.hpp>

#include "engine/text/combinators.hpp"

/// The white space, comments and words that policies and programs share.
namespace rtcheck::engine::grammar {

using pegtl::at, pegtl::digit, pegtl::not_at, pegtl::one, pegtl::opt, pegtl::plus, pegtl::rep,
    pegtl::seq, pegtl::sor, pegtl::star;
// clang-format off
template <bool (*Belongs)(char32_t)>
struct Wide : seq<not_at<pegtl::range<'\0', '\x7f'>>, CharacterOf<Belongs>> {};
inline bool is_comment_text(char32_t code) { return !ends_line(code); }

struct Comment : seq<sor<one<'#'>, pegtl::two<'/'>>, star<sor<pegtl::print, CharacterOf<is_comment_text>>>> {};
struct Blank : sor<pegtl::space, Wide<is_white_space>> {};
struct Skip : Unrecorded<star<sor<Blank, Comment>>> {};

template <class... Rules> using Token = seq<Skip, Rules...>;
template <char C> using Sign = Token<one<C>>;
template <auto Kind, class... Rules> using Tree = Token<Recorded<Kind, Rules...>>;
template <auto Wanted, class Rule> using Commas = seq<Expect<Wanted, Rule>, star<Sign<','>, Expect<Wanted, Rule>>>;

struct Letter : sor<pegtl::identifier_first, Wide<starts_identifier>> {};
struct WordPart : sor<pegtl::identifier_other, Wide<continues_identifier>> {};
struct Identifier : Unrecorded<Letter, star<WordPart>> {};
struct Minus : pegtl::utf8::one<U'-', U'−'> {};
struct StringPart : sor<seq<one<'\\'>, pegtl::print>, seq<not_at<one<'"'>>, pegtl::not_range<'\0', '\x1f'>>> {};
// clang-format on

}  // namespace rtcheck::engine::grammar
