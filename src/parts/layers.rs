//! What a layer's name says about its curves.

use wildmatch::WildMatch;

use super::drawing::Role;
use crate::lengths::{INCH, figures};

/// The layers of nestd's own files and of sheet-metal programs' flat patterns. The first match counts.
const KNOWN_LAYERS: [(Role, &[&str]); 6] = [
    (Role::Outline, &["OUTER", "OUTER_PROFILE*", "IV_OUTER_PROFILE*"]),
    (Role::Hole, &["INNER", "INTERIOR_PROFILE*", "IV_INTERIOR_PROFILE*"]),
    (Role::Slit, &["SLIT"]),
    (Role::Cut, &["SHEETMETAL_CUT*"]),
    (Role::Mark, &["IV_*", "SHEETMETAL_*", "BEND*"]),
    (
        Role::Ignore,
        &[
            "STOCK",
            "LABEL",
            "DEFPOINTS",
            "DIM",
            "DIMS",
            "DIMENSION*",
            "CONSTRUCTION",
            "ANNOTATION*",
            "NOTES",
            "GUIDES",
            "CENTER*LINE*",
            "CENTRE*LINE*",
            "*DO*NOT?CUT*",
            "DONOTCUT*",
            "NO?CUT",
            "NOCUT",
            "*NOPRINT*",
            "*NO?PRINT*",
            "*NOPLOT*",
        ],
    ),
];
/// Words that count wherever they stand in a name, as in "Vector Etch" but not "Sketch".
const MARK_WORDS: [&str; 17] = [
    "ETCH*", "ENGRAV*", "GRAVUR*", "GRAVIER*", "GRABADO*", "SCRIBE*", "SCORE", "SCORES", "SCORING", "MARK", "MARKS",
    "MARKING*", "BEND", "FOLD", "FOLDS", "CREASE*", "RASTER",
];
const CUT_WORDS: [&str; 7] = ["CUT", "CUTS", "*THROUGH", "*THRU", "PROFILE*", "CONTOUR*", "KONTUR*"];
/// Old formats cut long names short.
const OUTSIDE_WORDS: [&str; 4] = ["OUTSI*", "OUTER", "EXTERIOR", "AUSSEN"];
const INSIDE_WORDS: [&str; 4] = ["INSI*", "INNER", "INTERIOR", "INNEN"];
const THROUGH_WORDS: [&str; 2] = ["*THROUGH", "*THRU"];
const POCKET_WORDS: [&str; 12] = [
    "POCKET*",
    "TASCHE*",
    "RECESS*",
    "COUNTERBORE*",
    "CBORE*",
    "COUNTERSINK*",
    "REBATE*",
    "RABBET*",
    "DADO*",
    "GROOVE*",
    "CHAMFER*",
    "VCARVE",
];
const DEPTH_WORDS: [&str; 3] = ["*DEEP", "DEPTH", "*TIEF"];
const DRILL_WORDS: [&str; 4] = ["DRILL*", "HOLE", "HOLES", "BOHR*"];
/// Such a layer may as well hold a stencil, so its name is only evidence.
const ARTWORK_WORDS: [&str; 10] =
    ["TEXT*", "LOGO*", "LABEL*", "LETTER*", "*SCHRIFT*", "NUMBER*", "NAME", "NAMES", "ART", "ARTWORK"];
const SLIT_WORDS: [&str; 2] = ["SLIT", "SLITS"];
/// After a length, these say that it is no depth.
const WIDTH_WORDS: [&str; 5] = ["DIA*", "TOOL", "BIT", "*MILL", "WIDE"];
/// Depths that differ by less than this share are one: a cut goes a little below the sheet, which is a little thin.
const SAME_DEPTH: f64 = 0.05;

/// The role of a layer that is known by its whole name.
pub fn known(layer: &str) -> Option<Role> {
    let is_listed = |patterns: &[&str]| patterns.iter().any(|pattern| matches(pattern, without_pass(layer)));
    KNOWN_LAYERS.iter().find(|(_, patterns)| is_listed(patterns)).map(|(role, _)| *role)
}

/// The same, or else by the words in its name.
pub fn role(layer: &str) -> Option<Role> {
    let is_cut = || has_word(layer, &CUT_WORDS) && !has_word(layer, &POCKET_WORDS);
    match known(layer) {
        Some(role) => Some(role),
        None if has_word(layer, &MARK_WORDS) => Some(Role::Mark),
        None => match (has_word(layer, &OUTSIDE_WORDS), has_word(layer, &INSIDE_WORDS)) {
            (true, false) if is_cut() => Some(Role::Outline),
            (false, true) if is_cut() => Some(Role::Hole),
            _ => None,
        },
    }
}

/// `INNER` for `INNER_2`.
pub fn without_pass(layer: &str) -> &str {
    layer.rsplit_once('_').filter(|(_, pass)| pass.parse::<u32>().is_ok()).map_or(layer, |(name, _)| name)
}

/// Whether the name says that its lines are cut, without saying as what.
pub fn says_cut(layer: &str) -> bool {
    has_word(layer, &CUT_WORDS) || says_slit(layer)
}

/// Whether the name speaks of a cut, and of no pocket, hole or inner contour.
pub fn says_only_cut(layer: &str) -> bool {
    has_word(layer, &CUT_WORDS) && role(layer).is_none() && !has_word(layer, &POCKET_WORDS) && !says_holes(layer)
}

pub fn says_holes(layer: &str) -> bool {
    has_word(layer, &DRILL_WORDS)
}

pub fn says_artwork(layer: &str) -> bool {
    has_word(layer, &ARTWORK_WORDS)
}

