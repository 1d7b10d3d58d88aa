//! The largest rectangle that the parts leave free in a corner of a sheet, and the cut that parts it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::region::ClipRegion;
use super::settings::CutSettings;
use crate::geometry::tolerance::{OFFCUT_CHORD_MM, SAME_POINT_MM};
use crate::geometry::{Contour, Path, Point, Rect, Shape, Unit, Vec2};
use crate::nest::{Problem, Sawing, Sheet, StockForm};

/// In mm. An offcut that is no wider than this within its margins is scrap, whatever the settings.
const NARROWEST: f64 = 1.0;

/// The least width that is kept by default: in mm, or as a share of the stock's shorter side if that is less.
const USUAL_WIDTH: f64 = 50.0;
const USUAL_WIDTH_SHARE: f64 = 0.1;

/// The same for a saw, which leaves many narrow strips: the least width in mm, and the least length in such widths.
const USUAL_SAWN_WIDTH: f64 = 100.0;
const USUAL_SAWN_LENGTH: f64 = 3.0;

/// How many of the largest rectangles are tried on a remnant, besides those that span it.
const REMNANT_TRIES: usize = 12;

pub struct SheetOffcut {
    /// Where it lies on the sheet.
    pub shape: Shape,
    /// One straight line or two at a right angle, in pieces where a remnant has gaps.
    pub parting: Vec<Path>,
}

/// `size` is the stock's extent. If the rectangle holds several pieces of a remnant, the offcut is the largest.
pub fn offcut(problem: &Problem, sheet: &Sheet, size: Vec2, cut: &CutSettings, unit: Unit) -> Option<SheetOffcut> {
    let (page, mm) = (size.to_size().to_rect(), 1.0 / unit.millimetres());
    let remnant = match &problem.stocks[sheet.stock].form {
        StockForm::Strip { .. } => return None,
        StockForm::Sheet { .. } => None,
        StockForm::Remnant(shape) => Some(shape),
    };
    // The parting cut needs the same room beside a part as any other cut.
    let gap = if cut.part_offcut { problem.margin.max(cut.spacing(problem.spacing)) } else { problem.margin };
    let bounds = sheet.placements.iter().map(|copy| problem.parts[copy.part].shape.outline.posed(copy.pose).bounds());
    let taken = Vec::from_iter(bounds.map(|bounds| bounds.inflate(gap, gap)));

    let width = cut.offcut_min_width.unwrap_or((USUAL_WIDTH * mm).min(USUAL_WIDTH_SHARE * page.size().min_side()));
    let is_usable = |bounds: Rect| is_at_least(bounds, [width, cut.offcut_min_length.unwrap_or(0.0)], problem, unit);
    let mut windows = free_corners(page, &taken);
    if cut.part_offcut {
        let zones = Vec::from_iter(grown_zones(problem));
        windows = windows.into_iter().filter_map(|window| parted_clear_of(&zones, window, page)).collect();
    }
    windows.retain(|window| is_usable(*window));
    windows.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let Some(remnant) = remnant else {
        let window = *windows.first()?;
        return Some(SheetOffcut {
            shape: Contour::rectangle(window).into(),
            parting: vec![inner_sides(window, page)],
        });
    };
    let spans = |window: &Rect| window.width() == page.width() || window.height() == page.height();
    let tried = windows.iter().enumerate().filter(|(rank, window)| *rank < REMNANT_TRIES || spans(window));
    let pieces = tried.flat_map(|(_, &window)| {
        pieces_within(remnant, window, OFFCUT_CHORD_MM * mm).map(move |piece| (piece, window))
    });
    let (shape, window) =
        pieces.filter(|(piece, _)| is_usable(piece.bounds())).max_by(|a, b| a.0.area().total_cmp(&b.0.area()))?;
    Some(SheetOffcut { shape, parting: ClipRegion::new(remnant).clip(&inner_sides(window, page), SAME_POINT_MM * mm) })
}

/// The largest piece of an offcut on which the head keeps off the keep-out zones.
pub fn clear_of_zones(offcut: &Shape, problem: &Problem, unit: Unit) -> Option<Shape> {
    let zones = grown_zones(problem).filter(|zone| zone.overlaps(offcut.bounds())).map(Contour::rectangle);
    let covered = Shape::new(offcut.outline.clone(), offcut.holes.iter().cloned().chain(zones).collect());
    if covered.holes.len() == offcut.holes.len() {
        return Some(covered);
    }
    pieces_within(&covered, offcut.bounds(), OFFCUT_CHORD_MM / unit.millimetres())
        .max_by(|a, b| a.area().total_cmp(&b.area()))
}

fn grown_zones(problem: &Problem) -> impl Iterator<Item = Rect> {
    problem.keep_out.zones.iter().map(|zone| zone.inflate(problem.zone_gap(), problem.zone_gap()))
}

/// Shrinks a rectangle in a corner of the page until the cut that parts it runs through no zone.
fn parted_clear_of(zones: &[Rect], mut window: Rect, page: Rect) -> Option<Rect> {
    loop {
        let before = window;
        for zone in zones {
            let crosses_x = |x: f64| zone.x0 < x && x < zone.x1 && zone.y0 < before.y1 && before.y0 < zone.y1;
            let crosses_y = |y: f64| zone.y0 < y && y < zone.y1 && zone.x0 < before.x1 && before.x0 < zone.x1;
            if window.x0 > page.x0 && crosses_x(window.x0) {
                window.x0 = zone.x1;
            }
            if window.x1 < page.x1 && crosses_x(window.x1) {
                window.x1 = zone.x0;
            }
            if window.y0 > page.y0 && crosses_y(window.y0) {
                window.y0 = zone.y1;
            }
            if window.y1 < page.y1 && crosses_y(window.y1) {
                window.y1 = zone.y0;
            }
        }
        if window.width() <= 0.0 || window.height() <= 0.0 {
            return None;
        }
        if window == before {
            return Some(window);
        }
    }
}

