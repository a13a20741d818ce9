//! Each link between the pages leads to a file, and to a heading in it.

use std::path::Path;

use super::page::blocks;
use super::pages;

/// Without its examples, in which brackets and `#` mean other things.
fn prose(path: &Path) -> String {
    let page = std::fs::read_to_string(path).unwrap();
    let mut prose = page.clone();
    for block in blocks(&page).iter().rev() {
        prose.replace_range(block.offset..block.offset + block.body.len(), "");
    }
    prose
}

/// As GitHub makes it.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    String::from_iter(kept).to_lowercase().replace(' ', "-")
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_path_buf() } else { page.with_file_name(file) };
    let is_wanted = |line: &str| line.starts_with('#') && anchor(line.trim_start_matches('#').trim()) == wanted;
    target.exists() && (wanted.is_empty() || prose(&target).lines().any(is_wanted))
}

#[test]
fn no_link_is_broken() {
    let (mut count, mut broken) = (0, Vec::new());
    for page in pages() {
        for link in prose(&page).split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            count += 1;
            if !link.starts_with("https:") && !leads_somewhere(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty() && count > 100, "{broken:#?} of {count}");
}
