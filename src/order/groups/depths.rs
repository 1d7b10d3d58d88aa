//! Notices drawings whose layers ask for stock of different thicknesses, and that would share a sheet.

use super::demand::OrderedPart;
use crate::finding::Finding;
use crate::parts::{DEPTHS_DIFFER, are_same_depth};

/// The depths within one drawing are that drawing's own question.
pub fn doubt(parts: &[OrderedPart]) -> Option<Finding> {
    let stated = || parts.iter().filter_map(|ordered| Some((ordered, ordered.part.stated_depth()?)));
    let (first, depth) = stated().next()?;
    let (other, _) = stated().find(|(other, own)| other.source != first.source && !are_same_depth(*own, depth))?;
    let [own_layer, other_layer] = [other, first].map(|ordered| &ordered.part.styles[0].layer);
    let message = format!(
        "is cut on layer \"{own_layer}\", and shares its stock with {} on layer \"{other_layer}\"",
        first.source
    );
    Some(
        Finding::new(DEPTHS_DIFFER, message)
            .with_cure("send each thickness as an order of its own")
            .in_file(&other.source),
    )
}
