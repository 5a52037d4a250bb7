#pragma once

#include "engine/text/tokens.hpp"
#include "engine/verifier/read/expectation.hpp"
#include "engine/verifier/read/node.hpp"

/// Constraint Datalog, and the automata and goto programs that are written with its literals. A
/// token skips the white space before it. Numbers are matched loosely so that an error can name the
/// mistake.
namespace rtcheck::engine::read::rules {

using namespace grammar;
using K = Kind;
using E = Expected;

// clang-format off
#define TEXT TAO_PEGTL_STRING

// Words
template <class Text> using Bare = Unrecorded<Text, not_at<WordPart>>;
template <class Text> using Keyword = Token<Bare<Text>>;
template <class... Rules> using Parenthesized = seq<Sign<'('>, Nested<Rules...>, Expect<E::closing_parenthesis, Sign<')'>>>;
struct Word : Recorded<K::word, Identifier, Unrecorded<star<pegtl::utf8::one<U'\'', U'′', U'’'>>>> {};
struct Name : Token<Word> {};
struct Period : Expect<E::period, Sign<'.'>> {};
struct Arrow : Token<sor<seq<Minus, one<'>'>>, TEXT("→")>> {};
struct Number : Recorded<K::number, Unrecorded<sor<
    seq<one<'0'>, one<'x', 'X'>, plus<pegtl::xdigit>>,
    seq<digit, star<sor<digit, one<'_'>, seq<one<'.'>, digit>>>, opt<one<'e', 'E'>, plus<digit>>>>>> {};
struct String : Recorded<K::string, one<'"'>, Unrecorded<star<StringPart>>, Expect<E::closing_quote, one<'"'>>> {};

// Values
struct Sum;
struct Unary;
template <class Signs> using Operation = Tree<K::operation, Signs>;
struct List : Recorded<K::list, one<'['>, opt<not_at<Sign<']'>>, Nested<Commas<E::value, Sum>>>, Expect<E::closing_bracket, Sign<']'>>> {};
struct Primary : sor<Number, String, Word, Recorded<K::special, one<'@'>, Identifier>, List, Parenthesized<Expect<E::value, Sum>>> {};
struct Power : Recorded<K::power, Primary, opt<Sign<'^'>, Nested<Expect<E::value, Unary>>>> {};
struct Scaled : Recorded<K::scaled, Number, at<sor<Letter, one<'('>>>, Power> {};
struct Unary : Token<sor<Recorded<K::negative, Minus, Nested<Expect<E::value, Unary>>>, Scaled, Power>> {};
struct Product : Tree<K::product, Unary, star<Token<pegtl::utf8::one<U'*', U'×'>>, Expect<E::value, Unary>>> {};
struct Sum : Tree<K::sum, Product, star<Operation<sor<one<'+'>, Minus>>, Expect<E::value, Product>>> {};

// Literals
struct Neck : Token<sor<seq<one<':'>, Minus>, TEXT("←")>> {};
struct Atom : Tree<K::atom, Word, sor<Parenthesized<opt<not_at<Sign<')'>>, Commas<E::value, Sum>>>,
                                      at<sor<Neck, Token<sor<one<',', '.', '?'>, pegtl::eof>>>>>> {};
struct Comparator : Tree<K::comparison, sor<TEXT("=="), TEXT("!="), TEXT("<="), TEXT(">="), pegtl::utf8::one<U'=', U'<', U'>', U'≥', U'≤', U'≠'>>> {};
struct Test : Tree<K::test, Sum, Expect<E::comparison, plus<Comparator, Expect<E::value, Sum>>>> {};
struct Threshold : Tree<K::threshold, TEXT("AtLeast"), Parenthesized<Expect<E::threshold, seq<Token<Number>, Sign<','>, Atom>>>> {};
struct Literal : sor<Tree<K::negation, Bare<TEXT("not")>, Expect<E::atom, Atom>>, Threshold, Atom, Test> {};
struct Body : Tree<K::body, Commas<E::literal, Literal>> {};

// Datalog
struct Equivalence;
struct Column : Expect<E::column, sor<Name, Parenthesized<Equivalence>>> {};
struct All : Tree<K::all, Column, star<Sign<'&'>, Column>> {};
struct Any : Tree<K::any, All, star<Sign<'|'>, All>> {};
struct Implication : Tree<K::implication, Any, opt<Arrow, Nested<Implication>>> {};
struct Equivalence : Tree<K::equivalence, Implication, opt<Token<sor<TEXT("<->"), TEXT("↔")>>, Implication>> {};
struct Input : Recorded<K::input, Bare<TEXT("input")>, at<Token<Letter>>, Expect<E::atom, Atom>, opt<Sign<':'>, Equivalence>, Period> {};
template <K Kind, class Text> using Mark = Recorded<Kind, Text, Sign<'%'>, Unrecorded<star<pegtl::not_one<'%', '\n'>>>, Expect<E::closing_percent, one<'%'>>>;
struct Head : sor<Atom, Tree<K::atom, Word, at<Sign<':'>>>> {};
struct Rule : Recorded<K::rule, Head, Expect<E::neck, sor<seq<Neck, Body, Period>, Sign<'.'>>>> {};
struct DatalogItem : Expect<E::rule, sor<Mark<K::begin_mark, TEXT("begin")>, Mark<K::end_mark, TEXT("end")>, Input, Rule>> {};
struct Query : seq<Body, opt<Sign<'.'>>, Expect<E::end_of_query, Token<pegtl::eof>>> {};
struct Value : seq<Expect<E::value, Sum>, Expect<E::end_of_query, Token<pegtl::eof>>> {};

// Automata
template <class Becomes> using Assignment = Recorded<K::assignment, Word, Token<Becomes>, Expect<E::value, Sum>>;
struct Becomes : sor<TEXT(":="), TEXT("←")> {};
struct Action : Token<sor<Recorded<K::sensing, TEXT("read"), Parenthesized<Commas<E::name, Name>>>,
                          Recorded<K::increment, Word, Token<TEXT("++")>>,
                          Recorded<K::decrement, Word, Token<rep<2, Minus>>>,
                          Assignment<Becomes>>> {};
struct Step : Expect<E::step, sor<Action, Literal>> {};
struct Steps : seq<Step, star<sor<seq<Sign<','>, Step>, seq<Tree<K::guard_end, one<'?'>>, opt<not_at<Sign<'.'>>, Step>>>>> {};
template <K Kind, class Text, class... Rules> using Declaration = Recorded<Kind, Bare<Text>, at<Token<Letter>>, Rules..., Period>;
struct AutomatonItem : Expect<E::automaton_item, sor<
    Declaration<K::counters, TEXT("counters"), Commas<E::name, Name>>,
    Declaration<K::states, TEXT("states"), Commas<E::name, Name>>,
    Declaration<K::initial, TEXT("initial"), Name, opt<Sign<':'>, Body>>,
    Recorded<K::transition, Word, Arrow, Expect<E::name, Name>, opt<Sign<':'>, Steps>, Period>,
    Input, Rule>> {};

// Goto programs
struct Label : Tree<K::number, plus<digit>> {};
struct Target : seq<Keyword<TEXT("goto")>, Label> {};
struct Condition : sor<Tree<K::chance, one<'*'>>,
                       Tree<K::body, Expect<E::value, Test>, star<sor<Sign<','>, Keyword<TEXT("and")>>, Expect<E::value, Test>>>> {};
struct Statement : Token<sor<
    Action, Assignment<seq<one<'<'>, Minus>>,
    Recorded<K::jump, Bare<TEXT("if")>, Condition, opt<Keyword<TEXT("then")>>, Expect<E::jump, Target>>,
    Recorded<K::jump, at<Bare<TEXT("goto")>>, Expect<E::jump, Target>>,
    Recorded<K::stop, sor<TEXT("..."), TEXT("…"), Bare<TEXT("stop")>>>,
    Bare<TEXT("skip")>>> {};
struct Line : Expect<E::line, Recorded<K::line, Label, Sign<'.'>, Expect<E::statement, Statement>, opt<Sign<';'>>>> {};

// For going on after an error
struct RestOfItem : pegtl::until<sor<seq<one<'.'>, not_at<digit>>, pegtl::eof>,
                                 sor<Comment, seq<one<'"'>, star<StringPart>, opt<one<'"'>>>, pegtl::any>> {};
struct RestOfLine : pegtl::until<pegtl::eolf> {};

#undef TEXT
// clang-format on

}  // namespace rtcheck::engine::read::rules
