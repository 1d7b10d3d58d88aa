//! Whether the parts on a sheet keep the margins, the keep-out zones and the spacing, and whether its saw cuts free them.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::clearance::{Conflict, Solid, conflict, turned_bounds};
use super::cuts::play;
use super::sawing::Sawing;
use super::violation::{Violation, require};
use crate::geometry::tolerance::CHECK_ALLOWANCE;
use crate::geometry::{BoxTree, Contour, Point, Pose, Rect, Vec2};
use crate::nest::{Placement, Problem, Sheet, StockForm};

/// Indexes each shape once, when it is first needed, for all the sheets of a layout.
pub struct SheetChecker<'a> {
    problem: &'a Problem,
    tolerance: f64,
    solids: Vec<OnceCell<Solid>>,
    filled_solids: Vec<OnceCell<Solid>>,
    /// By part, mirroring and the bits of the angle.
    turned_bounds: HashMap<(usize, bool, u64), Rect>,
}

#[derive(Default)]
pub struct PassedSheet {
    /// Of the last part.
    pub far_edge: f64,
    pub sawing: Option<Arc<Sawing>>,
}

impl<'a> SheetChecker<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let cells = || problem.parts.iter().map(|_| OnceCell::new()).collect();
        let tolerance = problem.tolerance();
        Self { problem, tolerance, solids: cells(), filled_solids: cells(), turned_bounds: HashMap::new() }
    }

    pub fn check(&mut self, sheet: &Sheet, number: usize) -> Result<PassedSheet, Violation> {
        let boxes: Vec<_> = sheet.placements.iter().map(|placement| self.bounds(placement)).collect();
        self.check_margin(sheet, &boxes, number)?;
        self.check_zones(&sheet.placements, &boxes, number)?;
        self.check_spacing(&sheet.placements, &boxes, number)?;
        let far_edge = |bounds: &Rect| self.problem.direction.arrange(Vec2::new(bounds.x1, bounds.y1)).x;
        let played = |saw| play(self.problem, saw, &sheet.cuts, &boxes, self.size(sheet), number).map(Arc::new);
        let sawing = self.problem.saw.as_ref().map(played).transpose()?;
        Ok(PassedSheet { far_edge: boxes.iter().map(far_edge).fold(0.0, f64::max), sawing })
    }

    /// The stock's extent in x and y.
    fn size(&self, sheet: &Sheet) -> Vec2 {
        match &self.problem.stocks[sheet.stock].form {
            StockForm::Strip { width } => self.problem.direction.arrange(Vec2::new(f64::INFINITY, *width)),
            StockForm::Sheet { length, width } => self.problem.direction.arrange(Vec2::new(*length, *width)),
            StockForm::Remnant(shape) => shape.bounds().size().to_vec2(),
        }
    }

    fn bounds(&mut self, &Placement { part, pose }: &Placement) -> Rect {
        let turned = || turned_bounds(&self.problem.parts[part].shape.outline, pose);
        *self.turned_bounds.entry((part, pose.mirrored, pose.rotation.to_bits())).or_insert_with(turned) + pose.offset
    }

    fn solid(&self, part: usize) -> &Solid {
        self.solids[part].get_or_init(|| Solid::of(&self.problem.parts[part].shape))
    }

    /// What other parts must keep clear of.
    fn obstacle(&self, part: usize) -> &Solid {
        let shape = &self.problem.parts[part].shape;
        if self.problem.parts_in_holes || shape.holes.is_empty() {
            self.solid(part)
        } else {
            self.filled_solids[part].get_or_init(|| Solid::filled(shape))
        }
    }

    fn check_margin(&self, sheet: &Sheet, boxes: &[Rect], number: usize) -> Result<(), Violation> {
        let margin = self.problem.margin;
        let size = self.size(sheet);
        let surroundings = match &self.problem.stocks[sheet.stock].form {
            StockForm::Remnant(shape) => Some(Solid::around(shape)),
            _ => None,
        };
        for (&Placement { part, pose }, bounds) in sheet.placements.iter().zip(boxes) {
            let label = part + 1;
            let gaps = [bounds.x0, size.x - bounds.x1, bounds.y0, size.y - bounds.y1];
            for (gap, margin) in gaps.into_iter().zip(self.problem.margins().edges()) {
                require!(
                    gap >= margin - CHECK_ALLOWANCE * self.tolerance,
                    "part {label} at {} on sheet {number} is {gap:.6} from the edge, but the margin is {margin}",
                    coordinates(bounds.center())
                );
            }
            let Some(surroundings) = &surroundings else { continue };
            if let Some(found) =
                conflict(self.solid(part).at(pose), surroundings.at(Pose::default()), margin, self.tolerance)
            {
                let fault = describe(&found, "margin", margin);
                return Err(Violation(format!("on sheet {number}, part {label} and an edge or a defect {fault}")));
            }
        }
        Ok(())
    }

    /// A zone may lie in a part's hole, as a screw does in the scrap.
    fn check_zones(&self, placements: &[Placement], boxes: &[Rect], number: usize) -> Result<(), Violation> {
        let gap = self.problem.zone_gap();
        for &zone in &self.problem.keep_out.zones {
            let solid = Solid::of(&Contour::rectangle(zone).into());
            let near = placements.iter().zip(boxes).filter(|(_, bounds)| zone.inflate(gap, gap).overlaps(**bounds));
            for (&Placement { part, pose }, _) in near {
                if let Some(found) = conflict(self.solid(part).at(pose), solid.at(Pose::default()), gap, self.tolerance)
                {
                    let fault = describe(&found, "margin", gap);
                    return Err(Violation(format!("on sheet {number}, part {} and a keep-out zone {fault}", part + 1)));
                }
            }
        }
        Ok(())
    }

    fn check_spacing(&self, placements: &[Placement], boxes: &[Rect], number: usize) -> Result<(), Violation> {
        let (spacing, tolerance) = (self.problem.spacing, self.tolerance);
        let placed: Vec<_> =
            placements.iter().map(|placement| self.obstacle(placement.part).at(placement.pose)).collect();
        // Parts whose boxes alone keep the spacing need no closer look.
        let half_gap = (spacing - tolerance) / 2.0;
        let grown =
            |bounds: &Rect| bounds.inflate(half_gap.max(-bounds.width() / 4.0), half_gap.max(-bounds.height() / 4.0));
        let tree = BoxTree::new(boxes.iter().map(grown));
        for (index, bounds) in boxes.iter().enumerate() {
            let mut found = None;
            let culprit = tree.find(grown(bounds), |other| {
                found = if other > index { conflict(placed[index], placed[other], spacing, tolerance) } else { None };
                found.is_some()
            });
            let (Some(culprit), Some(found)) = (culprit, found) else { continue };
            let [one, other] = [placements[index], placements[culprit]];
            let [first, second] = [one, other].map(|placement| self.solid(placement.part).at(placement.pose));
            let fault = match conflict(first, second, spacing, tolerance) {
                Some(found) => describe(&found, "spacing", spacing),
                None => format!("lie one in a hole of the other at {}, which is not allowed", coordinates(found.at)),
            };
            return Err(Violation(format!("on sheet {number}, parts {} and {} {fault}", one.part + 1, other.part + 1)));
        }
        Ok(())
    }
}

fn describe(conflict: &Conflict, rule: &str, least: f64) -> String {
    let at = coordinates(conflict.at);
    match conflict.gap {
        Some(gap) => format!("are {gap:.6} apart at {at}, but the {rule} is {least}"),
        None => format!("overlap at {at}"),
    }
}

fn coordinates(point: Point) -> String {
    format!("({:.3}, {:.3})", point.x, point.y)
}
