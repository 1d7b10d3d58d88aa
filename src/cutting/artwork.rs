//! A part's artwork, kept to its material.
//!
//! Laser programs do not all honour a clip path, so a fill that reaches beyond the material is cut back to it.

use i_overlay::core::fill_rule::FillRule as OverlayFill;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::float::single::SingleFloatOverlay;

use super::output::{FigureArtwork, OutputSettings};
use super::region::ClipRegion;
use crate::finding::{Code, Finding};
use crate::geometry::tolerance::CURVE_MM;
use crate::geometry::{Contour, Path, Shape, Unit};
use crate::parts::{ArtKind, Artwork, Fill, FillRule, Part};
use crate::words::counted;

const IMAGE_LEFT_OUT: Code = Code::doubt("image-left-out");

/// `occupied` are the holes that hold other parts.
pub fn on_material(part: &Part, occupied: &[Contour], unit: Unit) -> Option<FigureArtwork> {
    if part.artwork.is_empty() {
        return None;
    }
    // What is drawn in a hole is kept as its marks are, since the piece that falls out may be wanted.
    let mut material = part.nested_shape();
    material.holes.retain(|hole| !occupied.contains(hole));
    material.holes.extend_from_slice(occupied);
    let region = ClipRegion::new(&material);
    let tolerance = CURVE_MM / unit.millimetres();
    let is_within = |path: &Path| region.holds_area(&Contour { vertices: path.vertices.clone() }, tolerance);
    let kept = |art: &Artwork| match &art.kind {
        ArtKind::Fill(fill) if !fill.paths.iter().all(is_within) => {
            Artwork { kind: ArtKind::Fill(trimmed(fill, &material, tolerance)), ..*art }
        }
        _ => art.clone(),
    };
    Some(FigureArtwork { items: part.artwork.iter().map(kept).collect(), material })
}

fn trimmed(fill: &Fill, shape: &Shape, tolerance: f64) -> Fill {
    let corners = |contour: &Contour| Vec::from_iter(contour.flatten(tolerance).into_iter().map(|at| [at.x, at.y]));
    let drawn = Vec::from_iter(fill.paths.iter().map(|path| corners(&Contour { vertices: path.vertices.clone() })));
    let rule = if fill.rule == FillRule::EvenOdd { OverlayFill::EvenOdd } else { OverlayFill::NonZero };
    let material = Vec::from_iter(shape.contours().map(corners));
    let rest = drawn.simplify_shape(rule).overlay_as::<i64>(&material, OverlayRule::Intersect, OverlayFill::NonZero);
    let path = |ring: Vec<[f64; 2]>| Contour::polygon(ring.into_iter().map(|[x, y]| (x, y))).into();
    Fill { paths: rest.into_iter().flatten().map(path).collect(), rule: FillRule::EvenOdd, ..*fill }
}

/// The doubt about the part's images that no cut file holds.
pub fn doubt_lost_images(part: &Part, output: &OutputSettings) -> Option<Finding> {
    let images =
        part.artwork.iter().filter_map(|art| if let ArtKind::Image(image) = &art.kind { Some(image) } else { None });
    let lost = Vec::from_iter(images.filter(|image| !output.artwork || image.file.is_none()));
    let message = format!("left out {} on {}", counted(lost.len(), "image"), part.name);
    let doubt = Finding::new(IMAGE_LEFT_OUT, message).with_places(lost.iter().map(|image| image.bounds().center()));
    match lost.iter().any(|image| image.file.is_some()) {
        true => Some(doubt.with_cure("to have images in the SVG for engraving").with_setting("output.artwork = true")),
        false => (!lost.is_empty()).then(|| doubt.with_cure("embed the image in the drawing, as PNG or plain JPEG")),
    }
}
