//! Layer names that DXF allows.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::words::printable;

/// The longest layer name that DXF allows, in bytes.
pub const LONGEST_LAYER_NAME: usize = 255;

/// The longest layer name in R12, and what a checksum leaves of it.
const LONGEST_R12_NAME: usize = 31;
const LONGEST_R12_STEM: usize = 26;

/// The nearest name that DXF allows for a layer.
pub fn layer_name(name: &str) -> String {
    let name = printable(name).replace(|character| "<>/\\\":;?*|,=`^".contains(character), "_");
    match name[..name.floor_char_boundary(LONGEST_LAYER_NAME)].trim() {
        "" => "0".into(),
        name => name.into(),
    }
}

/// In capitals, without accents, and with `_` for each other character that R12 does not allow.
pub fn in_r12_characters(name: &str) -> String {
    let allowed = |character: char| character.is_ascii_alphanumeric() || "$-".contains(character);
    capitals(name).map(|character| if allowed(character) { character } else { '_' }).collect()
}

fn capitals(name: &str) -> impl Iterator<Item = char> {
    name.nfkd().filter(|character| !is_combining_mark(*character)).flat_map(char::to_uppercase)
}

/// A name that R12 allows for each of `names`, and no two the same.
///
/// A name that loses letters, or whose new name is taken, ends in a checksum of the old one. Unlike a counter, that is
/// the same in every job, so a CAM program's rule for the layer keeps working.
pub fn r12_names(names: impl IntoIterator<Item = Arc<str>>) -> HashMap<Arc<str>, String> {
    let mut names = Vec::from_iter(BTreeSet::from_iter(names));
    // Names that need no change choose first.
    names
        .sort_by_cached_key(|name| (in_r12_characters(name) != name.to_uppercase(), in_r12_characters(name) != **name));
    let mut taken = HashSet::new();
    let choose = |name: Arc<str>| {
        let plain = in_r12_characters(&name);
        let is_whole = (1..=LONGEST_R12_NAME).contains(&plain.len()) && capitals(&name).all(|letter| letter.is_ascii());
        let stem = plain[..plain.len().min(LONGEST_R12_STEM)].trim_matches('_');
        let checksum = name.bytes().fold(0_u16, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
        let mut choices = (is_whole.then(|| plain.clone()).into_iter())
            .chain((0..=u16::MAX).map(|attempt| format!("{stem}${:04X}", checksum.wrapping_add(attempt))))
            .chain((0_u64..).map(|number| format!("${number}")));
        (name, choices.find(|choice| taken.insert(choice.clone())).expect("the choices do not end"))
    };
    names.into_iter().map(choose).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn r12_names_are_legal_and_stay_apart() {
        let long = ["1", "2"].map(|end| "a very long name that only differs at the ".to_owned() + end);
        let names =
            ["Maß öl", "a b", "a.b", "A_B", "a_b", "刻印", "折弯", "\u{301}", &long[0], &long[1]].map(Arc::from);
        let mapped = r12_names(names.clone());
        assert_eq!(mapped.values().collect::<HashSet<_>>().len(), names.len());
        for name in mapped.values() {
            assert!((1..=31).contains(&name.len()), "{name}");
            assert!(name.bytes().all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'$' | b'_' | b'-')), "{name}");
        }
        assert_eq!([&mapped["Maß öl"], &mapped["A_B"]], ["MASS_OL", "A_B"]);
        assert_eq!(r12_names(["折弯".into()])["折弯"], mapped["折弯"]);
    }

    #[test]
    fn layer_names_lose_only_what_dxf_forbids() {
        assert_eq!(layer_name("Biegelinie außen"), "Biegelinie außen");
        assert_eq!(layer_name(" a<b>\n0"), "a_b_ 0");
        assert_eq!(layer_name("\r\n"), "0");
        assert_eq!(layer_name(&"é".repeat(200)).len(), 254);
    }
}
