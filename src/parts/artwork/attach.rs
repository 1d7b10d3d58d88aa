//! Gives each part the artwork that lies on it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use kurbo::Size;

use super::model::{ArtKind, Artwork, Fill, Image};
use crate::geometry::{BoxTree, Path, Point, Segment, Shape};
use crate::parts::context::{ReadContext, around};
use crate::parts::{Curve, Part, Piece, SKIPPED, Style};

/// An image is tried on a part at this many points along each side.
const IMAGE_PROBES: u8 = 8;

/// Gives each of the piece's parts its artwork. `is_ignored` tells the styles that are left out.
pub fn attach(
    piece: &Piece,
    parts: &mut [Part],
    mut is_ignored: impl FnMut(&Style) -> bool,
    context: &mut ReadContext,
) {
    if piece.curves.iter().any(|curve| curve.paint.fill.is_some()) && parts.iter().any(|part| !part.marks.is_empty()) {
        let fills = Fills::new(&piece.curves, context.join());
        parts.iter_mut().for_each(|part| fills.attach(part));
    }
    let place = |point: Point| [point.x, point.y].map(f64::to_bits);
    let mut texts = HashMap::<_, Vec<_>>::new();
    let boxes = BoxTree::new(parts.iter().map(|part| part.shape.bounds()));
    for art in &piece.artwork {
        match &art.kind {
            ArtKind::Text(text) => texts.entry(place(text.mark)).or_default().push(art),
            ArtKind::Image(image) => {
                let mut owners = Vec::new();
                boxes.each(image.bounds(), |part| owners.extend(lies_on(image, &parts[part].shape).then_some(part)));
                if owners.is_empty() || is_ignored(&image.style) {
                    context.report(
                        SKIPPED,
                        image.bounds().center(),
                        "skipped an image that is on no part or is ignored",
                    );
                    continue;
                }
                owners.into_iter().for_each(|part| parts[part].artwork.push(art.clone()));
            }
            ArtKind::Fill(_) => {}
        }
    }
    for part in parts {
        for text in &mut part.texts {
            text.style.in_artwork = texts.contains_key(&place(text.position));
            part.artwork.extend(texts.get_mut(&place(text.position)).into_iter().flat_map(std::mem::take).cloned());
        }
        part.artwork.sort_by_key(|art| art.element);
    }
}

/// Finds the filled shapes that a part's marks came from.
struct Fills<'a> {
    elements: BTreeMap<usize, Fill>,
    segments: Vec<(Segment, &'a Curve)>,
    tree: BoxTree,
    near: f64,
}

impl<'a> Fills<'a> {
    fn new(curves: &'a [Curve], near: f64) -> Self {
        let mut elements = BTreeMap::<_, Fill>::new();
        for Curve { path, paint, .. } in curves {
            let Some((element, colour)) = paint.element.zip(paint.fill) else { continue };
            let paths =
                &mut elements.entry(element).or_insert(Fill { paths: Vec::new(), colour, rule: paint.fill_rule }).paths;
            // A hatch may have a curve for each edge of a loop.
            match paths.last_mut().filter(|last| !last.closed && !path.closed && meets(last, path, near)) {
                Some(last) => drop(last.vertices.splice(last.vertices.len() - 1.., path.vertices.clone())),
                None => paths.push(path.clone()),
            }
            if let Some(last) =
                paths.last_mut().filter(|last| !last.closed && last.vertices.len() > 2 && meets(last, last, near))
            {
                last.vertices.pop();
                last.closed = true;
            }
        }
        elements.retain(|_, fill| fill.paths.iter().all(|path| path.closed));
        let segments: Vec<_> =
            curves.iter().flat_map(|curve| curve.path.segments().map(move |edge| (edge, curve))).collect();
        Self { elements, tree: BoxTree::new(segments.iter().map(|(edge, _)| edge.bounds())), segments, near }
    }

    fn attach(&self, part: &mut Part) {
        let is_fill = |curve: &Curve| curve.paint.element.is_some_and(|element| self.elements.contains_key(&element));
        let mut shown = BTreeSet::new();
        // A fill whose own edge is cut only colours the part in.
        let contours = part.shape.contours().zip(&part.styles);
        let cut =
            contours.filter_map(|(contour, style)| self.source(contour.segments(), style, is_fill)?.paint.element);
        let cut: BTreeSet<_> = cut.collect();
        for mark in &mut part.marks {
            let source = |accept: &dyn Fn(&Curve) -> bool| self.source(mark.path.segments(), &mark.style, accept);
            let Some(element) = source(&is_fill).and_then(|curve| curve.paint.element) else { continue };
            if !cut.contains(&element) {
                shown.insert(element);
                mark.style.in_artwork = source(&|curve| curve.paint.stroke_width.is_some()).is_none();
            }
        }
        // One shape may hold the lettering of every part.
        let bounds = part.shape.bounds();
        for element in shown {
            let whole = &self.elements[&element];
            let paths = whole.paths.iter().filter(|path| path.bounds().overlaps(bounds)).cloned().collect();
            part.artwork.push(Artwork { element, kind: ArtKind::Fill(Fill { paths, ..*whole }) });
        }
    }

    /// A curve in this style along which the longest of the segments runs.
    fn source(
        &self,
        segments: impl Iterator<Item = Segment>,
        style: &Style,
        accept: impl Fn(&Curve) -> bool,
    ) -> Option<&'a Curve> {
        let middle = segments.max_by(|one, other| one.length().total_cmp(&other.length()))?.point_at(0.5);
        let is_it = |index: usize| {
            let (segment, curve) = self.segments[index];
            curve.style == *style && accept(curve) && segment.distance_to(middle) <= self.near
        };
        self.tree.find(around(middle, self.near), is_it).map(|index| self.segments[index].1)
    }
}

/// Whether `next` starts where `path` ends.
fn meets(path: &Path, next: &Path, near: f64) -> bool {
    path.vertices.last().zip(next.vertices.first()).is_some_and(|(end, start)| end.point.distance(start.point) <= near)
}

fn lies_on(image: &Image, shape: &Shape) -> bool {
    let shared = image.bounds().intersect(shape.bounds());
    let shares = || (0..IMAGE_PROBES).map(|step| (f64::from(step) + 0.5) / f64::from(IMAGE_PROBES));
    let probe = |x: f64, y: f64| shared.origin() + kurbo::Vec2::new(x * shared.width(), y * shared.height());
    let is_on_both =
        |point: Point| shape.contains(point) && Size::new(1.0, 1.0).to_rect().contains(image.map.inverse() * point);
    shared.area() > 0.0 && shares().any(|x| shares().any(|y| is_on_both(probe(x, y))))
}
