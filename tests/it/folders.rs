//! `pegen-rs parse` on folders, and its list of comments.

use crate::support::Sandbox;

/// Each file holds its own name.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("g.gram", "s: NAME").write("src/.gitignore", "built/\nignored.go\n");
    for path in ["b.go", "a.go", "c.txt", "ignored.go", "built/d.go", "sub/e.go", ".hidden/f.go"] {
        sandbox.write(&format!("src/{path}"), path.rsplit('/').next().unwrap().split('.').next().unwrap());
    }
    sandbox
}

fn parsed(sandbox: &Sandbox, arguments: &[&str]) -> (Option<i32>, String, String) {
    let output = sandbox.pegen(&[&["parse", "g.gram", "--format", "sexp"], arguments].concat());
    (output.code, output.stdout.replace("(s \"", "").replace("\")\n", " "), output.stderr)
}

#[test]
fn a_folder_is_read_in_order_without_what_git_ignores() {
    let sandbox = sandbox();
    assert_eq!(parsed(&sandbox, &["src"]), (Some(0), "a b c e ".into(), "4 files: 4 parsed, 0 failed\n".into()));
    assert_eq!(parsed(&sandbox, &["src", "--glob", "*.go"]).1, "a b e ");
    assert_eq!(parsed(&sandbox, &["src", "--glob", "*.go", "--glob", "!sub", "src/ignored.go"]).1, "a b ignored ");
    assert_eq!(parsed(&sandbox, &["src", "--glob", "sub/*", "--all"]).1, "e ");
    assert_eq!(parsed(&sandbox, &["src/sub", "-q"]).2, "1 file: 1 parsed, 0 failed\n");
}

#[test]
fn a_bad_glob_and_one_that_matches_nothing_are_errors() {
    for (glob, message) in [("[", "bad --glob"), ("*.og", "there is no file to parse in src")] {
        assert!(sandbox().pegen(&["parse", "g.gram", "src", "--glob", glob]).failure(2).contains(message));
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let sandbox = sandbox();
    sandbox.write("src/aa.go", b"\xff");
    std::os::unix::fs::symlink("nowhere", sandbox.path("src/ab.go")).unwrap();
    std::os::unix::fs::symlink(".", sandbox.path("src/loop")).unwrap();
    let (code, trees, messages) = parsed(&sandbox, &["src"]);
    assert_eq!((code, &trees[..]), (Some(2), "a b c e "));
    assert!(messages.starts_with("src/aa.go:1:1: error") && messages.contains("cannot read src/ab.go"), "{messages}");
    assert!(messages.ends_with("6 files: 4 parsed, 2 failed\n"), "{messages}");
}

#[test]
fn json_can_list_the_comments() {
    let sandbox = sandbox();
    sandbox.write("a", "# \"one\"\nx # two");
    let printed = sandbox.pegen(&["parse", "g.gram", "a", "--format", "json", "--comments"]).success();
    let wanted = serde_json::json!([
        {"name": "COMMENT", "span": [0, 7], "text": "# \"one\""},
        {"name": "COMMENT", "span": [10, 15], "text": "# two"},
    ]);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&printed).unwrap()["comments"], wanted);
    assert!(sandbox.pegen(&["parse", "g.gram", "a", "--comments"]).failure(2).contains("--format json"));
}
