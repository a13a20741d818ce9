//! The model that every notation is read into.

mod display;
pub(crate) mod kinds;
pub(crate) mod lexing;
mod queries;
pub(crate) mod rust_names;
pub(crate) mod settings;
pub(crate) mod syntax;
mod walk;
mod words;

pub(crate) use display::{repeat_sign, Sequence};
pub(crate) use queries::is_count;
pub(crate) use rust_names::is_rust_keyword;
pub(crate) use walk::call_graph;
pub(crate) use words::{ends_in_word, is_name, is_word, is_word_part, is_word_start, needs_word_end};

use crate::runtime::program::{CountForm, StackOp};
use crate::source::Span;
use lexing::Lexing;
use syntax::SyntaxToken;

/// An index into the checked grammar's rules.
pub(crate) type RuleId = usize;
/// An index into the checked grammar's terminals.
pub(crate) type TerminalId = usize;

/// The rules that the reader of `.peg` makes of cpp-peglib's directives, for `check::spacing`.
pub(crate) const WHITESPACE_RULE: &str = "%whitespace";
pub(crate) const WORD_RULE: &str = "%word";

/// One file, as written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grammar {
    pub(crate) directives: Vec<Directive>,
    pub(crate) rules: Vec<Rule>,
    /// Only the `.gram` notation has these.
    pub(crate) tokens: Vec<SyntaxToken>,
}

