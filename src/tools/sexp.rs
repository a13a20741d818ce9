//! Reads S-expressions in any layout, and lays them out in one.

use std::borrow::Cow;

use crate::runtime::tree::display::write_json_string;

const WIDTH: usize = 100;
/// Deeper nodes are not indented further, so that a long chain's text stays linear.
const MAX_INDENT: usize = 40;

/// The brackets, names and strings of a tree, or of a stream's trees. Equal strings are spelled alike.
#[derive(Default, PartialEq)]
pub(crate) struct Sexp<'a>(Vec<Cow<'a, str>>);

impl<'a> Sexp<'a> {
    /// What a tree has printed.
    pub(crate) fn of(text: &'a str) -> Self {
        Sexp(pieces(text).map(|(_, piece)| piece.into()).collect())
    }

    /// Adds a line that someone has written. The error has its offset in the line.
    pub(crate) fn add_line(&mut self, line: &'a str, depth: &mut usize) -> Result<(), (usize, &'static str)> {
        for (at, piece) in pieces(line) {
            let mut spelled = Cow::from(piece);
            match piece {
                ")" => *depth = depth.checked_sub(1).ok_or((at, "this `)` closes nothing"))?,
                "(" => *depth += 1,
                _ if *depth == 0 => return Err((at, "expected a tree in brackets, or an error's LINE:COLUMN")),
                _ if piece.starts_with('"') => {
                    let text: String = serde_json::from_str(piece).map_err(|_| (at, "this is no JSON string"))?;
                    let mut own = String::new();
                    let _ = write_json_string(&mut own, &text);
                    spelled = own.into();
                }
                _ => {}
            }
            self.0.push(spelled);
        }
        Ok(())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A node that fits in the rest of its line stands there. Of any other, each child but a token after a token
    /// starts a line.
    pub(crate) fn laid_out(&self) -> String {
        let (widths, mut text) = (self.widths(), String::new());
        let (mut depth, mut column) = (0, 0);
        // The depth from which all is on one line, and whether the last piece was a token or a name.
        let (mut flat_from, mut is_after_word) = (usize::MAX, false);
        for (index, piece) in self.0.iter().enumerate() {
            let is_word = !matches!(&piece[..], "(" | ")");
            let is_joined = index == 0 || piece == ")" || self.0[index - 1] == "(";
            let goes_on = depth >= flat_from || (is_word && is_after_word && column + widths[index] < WIDTH);
            if !is_joined && goes_on {
                text.push(' ');
                column += 1;
            } else if !is_joined {
                column = 2 * depth.min(MAX_INDENT);
                text.extend(["\n", &" ".repeat(column)]);
            }
            if piece == "(" {
                depth += 1;
                flat_from = if column + widths[index] <= WIDTH { flat_from.min(depth) } else { flat_from };
            } else if piece == ")" {
                flat_from = if flat_from == depth { usize::MAX } else { flat_from };
                depth = depth.saturating_sub(1);
            }
            text += piece;
            (column, is_after_word) = (column + piece.chars().count(), is_word);
        }
        text + if self.is_empty() { "" } else { "\n" }
    }

    /// For each piece its width; for an opening bracket, that of its node on one line.
    fn widths(&self) -> Vec<usize> {
        let (mut widths, mut open, mut end) = (Vec::<usize>::new(), Vec::new(), 0);
        for (index, piece) in self.0.iter().enumerate() {
            let start = end + usize::from(index > 0 && piece != ")" && self.0[index - 1] != "(");
            end = start + piece.chars().count();
            widths.push(end - start);
            if piece == "(" {
                open.push((index, start));
            } else if let Some((opener, start)) = open.pop_if(|_| piece == ")") {
                widths[opener] = end - start;
            }
        }
        widths
    }
}

/// Each with its offset. A string that is never closed takes the rest.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let length = match rest.chars().next()? {
            '(' | ')' => Some(1),
            '"' => length_of_string(rest),
            _ => rest.find(|c: char| c.is_whitespace() || c == '(' || c == ')'),
        };
        let (at, (piece, after)) = (text.len() - rest.len(), rest.split_at(length.unwrap_or(rest.len())));
        rest = after;
        Some((at, piece))
    })
}

fn length_of_string(text: &str) -> Option<usize> {
    let mut is_escaped = true;
    for (at, byte) in text.bytes().enumerate() {
        if byte == b'"' && !is_escaped {
            return Some(at + 1);
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_node_that_is_too_wide_is_broken() {
        let long = format!("(b {:?})", "x".repeat(90));
        let text = format!(r#"(a "(" "\"" {long} (c (d) NEWLINE) ")" "\\")"#);
        let laid_out = Sexp::of(&text).laid_out();
        assert_eq!(laid_out, format!("(a \"(\" \"\\\"\"\n  {long}\n  (c (d) NEWLINE)\n  \")\" \"\\\\\")\n"));
        assert!(Sexp::of(&laid_out) == Sexp::of(&text));
    }
}
