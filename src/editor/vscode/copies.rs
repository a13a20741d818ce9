//! The files of a grammar, placed in an extension so that their imports still find one another.

use std::path::{Component, Path, PathBuf};

use super::Files;
use crate::check::load::Loaded;
use crate::diagnostic::Diagnostic;
use crate::error::Error;
use crate::source::Sources;

const FOLDER: &str = "grammar";

pub(super) fn refuse_absolute_imports(loaded: &Loaded) -> Result<(), Error> {
    let imports = loaded.directives.iter().filter(|directive| directive.name.text == "import");
    let Some(import) = imports.flat_map(|it| &it.arguments).find(|it| Path::new(&it.text).has_root()) else {
        return Ok(());
    };
    let error = Diagnostic::error(import.span, "an extension cannot carry a file that is named by an absolute path");
    Err(Error::Grammar(error.hint("name it relative to the file that imports it").render(&loaded.sources)))
}

/// The main file comes first.
pub(super) fn of(sources: &Sources) -> Result<Files, Error> {
    let paths = Vec::from_iter(sources.files.iter().filter_map(|file| file.path.as_deref()));
    let home = paths.first().and_then(|main| main.parent()).unwrap_or(Path::new(""));
    let from_home = |path: &Path| path.strip_prefix(home).unwrap_or(path).to_path_buf();
    // The copy keeps as many of the folders above the main file as any import climbs.
    let height = paths.iter().map(|path| climb(&from_home(path))).max().unwrap_or(0);
    let real_home = home.join(".").canonicalize().map_err(Error::read(home))?;
    let names = Vec::from_iter(real_home.components().filter(|part| matches!(part, Component::Normal(_))));
    let new_home = PathBuf::from_iter(&names[names.len().saturating_sub(height)..]);
    let mut copies = Vec::new();
    for path in paths {
        let mut place = new_home.clone();
        for part in from_home(path).components() {
            match part {
                Component::ParentDir => drop(place.pop()),
                Component::Normal(name) => place.push(name),
                _ => {}
            }
        }
        copies.push((Path::new(FOLDER).join(place), std::fs::read(path).map_err(Error::read(path))?));
    }
    Ok(copies)
}

/// How far above its start a relative path comes.
fn climb(path: &Path) -> usize {
    let (mut depth, mut height) = (0usize, 0);
    for part in path.components() {
        match part {
            Component::Normal(_) => depth += 1,
            Component::ParentDir if depth > 0 => depth -= 1,
            Component::ParentDir => height += 1,
            _ => {}
        }
    }
    height
}
