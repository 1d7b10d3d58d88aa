//! The manual's links lead to files and headings that exist, and the README leads to every page.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).canonicalize().unwrap()
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| if path.is_dir() { pages_in(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// The targets of a page's links and pictures, other than web addresses.
fn links(page: &Path) -> Vec<String> {
    let text = fs::read_to_string(page).unwrap();
    let targets = text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
    targets.filter(|target| !target.starts_with("https://")).map(String::from).collect()
}

/// Whether one of the page's headings gets this anchor, by GitHub's rule.
fn has_anchor(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap();
    let mut headings =
        text.lines().filter(|line| line.starts_with('#')).map(|line| line.trim_start_matches(['#', ' ']));
    let is_dropped = |letter: char| !letter.is_alphanumeric() && !" -_".contains(letter);
    headings.any(|heading| heading.to_lowercase().replace(is_dropped, "").replace(' ', "-") == anchor)
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_owned() } else { page.with_file_name(file) };
    target.exists() && (anchor.is_empty() || has_anchor(&target, anchor))
}

#[test]
fn every_link_leads_somewhere() {
    for page in pages_in(&root().join("docs")).into_iter().chain([root().join("README.md")]) {
        let broken: Vec<_> = links(&page).into_iter().filter(|link| !leads_somewhere(&page, link)).collect();
        assert!(broken.is_empty(), "{}: {broken:?}", page.display());
    }
}

#[test]
fn the_readme_leads_to_every_page() {
    let linked: Vec<_> = links(&root().join("README.md")).iter().map(|link| root().join(link)).collect();
    let missing: Vec<_> = pages_in(&root().join("docs")).into_iter().filter(|page| !linked.contains(page)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}
