//! The copies on a sheet as blocks that share cuts, and the moves that join them.
//!
//! Two copies may stand nearer than the spacing only if they share a cut, or meet corner to corner beside a third that
//! shares with both. Where the spacing is the kerf anyway, copies move one by one, whenever that shares more.

use std::collections::HashSet;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::beam::Beam;
use super::sliding_copy::{SlidingCopy, moved};
use crate::cutting::holes::ParentHole;
use crate::geometry::{Contour, Pose, Rect, Segment, Vec2};
use crate::nest::{Placement, Problem, Sheet, StockForm};

/// How many copies may be tested in their new place, for each copy on the sheet.
const TESTS_PER_COPY: usize = 60;

/// In kerfs: a little more than the distance across a crossing of two cuts.
const CORNER_TO_CORNER: f64 = 1.5;

/// In layout tolerances: a gap is closed to this much more than the kerf, since the gaps along a row differ by rounding.
const ROUNDING_ROOM: f64 = 4.0;

/// Which moves a sweep makes.
#[derive(Clone, Copy, PartialEq)]
pub enum SlideRule {
    /// Those that share more, between two edges of the same length.
    WholeEdges,
    /// All that share more.
    AnyGain,
    /// Also those that give up as much as they gain, and so make room for the next copy to follow.
    CloseUp,
}

/// Which edges of each copy look for a neighbour.
#[derive(Clone, Copy, PartialEq)]
pub enum Sweep {
    Left,
    Down,
    AnyWay,
}

pub struct Blocks<'a> {
    problem: &'a Problem,
    sheet: &'a Sheet,
    beam: Beam,
    sliders: Vec<SlidingCopy>,
    remnant: Option<SlidingCopy>,
    zones: Vec<SlidingCopy>,
    /// The box around all copies, which none may leave.
    extent: Rect,
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
    parents: Vec<Option<usize>>,
    children: Vec<Vec<usize>>,
    /// For each copy, those that it has been joined to.
    partners: Vec<Vec<usize>>,
    tests_left: usize,
}

impl<'a> Blocks<'a> {
    pub fn new(problem: &'a Problem, sheet: &'a Sheet, holes: &[Option<ParentHole>], beam: Beam) -> Self {
        let slider = |copy: &Placement| SlidingCopy::new(&problem.parts[copy.part].shape.posed(copy.pose), beam);
        let (sliders, count) = (Vec::from_iter(sheet.placements.iter().map(slider)), holes.len());
        let parents = Vec::from_iter(holes.iter().map(|hole| hole.map(|hole| hole.copy)));
        let mut children = vec![Vec::new(); count];
        (0..count).for_each(|copy| parents[copy].into_iter().for_each(|parent| children[parent].push(copy)));
        Self {
            remnant: match &problem.stocks[sheet.stock].form {
                StockForm::Remnant(shape) => Some(SlidingCopy::new(shape, beam)),
                _ => None,
            },
            zones: problem
                .keep_out
                .zones
                .iter()
                .map(|&zone| SlidingCopy::new(&Contour::rectangle(zone).into(), beam))
                .collect(),
            extent: sliders.iter().map(|slider| slider.bounds).reduce(|all, one| all.union(one)).unwrap_or_default(),
            tree: RTree::bulk_load(sliders.iter().enumerate().map(|(copy, slider)| entry(copy, slider)).collect()),
            partners: vec![Vec::new(); count],
            tests_left: TESTS_PER_COPY * count,
            problem,
            sheet,
            beam,
            sliders,
            parents,
            children,
        }
    }

    pub fn placements(&self) -> Vec<Placement> {
        let moved = |(&Placement { part, pose }, slider): (&Placement, &SlidingCopy)| Placement {
            part,
            pose: Pose { offset: pose.offset + slider.shift, ..pose },
        };
        self.sheet.placements.iter().zip(&self.sliders).map(moved).collect()
    }

    /// Whether copies that share a cut must stay together, as they may not stand anywhere between the kerf and the spacing.
    pub fn keeps_blocks(&self) -> bool {
        self.problem.spacing > self.beam.kerf + self.beam.tolerance
    }