/// Whether the name speaks of artwork, or of a mark that is no pocket.
pub fn says_engraving(layer: &str) -> bool {
    says_artwork(layer) || role(layer) == Some(Role::Mark)
}

pub fn says_slit(layer: &str) -> bool {
    has_word(layer, &SLIT_WORDS)
}

/// Whether the name speaks of a pocket or a depth.
pub fn says_depth(layer: &str) -> bool {
    has_word(layer, &POCKET_WORDS) || has_word(layer, &DEPTH_WORDS)
}

/// The depth in millimetres that goes through the material, by the names of a drawing's layers.
pub fn through_depth(layers: &[&str]) -> Option<f64> {
    let depths = |is_wanted: fn(&str) -> bool| {
        layers.iter().filter(move |layer| is_wanted(layer)).filter_map(|layer| depth(layer))
    };
    let of_outlines = depths(|layer| role(layer) == Some(Role::Outline)).reduce(f64::min);
    let of_cuts = || depths(|layer| says_cut(layer) && !has_word(layer, &POCKET_WORDS)).reduce(f64::max);
    let are_all_deep = layers.iter().all(|layer| says_depth(layer));
    of_outlines.or_else(of_cuts).or_else(|| depths(says_depth).reduce(f64::max).filter(|_| are_all_deep))
}

pub fn are_same_depth(one: f64, other: f64) -> bool {
    (one - other).abs() <= SAME_DEPTH * one.max(other)
}

/// Whether the name says that its curves stop short of the depth `through`. `diameters` are those of its holes, in
/// millimetres: a drill's layer may be named after one of them.
pub fn is_pocket(layer: &str, through: Option<f64>, diameters: &[f64]) -> bool {
    if has_word(layer, &THROUGH_WORDS) || role(layer).is_some_and(|role| role != Role::Hole) {
        return false;
    }
    let is_drill = has_word(layer, &DRILL_WORDS);
    let is_diameter = |length: &f64| {
        is_drill && !says_depth(layer) && diameters.iter().any(|diameter| are_same_depth(*diameter, *length))
    };
    match depth(layer).filter(|length| !is_diameter(length)).zip(through) {
        Some((depth, through)) => {
            (says_depth(layer) || says_cut(layer) || is_drill) && depth < (1.0 - SAME_DEPTH) * through
        }
        None => says_depth(layer),
    }
}

/// The last length in a name that is not called a diameter, in millimetres.
pub fn depth(layer: &str) -> Option<f64> {
    let name = layer.to_lowercase();
    let depths = figures(&name, |after| has_word(first_word(after), &DEPTH_WORDS))
        .filter(|figure| !has_word(first_word(figure.after), &WIDTH_WORDS))
        // Nothing is cut metres or feet deep.
        .filter_map(|figure| figure.length.filter(|length| length.unit <= Some(INCH))?.millimetres());
    depths.last()
}

fn first_word(name: &str) -> &str {
    words(name).next().unwrap_or_default()
}

fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty())
}

/// Whether a run of letters in `name` matches one of the patterns.
pub fn has_word(name: &str, patterns: &[&str]) -> bool {
    words(name).any(|word| patterns.iter().any(|pattern| matches(pattern, word)))
}

/// `*` stands for any text and `?` for one character. Letter case does not matter.
pub fn matches(pattern: &str, name: &str) -> bool {
    WildMatch::new_case_insensitive(pattern).matches(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_give_roles() {
        let expected: [(_, &[_]); 7] = [
            (
                Some(Role::Outline),
                &["IV_OUTER_PROFILE", "Outer", "OUTER_2", "TOP-CUT-OUTSIDE_18MM", "4_CUTTHROUGH_OUTSI"],
            ),
            (Some(Role::Hole), &["IV_INTERIOR_PROFILES", "INTERIOR_PROFILES", "INNER_1", "inside cuts"]),
            (Some(Role::Slit), &["SLIT", "SLIT_3"]),
            (Some(Role::Cut), &["SHEETMETAL_CUT_LINES"]),
            (
                Some(Role::Mark),
                &["IV_BEND_DOWN", "BEND_EXTENT", "SHEETMETAL_BEND_LINES_UP", "Vector Etch", "ÄTZ-GRAVUR"],
            ),
            (Some(Role::Ignore), &["00-NOPRINT_TEXT", "Do not cut", "Center lines"]),
            (
                None,
                &["0", "Sketch1", "STRETCH", "market stall", "Outer cover", "Inside", "folder", "POCKET-CUT-OUTSIDE"],
            ),
        ];
        for (expected, layers) in expected {
            layers.iter().for_each(|layer| assert_eq!(role(layer), expected, "{layer}"));
        }
    }

    #[test]
    fn a_depth_short_of_the_outlines_is_a_pocket() {
        let through = through_depth(&["0", "CUT_OUTSIDE_18.5MM", "POCKET_6MM"]);
        assert_eq!(through, Some(18.5));
        for layer in [
            "Pocket",
            "6mm deep",
            "9mmDEEP_INSIDE",
            "CUT_INSIDE_6MM",
            "HOLE-5MM-DIAM_12MM",
            "pocket 0.25in",
            "DRILL_12MM",
        ] {
            assert!(is_pocket(layer, through, &[30.0, 5.0]), "{layer}");
        }
        for layer in [
            "POCKET_18MM",
            "CUT_INSIDE_18MM",
            "DRILL_5MM",
            "HOLE 8mm dia",
            "2MMCUTTHROUGH",
            "3mm plywood",
            "cut 2 inside",
        ] {
            assert!(!is_pocket(layer, through, &[30.0, 5.0]), "{layer}");
        }
        assert_eq!(through_depth(&["6mm deep", "12mm deep"]), Some(12.0));
        assert_eq!(through_depth(&["6mm deep", "0"]), None);
    }
}
