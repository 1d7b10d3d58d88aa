//! Decides what each ring is: an outline, a hole, a mark or nothing.

use super::family::{Family, Meeting};
use super::frame::Frame;
use super::groups::Groups;
use super::ring::{Ring, Side};
use super::workshop::Workshop;
use super::{Islands, Piece, Refusal, Role, repair, stroke};

/// The widest countersink, that of an M10 screw, and the most that a screw's head exceeds its hole by.
const COUNTERSINK_MM: f64 = 22.5;
const COUNTERSINK_RATIO: f64 = 2.4;
/// A part is suspect when its mean width is that of a pen stroke, and its edge is this many widths long.
const HAIRLINE_MM: f64 = 0.7;
const HAIRLINE_SLIMNESS: f64 = 60.0;

/// A hole or a mark names the ring that is its part's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Outline,
    Hole(usize),
    /// An island, or what lies in one.
    Island(usize),
    /// It lies on the material and is not cut, so what it surrounds are holes.
    Mark(usize),
    Frame,
}

pub fn sort(family: &Family, frames: &[Frame], islands: Islands, shop: &mut Workshop) -> Vec<Kind> {
    let mut kinds = vec![Kind::Outline; family.rings.len()];
    frames.iter().flat_map(|frame| &frame.rings).for_each(|ring| kinds[*ring] = Kind::Frame);
    for (index, ring) in family.rings.iter().enumerate() {
        let (role, place) = (family.roles[index], ring.place());
        let parent = family.parents[index].map(|parent| (parent, kinds[parent]));
        kinds[index] = match parent {
            _ if kinds[index] == Kind::Frame => continue,
            None | Some((_, Kind::Frame)) => Kind::Outline,
            Some((part, Kind::Outline)) if islands == Islands::Keep && is_countersink(family, index, shop) => {
                shop.warn("countersinks", |shop| {
                    let place = shop.place(ring.bounds.center());
                    format!("took the two circles at {place} for a countersink: the inner is cut, the outer is a mark")
                });
                Kind::Mark(part)
            }
            Some((part, Kind::Outline)) | Some((_, Kind::Mark(part)))
                if role != Some(Role::Hole) && (ring.is_field || family.divides[index]) =>
            {
                shop.warn("such fields", |shop| {
                    format!(
                        "the lines round the field at {} divide a part as bend lines do, and are kept as a mark",
                        shop.place(ring.bounds.center())
                    )
                });
                Kind::Mark(part)
            }
            Some((part, Kind::Outline)) | Some((_, Kind::Mark(part))) => {
                if role == Some(Role::Outline) {
                    shop.warn("such contours", |shop| {
                        format!(
                            "the contour at {} is on a layer for outlines, but lies in a part and is cut as a hole",
                            shop.place(place)
                        )
                    });
                }
                Kind::Hole(part)
            }
            Some((_, Kind::Hole(_))) if role == Some(Role::Outline) => Kind::Outline,
            Some((_, Kind::Hole(_))) if islands == Islands::Free => {
                shop.warn("freed islands", |shop| format!("the island at {} is a part of its own", shop.place(place)));
                Kind::Outline
            }
            Some((_, Kind::Hole(part))) => {
                shop.warn("islands", |shop| {
                    let cure = "set input.islands = \"free\" to cut it as a part of its own";
                    format!(
                        "the island in a hole at {} stays with its part, on its own layer; {cure}",
                        shop.place(place)
                    )
                });
                Kind::Island(part)
            }
            Some((_, Kind::Island(part))) => Kind::Island(part),
        };
    }
    kinds
}

/// Whether a ring is a small circle with nothing in it but another about the same centre.
fn is_countersink(family: &Family, index: usize, shop: &Workshop) -> bool {
    let [inner] = family.children[index][..] else { return false };
    let (head, hole) = (&family.rings[index], &family.rings[inner]);
    family.roles[inner] != Some(Role::Outline)
        && family.children[inner].is_empty()
        && head.is_circle()
        && hole.is_circle()
        && head.bounds.center().distance(hole.bounds.center()) <= shop.join
        && head.bounds.width() <= shop.millimetres(COUNTERSINK_MM).min(COUNTERSINK_RATIO * hole.bounds.width())
}

