//! The edge banding that a cut list gives its rectangles.

use itertools::Itertools;
use serde::Serialize;

use crate::geometry::Unit;
use crate::lengths::figures;

/// A heading is of a band if it has one of these words, and names one edge.
const BAND_WORDS: &str =
    "edge edging edgeband edgebanding band banding eb tape kante kanten umleimer chant canto bordo";
const LENGTH_WORDS: &str = "l length long länge laenge längs lang longueur largo lunghezza";
const WIDTH_WORDS: &str = "w b width short breite quer largeur ancho larghezza";
/// The words that name an edge by themselves, in the order of [`Banding::edges`].
const EDGE_WORDS: [&str; 4] = [
    "front bottom vorne vorn unten avant bas",
    "back rear top hinten oben arrière haut",
    "left links gauche",
    "right rechts droit droite",
];
const NO_BAND: &str = "- – 0 no n none false nein keine non";
/// These say that there is a band, but not which.
const SOME_BAND: &str = "x 1 yes y true ja oui ✓";
/// In mm. A larger figure in a band's name is its width.
const THICKEST: f64 = 5.0;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Banding {
    /// The kind of band on the two edges along the length (low y, high y), then on the two ends (low x, high x).
    pub edges: [Option<String>; 4],
    /// Length and width as the list gives them.
    pub listed_size: [f64; 2],
    /// Whether the part is cut smaller by the bands' thickness.
    #[serde(rename = "subtracted")]
    pub is_subtracted: bool,
}

impl Banding {
    /// From a row's headings and cells. None if no edge has a band.
    pub fn read<'a>(cells: impl IntoIterator<Item = (&'a str, &'a str)>, listed_size: [f64; 2]) -> Option<Self> {
        let mut edges: [Option<String>; 4] = Default::default();
        for (heading, cell) in cells {
            let name = cell.split_whitespace().join(" ");
            if let Some(edge) =
                edge_of(heading).filter(|_| !name.is_empty() && !is_among(NO_BAND, &name.to_lowercase()))
            {
                let name = if is_among(SOME_BAND, &name.to_lowercase()) { "banding".into() } else { name };
                // A list may give an edge's material and its thickness in a column each.
                edges[edge] = Some(edges[edge].take().map_or(name.clone(), |first| format!("{first} {name}")));
            }
        }
        edges.iter().any(Option::is_some).then_some(Self { edges, listed_size, is_subtracted: false })
    }

    /// Each band's kind and length.
    pub fn bands(&self) -> impl Iterator<Item = (&str, f64)> {
        (0..4).filter_map(|edge| Some((self.edges[edge].as_deref()?, self.listed_size[edge / 2])))
    }

    /// The size without the bands, or the kind of band that gives no thickness or leaves nothing.
    pub fn size_without_bands(&self, unit: Unit) -> Result<[f64; 2], &str> {
        let mut size = self.listed_size;
        for (edge, kind) in self.edges.iter().enumerate().filter_map(|(edge, kind)| Some((edge, kind.as_deref()?))) {
            let side = &mut size[1 - edge / 2];
            *side -=
                thickness(kind).map(|mm| mm / unit.millimetres()).filter(|thickness| thickness < side).ok_or(kind)?;
        }
        Ok(size)
    }
}

/// Which of [`Banding::edges`] a column is about.
pub fn edge_of(heading: &str) -> Option<usize> {
    let words = words(heading);
    let has = |list: &str| words.iter().any(|word| is_among(list, word));
    if !has(BAND_WORDS) {
        return None;
    }
    let side = [LENGTH_WORDS, WIDTH_WORDS].into_iter().position(has);
    let numbered = side.zip(["1", "2"].into_iter().position(has)).map(|(side, nth)| 2 * side + nth);
    numbered.or_else(|| EDGE_WORDS.into_iter().position(has))
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// Runs of letters and of digits in lower case. A capital after a small letter starts a word too.
fn words(text: &str) -> Vec<String> {
    let characters = Vec::from_iter(text.chars());
    let is_same_word = |a: &char, b: &char| {
        a.is_numeric() && b.is_numeric()
            || a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    };
    characters.chunk_by(is_same_word).map(|word| String::from_iter(word).to_lowercase()).collect()
}

/// In mm, from `ABS 1mm`, `Oak 22 x 0,8` or `PVC 1/32"`. A bare number may be a code or a count, and gives none.
fn thickness(kind: &str) -> Option<f64> {
    let kind = kind.to_lowercase().replace(['(', ')'], "");
    let figures = Vec::from_iter(figures(&kind, |_| false));
    let products = figures.chunk_by(|_, next| next.follows_times());
    let lengths = products.flat_map(|factors| {
        let last_unit = factors.last().and_then(|last| last.length?.unit);
        let bare = (factors.len() > 1).then(|| last_unit.unwrap_or(1.0));
        factors.iter().filter_map(move |factor| Some(factor.length?.number * factor.length?.unit.or(bare)?))
    });
    lengths.filter(|mm| *mm <= THICKEST).reduce(f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_heading_needs_a_band_and_one_edge() {
        let headings =
            ["Edge L1|EdgeLength1|Kante vorne", "Edging L2|Top band", "edge_w1|Kante B1|Left band", "Edge Width 2"];
        for (edge, headings) in headings.into_iter().enumerate() {
            headings.split('|').for_each(|heading| assert_eq!(edge_of(heading), Some(edge), "{heading}"));
        }
        for heading in ["L1", "Edge", "Edge length", "Front", "Wedge L1"] {
            assert_eq!(edge_of(heading), None, "{heading}");
        }
    }

    #[test]
    fn only_a_figure_with_a_unit_or_beside_a_width_is_a_thickness() {
        let known = [
            ("ABS 1mm", 1.0),
            ("H1145 2 mm", 2.0),
            ("Oak 22 x 0,8", 0.8),
            ("ABS (1 mm x 23 mm)", 1.0),
            ("1/32 x 7/8\"", 0.79375),
        ];
        known.into_iter().for_each(|(kind, mm)| assert_eq!(thickness(kind), Some(mm), "{kind}"));
        ["ABS", "2", "U 3 white", "ABS 22mm", "1/0 mm"]
            .into_iter()
            .for_each(|kind| assert_eq!(thickness(kind), None, "{kind}"));
    }

    #[test]
    fn a_band_along_the_length_comes_off_the_width() {
        let cells = [("Edge L1", "ABS 2mm"), ("Edge L2", "-"), ("Edge W1", "ABS 1mm"), ("Edge W2", "PVC 0.5 mm")];
        let banding = Banding::read(cells, [700.0, 500.0]).unwrap();
        assert_eq!(banding.size_without_bands(Unit::Mm), Ok([698.5, 498.0]));
        assert_eq!(Vec::from_iter(banding.bands()), [("ABS 2mm", 700.0), ("ABS 1mm", 500.0), ("PVC 0.5 mm", 500.0)]);
        assert_eq!(
            Banding::read([("Edge L1", "x")], [700.0, 500.0]).unwrap().size_without_bands(Unit::Mm),
            Err("banding")
        );
    }
}
