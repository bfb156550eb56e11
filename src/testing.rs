//! What the unit tests share.

pub(crate) const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Checks the parts of a page in `docs/` that stand between `<!-- NAME -->` and
/// `<!-- end of NAME -->`. `INSTA_UPDATE=always` rewrites them.
#[track_caller]
pub(crate) fn assert_generated<const N: usize>(page: &str, parts: [(&str, String); N]) {
    let path = format!("{ROOT}/docs/{page}");
    let stored = std::fs::read_to_string(&path).unwrap();
    let mut fresh = stored.clone();
    for (name, text) in parts {
        let [begin, end] = ["", "end of "].map(|prefix| format!("<!-- {prefix}{name} -->\n"));
        fresh.replace_range(
            fresh.find(&begin).unwrap() + begin.len()..fresh.find(&end).unwrap(),
            &text,
        );
    }
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(path, fresh).unwrap();
    }
    assert!(fresh == stored, "docs/{page} is stale; run the tests with INSTA_UPDATE=always");
}
