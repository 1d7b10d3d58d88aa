//! The single files that `inspect` and `convert` write.

use std::path::Path;

use super::terminal;
use crate::finding::Finding;
use crate::job::deliver::CANNOT_WRITE;
use crate::review::{Heading, Review, write_page};

pub fn refuse_to_overwrite(source: &Path, target: &Path) -> Result<(), Finding> {
    if target.canonicalize().is_ok_and(|target| source.canonicalize().is_ok_and(|source| source == target)) {
        return Err(Finding::new(CANNOT_WRITE, "is the drawing itself")
            .with_cure("give the new file another name")
            .in_file(target.display().to_string()));
    }
    Ok(())
}

pub fn save(path: &Path, content: &[u8]) -> Result<(), Finding> {
    std::fs::write(path, content).map_err(|error| cannot_write(path, &error))
}

/// Writes the review of what was found at `source`, if a `page` was asked for.
pub fn save_review(page: Option<&Path>, review: &Review, source: &Path, findings: &[Finding]) -> Result<(), Finding> {
    let Some(page) = page else { return Ok(()) };
    let job = source.file_stem().unwrap_or(source.as_os_str()).to_string_lossy();
    let mut content = Vec::new();
    write_page(review, Heading { job: &job, id: None }, findings, &mut content)
        .map_err(|error| cannot_write(page, &error))?;
    save(page, &content)
}

/// Says how to answer, since these commands write no review.html of their own accord.
pub fn point_to_review(page: Option<&Path>, findings: &[Finding]) {
    if findings.iter().any(|finding| !finding.choices().is_empty()) {
        let first = page.map_or("run `nestd inspect` with --review review.html, open that page".into(), |page| {
            format!("open {}", page.display())
        });
        terminal::tell("to answer", &format!("{first}, save the answers, and pass their file with --answers"));
    }
}

fn cannot_write(path: &Path, error: &std::io::Error) -> Finding {
    Finding::new(CANNOT_WRITE, format!("cannot write {}: {error}", path.display()))
}
