//! What `nestd inspect --json` prints, for a drawing and for an order.

use serde_json::{Value, json};

use crate::finding::Finding;
use crate::geometry::Unit;
use crate::job::report::FindingEntry;
use crate::parts::Part;

/// Each part comes with an object of its first fields. Those of its shape follow them.
pub fn listing<'a>(parts: impl Iterator<Item = (&'a Part, Value)>, findings: &[Finding], unit: Unit) -> String {
    let entry = |(part, mut entry): (&Part, Value)| {
        let bounds = part.shape.bounds();
        entry["area"] = json!(part.shape.area());
        entry["holes"] = json!(part.shape.holes.len());
        entry["slits"] = json!(part.slits.len());
        entry["size"] = json!([bounds.width(), bounds.height()]);
        entry["marks"] = json!(part.marks.len() + part.texts.len());
        entry
    };
    let (parts, warnings) = (Vec::from_iter(parts.map(entry)), Vec::from_iter(findings.iter().map(FindingEntry::from)));
    format!("{:#}\n", json!({ "units": unit, "parts": parts, "warnings": warnings }))
}
