//! Slides the parts of a finished layout together, until straight edges that face each other are one kerf apart.
//!
//! Parts only move within the room that they took before, so sharing never costs stock. Edges of equal length are
//! joined first, along x and then along y, which turns a grid into rows and the rows into a block.

use rayon::prelude::*;

use super::beam::Beam;
use super::blocks::{Blocks, SlideRule, Sweep};
use crate::cutting::holes::HoleFinder;
use crate::cutting::pattern::firsts_of_pattern;
use crate::cutting::settings::CutSettings;
use crate::geometry::Unit;
use crate::geometry::tolerance::HOLE_PROBE_DEPTH;
use crate::nest::{self, CheckedLayout, Layout, Problem, Sheet};

/// The layout with as many common lines as sliding gives, and the problem that it has been checked against, whose
/// spacing is the kerf. None without common lines.
pub fn share_edges(
    problem: &Problem,
    checked: &CheckedLayout,
    cut: &CutSettings,
    unit: Unit,
) -> Option<(Problem, CheckedLayout)> {
    let (beam, sheets) = (Beam::new(cut.tool_path_kerf()?, unit), &checked.layout().sheets);
    let shapes = Vec::from_iter(problem.parts.iter().map(|demand| &demand.shape));
    let (finder, firsts) =
        (HoleFinder::new(&shapes, HOLE_PROBE_DEPTH * problem.tolerance()), firsts_of_pattern(sheets));
    let slide = |(index, sheet): (usize, &Sheet)| {
        (firsts[index] == index).then(|| {
            let holes = finder.parents(&sheet.placements);
            let slid = |rules: &[SlideRule]| {
                let mut blocks = Blocks::new(problem, sheet, &holes, beam);
                for &rule in rules {
                    blocks.sweep(Sweep::Left, rule);
                    blocks.sweep(Sweep::Down, rule);
                }
                // On the last sheet, a move away from the corner could narrow the offcut.
                if firsts[checked.offcut_sheet()] != index {
                    blocks.sweep(Sweep::AnyWay, SlideRule::AnyGain);
                }
                blocks
            };
            let mut blocks = slid(&[SlideRule::WholeEdges, SlideRule::AnyGain]);
            if !blocks.keeps_blocks() {
                let closed_up = slid(&[SlideRule::CloseUp, SlideRule::CloseUp, SlideRule::AnyGain]);
                if closed_up.shared_length() > blocks.shared_length() {
                    blocks = closed_up;
                }
            }
            Sheet { placements: blocks.placements(), ..sheet.clone() }
        })
    };
    let slid: Vec<_> = sheets.par_iter().enumerate().map(slide).collect();
    let sheets = firsts.iter().filter_map(|&first| slid[first].clone()).collect();
    let problem = Problem { spacing: beam.kerf, ..problem.clone() };
    let checked =
        nest::check_with_offcut_on(&problem, Layout { sheets, ..checked.layout().clone() }, checked.offcut_sheet());
    debug_assert!(checked.is_ok(), "sliding spoilt the layout: {checked:?}");
    Some((problem, checked.ok()?))
}