/// The pieces that a saw leaves of a stock and that are worth keeping, the largest first.
pub fn sawn_offcuts(problem: &Problem, stock: usize, sawing: &Sawing, cut: &CutSettings, unit: Unit) -> Vec<Shape> {
    let mm = 1.0 / unit.millimetres();
    let usual = (USUAL_SAWN_WIDTH * mm).min(USUAL_WIDTH_SHARE * sawing.pieces[0].bounds.size().min_side());
    let least = [cut.offcut_min_width.unwrap_or(usual), cut.offcut_min_length.unwrap_or(USUAL_SAWN_LENGTH * usual)];
    let is_usable = |bounds: Rect| is_at_least(bounds, least, problem, unit);
    let material = |waste: Rect| match &problem.stocks[stock].form {
        StockForm::Remnant(remnant) => pieces_within(remnant, waste, OFFCUT_CHORD_MM * mm).collect(),
        _ => vec![Contour::rectangle(waste).into()],
    };
    let mut offcuts: Vec<Shape> = sawing.waste().filter(|waste| is_usable(*waste)).flat_map(material).collect();
    offcuts.retain(|offcut| is_usable(offcut.bounds()));
    offcuts.sort_by(|a, b| b.area().total_cmp(&a.area()));
    offcuts
}

fn is_at_least(bounds: Rect, [width, length]: [f64; 2], problem: &Problem, unit: Unit) -> bool {
    let short = bounds.size().min_side();
    short > 2.0 * problem.margin + NARROWEST / unit.millimetres()
        && short >= width
        && bounds.size().max_side() >= length
}

/// Every rectangle in a corner of the page that is clear of what is `taken`, and cannot grow.
fn free_corners(page: Rect, taken: &[Rect]) -> Vec<Rect> {
    let mut windows = Vec::new();
    for (right, top) in [(true, true), (true, false), (false, true), (false, false)] {
        let corner = Point::new(if right { page.x1 } else { 0.0 }, if top { page.y1 } else { 0.0 });
        let far = Point::new(page.x1 - corner.x, page.y1 - corner.y);
        let nearest = taken.iter().map(|bounds| {
            let (x, y) = (if right { bounds.x1 } else { bounds.x0 }, if top { bounds.y1 } else { bounds.y0 });
            Point::new(x.clamp(0.0, page.x1), y.clamp(0.0, page.y1))
        });
        let mut nearest = Vec::from_iter(nearest);
        nearest.sort_by(|a, b| (a.x - corner.x).abs().total_cmp(&(b.x - corner.x).abs()));
        // Going away from the corner along x, each box that comes nearer along y ends one rectangle and lowers the next.
        let mut y = far.y;
        for point in nearest {
            if (point.y - corner.y).abs() < (y - corner.y).abs() {
                windows.push(Rect::from_points(corner, (point.x, std::mem::replace(&mut y, point.y))));
            }
        }
        windows.push(Rect::from_points(corner, (far.x, y)));
    }
    windows
}

/// The one or two sides of a rectangle in a corner of the page that are not on the page's edge.
fn inner_sides(window: Rect, page: Rect) -> Path {
    let inner_first = |low: f64, high: f64| if low > 0.0 { [low, high] } else { [high, low] };
    let ([x, edge_x], [y, edge_y]) = (inner_first(window.x0, window.x1), inner_first(window.y0, window.y1));
    let (upright, level) = (x < page.x1, y < page.y1);
    let corners = [upright.then_some((x, edge_y)), Some((x, y)), level.then_some((edge_x, y))];
    Path { vertices: Contour::polygon(corners.into_iter().flatten()).vertices, closed: false }
}

fn pieces_within(remnant: &Shape, window: Rect, tolerance: f64) -> impl Iterator<Item = Shape> {
    let corners = |contour: &Contour| corners_within_material(contour, tolerance);
    let (outline, defects) = (corners(&remnant.outline), remnant.holes.iter().map(corners).collect::<Vec<_>>());
    let inside =
        outline.overlay_as::<i64>(&corners(&Contour::rectangle(window)), OverlayRule::Intersect, FillRule::NonZero);
    inside.overlay_as::<i64>(&defects, OverlayRule::Difference, FillRule::NonZero).into_iter().filter_map(|rings| {
        let mut contours = rings.into_iter().map(|ring| Contour::polygon(ring.into_iter().map(|[x, y]| (x, y))));
        Some(Shape::new(contours.next()?, contours.collect()))
    })
}

/// Chords where an arc bulges out of the material and tangents where it bites in, so that no stock is made up.
fn corners_within_material(contour: &Contour, tolerance: f64) -> Vec<[f64; 2]> {
    let mut corners: Vec<Point> = Vec::new();
    for segment in contour.segments() {
        let Some(bite) = segment.arc().filter(|arc| arc.sweep < 0.0) else {
            corners.extend(segment.flatten(tolerance));
            continue;
        };
        let count = segment.chord_count(tolerance);
        let reach = 1.0 / (bite.sweep / count as f64 / 2.0).cos();
        let middles = (0..count).map(|index| segment.point_at((index as f64 + 0.5) / count as f64));
        corners.push(segment.start);
        corners.extend(middles.map(|middle| bite.centre.lerp(middle, reach)));
    }
    corners.into_iter().map(|corner| [corner.x, corner.y]).collect()
}
