#pragma once

#include "engine/text/tokens.hpp"
#include "policy/syntax/expectation.hpp"
#include "policy/syntax/parse_tree.hpp"

/// The policy language. A token skips the white space before it, so a node's span is exact.
/// Conditions and values share one grammar, which spares backtracking at every `(`; the
/// readers tell them apart. Numbers are matched loosely so that slips can be named.
namespace rtcheck::policy::grammar {

using namespace engine::grammar;
using K = NodeKind;
using E = Expected;

// clang-format off
#define TEXT TAO_PEGTL_STRING

// Words

template <class... Rules> using Parenthesized = seq<Sign<'('>, Nested<Rules...>, Expect<E::closing_parenthesis, Sign<')'>>>;

template <class Text> using Bare = Unrecorded<Text, not_at<sor<WordPart, one<':'>>>>;
template <class Text> using Keyword = Token<Bare<Text>>;
struct Reserved : Bare<sor<TEXT("where"), TEXT("and"), TEXT("or"), TEXT("not"), TEXT("in"), TEXT("of"),
                           TEXT("except"), TEXT("some"), TEXT("this"), TEXT("true"), TEXT("false"),
                           TEXT("like"), TEXT("contains")>> {};

struct Arrow : sor<seq<one<'<'>, Minus>, TEXT("←")> {};

struct String : Recorded<K::string, one<'"'>, Unrecorded<star<StringPart>>, Expect<E::closing_quote, one<'"'>>> {};
struct Word : Recorded<K::word, Identifier> {};
struct Name : sor<Word, String> {};
struct Variable : Recorded<K::variable, one<'?'>, Identifier> {};
struct Principal : sor<Recorded<K::word, Identifier, one<':'>, Unrecorded<plus<sor<WordPart, one<'-'>>>>>,
                       seq<not_at<Reserved>, Word>, String> {};
struct Parameter : Recorded<K::parameter, not_at<Reserved>, Identifier, star<one<'.'>, Identifier>> {};

struct DayOrMonth : seq<digit, opt<digit>> {};
template <class Dash> using DateWith = sor<seq<rep<4, digit>, rep<2, Dash, DayOrMonth>>, seq<rep<2, DayOrMonth, Dash>, rep<4, digit>>>;
struct Date : Unrecorded<sor<DateWith<Minus>, seq<at<sor<TEXT("19"), TEXT("20"), seq<DayOrMonth, one<'/'>>>>, DateWith<one<'/'>>>>, not_at<digit>,
                  opt<one<'T'>, star<sor<digit, one<':', '+', '-', 'Z'>>>>> {};
struct Thousands : seq<OutsideList, one<','>, rep<3, digit>, not_at<digit>> {};
struct Exponent : seq<one<'e', 'E'>, opt<sor<one<'+'>, Minus>>, plus<digit>> {};
struct Number : Recorded<K::number, sor<
    Date,
    seq<one<'0'>, one<'x', 'X', 'b', 'B', 'o', 'O'>, plus<pegtl::xdigit>>,
    seq<digit, star<sor<digit, one<'_'>, Thousands, seq<one<'.'>, digit>>>, opt<Exponent>>>> {};

// Values

struct Condition;
struct Unary;
template <K Kind, class Text> using Call = Recorded<Kind, Text, Parenthesized<Expect<E::string, Token<String>>>>;
struct Primary : sor<Number, String, Variable,
                     Recorded<K::truth, Bare<sor<TEXT("true"), TEXT("false")>>>,
                     Recorded<K::self, Bare<TEXT("this")>>,
                     Call<K::time, TEXT("time")>, Call<K::duration, TEXT("duration")>, Parameter,
                     Recorded<K::group, Parenthesized<Expect<E::value, Condition>>>> {};
template <class Sign> using Operation = Tree<K::arithmetic, Sign>;
struct Power : Recorded<K::power, Primary, opt<Operation<one<'^'>>, Nested<Expect<E::value, Unary>>>> {};
struct Scaled : Recorded<K::scaled, Number, at<sor<seq<not_at<Reserved>, Letter>, one<'?', '('>>>, Power> {};
struct Unary : Token<sor<Recorded<K::negative, Minus, Nested<Expect<E::value, Unary>>>, Scaled, Power>> {};
struct Product : Tree<K::product, Unary, star<Operation<pegtl::utf8::one<U'*', U'×', U'/', U'%'>>, Expect<E::value, Unary>>> {};
struct Sum : Tree<K::sum, Product, star<Operation<sor<one<'+'>, Minus>>, Expect<E::value, Product>>> {};
struct List : Tree<K::list, one<'['>, opt<not_at<Sign<']'>>, Listed<Commas<E::value, Sum>>>, Expect<E::closing_bracket, Sign<']'>>> {};

// Roles

struct Comparator : Tree<K::comparison, not_at<Arrow>,
                         sor<TEXT("=="), TEXT("!="), TEXT("<="), TEXT(">="), pegtl::utf8::one<U'=', U'<', U'>', U'≥', U'≤', U'≠'>>> {};
struct Argument : Tree<K::argument, Word, Expect<E::argument_comparison, sor<Tree<K::comparison, one<':'>>, Comparator>>,
                       Expect<E::value, Sum>> {};
struct Step : Recorded<K::step, one<'.'>, Name, opt<Parenthesized<Commas<E::argument, Argument>>>> {};
struct Role : Tree<K::path, sor<Principal, Variable>, plus<Step>> {};

// Conditions

struct Test : Tree<K::test, Sum, opt<sor<
    plus<Comparator, Expect<E::value, Sum>>,
    seq<Keyword<TEXT("in")>, Expect<E::list_or_role, sor<List, Role>>>,
    Tree<K::like, Bare<TEXT("like")>, Expect<E::string, Token<String>>>,
    Tree<K::contains, Bare<TEXT("contains")>, Expect<E::value, Sum>>>>> {};
struct Negatable : sor<
    Tree<K::negation, Bare<TEXT("not")>, Nested<Expect<E::condition, Negatable>>>,
    Tree<K::some, Bare<TEXT("some")>, Commas<E::variable, Token<Variable>>, Expect<E::colon, Sign<':'>>,
         Nested<Expect<E::condition, Condition>>>,
    Test> {};
struct Conjunction : Tree<K::conjunction, Negatable, star<Keyword<TEXT("and")>, Expect<E::condition, Negatable>>> {};
struct Condition : Tree<K::disjunction, Conjunction, star<Keyword<TEXT("or")>, Expect<E::condition, Conjunction>>> {};

// Bodies

struct Body;
struct Everyone : Recorded<K::everyone, one<'*'>> {};
struct EveryOfType : Recorded<K::every_of_type, Identifier, TEXT(":*")> {};
struct Term : Token<sor<
    Everyone,
    EveryOfType,
    Recorded<K::path, sor<Principal, Variable>, star<Step>>,
    Recorded<K::threshold, Number, Expect<E::threshold_of, Keyword<TEXT("of")>>, Expect<E::role, Role>>,
    Recorded<K::group, Parenthesized<Expect<E::term, Body>>>>> {};
struct Connective : Token<sor<Recorded<K::intersect, pegtl::utf8::one<U'&', U'∩'>>,
                              Recorded<K::unite, pegtl::utf8::one<U'|', U'∪'>>,
                              Recorded<K::except, Bare<TEXT("except")>>>> {};
struct Body : Tree<K::body, Term, star<Connective, Expect<E::term, Term>>> {};

// Statements and declarations

struct Owner : sor<Recorded<K::typed_variable, Word, one<':'>, Variable>, Principal, Variable> {};
struct Attribute : Tree<K::attribute, Word, Sign<':'>,
                        Expect<E::value, sor<Tree<K::every_value, one<'_'>, not_at<WordPart>>, Sum>>> {};
struct Statement : Recorded<K::statement, Owner, Expect<E::head_role, seq<one<'.'>, Name>>,
                            opt<Parenthesized<Commas<E::condition, sor<Attribute, Condition>>>>,
                            Expect<E::arrow, Token<Arrow>>, Expect<E::term, Body>,
                            opt<Keyword<TEXT("where")>, Expect<E::condition, Condition>>> {};

template <K Kind, class Text, class... Rules> using Declaration = Recorded<Kind, Text, at<Blank>, Rules...>;
struct ParameterDeclaration : Declaration<K::parameter_declaration, TEXT("param"), Expect<E::parameter, Token<Parameter>>,
                                          Expect<E::colon, Sign<':'>>, Expect<E::type, Token<Word>>,
                                          opt<Sign<'='>, Expect<E::value, sor<List, Sum>>>> {};
struct Signature : Tree<K::signature, Name, not_at<one<'.'>, Letter>, opt<Parenthesized<Commas<E::name, Token<Word>>>>> {};
struct RoleDeclaration : Declaration<K::role_declaration, TEXT("role"), Commas<E::name, Signature>> {};
struct KeyDeclaration : Declaration<K::key_declaration, TEXT("key"), Expect<E::key_owner, Token<Principal>>,
                                    Expect<E::equals, Sign<'='>>, Expect<E::string, Token<String>>> {};
struct Revocation : Declaration<K::revocation, TEXT("revoke"), Expect<E::issuer, Token<Principal>>, Commas<E::string, Token<String>>> {};

struct Terminator : Token<one<';', '.'>> {};
struct Item : seq<Expect<E::statement, sor<ParameterDeclaration, RoleDeclaration, KeyDeclaration, Revocation, Statement>>,
                  opt<Terminator>> {};

// Arguments of commands, and expectations
template <E Wanted, class Rule> using Alone = seq<Expect<Wanted, Rule>, Expect<E::end_of_role, Token<pegtl::eof>>>;
struct OneRole : Tree<K::path, Principal, Step> {};
struct RequestedRole : Alone<E::role, OneRole> {};
struct RequestedBody : Alone<E::term, Body> {};
struct RoleSelection : Alone<E::term, Tree<K::path, sor<Everyone, EveryOfType, Principal>, opt<one<'.'>, Name>>> {};
struct Assignment : Tree<K::assignment, Parameter, Expect<E::assignment, Sign<'='>>, Expect<E::value, sor<List, Sum>>> {};
struct Expectation : Expect<E::verdict, Recorded<K::expectation, Word, at<Blank>, Expect<E::role, OneRole>, Expect<E::member, Token<Principal>>,
                                                 opt<Keyword<TEXT("with")>, Commas<E::assignment, Assignment>>>> {};

// Plain lines: those statements that mean the same here as in `Item`, and draw no warning

struct Spaces : plus<pegtl::blank> {};
struct LinePrincipal : seq<not_at<opt<one<'"'>>, TEXT("key:")>,
                           pegtl::if_then_else<one<'"'>, seq<star<not_at<one<'\\'>>, StringPart>, one<'"'>>, Principal>> {};
struct LineOwner : LinePrincipal {};
struct LineRole : Identifier {};
struct LineMember : LinePrincipal {};
struct LineBodyRole : Identifier {};
struct LineEnd : seq<opt<Spaces, opt<Comment>>, sor<one<'\n'>, pegtl::eof>> {};
struct LineStatement : seq<LineOwner, one<'.'>, LineRole, Spaces, TEXT("<-"), Spaces, LineMember, opt<one<'.'>, LineBodyRole>,
                           sor<seq<LineEnd, not_at<Skip, sor<one<'('>, Terminator, Connective, Bare<TEXT("where")>>>>,
                               seq<opt<Spaces>, one<';', '.'>, LineEnd>>> {};

// For printing a name without quotes, and for finding the next statement after an error

struct PlainPrincipal : seq<not_at<one<'"'>>, Principal, pegtl::eof> {};
struct PlainName : seq<Identifier, pegtl::eof> {};

struct Inert : sor<Comment, seq<one<'"'>, star<StringPart>, opt<one<'"'>>>, pegtl::not_one<';', '\n'>> {};
struct RestOfPiece : seq<star<Inert>, opt<one<';', '\n'>>> {};
struct PieceWithArrow : pegtl::until<Arrow, Inert> {};
struct Continuation : sor<Blank, Comment, Reserved, pegtl::utf8::one<U'&', U'|', U'∩', U'∪', U')', U']'>> {};

#undef TEXT
// clang-format on

}  // namespace rtcheck::policy::grammar
