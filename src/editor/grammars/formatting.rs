//! The formatter's result, as edits.

use gen_lsp_types::TextEdit;

use super::file::File;
use crate::editor::format::format;
use crate::editor::protocol::STAND_INS;

/// Where we have a stand-in, the editor may have something else. So each stretch between two is edited by itself.
pub(super) fn edits(file: &File) -> Option<Vec<TextEdit>> {
    let (old, new) = (file.text.as_str(), format(file.source()).ok()?);
    if old.matches(STAND_INS).ne(new.matches(STAND_INS)) {
        return None;
    }
    let (mut edits, mut start) = (Vec::new(), 0);
    for (old_stretch, new_stretch) in old.split(STAND_INS).zip(new.split(STAND_INS)) {
        if old_stretch != new_stretch {
            edits.push(edit(file, start, old_stretch, new_stretch));
        }
        start = old.ceil_char_boundary(start + old_stretch.len() + 1);
    }
    Some(edits)
}

/// Replaces only the lines from the first that differs to the last, so that the editor's cursor and marks stay.
fn edit(file: &File, start: usize, old: &str, new: &str) -> TextEdit {
    let lines = |text| str::split_inclusive(text, '\n');
    let same_length = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let head: usize = lines(old).zip(lines(new)).map_while(same_length).sum();
    let tail: usize = lines(&old[head..]).rev().zip(lines(&new[head..]).rev()).map_while(same_length).sum();
    let new_text = new[head..new.len() - tail].replace('\n', file.line_end);
    TextEdit { range: file.text.range(start + head..start + old.len() - tail), new_text }
}
