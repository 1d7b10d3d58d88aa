//! Decides what each ring is, from the ring round it: an outline, a hole, a mark or nothing.

use super::shared_edges;
use crate::decision::Verdict;
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::mend::{ContainmentTree, SPECK_DROPPED};
use crate::parts::rules::across::{self, BEND_LINE};
use crate::parts::rules::doubled::{self, InnerSide, Outer};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::frame::DrawingFrame;
use crate::parts::rules::inner_contour::{self, Inner};
use crate::parts::rules::island::{self, ISLAND_FREED, ISLAND_MARKED, Island};
use crate::parts::rules::outline_in_part::{self, OutlineInPart};
use crate::parts::rules::thin_part::{self, Thin};
use crate::parts::{InputSettings, Islands, Role};

/// An outline under this size is a speck, if the largest ring is so many times as large.
const SPECK_MM: f64 = 0.5;
const SPECK_RATIO: f64 = 100.0;

/// A hole or a mark names the ring that is its part's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingKind {
    Outline,
    Hole(usize),
    /// An island, or what lies in one.
    Island(usize),
    /// It lies on the material and is not cut, so what it surrounds are holes.
    Mark(usize),
    /// It is left out, and what it surrounds counts as lying in the ring round it.
    Double,
    /// It is left out, and what it surrounds are outlines.
    Frame,
}

struct RingSorter<'a> {
    evidence: Evidence<'a>,
    settings: &'a InputSettings,
    context: &'a mut ReadContext,
}

