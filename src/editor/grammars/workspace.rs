//! The grammar files that the server knows, and who imports whom. An open file's text counts before the disk's.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, SystemTime};

use gen_lsp_types::Uri;

use super::file::{path_of, File};
use crate::check::load::{identity, read_text};
use crate::editor::protocol::{uri, Document, Encoding};
use crate::limits;

/// A search for grammars looks at no more entries than this, since the workspace may be a whole home folder.
const MOST_ENTRIES: usize = 50_000;
const SKIPPED_FOLDERS: [&str; 2] = ["target", "node_modules"];
/// File systems round the time of a change, so a file that is younger than this may change again unnoticed.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// A file stays the same `Rc` for as long as its text does.
#[derive(Clone, Default)]
pub(crate) struct Workspace {
    encoding: Encoding,
    folders: Vec<PathBuf>,
    /// By their URIs. Through links, one file can be open several times with different texts: those are *twins*.
    open: BTreeMap<String, Rc<File>>,
    /// The `.gram` files that may import an open one.
    nearby: Rc<BTreeSet<PathBuf>>,
    /// By their `identity`.
    saved: Rc<RefCell<HashMap<PathBuf, Saved>>>,
}

struct Saved {
    file: Rc<File>,
    content: String,
    /// The time of its last change and its size, once those are old enough to vouch for the content.
    stamp: Option<(SystemTime, u64)>,
}

impl Workspace {
    pub(crate) fn new(encoding: Encoding, folders: Vec<PathBuf>) -> Self {
        Workspace { encoding, folders, ..Workspace::default() }
    }

    pub(super) fn update(&mut self, uri: &Uri, document: Option<&Document>) {
        let Some(Document { version, text }) = document else {
            self.open.remove(&uri.0);
            return;
        };
        let file = File::new(uri.clone(), path_of(uri), Some(*version), text, self.encoding);
        if self.open.insert(uri.0.clone(), Rc::new(file)).is_none() {
            self.look_around();
        }
    }

