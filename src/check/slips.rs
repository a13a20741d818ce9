//! Warns of code in a grammar that is not what its author took it for.

use crate::diagnostic::Diagnostic;
use crate::grammar::settings::Settings;
use crate::grammar::{Directive, Rule};
use crate::reader::code::{pieces, Dialect, Piece};
use crate::reader::counts::HOW_TO_COUNT;

/// This looks at the rules as written, since the slip does most harm where actions are dropped.
pub(super) fn counts_as_actions(rules: &[Rule], report: &mut Vec<Diagnostic>) {
    for alt in rules.iter().flat_map(Rule::all_alts) {
        let Some(action) = alt.action.as_ref().filter(|_| alt.has_count_as_action()) else { continue };
        let message = format!("`{{{}}}` is read as an action, and not as a count", action.text);
        let text = &action.text;
        let count = if text.contains(',') {
            HOW_TO_COUNT.to_string()
        } else {
            format!("for a count, write `{{{text},{text}}}`")
        };
        let hint = format!("{count}; for an action, write ` {{ {text} }}`");
        report.push(Diagnostic::warning(action.span_with_brackets(), message).hint(hint));
    }
}

pub(super) fn foreign_headers(settings: &Settings, report: &mut Vec<Diagnostic>) {
    for code in settings.headers.iter().chain(&settings.trailers) {
        if let Some(language) = foreign_language(&code.text) {
            let message = format!("this code looks like {language}, but is copied into the parser as Rust");
            report.push(Diagnostic::warning(code.span, message).hint("pass --skip-actions to leave it out"));
        }
    }
}

/// Whether a header or a trailer is in Python or C.
pub(crate) fn has_foreign_code(directives: &[Directive]) -> bool {
    let with_code = directives.iter().filter(|it| matches!(it.name.text.as_str(), "header" | "subheader" | "trailer"));
    with_code.flat_map(|directive| &directive.arguments).any(|code| foreign_language(&code.text).is_some())
}

/// Goes by lines that no Rust item could start like. Inside brackets, a macro may take anything.
fn foreign_language(code: &str) -> Option<&'static str> {
    let (mut at, mut depth, mut starts_line) = (0, 0usize, true);
    for (piece, text) in pieces(code, Dialect::Rust) {
        if starts_line && depth == 0 && !matches!(piece, Piece::Space | Piece::Comment) {
            let mut words = code[at..].lines().next().unwrap_or("").split_whitespace();
            match (words.next().unwrap_or(""), words.next()) {
                ("#include" | "#define" | "#if" | "#ifdef" | "#ifndef" | "#pragma" | "typedef", _) => return Some("C"),
                ("import" | "from" | "def" | "class" | "#", Some(_)) | ("if", Some("__name__")) => {
                    return Some("Python")
                }
                (first, _) if first.starts_with("#!/") => return Some("Python"),
                _ => {}
            }
        }
        match (piece, text) {
            (Piece::Mark, "(" | "[" | "{") => depth += 1,
            (Piece::Mark, ")" | "]" | "}") => depth = depth.saturating_sub(1),
            _ => {}
        }
        starts_line = piece == Piece::Space && (starts_line || text.contains('\n'));
        at += text.len();
    }
    None
}