pub fn of_rings(
    evidence: Evidence,
    frames: &[DrawingFrame],
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Vec<RingKind> {
    let tree = evidence.tree;
    let mut sorter = RingSorter { evidence, settings, context };
    let mut kinds = vec![RingKind::Outline; tree.rings.len()];
    frames.iter().flat_map(|frame| &frame.rings).for_each(|ring| kinds[*ring] = RingKind::Frame);
    for (index, ring) in tree.rings.iter().enumerate() {
        let mut ancestors = std::iter::successors(tree.parents[index], |parent| tree.parents[*parent]);
        let parent = ancestors.find(|parent| kinds[*parent] != RingKind::Double).map(|parent| (parent, kinds[parent]));
        kinds[index] = match parent {
            _ if evidence.answered_role_of_ring(index) == Some(Role::Outline) => RingKind::Outline,
            _ if kinds[index] == RingKind::Frame => continue,
            None | Some((_, RingKind::Frame | RingKind::Double)) if is_speck(tree, index, sorter.context) => {
                sorter.context.report(SPECK_DROPPED, ring.bounds.center(), "dropped a speck too small to cut");
                RingKind::Frame
            }
            None | Some((_, RingKind::Frame | RingKind::Double)) => RingKind::Outline,
            Some((parent, RingKind::Outline)) if sorter.is_double(index, parent, Outer::Outline) => RingKind::Double,
            Some((parent, RingKind::Hole(_))) if sorter.is_double(index, parent, Outer::Hole) => RingKind::Double,
            Some((part, RingKind::Outline) | (_, RingKind::Mark(part))) => sorter.on_material(index, part),
            Some((hole, RingKind::Hole(_))) if sorter.is_part_in_hole(index, hole) => RingKind::Outline,
            Some((_, RingKind::Hole(part) | RingKind::Island(part))) => RingKind::Island(part),
        };
    }
    sorter.leave_out_thin_parts(&mut kinds);
    kinds
}

fn is_speck(tree: &ContainmentTree, index: usize, context: &ReadContext) -> bool {
    let size = |ring: usize| tree.rings[ring].bounds.size().max_side();
    size(index) < context.millimetres(SPECK_MM).min(size(0) / SPECK_RATIO)
}

impl RingSorter<'_> {
    fn is_double(&mut self, index: usize, parent: usize, outer: Outer) -> bool {
        let ring = &self.evidence.tree.rings[index];
        let verdict = match self.settings.islands {
            Some(_) => Verdict::plain(InnerSide::Cut),
            None => doubled::judge(index, parent, outer, self.evidence, self.context),
        };
        let reading = self.context.decide(&doubled::RULE, verdict, |context| {
            context
                .contour_case(&ring.strokes, "inner contour", ring.place())
                .with_setting(input_setting("islands", "free"))
        });
        reading == InnerSide::LeftOut
    }

    fn on_material(&mut self, index: usize, part: usize) -> RingKind {
        let Self { evidence, settings, .. } = *self;
        let tree = evidence.tree;
        let ring = &tree.rings[index];
        if evidence.answered_role_of_ring(index) == Some(Role::Hole) {
            return RingKind::Hole(part);
        }
        let is_asked = |verdict: &Verdict<Inner>| match settings.islands {
            Some(Islands::Free) => false,
            Some(Islands::Keep) => verdict.is_sure(),
            None => true,
        };
        let recess = inner_contour::recess(tree, index, self.context).filter(is_asked);
        let special = recess.or_else(|| inner_contour::seam_line(evidence, index, part).filter(is_asked));
        let mut verdict = special.unwrap_or_else(|| inner_contour::judge(tree, index));
        if special.is_none() && verdict.reading == Inner::Mark && tree.divides[index] && settings.lines_across.is_none()
        {
            let case = |context: &ReadContext| shared_edges::case(&tree.rings[part], ring.place(), BEND_LINE, context);
            self.context.decide(&across::RULE, BEND_LINE, case);
            verdict = Verdict::plain(Inner::Mark);
        }
        let reading = self.context.decide(&inner_contour::RULE, verdict, |context| {
            let setting = input_setting("islands", if recess.is_some() { "free" } else { "keep" });
            let place = if recess.is_some() { ring.bounds.center() } else { ring.place() };
            let noun = if ring.is_circle() { "circle" } else { "contour" };
            context.contour_case(&ring.strokes, noun, place).with_setting(setting.filter(|_| !verdict.is_sure()))
        });
        if reading == Inner::Mark {
            return RingKind::Mark(part);
        }
        let reading =
            self.context.decide(&outline_in_part::RULE, outline_in_part::judge(tree.roles[index]), |context| {
                let setting = settings.listing_layer(&evidence.style_of_ring(index).layer, true);
                context.contour_case(&ring.strokes, "contour", ring.place()).with_setting(Some(setting))
            });
        if reading == OutlineInPart::Part { RingKind::Outline } else { RingKind::Hole(part) }
    }

    fn is_part_in_hole(&mut self, index: usize, hole: usize) -> bool {
        let tree = self.evidence.tree;
        if tree.roles[index] == Some(Role::Outline) {
            return true;
        }
        // Whoever answers that a counterbore is a hole has a washer in it.
        let is_washer = inner_contour::concentric_hole(tree, hole, self.context).is_some()
            && self
                .context
                .answered(&inner_contour::RULE, |context| context.subject_of(&tree.rings[hole].strokes))
                .is_some();
        let verdict = match self.settings.islands {
            Some(Islands::Keep) => Verdict::new(Island::Mark, ISLAND_MARKED, "the settings say so"),
            Some(Islands::Free) => Verdict::new(Island::Part, ISLAND_FREED, "the settings say so"),
            None if is_washer => Verdict::new(Island::Part, ISLAND_FREED, "the circle round it is a hole"),
            None => island::judge(tree, hole, self.context),
        };
        let ring = &tree.rings[index];
        let other = if verdict.reading == Island::Part { "keep" } else { "free" };
        let reading = self.context.decide(&island::RULE, verdict, |context| {
            context.contour_case(&ring.strokes, "island", ring.place()).with_setting(input_setting("islands", other))
        });
        reading == Island::Part
    }

    fn leave_out_thin_parts(&mut self, kinds: &mut [RingKind]) {
        let tree = self.evidence.tree;
        for (index, ring) in tree.rings.iter().enumerate() {
            if kinds[index] != RingKind::Outline || tree.roles[index].is_some() {
                continue;
            }
            let is_cut = |ring: &&usize| matches!(kinds[**ring], RingKind::Outline | RingKind::Hole(_));
            let holes = tree.children[index].iter().filter(is_cut).map(|hole| &tree.rings[*hole]);
            let verdict = thin_part::judge(ring, holes, &tree.rings[0], self.context);
            let case = |context: &ReadContext| context.contour_case(&ring.strokes, "outline", ring.place());
            if self.context.decide(&thin_part::RULE, verdict, case) == Thin::LeftOut {
                kinds[index] = RingKind::Frame;
                for inner in tree.descendants(index) {
                    if matches!(kinds[inner], RingKind::Hole(part) | RingKind::Island(part) | RingKind::Mark(part) if part == index)
                    {
                        kinds[inner] = RingKind::Frame;
                    }
                }
            }
        }
    }
}
