//! The report's saw cuts and edge banding.

use std::collections::BTreeMap;

use super::fields::{BandTotal, CutEntry, PartEntry};
use crate::cutting::cut_list::ListedCut;
use crate::geometry::Point;
use crate::job::numbering::NumberedPlan;

/// Of the sheet with this index. None if it is not sawn.
pub fn cuts(plan: &NumberedPlan, sheet: usize) -> Option<Vec<CutEntry>> {
    plan.batch.problem.saw?;
    let mut cuts = Vec::from_iter(plan.runs(sheet).into_iter().flat_map(|run| run.cuts));
    cuts.sort_by_key(|cut| cut.number);
    // Nine places drop the noise of the last binary digits, as in 581.6000000000001.
    let clean = |value: f64| (value * 1e9).round() / 1e9;
    let point = |point: Point| [point.x, point.y].map(clean);
    let entry = |ListedCut { step, fence, .. }| CutEntry {
        stage: step.stage,
        from: point(step.cut.from),
        to: point(step.cut.to),
        fence: clean(fence),
    };
    Some(cuts.into_iter().map(entry).collect())
}

/// By the kind's name.
pub fn band_totals(parts: &[PartEntry]) -> Vec<BandTotal> {
    let mut totals = BTreeMap::new();
    for part in parts {
        for (kind, length) in part.banding.iter().flat_map(|banding| banding.bands()) {
            let total = totals.entry(kind).or_insert_with(|| BandTotal { kind: kind.into(), edges: 0, length: 0.0 });
            total.edges += part.placed;
            total.length += part.placed as f64 * length;
        }
    }
    totals.into_values().collect()
}
