//! Finds the drawing that a row of a parts list means.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::decorated::Decorated;
use crate::formats::{FileKind, looks_like_pattern};
use crate::order::file_name;
use crate::order::files::{InputFile, fold};
use crate::settings::nearest;

/// A search for a near name takes time in proportion to the drawings, for each row that misses.
const MOST_DRAWINGS_TO_SUGGEST: usize = 200;

/// The drawings by each way to write their name, the most exact way first.
pub struct Catalogue<'a> {
    drawings: &'a [InputFile],
    spellings: [HashMap<String, Vec<usize>>; 6],
    decorated: OnceCell<Decorated>,
    are_patterns: Vec<OnceCell<bool>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(drawings: &'a [InputFile]) -> Self {
        let mut spellings: [HashMap<_, Vec<_>>; 6] = Default::default();
        for (index, drawing) in drawings.iter().enumerate() {
            let [exact, whole, stem, plain, uncounted, unpadded] = &mut spellings;
            let (name, own_stem) = (fold(&drawing.name), fold(&drawing.stem()));
            exact.entry(drawing.name.clone()).or_default().push(index);
            for tail in tails(&name) {
                whole.entry(tail.to_owned()).or_default().push(index);
                stem.entry(tail.rsplit_once('.').map_or(tail, |(stem, _)| stem).to_owned()).or_default().push(index);
            }
            plain.entry(file_name::plain(&own_stem)).or_default().push(index);
            unpadded.entry(own_stem.trim_start_matches('0').to_owned()).or_default().push(index);
            if let Ok(Some(found)) = file_name::quantity(&own_stem) {
                uncounted.entry(found.rest).or_default().push(index);
            }
        }
        Self { drawings, spellings, decorated: OnceCell::new(), are_patterns: vec![OnceCell::new(); drawings.len()] }
    }

    /// Knows the drawings also by their paths within this folder, as a list in it writes them.
    pub fn within(mut self, folder: &str) -> Self {
        for (index, drawing) in self.drawings.iter().enumerate().filter(|_| !folder.is_empty()) {
            if let Some(own) = drawing.name.strip_prefix(folder) {
                self.spellings[0].insert(own.into(), vec![index]);
            }
        }
        self
    }

    pub fn len(&self) -> usize {
        self.drawings.len()
    }

    pub fn is_empty(&self) -> bool {
        self.drawings.is_empty()
    }

    pub fn name(&self, drawing: usize) -> &str {
        &self.drawings[drawing].name
    }

    /// Whether it is a garment pattern. This opens the file.
    pub fn is_pattern(&self, drawing: usize) -> bool {
        *self.are_patterns[drawing].get_or_init(|| looks_like_pattern(&self.drawings[drawing].path))
    }

    pub fn decorated(&self) -> &Decorated {
        self.decorated.get_or_init(|| Decorated::new(self.drawings))
    }

    /// Indices into the drawings. More than one means that the name does not tell them apart.
    pub fn find(&self, written: &str) -> &[usize] {
        let [exact, whole, stem, plain, uncounted, unpadded] = &self.spellings;
        let name = fold(written);
        // A list from CAD names the model, and may give its whole path on another machine.
        let bare = without_extension(&name);
        let words = file_name::plain(bare.rsplit('/').next().unwrap_or(bare));
        let found = exact
            .get(written)
            .or_else(|| tails(&name).find_map(|tail| whole.get(tail).or_else(|| stem.get(without_extension(tail)))))
            .or_else(|| plain.get(&words).or_else(|| uncounted.get(&words)).filter(|_| !words.is_empty()))
            // A spreadsheet drops the leading zeros of a number.
            .or_else(|| unpadded.get(written).filter(|_| written.parse::<u64>().is_ok()));
        // A table in a drawing breaks a long name wherever its column ends.
        let unbroken = || written.contains('\n').then(|| self.find(&written.replace(['\n', '\r'], "")));
        found.map(Vec::as_slice).or_else(unbroken).unwrap_or_default()
    }

    /// The drawings that the name may mean, also among those whose names an exporter added to.
    pub fn candidates(&self, written: &str) -> Vec<usize> {
        match self.find(written) {
            [] if written.is_empty() || self.is_empty() => Vec::new(),
            [] => {
                let found = self.decorated().find(without_extension(&fold(written)), &HashSet::new());
                found.into_iter().map(|candidate| candidate.drawing).collect()
            }
            found => found.to_vec(),
        }
    }

    /// Whether a drawing has this name and nothing else but what exporters add.
    pub fn has_sure_candidate(&self, written: &str) -> bool {
        self.decorated().find(without_extension(&fold(written)), &HashSet::new()).iter().any(|found| found.is_sure)
    }

    pub fn near(&self, written: &str) -> Option<&str> {
        let names = self.drawings.iter().map(|drawing| drawing.name.as_str());
        let alike = |name: &&str| strsim::jaro(without_extension(&fold(name)), without_extension(&fold(written))) > 0.8;
        (self.drawings.len() <= MOST_DRAWINGS_TO_SUGGEST).then(|| nearest(written, names))?.filter(alike)
    }
}

/// Whether the name ends as a drawing's does.
pub fn has_extension(name: &str) -> bool {
    let name = fold(name);
    without_extension(&name) != name
}

pub fn without_extension(name: &str) -> &str {
    let is_design = matches!(FileKind::of(name), FileKind::Drawing | FileKind::OtherDesign | FileKind::Printout);
    name.rsplit_once('.').filter(|_| is_design).map_or(name, |(stem, _)| stem)
}

/// `a/b/c`, `b/c`, `c`.
fn tails(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| path.split_once('/').map(|(_, tail)| tail))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::order::files::Origin;

    #[test]
    fn names_are_found_as_lists_write_them() {
        let names = ["Bracket_x3.DXF", "a/lid.dxf", "b/lid.dxf", "Tu\u{308}r 1.5.dxf", "side_panel.svg", "Tür 15.dxf"];
        let drawings = names.map(|name| InputFile::new(name.into(), name.into(), Origin::Found));
        let catalogue = Catalogue::new(&drawings);
        for (written, expected) in [
            ("bracket_x3.dxf", &[0][..]),
            ("BRACKET", &[0]),
            ("Bracket.SLDPRT", &[0]),
            ("lid", &[1, 2]),
            ("b\\Lid", &[2]),
            ("C:\\orders\\a\\lid.dxf", &[1]),
            ("TÜR 1.5", &[3]),
            ("Side Panel", &[4]),
            ("side", &[]),
            ("---", &[]),
        ] {
            assert_eq!(catalogue.find(written), expected, "{written}");
        }
        assert_eq!(catalogue.near("side_pannel"), Some("side_panel.svg"));
        assert_eq!(catalogue.near("gusset"), None);
    }
}