/// Refuses what cannot be cut as it is drawn. Gives the groups of holes that overlap each other.
pub fn judge(family: &Family, kinds: &[Kind], piece: &Piece, shop: &mut Workshop) -> Result<Groups, Refusal> {
    let is_cut = |index: usize| matches!(kinds[index], Kind::Outline | Kind::Hole(_));
    let layer = |index: usize| &piece.curves[family.rings[index].curve].style.layer;
    for index in (0..kinds.len()).filter(|index| is_cut(*index)) {
        refuse_crossing(&family.rings[index], shop)?;
    }
    let mut overlapping = Groups::new(kinds.len());
    for &Meeting { rings: [large, small], place, is_crossing } in &family.meetings {
        let are_named = family.roles[small] == Some(Role::Outline) && family.roles[large].is_some();
        if !is_cut(large) || !is_cut(small) || (are_named && !is_crossing) {
            continue;
        }
        let are_parts = kinds[large] == Kind::Outline && kinds[small] == Kind::Outline;
        let (host, guest) = (&family.rings[large], &family.rings[small]);
        if !is_crossing || (are_parts && host.course(&guest.strokes, shop.join, shop)?.reaches(Side::Inside).is_none())
        {
            let what = if are_parts { "two outlines, which are cut as separate parts," } else { "two contours" };
            shop.warn("places", |shop| format!("{what} touch at {}", shop.place(place)));
        } else if are_parts && are_named && family.children[large].is_empty() && family.children[small].is_empty() {
            shop.warn("overlaps", |shop| {
                format!("two outlines overlap at {}, and are cut as separate parts", shop.place(place))
            });
        } else if !are_parts && kinds[large] == kinds[small] && layer(large) == layer(small) {
            shop.warn("overlapping holes", |shop| format!("joined two holes that overlap at {}", shop.place(place)));
            overlapping.unite(large, small);
        } else {
            let (first, second) = (layer(large), layer(small));
            let cure = match first == second {
                true => "move them apart, or trim them to one contour".to_owned(),
                false => format!(
                    "if layer \"{second}\" is not cut through, list it in input.mark_layers, or else trim them to one contour"
                ),
            };
            let crossings = family.meetings.iter().filter(|meeting| meeting.is_crossing).map(|meeting| meeting.place);
            let places =
                std::iter::once(place).chain(crossings.filter(|other| *other != place)).take(Refusal::PLACES).collect();
            return Err(shop.refuse(format!("two contours cross at {}; {cure}", shop.place(place)), places));
        }
    }
    let is_stray_hole = |index: &usize| {
        let is_alone = family.parents[*index].is_none_or(|parent| kinds[parent] == Kind::Frame);
        kinds[*index] == Kind::Outline && family.roles[*index] == Some(Role::Hole) && is_alone
    };
    if let Some(index) = (0..kinds.len()).find(is_stray_hole) {
        let (place, layer) = (family.rings[index].place(), layer(index));
        let fault = format!("the hole at {} on layer \"{layer}\" lies in no outline", shop.place(place));
        return Err(
            shop.refuse(format!("{fault}; draw the outline, or list the layer in input.cut_layers"), vec![place])
        );
    }
    for index in (0..kinds.len()).filter(|index| kinds[*index] == Kind::Outline && family.roles[*index].is_none()) {
        warn_if_hairline(&family.rings[index], family.children[index].iter().map(|hole| &family.rings[*hole]), shop);
    }
    Ok(overlapping)
}

fn warn_if_hairline<'a>(outline: &Ring, holes: impl Iterator<Item = &'a Ring>, shop: &mut Workshop) {
    let whole = (outline.area, stroke::length(&outline.strokes));
    let (area, length) =
        holes.fold(whole, |(area, length), hole| (area - hole.area, length + stroke::length(&hole.strokes)));
    let width = 2.0 * area / length;
    if width < shop.millimetres(HAIRLINE_MM) && length > HAIRLINE_SLIMNESS * width {
        shop.warn("such parts", |shop| {
            let (place, width) = (shop.place(outline.place()), shop.length(width));
            format!(
                "the part at {place} is only {width} wide; if it is a line or a letter drawn as an outline, delete it"
            )
        });
    }
}

/// One contour for holes that overlap.
pub fn unite_holes(holes: &[&Ring], shop: &mut Workshop) -> Result<Vec<Ring>, Refusal> {
    let united = repair::unite(holes, shop)?;
    united.iter().try_for_each(|ring| refuse_crossing(ring, shop))?;
    for hole in holes {
        let mut is_covered = false;
        for ring in &united {
            is_covered |=
                ring.course(&hole.strokes, shop.join.max(3.0 * shop.fine), shop)?.reaches(Side::Outside).is_none();
        }
        if !is_covered {
            let fault = format!("the holes that overlap at {} cannot be joined", shop.place(hole.place()));
            return Err(shop.refuse(format!("{fault}; trim them to one contour"), vec![hole.place()]));
        }
    }
    Ok(united)
}

fn refuse_crossing(ring: &Ring, shop: &Workshop) -> Result<(), Refusal> {
    let Some(place) = ring.crossing else { return Ok(()) };
    let cure = "redraw it there, or list its layer in input.mark_layers if it is engraved";
    Err(shop.refuse(format!("a contour crosses itself at {}; {cure}", shop.place(place)), vec![place]))
}