    /// Searches the workspace's folders, and the folder of each open file and the one above that.
    pub(super) fn look_around(&mut self) {
        let beside_open = self.open.values().flat_map(|file| file.path.ancestors().skip(1).take(2));
        let mut pending: VecDeque<(PathBuf, bool)> = beside_open.map(|folder| (folder.to_path_buf(), false)).collect();
        pending.extend(self.folders.iter().map(|folder| (folder.clone(), true)));
        let (mut seen, mut entries_left) = (HashSet::new(), MOST_ENTRIES);
        let mut nearby = BTreeSet::new();
        while let Some((folder, goes_deeper)) = pending.pop_front() {
            if !seen.insert((folder.clone(), goes_deeper)) {
                continue;
            }
            for entry in fs::read_dir(&folder).into_iter().flatten().flatten().take(entries_left) {
                entries_left -= 1;
                let name = entry.file_name().to_string_lossy().into_owned();
                if name.ends_with(".gram") {
                    nearby.insert(entry.path());
                }
                let is_skipped = name.starts_with('.') || SKIPPED_FOLDERS.contains(&name.as_str());
                if goes_deeper && !is_skipped && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    pending.push_back((entry.path(), true));
                }
            }
        }
        self.nearby = Rc::new(nearby);
    }

    pub(super) fn open_files(&self) -> impl Iterator<Item = &Rc<File>> {
        self.open.values()
    }

    pub(super) fn has_twin(&self, file: &File) -> bool {
        self.open.values().any(|other| other.id == file.id && other.uri != file.uri)
    }

    /// The document that a request is about, and the workspace without its twins, where every path to it gives it.
    pub(super) fn seen_from(&self, uri: &Uri) -> Option<(Workspace, Rc<File>)> {
        let (own, path) = (self.open.get(&uri.0), path_of(uri));
        let id = own.map_or_else(|| identity(&path), |file| file.id.clone());
        let mut view = self.clone();
        view.open.retain(|_, other| other.id != id || other.uri == *uri);
        let file = own.cloned().or_else(|| view.file(&path))?;
        Some((view, file))
    }

    /// Of twins, this is the one that was opened under `path`, or else the one that is no link.
    pub(super) fn file(&self, path: &Path) -> Option<Rc<File>> {
        let id = identity(path);
        let twins = self.open.values().filter(|file| file.id == id || file.path == path);
        if let Some(file) = twins.min_by_key(|file| (file.path != without_steps_up(path), file.path != id)) {
            return Some(file.clone());
        }
        let found = id.metadata().ok().filter(fs::Metadata::is_file)?;
        let is_old = |time: &SystemTime| time.elapsed().is_ok_and(|age| age > COARSEST_CLOCK);
        let stamp = found.modified().ok().filter(is_old).map(|time| (time, found.len()));
        let mut saved = self.saved.borrow_mut();
        if let Some(known) = saved.get(&id).filter(|known| stamp.is_some() && known.stamp == stamp) {
            return Some(known.file.clone());
        }
        let content = read_text(&id, limits::GRAMMAR_BYTES).ok()?;
        let file = match saved.get(&id) {
            Some(known) if known.content == content => known.file.clone(),
            _ => {
                // The editor should get the path that its user knows, and not the one behind the links.
                let goes_up = path.components().any(|part| part == Component::ParentDir);
                let path: PathBuf = if goes_up { id.clone() } else { path.components().collect() };
                Rc::new(File::new(uri::of_path(&path), path, None, &content, self.encoding))
            }
        };
        saved.insert(id, Saved { file: file.clone(), content, stamp });
        Some(file)
    }

    /// The open files, those nearby, and all that they import.
    pub(super) fn all_files(&self) -> Vec<Rc<File>> {
        self.open_files_and(|_| true)
    }

    /// The same without those that merely lie near, outside the workspace's folders.
    pub(super) fn own_files(&self) -> Vec<Rc<File>> {
        self.open_files_and(|path| self.folders.iter().any(|folder| path.starts_with(folder)))
    }

    fn open_files_and(&self, is_wanted: impl Fn(&Path) -> bool) -> Vec<Rc<File>> {
        let nearby = self.nearby.iter().filter(|path| is_wanted(path)).filter_map(|path| self.file(path));
        self.with_imports(self.open.values().cloned().chain(nearby).collect())
    }

    /// `root` and all that it imports, each before those whose rules it replaces.
    pub(super) fn grammar_of(&self, root: &Rc<File>) -> Vec<Rc<File>> {
        self.with_imports(vec![root.clone()])
    }

    /// The files whose rules `file` can name: its own grammar, and then the rest of the one that it is part of.
    pub(super) fn visible_from(&self, file: &Rc<File>) -> Vec<Rc<File>> {
        let mut files = self.grammar_of(file);
        let own: HashSet<PathBuf> = files.iter().map(|file| file.id.clone()).collect();
        files.extend(self.grammar_of(&self.root_of(file)).into_iter().filter(|other| !own.contains(&other.id)));
        files
    }

    /// The grammar to check `file` in. A file that is written to be imported may be incomplete by itself.
    pub(super) fn root_of(&self, file: &Rc<File>) -> Rc<File> {
        let has_entry = |file: &File| file.has_directive("start") || file.rule("start").is_some();
        if has_entry(file) {
            return file.clone();
        }
        let files = self.all_files();
        let mut root = file.clone();
        let mut passed = HashSet::from([file.id.clone()]);
        while !has_entry(&root) {
            let imports_root = |other: &&Rc<File>| other.imports.iter().any(|(_, path)| identity(path) == root.id);
            let importers = files.iter().filter(|other| !passed.contains(&other.id)).filter(imports_root);
            let Some(importer) = importers.min_by_key(|other| (other.version.is_none(), &other.id)) else { break };
            passed.insert(importer.id.clone());
            root = importer.clone();
        }
        root
    }

    fn with_imports(&self, roots: Vec<Rc<File>>) -> Vec<Rc<File>> {
        let (mut seen, mut finished) = (HashSet::new(), Vec::new());
        let mut pending: Vec<(Rc<File>, bool)> = roots.into_iter().map(|root| (root, false)).collect();
        while let Some((file, has_its_imports)) = pending.pop() {
            if has_its_imports {
                finished.push(file);
            } else if seen.insert(file.id.clone()) {
                pending.push((file.clone(), true));
                pending.extend(file.imports.iter().rev().filter_map(|(_, path)| Some((self.file(path)?, false))));
            }
        }
        finished.reverse();
        finished
    }
}

/// `a/../b` is `b`, as an editor would name it.
fn without_steps_up(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !direct.pop() {
            direct.push(part);
        }
    }
    direct
}