    /// Only where no blocks are kept: the length of all shared cuts, counted from both sides.
    pub fn shared_length(&self) -> f64 {
        let shared = |copy| self.shared_after(&[copy], &HashSet::from([copy]), Vec2::ZERO);
        (0..self.sliders.len()).filter_map(shared).flatten().map(|cut| cut.2).sum()
    }

    /// Moves each copy's block up to the neighbour that one of its edges faces, the foremost copies first.
    pub fn sweep(&mut self, sweep: Sweep, rule: SlideRule) {
        let mut order = Vec::from_iter(0..self.sliders.len());
        let place = |copy: &usize| {
            let corner = self.sliders[*copy].bounds.origin() + self.sliders[*copy].shift;
            if sweep == Sweep::Down { corner.y } else { corner.x }
        };
        order.sort_by(|a, b| place(a).total_cmp(&place(b)));
        // Each copy of a row moves farther than the one before it.
        let mut longest_step = 0.0_f64;
        for copy in order {
            for edge in self.sliders[copy].edges.clone() {
                let outwards = -edge.direction_at(0.0).turn_90();
                let is_swept = match sweep {
                    Sweep::Left => -outwards.x > outwards.y.abs(),
                    Sweep::Down => -outwards.y >= outwards.x.abs(),
                    Sweep::AnyWay => true,
                };
                let reach = longest_step + self.problem.spacing + self.sliders[copy].bounds.size().min_side() / 2.0;
                if is_swept
                    && self.tests_left > 0
                    && let Some((other, length)) =
                        self.gap_ahead(copy, moved(edge, self.sliders[copy].shift), reach, rule)
                    && self.try_move(copy, other, outwards * length, rule)
                {
                    longest_step = longest_step.max(length);
                }
            }
        }
    }

    /// The nearest neighbour that `edge` faces within `reach`, and the step that leaves one kerf between them.
    fn gap_ahead(&self, copy: usize, edge: Segment, reach: f64, rule: SlideRule) -> Option<(usize, f64)> {
        let ahead = edge.bounds().union(edge.bounds() - edge.direction_at(0.0).turn_90() * reach);
        let neighbours = self.near(ahead).filter(|&other| other != copy && self.parents[other] == self.parents[copy]);
        let facings =
            neighbours.flat_map(|other| self.sliders[other].facings(edge, self.beam).map(move |found| (other, found)));
        let in_front = facings.filter(|(_, (facing, _))| (-self.beam.tolerance..reach).contains(&facing.gaps[0]));
        let (other, (facing, length)) =
            in_front.min_by(|a, b| a.1.0.gaps[0].total_cmp(&b.1.0.gaps[0]).then(a.0.cmp(&b.0)))?;
        let is_whole = facing.length() > length.max(edge.length()) - self.beam.shortest_shared;
        let room = (ROUNDING_ROOM * self.problem.tolerance()).min(self.beam.tolerance / 4.0);
        let is_open = !facing.has_gap(self.beam.kerf, self.beam.tolerance);
        (is_open && (is_whole || rule != SlideRule::WholeEdges))
            .then_some((other, facing.gaps[0] - self.beam.kerf - room))
    }

    fn try_move(&mut self, copy: usize, towards: usize, step: Vec2, rule: SlideRule) -> bool {
        // The block, and all that lies in its holes.
        let (mut block, mut members, mut next) = (vec![copy], HashSet::from([copy]), 0);
        while let Some(&member) = block.get(next).filter(|_| !members.contains(&towards)) {
            block.extend(
                self.partners[member].iter().chain(&self.children[member]).filter(|&&other| members.insert(other)),
            );
            next += 1;
        }
        self.tests_left = self.tests_left.saturating_sub(block.len());
        let Some(shared) = self.shared_after(&block, &members, step).filter(|_| !members.contains(&towards)) else {
            return false;
        };
        if self.keeps_blocks() {
            for &(one, other, _) in &shared {
                self.partners[one].push(other);
                self.partners[other].push(one);
            }
        } else if rule != SlideRule::CloseUp {
            let length = |shared: &[(usize, usize, f64)]| shared.iter().map(|cut| cut.2).sum::<f64>();
            let before = self.shared_after(&block, &members, Vec2::ZERO);
            if before.is_none_or(|before| length(&shared) < length(&before) + self.beam.shortest_shared) {
                return false;
            }
        }
        for member in block {
            self.tree.remove(&entry(member, &self.sliders[member]));
            self.sliders[member].shift += step;
            self.tree.insert(entry(member, &self.sliders[member]));
        }
        true
    }

