//! What a curve is for, by its layer, colour and line type.

use std::collections::HashMap;

use super::{ColourChoice, InputSettings, Role, Style};

/// The layers of nestd's own files and of sheet-metal programs' flat patterns. The first match counts.
const KNOWN_LAYERS: [(Role, &[&str]); 5] = [
    (Role::Outline, &["OUTER", "OUTER_PROFILE*", "IV_OUTER_PROFILE*"]),
    (Role::Hole, &["INNER", "INTERIOR_PROFILE*", "IV_INTERIOR_PROFILE*"]),
    (Role::Cut, &["SHEETMETAL_CUT*"]),
    (Role::Mark, &["IV_*", "SHEETMETAL_*", "BEND*"]),
    (
        Role::Ignore,
        &["STOCK", "LABEL", "DEFPOINTS", "DIM", "DIMS", "DIMENSION*", "CONSTRUCTION", "DO*NOT*CUT", "NO?CUT", "NOCUT"],
    ),
];
/// Words that make a layer a marking layer wherever they stand in its name, as in "Vector Etch" but not "Sketch".
const MARK_WORDS: [&str; 10] =
    ["ETCH*", "ENGRAV*", "GRAVUR*", "SCRIBE*", "SCORE", "SCORING", "MARK", "MARKS", "MARKING*", "BEND"];

/// Looks each style up once.
pub struct Roles<'a> {
    settings: &'a InputSettings,
    pub is_cut_file: bool,
    seen: HashMap<Style, Option<Role>>,
}

impl<'a> Roles<'a> {
    pub fn new(settings: &'a InputSettings, is_cut_file: bool) -> Self {
        Self { settings, is_cut_file, seen: HashMap::new() }
    }

    /// The settings come first, then what the format `stated`, then the known layers. `None` leaves it to the geometry.
    pub fn of(&mut self, style: &Style, stated: Option<Role>) -> Option<Role> {
        let (settings, is_cut_file) = (self.settings, self.is_cut_file);
        if stated.is_some() {
            return chosen(settings, style).or(stated);
        }
        // A cut file's marks keep their source layer, whatever that was called.
        let by_name = || match known(&style.layer) {
            None | Some(Role::Cut) if is_cut_file => Some(Role::Mark),
            role => role,
        };
        *self.seen.entry(style.clone()).or_insert_with(|| chosen(settings, style).or_else(by_name))
    }
}

fn chosen(settings: &InputSettings, style: &Style) -> Option<Role> {
    let layer = |patterns: &[String]| patterns.iter().any(|pattern| matches(pattern.trim(), &style.layer));
    let colour = |choices: &[ColourChoice]| choices.iter().any(|choice| choice.matches(style.colour));
    let rules = [
        (Role::Outline, layer(&settings.outline_layers)),
        (Role::Hole, layer(&settings.hole_layers)),
        (Role::Mark, layer(&settings.mark_layers) || colour(&settings.mark_colours)),
        (Role::Cut, layer(&settings.cut_layers) || colour(&settings.cut_colours)),
    ];
    // `ignore_layers = ["*"]` is the way to say "and nothing else".
    let is_ignored =
        |patterns: &[String]| patterns.iter().any(|pattern| pattern != "*" && matches(pattern.trim(), &style.layer));
    if is_ignored(&settings.ignore_layers) || colour(&settings.ignore_colours) {
        return Some(Role::Ignore);
    }
    let rest = layer(&settings.ignore_layers).then_some(Role::Ignore);
    rules.into_iter().find_map(|(role, applies)| applies.then_some(role)).or(rest)
}

fn known(layer: &str) -> Option<Role> {
    let listed = KNOWN_LAYERS.iter().find(|(_, patterns)| patterns.iter().any(|pattern| matches(pattern, layer)));
    listed.map(|(role, _)| *role).or_else(|| has_word(layer, &MARK_WORDS).then_some(Role::Mark))
}

/// Whether a run of letters in `name` matches one of the patterns.
pub fn has_word(name: &str, patterns: &[&str]) -> bool {
    name.split(|letter: char| !letter.is_alphabetic()).any(|word| patterns.iter().any(|pattern| matches(pattern, word)))
}

/// `*` stands for any text and `?` for one character. Letter case does not matter.
fn matches(pattern: &str, name: &str) -> bool {
    let letters = |text: &str| text.chars().flat_map(char::to_lowercase).collect::<Vec<_>>();
    let (pattern, name) = (letters(pattern), letters(name));
    let (mut wanted, mut read, mut last_star) = (0, 0, None);
    while read < name.len() {
        match (pattern.get(wanted), last_star) {
            (Some('*'), _) => (wanted, last_star) = (wanted + 1, Some((wanted + 1, read))),
            (Some(letter), _) if *letter == '?' || *letter == name[read] => (wanted, read) = (wanted + 1, read + 1),
            (_, Some((after, from))) => (wanted, read, last_star) = (after, from + 1, Some((after, from + 1))),
            (_, None) => return false,
        }
    }
    pattern[wanted..].iter().all(|letter| *letter == '*')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_whole_names_in_any_case() {
        for (pattern, name) in [("bend*", "BEND_UP"), ("*a*b", "xaab"), ("r?d", "RÖD"), ("ätz*", "ÄTZEN"), ("*", "")]
        {
            assert!(matches(pattern, name), "{pattern} {name}");
        }
        for (pattern, name) in [("bend", "BEND_UP"), ("*a*b", "xaabc"), ("r?d", "rd"), ("a*", "ba")] {
            assert!(!matches(pattern, name), "{pattern} {name}");
        }
    }

    #[test]
    fn flat_pattern_layers_are_known() {
        let expected: [(_, &[_]); 5] = [
            (Some(Role::Outline), &["IV_OUTER_PROFILE", "OUTER_PROFILES", "Outer"]),
            (Some(Role::Hole), &["IV_INTERIOR_PROFILES", "INTERIOR_PROFILES", "INNER"]),
            (Some(Role::Cut), &["SHEETMETAL_CUT_LINES"]),
            (
                Some(Role::Mark),
                &["IV_BEND_DOWN", "IV_TANGENT", "BEND_EXTENT", "SHEETMETAL_BEND_LINES_UP", "Vector Etch", "ENGRAVE"],
            ),
            (None, &["0", "Sketch1", "STRETCH", "market stall"]),
        ];
        for (role, layers) in expected {
            layers.iter().for_each(|layer| assert_eq!(known(layer), role, "{layer}"));
        }
    }
}
