//! Curves that are in the file but do not show: those that a clip hides, and those beside the page.

use std::ops::Range;

use crate::finding::{Code, Finding};
use crate::formats::{ReadOptions, limits};
use crate::geometry::{Boundary, Point, Rect, Segment};
use crate::parts::{ArtKind, Curve, Piece};
use crate::words::counted;

const CLIPPING_IGNORED: Code = Code::doubt("clipping-ignored");
const OFF_PAGE: Code = Code::doubt("off-page");
const OFF_PAGE_LEFT_OUT: Code = Code::note("off-page-left-out");

/// A clip path or a mask. Both ranges are of the numbers in [`Paint::element`](crate::parts::Paint::element).
pub struct Clip {
    /// The shapes of the clip itself.
    pub window: Range<usize>,
    pub content: Range<usize>,
    /// Its shapes are measured in the bounds of the content, and so were not drawn where they are.
    pub is_relative: bool,
}

/// The edge of a clip that need not be a rectangle.
pub struct Window(Boundary);

impl Window {
    /// So many places are tried on one line or shape. With no limit, a file could take the square of its size.
    const MOST_TRIED: usize = 64;
    /// In times the slack: how far apart the points are that are tried on a line.
    const STEP: f64 = 10.0;

    pub fn new(edge: impl IntoIterator<Item = Segment>) -> Self {
        Self(Boundary::new(edge))
    }

    /// Whether some of the shape with this edge lies outside the window, by more than `slack`.
    pub fn hides_some_of(&self, edge: &[Segment], slack: f64) -> bool {
        // A long line may pass a notch in the window between its ends.
        let mut points = edge.iter().flat_map(|segment| {
            let steps = ((segment.length() / (Self::STEP * slack)) as usize).clamp(2, Self::MOST_TRIED);
            (0..=steps).map(move |step| segment.point_at(step as f64 / steps as f64))
        });
        points.any(|point| !self.0.encloses(point) && self.0.span_near(point, slack).is_none())
    }

    /// Whether the window's edge runs through the fill with this edge, as it does where the clip makes a hole in it.
    pub fn runs_through(&self, edge: &[Segment], slack: f64) -> bool {
        let Some(bounds) = union(edge.iter().map(Segment::bounds)) else { return false };
        let mut near = Vec::new();
        self.0.tree.find(bounds, |span| {
            near.push(self.0.spans[span].segment.point_at(0.5));
            near.len() == Self::MOST_TRIED
        });
        !near.is_empty() && {
            let fill = Boundary::new(edge.iter().copied());
            near.into_iter().any(|point| fill.encloses(point) && fill.span_near(point, slack).is_none())
        }
    }
}

/// Gives each image the shapes of the clips round it.
pub fn clip_images(piece: &mut Piece, clips: &[Clip]) -> Result<(), Finding> {
    let mut shapes: Vec<_> =
        piece.curves.iter().filter_map(|curve| Some((curve.paint.element?, &curve.path))).collect();
    shapes.sort_by_key(|(element, _)| *element);
    let mut vertices = 0;
    for Clip { window, content, .. } in clips.iter().filter(|clip| !clip.is_relative) {
        let [first, end] =
            [window.start, window.end].map(|limit| shapes.partition_point(|(element, _)| *element < limit));
        let paths = shapes[first..end].iter().map(|(_, path)| *path).filter(|path| path.closed);
        let [first, end] =
            [content.start, content.end].map(|limit| piece.artwork.partition_point(|art| art.element < limit));
        for art in &mut piece.artwork[first..end] {
            let ArtKind::Image(image) = &mut art.kind else { continue };
            vertices += paths.clone().map(|path| path.vertices.len()).sum::<usize>();
            limits::VERTICES.check(vertices)?;
            image.windows.extend(Some(Vec::from_iter(paths.clone().cloned())).filter(|window| !window.is_empty()));
        }
    }
    Ok(())
}

/// Takes the clips' own shapes out of `curves`, and doubts the content of which they hide some.
pub fn judge_clips(curves: &mut Vec<Curve>, clips: &[Clip], elements: usize, options: &ReadOptions) -> Option<Finding> {
    if clips.is_empty() {
        return None;
    }
    let mut edges = vec![Vec::new(); elements];
    let mut is_filled = vec![false; elements];
    for (curve, element) in curves.iter().filter_map(|curve| Some((curve, curve.paint.element?))) {
        edges[element].extend(curve.path.segments());
        is_filled[element] = curve.paint.fill.is_some();
    }
    let mut is_window = vec![false; elements];
    clips.iter().for_each(|clip| is_window[clip.window.clone()].fill(true));
    curves.retain(|curve| curve.paint.element.is_none_or(|element| !is_window[element]));
    let slack = options.input.join_tolerance(options.unit);
    let mut places = Vec::new();
    for clip in clips {
        let window = Window::new(edges[clip.window.clone()].concat());
        let is_clipped = |element: &usize| {
            let edge = &edges[*element];
            window.hides_some_of(edge, slack) || (is_filled[*element] && window.runs_through(edge, slack))
        };
        let clipped = clip.content.clone().filter(|element| !is_window[*element]).filter(is_clipped);
        places.extend(
            clipped
                .filter_map(|element| union(edges[element].iter().map(Segment::bounds)))
                .map(|bounds| bounds.center()),
        );
    }
    doubt_clipped(places)
}

/// The doubt about the shapes at these places, of which a clip hides some or all.
pub fn doubt_clipped(places: Vec<Point>) -> Option<Finding> {
    let message = format!("a clip or mask hides some of {}, and nestd read all of it", counted(places.len(), "shape"));
    let cure = "trim the shapes to what is to be cut";
    (!places.is_empty()).then(|| Finding::new(CLIPPING_IGNORED, message).with_places(places).with_cure(cure))
}

/// People park spare shapes beside the page. A part that runs over the page's edge keeps all that lies in its bounds.
pub fn judge_page(curves: &mut Vec<Curve>, page: Rect, options: &ReadOptions) -> Option<Finding> {
    let lines = || curves.iter().filter(|curve| curve.path.vertices.len() > 1).map(|curve| curve.path.bounds());
    let shown = union(lines().filter(|bounds| bounds.overlaps(page)))?.union(page);
    let places: Vec<_> = lines().filter(|bounds| !bounds.overlaps(shown)).map(|bounds| bounds.center()).collect();
    let count = Some(places.len()).filter(|count| *count > 0).map(|count| counted(count, "curve"))?;
    let finding = if options.input.page_only {
        curves.retain(|curve| curve.path.bounds().overlaps(shown));
        Finding::new(OFF_PAGE_LEFT_OUT, format!("left out {count} off the page"))
    } else {
        Finding::new(OFF_PAGE, format!("read {count} off the page with the rest"))
            .with_setting("input.page_only = true")
    };
    Some(finding.with_places(places))
}

fn union(all: impl Iterator<Item = Rect>) -> Option<Rect> {
    all.reduce(|all, next| all.union(next))
}
