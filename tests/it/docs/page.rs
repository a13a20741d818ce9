//! Finds the fenced blocks of a Markdown page.

pub struct Block<'a> {
    pub language: &'a str,
    pub file: Option<&'a str>,
    pub body: &'a str,
    /// Where the body starts in the page.
    pub offset: usize,
    /// The line of the opening fence.
    pub line: usize,
}

/// A command of a `console` block, and the lines under it.
pub struct Step<'a> {
    pub command: &'a str,
    pub output: String,
    pub line: usize,
}

pub fn blocks(page: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut open: Option<(&str, usize, usize)> = None;
    let mut offset = 0;
    for (line, text) in (1..).zip(page.split_inclusive('\n')) {
        if let Some(info) = text.trim().strip_prefix("```") {
            match open.take() {
                None => open = Some((info, offset + text.len(), line)),
                Some((info, start, line)) => blocks.push(Block {
                    language: info.split(' ').next().unwrap_or(""),
                    file: info.split(' ').find_map(|word| word.strip_prefix("file=")),
                    body: &page[start..offset],
                    offset: start,
                    line,
                }),
            }
        }
        offset += text.len();
    }
    assert_eq!(open, None, "a block is never closed");
    blocks
}

impl<'a> Block<'a> {
    pub fn steps(&self) -> Vec<Step<'a>> {
        let mut steps: Vec<Step<'a>> = Vec::new();
        for (line, text) in (self.line + 1..).zip(self.body.lines()) {
            match (text.strip_prefix("$ "), steps.last_mut()) {
                (Some(command), _) => steps.push(Step { command, output: String::new(), line }),
                (None, Some(step)) => step.output += &format!("{text}\n"),
                (None, None) => {}
            }
        }
        steps
    }
}