impl Grammar {
    /// The files that `@import` names.
    pub(crate) fn imports(&self) -> impl Iterator<Item = &Argument> {
        let directives = self.directives.iter().filter(|directive| directive.name.text == "import");
        directives.flat_map(|directive| &directive.arguments).filter(|argument| argument.kind == ArgumentKind::String)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// Text in the target language: an action, a type or a header. The span leaves out its brackets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Code {
    pub(crate) text: String,
    pub(crate) span: Span,
}

impl Code {
    /// The place of an action, a predicate or a type, with its brackets.
    pub(crate) fn span_with_brackets(&self) -> Span {
        Span { start: self.span.start.saturating_sub(1), end: self.span.end + 1 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Directive {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<Argument>,
}

#[derive(Clone, Debug)]
pub(crate) struct Argument {
    pub(crate) kind: ArgumentKind,
    pub(crate) text: String,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgumentKind {
    Name,
    /// `node.field`.
    Field,
    String,
    Pattern,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Name>,
    /// In a copy of a rule: its arguments, as `<a, b>`, or what else sets it apart, as `<atomic>`.
    pub(crate) instance: String,
    pub(crate) ty: Option<Code>,
    pub(crate) memo: bool,
    /// It adds no node to the tree. This and the next three are the reader's to set, whatever the rule's name.
    pub(crate) is_hidden: bool,
    /// It only explains errors.
    pub(crate) is_invalid: bool,
    /// It turns those rules off while it runs.
    pub(crate) mutes_invalid: bool,
    /// It is a token if it is one pattern, or scannerless.
    pub(crate) may_be_token: bool,
    /// `(scannerless)`.
    pub(crate) is_scannerless: bool,
    /// `(token)`.
    pub(crate) is_token_rule: bool,
    /// Set in each token rule of an ANTLR grammar.
    pub(crate) lexing: Option<Box<Lexing>>,
    /// As in ANTLR, each operator binds tighter than those after it. A marker then only makes one group to the right.
    pub(crate) has_precedence_by_order: bool,
    /// It is a token for what pest passes over between two items: white space and comments.
    pub(crate) is_gap: bool,
    /// `@newline_after` lists it.
    pub(crate) ends_line: bool,
    /// `(as "…")`.
    pub(crate) alias: Option<String>,
    /// Empty if the reader could not make sense of the body, which it has then reported.
    pub(crate) alts: Vec<Alt>,
    /// In that case, the alternatives and items before the fault. Only an editor looks at them.
    pub(crate) good_part: Vec<Alt>,
    /// The comment lines right above it.
    pub(crate) comment: String,
    pub(crate) is_imported: bool,
    /// It has taken the place of another definition.
    pub(crate) is_replacement: bool,
    /// Set in the rules that a rule with levels has become.
    pub(crate) level: Option<Level>,
    /// Named by something that the reader has written out or dropped, so it counts as used.
    pub(crate) has_unseen_use: bool,
    /// ABNF's `=/`, until the files are linked.
    pub(crate) is_addition: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Level {
    /// The loosest, which stands where the rule stood. With the alternatives as they are written.
    Outermost(Vec<Alt>),
    /// With its number, from 2.
    Inner(usize),
    Operands,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Alt {
    /// `%left`, `%right` or `%none`, which starts a level of precedence.
    pub(crate) marker: Option<(Side, Span)>,
    pub(crate) items: Vec<Item>,
    /// `-> name`.
    pub(crate) name: Option<Name>,
    pub(crate) action: Option<Code>,
    /// Whether it had an action that was dropped. Its labels were then meant for that, and are no fields.
    pub(crate) had_action: bool,
    /// In a level, or where a reader has added others: its index among the alternatives as they are written.
    pub(crate) number: Option<usize>,
    /// Covers the items.
    pub(crate) span: Span,
}

/// The side on which the operators of a level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    None,
}

impl Side {
    pub(crate) const ALL: [Side; 3] = [Side::Left, Side::Right, Side::None];

    /// What follows the `%` in its marker.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Side::Left => "left",
            Side::Right => "right",
            Side::None => "none",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) label: Option<Name>,
    pub(crate) ty: Option<Code>,
    pub(crate) expr: Expr,
}

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub(crate) kind: ExprKind,
    pub(crate) span: Span,
    /// Set where an argument took the place of a parameter.
    pub(crate) parameter: Option<Box<Parameter>>,
    /// For an atom: the field that its match gets in the tree, as `runtime::builder::Entry` stores it.
    pub(crate) field: u16,
    /// For an option or a repeat: it prefers to stop, as `a*?` does.
    pub(crate) is_lazy: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub(crate) name: String,
    /// The rule's type mentions it, so it has a value to pass on even if it is a terminal.
    pub(crate) is_in_type: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    /// The target is `Never` until names are resolved.
    Atom(Atom, Target),
    Group(Vec<Alt>),
    Optional(Box<Expr>),
    /// `a*`, `a+`, or a count such as `a{2,5}`. A count has no separator.
    Repeat {
        item: Box<Expr>,
        separator: Option<Box<Expr>>,
        min: usize,
        max: Option<usize>,
        /// With this, the bounds are those of `a*`.
        times: Option<Box<Times>>,
    },
    Lookahead {
        item: Box<Expr>,
        positive: bool,
    },
    /// `&&a`.
    Forced(Box<Expr>),
    /// EBNF's `a - b`: the item, unless `excluded`, which is an `Atom::Pattern`, can match all of its text.
    Except {
        item: Box<Expr>,
        excluded: Box<Expr>,
    },
    Cut,
    /// `\label`.
    Backreference(String),
    Predicate {
        code: Code,
        positive: bool,
    },
}

/// The count in `a{\label}`, which the input gives.
#[derive(Clone, Debug)]
pub(crate) struct Times {
    pub(crate) label: Name,
    pub(crate) form: CountForm,
    /// Whether it counts characters, which then make one token. That is known once names are resolved.
    pub(crate) is_token: bool,
}

impl Times {
    /// What may follow the label, and how a message calls such a number.
    pub(crate) const FORMS: [(CountForm, &str, &str); 4] = [
        (CountForm::Decimal, "", "a decimal number"),
        (CountForm::Hex, ":hex", "a hexadecimal number"),
        (CountForm::BigEndian, ":be", "a number of 1 to 8 bytes"),
        (CountForm::LittleEndian, ":le", "a number of 1 to 8 bytes"),
    ];
}

#[derive(Clone, Debug)]
pub(crate) enum Atom {
    /// With its arguments, if the rule has parameters.
    Name(String, Vec<Expr>),
    Literal(Literal),
    Pattern(String),
    /// `$`.
    End,
    /// `ANY`, in a notation in which that name means nothing.
    Any,
    /// ABNF's `<text>`. It never matches, and is an error where an entry rule leads to it.
    Prose(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    pub(crate) text: String,
    /// Written in double quotes: as a word, it is not reserved.
    pub(crate) is_soft: bool,
    pub(crate) any_case: bool,
}

/// What an atom stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Rule(RuleId),
    Terminal(TerminalId),
    End,
    /// pest's `SOI`.
    Start,
    /// `SPACE` or, if it needs a line end, `LINE_BREAK`.
    Gap {
        needs_line_end: bool,
    },
    /// `PUSH<a>` is a group of `a` and this.
    Push,
    /// `PEEK`, `POP` and their kin.
    Stack(StackOp),
    /// `''`.
    Empty,
    /// `ERROR`.
    Error,
    /// A token that is never produced.
    Never,
}

impl Target {
    pub(crate) fn is_on_stack(self) -> bool {
        matches!(self, Target::Push | Target::Stack(_))
    }

    pub(crate) fn rule(self) -> Option<RuleId> {
        match self {
            Target::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    pub(crate) fn terminal(self) -> Option<TerminalId> {
        match self {
            Target::Terminal(terminal) => Some(terminal),
            _ => None,
        }
    }
}
