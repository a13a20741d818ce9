//! Semantic tokens, in the protocol's relative form.

use std::ops::Range;

use gen_lsp_types as lsp;

use super::{Offers, Text};

pub(crate) const DECLARATION: &str = "declaration";

/// Those of the types and modifiers that the editor knows.
pub(crate) fn legend<'a>(
    types: impl IntoIterator<Item = &'a str>,
    modifiers: &[&str],
    offers: &Offers,
) -> lsp::SemanticTokensLegend {
    let modifiers = modifiers.iter().copied().filter(|name| offers.token_modifier(name));
    lsp::SemanticTokensLegend {
        token_types: types.into_iter().filter(|name| offers.token_type(name)).map(String::from).collect(),
        token_modifiers: modifiers.map(String::from).collect(),
    }
}

pub(crate) struct Colours<'a> {
    text: &'a Text,
    legend: lsp::SemanticTokensLegend,
    /// Where the last token starts.
    previous: (usize, lsp::Position),
    data: Vec<lsp::SemanticToken>,
}

impl<'a> Colours<'a> {
    pub(crate) fn new(text: &'a Text, legend: lsp::SemanticTokensLegend) -> Self {
        Colours { text, legend, previous: (0, lsp::Position::default()), data: Vec::new() }
    }

    /// Gives a span after all earlier ones the first of the `types` that is in the legend.
    pub(crate) fn add(&mut self, span: Range<usize>, types: &[&str], modifiers: &[&str]) {
        let Some(token_type) = types.iter().find_map(|name| index(&self.legend.token_types, name)) else { return };
        let bits = modifiers.iter().filter_map(|name| index(&self.legend.token_modifiers, name));
        let (token_modifiers_bitset, mut start) = (bits.map(|bit| 1 << bit).sum(), span.start);
        // Few clients take a token of several lines.
        for line in self.text.as_str()[span].split(['\n', '\r']) {
            if !line.is_empty() {
                let (earlier, previous) = self.previous;
                let place = match self.data.is_empty() {
                    true => self.text.position(start),
                    false => self.text.position_from((earlier, previous), start),
                };
                let delta_line = place.line - previous.line;
                let delta_start = place.character - if delta_line == 0 { previous.character } else { 0 };
                let length = self.text.width(start..start + line.len());
                self.data.push(lsp::SemanticToken {
                    delta_line,
                    delta_start,
                    length,
                    token_type,
                    token_modifiers_bitset,
                });
                self.previous = (start, place);
            }
            start += line.len() + 1;
        }
    }

    pub(crate) fn finish(self) -> lsp::SemanticTokens {
        lsp::SemanticTokens { result_id: None, data: self.data }
    }
}

fn index(legend: &[String], name: &str) -> Option<u32> {
    legend.iter().position(|listed| listed == name).map(|index| index as u32)
}
