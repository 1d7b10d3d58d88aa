//! What a panel's edge banding and a saw mean for an ordered part.

use super::demand::OrderedPart;
use crate::finding::{Code, Finding};
use crate::geometry::tolerance::RECTANGLE_SHARE;
use crate::geometry::{Contour, Rect};
use crate::nest::{PartDemand, blanks};
use crate::order::banding::Banding;
use crate::order::line::OrderLine;
use crate::parts::Part;
use crate::settings::Settings;
use crate::words;

const SAWN_AS_BOX: Code = Code::doubt("sawn-as-box");
const BAND_UNKNOWN: Code = Code::doubt("band-thickness-unknown");

/// Gives a cut list's rectangle its banding, and the size to which it is cut.
pub fn with_banding(
    mut ordered: OrderedPart,
    line: &OrderLine,
    settings: &Settings,
    findings: &mut Vec<Finding>,
) -> OrderedPart {
    let cells =
        line.entry.rows.iter().flat_map(|row| &row.cells).map(|cell| (cell.heading.as_str(), cell.text.as_str()));
    let Some(mut banding) = line.rectangle.as_ref().and_then(|rectangle| Banding::read(cells, rectangle.size)) else {
        return ordered;
    };
    match settings.saw.subtract_banding.then(|| banding.size_without_bands(settings.nest.units)) {
        Some(Ok([length, width])) => {
            ordered.part.shape = Contour::rectangle(Rect::new(0.0, 0.0, length, width)).into();
            banding.is_subtracted = true;
        }
        Some(Err(kind)) => {
            let message =
                format!("the thickness of \"{kind}\" is not known, so parts with it are cut at their listed size");
            findings
                .push(line.file.finding(BAND_UNKNOWN, message).with_cure("write it in the cell, as in \"ABS 1 mm\""));
        }
        None => {}
    }
    OrderedPart { banding: Some(banding), ..ordered }
}

/// A sawn panel has its true size, so the pockets that overrun it are trimmed like other marks.
pub fn without_overruns(mut ordered: OrderedPart, settings: &Settings) -> OrderedPart {
    ordered.part.reach.take_if(|_| settings.saw.rule(&settings.nest).is_some());
    ordered
}

/// A doubt if the part is sawn, and straight cuts alone do not make it.
pub fn sawn_as_box(part: &Part, demand: &PartDemand, line: &OrderLine, settings: &Settings) -> Option<Finding> {
    settings.saw.rule(&settings.nest)?;
    let blank = blanks(demand).first()?.bounds;
    let uncut = if part.shape.outline.area() < blank.area() * (1.0 - RECTANGLE_SHARE) {
        "its outline"
    } else if !part.shape.holes.is_empty() || !part.slits.is_empty() {
        "what lies within it"
    } else {
        return None;
    };
    let size = words::size([blank.width(), blank.height()], settings.nest.units);
    let message = format!("{} is sawn as a blank of {size}, since a saw cannot cut {uncut}", part.name);
    Some(
        line.file.finding(SAWN_AS_BOX, message).with_cure("machine the blank afterwards, or send the part to a router"),
    )
}
