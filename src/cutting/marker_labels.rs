//! The labels of a marker's cut files. They are the tags of its paper marker, for a cutter that carries a pen.

use itertools::Itertools;

use super::figures::Styler;
use super::marker::Tagger;
use super::output::{Figure, PlotStep};
use super::own_part::OwnRegion;
use super::part_figures::no_room_for_label;
use super::request::CutRequest;
use super::route::Route;
use crate::finding::Finding;
use crate::geometry::tolerance::CURVE_MM;
use crate::nest::{Sheet, bundles};
use crate::parts::Part;

/// Whether each copy gets a tag in place of the part's own label. Only whole garments have a bundle letter.
pub fn is_tagged(request: &CutRequest, part: &Part) -> bool {
    request.output.labels && request.problem.laying.has_rules() && part.garment.is_some()
}

/// Starts the route of each pattern with its pieces' tags.
pub fn add_tags(request: &CutRequest, styler: &Styler, patterns: &[&Sheet], routes: &mut [Route]) -> Vec<Finding> {
    let parts = Vec::from_iter(request.parts.iter().map(|(part, _)| *part));
    if !parts.iter().any(|part| is_tagged(request, part)) {
        return Vec::new();
    }
    let (tagger, slack) = (Tagger::new(parts, request.unit), CURVE_MM / request.unit.millimetres());
    let mut without_room = Vec::new();
    for (sheet, route) in patterns.iter().zip(routes) {
        let mut steps: Vec<PlotStep> = Vec::new();
        for (number, bundle) in bundles(request.problem, sheet).unwrap_or_default().iter().enumerate() {
            for piece in &bundle.pieces {
                let strokes = tagger.tag(piece, Some(number)).into_iter().map(|form| styler.label(form)).collect();
                let tag = Figure { strokes, ..Figure::default() };
                let shape = request.parts[piece.part].0.shape.posed(piece.pose);
                match OwnRegion::new(&shape, slack).prove(&tag) {
                    Ok(()) => steps.extend(tag.strokes.into_iter().map(|stroke| route.add_own(stroke))),
                    Err(_) => without_room.push(piece.part),
                }
            }
        }
        route.steps.splice(0..0, steps);
    }
    let finding = |(part, source): (&Part, &str)| no_room_for_label(part).in_file(source);
    without_room.into_iter().unique().map(|part| finding(request.parts[part])).collect()
}
