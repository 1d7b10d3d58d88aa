//! The largest rectangle between a stock's keep-out zones.

use crate::geometry::Rect;

/// In sizes. A strip's rectangles are compared as if it ended here, so that the widest wins, and then the longest.
const STRIP_END: f64 = 1e9;

/// None if the zones cover the whole room.
pub fn largest_clear(room: Rect, zones: &[Rect]) -> Option<Rect> {
    let mut clear = vec![room];
    for &zone in zones {
        let (cut, whole): (Vec<_>, Vec<_>) = clear.into_iter().partition(|&free| overlap(free, zone));
        clear = whole;
        for piece in cut.into_iter().flat_map(|free| beside(free, zone)) {
            if !clear.iter().any(|other| other.contains_rect(piece)) {
                clear.retain(|&other| !piece.contains_rect(other));
                clear.push(piece);
            }
        }
    }
    let area = |free: &Rect| (free.x1.min(STRIP_END) - free.x0) * free.height();
    clear.into_iter().max_by(|a, b| area(a).total_cmp(&area(b)))
}

/// Whether the two share more than an edge.
pub fn overlap(a: Rect, b: Rect) -> bool {
    a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1
}

/// What is left of `free` on each side of a zone that overlaps it.
fn beside(free: Rect, zone: Rect) -> impl Iterator<Item = Rect> {
    let sides = [
        Rect { x1: zone.x0, ..free },
        Rect { x0: zone.x1, ..free },
        Rect { y1: zone.y0, ..free },
        Rect { y0: zone.y1, ..free },
    ];
    sides.into_iter().filter(|side| side.x0 < side.x1 && side.y0 < side.y1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clamps_along_an_edge_cost_a_band_and_a_strip_keeps_its_width() {
        let clamps = [10.0, 50.0].map(|x| Rect::new(x, 0.0, x + 5.0, 3.0));
        let clear = |length| largest_clear(Rect::new(0.0, 0.0, length, 40.0), &clamps);
        assert_eq!(clear(100.0), Some(Rect::new(0.0, 3.0, 100.0, 40.0)));
        assert_eq!(clear(f64::INFINITY), Some(Rect::new(55.0, 0.0, f64::INFINITY, 40.0)));
        assert_eq!(largest_clear(Rect::new(11.0, 1.0, 12.0, 2.0), &clamps), None);
    }
}
