//! Plans the route of each different pattern of a layout.

use std::collections::HashSet;

use rayon::prelude::*;

use super::common_lines::{self, KerfOffset};
use super::effort::TravelEffort;
use super::figures::Styler;
use super::holes::{HoleFinder, ParentHole};
use super::lead_in::LeadIn;
use super::marker_labels::add_tags;
use super::output::Figure;
use super::part_figures::part_figures;
use super::passages::PartPassages;
use super::pattern::SheetCopies;
use super::request::CutRequest;
use super::route::Route;
use super::sequence::Sequencer;
use crate::finding::Finding;
use crate::geometry::tolerance::HOLE_PROBE_DEPTH;
use crate::nest::Sheet;

pub struct PlannedPatterns {
    /// One for each of the problem's parts.
    pub figures: Vec<Figure>,
    /// One for each pattern.
    pub routes: Vec<Route>,
    pub findings: Vec<Finding>,
}

pub fn plan_patterns(request: &CutRequest, styler: &Styler, patterns: &[&Sheet]) -> Result<PlannedPatterns, Finding> {
    let CutRequest { problem, output, unit, .. } = *request;
    let kerf = request.cut.tool_path_kerf();
    let offsets: Vec<_> = match kerf {
        Some(kerf) => request.parts.par_iter().map(|(part, _)| KerfOffset::new(&part.shape, kerf, unit)).collect(),
        None => Vec::new(),
    };
    let shapes = Vec::from_iter(problem.parts.iter().map(|demand| &demand.shape));
    let with_bays = Vec::from_iter(offsets.iter().zip(&shapes).map(|(offset, shape)| offset.with_bays(shape)));
    let enclosing = if kerf.is_some() { with_bays.iter().collect() } else { shapes.clone() };
    let finder = HoleFinder::new(&enclosing, HOLE_PROBE_DEPTH * problem.tolerance());
    let parents: Vec<_> = patterns.par_iter().map(|sheet| finder.parents(&sheet.placements)).collect();
    let occupied = patterns.iter().zip(&parents).flat_map(|(sheet, parents)| {
        parents.iter().flatten().map(|parent| (sheet.placements[parent.copy].part, parent.hole))
    });
    let (figures, mut findings) = part_figures(request, styler, &offsets, &occupied.collect())?;

    let copies = || patterns.iter().flat_map(|sheet| &sheet.placements);
    let (effort, placed) =
        (TravelEffort::new(&figures, copies(), output, unit), HashSet::<_>::from_iter(copies().map(|copy| copy.part)));
    let passages = |(part, figure)| placed.contains(&part).then(|| PartPassages::new(figure, &effort));
    let passages: Vec<_> = figures.par_iter().enumerate().map(passages).collect();

    let lead_in = LeadIn::new(problem, request.cut, unit);
    let route = |(sheet, parents): (&&Sheet, Vec<Option<ParentHole>>)| {
        let parents = Vec::from_iter(parents.iter().map(|parent| parent.map(|parent| parent.copy)));
        let sheet = SheetCopies { figures: &figures, copies: &sheet.placements, parents: &parents };
        let (sequencer, mut route) =
            (Sequencer::new(sheet, &passages, &shapes, effort, &lead_in, unit), Route::new(sheet.copies));
        if output.by_layer && !output.has_one_cut_layer() {
            route.pass_by_pass(&figures, sequencer.pass_by_pass());
        } else if let Some(kerf) = kerf {
            common_lines::route(&mut route, sheet, sequencer.part_by_part(), &offsets, kerf, request)?;
        } else {
            route.part_by_part(&figures, sequencer.part_by_part());
        }
        route.crowded_starts = kerf.is_none().then(|| lead_in.crowded_starts(&route, &figures));
        Ok(route)
    };
    let mut routes: Vec<_> = patterns.par_iter().zip(parents).map(route).collect::<Result<_, Finding>>()?;
    findings.extend(add_tags(request, styler, patterns, &mut routes));
    Ok(PlannedPatterns { figures, routes, findings })
}