    /// Each member and outsider that would share cuts after a step, with their length. None if the step is not allowed.
    fn shared_after(&self, block: &[usize], members: &HashSet<usize>, step: Vec2) -> Option<Vec<(usize, usize, f64)>> {
        let (&Problem { spacing, margin, .. }, Beam { kerf, tolerance, .. }) = (self.problem, self.beam);
        let (rounding, limit) = (self.problem.tolerance(), spacing + tolerance);
        let (mut shared, mut corners) = (Vec::new(), Vec::new());
        for &copy in block {
            let slider = &self.sliders[copy];
            let bounds = slider.bounds + slider.shift + step;
            let is_off = |remnant: &SlidingCopy| {
                slider.distance(step, remnant, margin + rounding) < (margin - rounding).max(rounding)
                    || !slider.starts_in(step, remnant)
            };
            let gap = self.problem.zone_gap();
            let is_in = |zone: &SlidingCopy| {
                slider.distance(step, zone, gap + rounding) < (gap - rounding).max(rounding)
                    || slider.starts_in(step, zone)
                    || bounds.contains_rect(zone.bounds)
            };
            if !self.extent.inflate(rounding / 4.0, rounding / 4.0).contains_rect(bounds)
                || self.remnant.as_ref().is_some_and(is_off)
                || self.zones.iter().any(is_in)
            {
                return None;
            }
            for other in self.near(bounds.inflate(limit, limit)).filter(|other| !members.contains(other)) {
                let theirs = &self.sliders[other];
                let distance = slider.distance(step, theirs, limit);
                if distance < (kerf - rounding).max(rounding / 10.0)
                    || slider.starts_in(step, theirs)
                    || theirs.starts_in(-step, slider)
                {
                    return None;
                }
                let edges = slider
                    .edges
                    .iter()
                    .filter(|_| distance <= kerf + tolerance && self.parents[other] == self.parents[copy]);
                let facings = edges.flat_map(|&edge| theirs.facings(moved(edge, slider.shift + step), self.beam));
                let length: f64 = facings
                    .filter(|(facing, _)| facing.has_gap(kerf, tolerance))
                    .map(|(facing, _)| facing.length())
                    .sum();
                match distance {
                    _ if length > 0.0 => shared.push((copy, other, length)),
                    _ if distance >= spacing - rounding => (),
                    _ if distance <= CORNER_TO_CORNER * kerf + tolerance => corners.push((copy, other)),
                    _ => return None,
                }
            }
        }
        let new: HashSet<_> = shared.iter().map(|&(member, outsider, _)| (member, outsider)).collect();
        let has_third = |&(member, outsider): &(usize, usize)| {
            self.partners[member].iter().any(|&third| new.contains(&(third, outsider)))
                || self.partners[outsider].iter().any(|&third| new.contains(&(member, third)))
        };
        corners.iter().all(has_third).then_some(shared)
    }

    fn near(&self, area: Rect) -> impl Iterator<Item = usize> {
        self.tree
            .locate_in_envelope_intersecting(AABB::from_corners([area.x0, area.y0], [area.x1, area.y1]))
            .map(|entry| entry.data)
    }
}

fn entry(copy: usize, slider: &SlidingCopy) -> GeomWithData<Rectangle<[f64; 2]>, usize> {
    let Rect { x0, y0, x1, y1 } = slider.bounds + slider.shift;
    GeomWithData::new(Rectangle::from_corners([x0, y0], [x1, y1]), copy)
}
