//! Decides what each ring is, from the ring round it: an outline, a hole, a mark or nothing.

use std::collections::HashMap;

use crate::decision::{Subject, Verdict};
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::mend::ContainmentTree;
use crate::parts::rules::across::{self, BEND_LINE};
use crate::parts::rules::depth::{self, OfDepth};
use crate::parts::rules::doubled::{self, InnerSide, Outer};
use crate::parts::rules::evidence::{Evidence, concentric_hole};
use crate::parts::rules::frame::DrawingFrame;
use crate::parts::rules::inner_contour::{self, Inner};
use crate::parts::rules::island::{self, ISLAND_FREED, ISLAND_MARKED, Island};
use crate::parts::rules::lettering;
use crate::parts::rules::outline_in_part::{self, OutlineInPart};
use crate::parts::rules::pen::Operation;
use crate::parts::rules::sheet::PartSigns;
use crate::parts::rules::thin_part::{self, Thin};
use crate::parts::{InputSettings, Islands, Role, chain, layers};

/// A hole or a mark names the ring that is its part's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingKind {
    Outline,
    Hole(usize),
    /// A hole in that part, and the outline of another.
    Inlay(usize),
    /// An island, or what lies in one.
    Island(usize),
    /// It lies on the material and is not cut, so what it surrounds are holes.
    Mark(usize),
    /// It is left out, and what it surrounds counts as lying in the ring round it.
    Double,
    /// It is left out, and what it surrounds are outlines.
    Frame,
}

impl RingKind {
    pub fn is_outline(self) -> bool {
        matches!(self, Self::Outline | Self::Inlay(_))
    }

    /// The outline of the part in which it is a hole.
    pub fn hole_of(self) -> Option<usize> {
        match self {
            Self::Hole(part) | Self::Inlay(part) => Some(part),
            _ => None,
        }
    }

    pub fn is_cut(self) -> bool {
        self.is_outline() || self.hole_of().is_some()
    }
}

struct RingSorter<'a> {
    evidence: Evidence<'a>,
    settings: &'a InputSettings,
    context: &'a mut ReadContext,
    marks: PartSigns,
    /// The rings that are letters on a part.
    letters: HashMap<usize, Operation>,
}

pub fn of_rings(
    evidence: Evidence,
    frames: &[DrawingFrame],
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Vec<RingKind> {
    let tree = evidence.tree;
    let mut sorter =
        RingSorter { evidence, settings, context, marks: PartSigns::of_marks(evidence), letters: HashMap::new() };
    let mut kinds = vec![RingKind::Outline; tree.rings.len()];
    frames.iter().flat_map(|frame| &frame.rings).for_each(|ring| kinds[*ring] = RingKind::Frame);
    for index in 0..tree.rings.len() {
        let mut ancestors = std::iter::successors(tree.parents[index], |parent| tree.parents[*parent]);
        let parent = ancestors.find(|parent| kinds[*parent] != RingKind::Double).map(|parent| (parent, kinds[parent]));
        let letter = sorter.letters.get(&index).copied();
        kinds[index] = match parent {
            _ if evidence.answered_role_of_ring(index) == Some(Role::Outline) => RingKind::Outline,
            _ if kinds[index] == RingKind::Frame => continue,
            _ if letter == Some(Operation::LeftOut) => RingKind::Double,
            None | Some((_, RingKind::Frame | RingKind::Double)) => RingKind::Outline,
            Some((part, RingKind::Outline)) if letter == Some(Operation::Engrave) => RingKind::Island(part),
            Some((parent, RingKind::Outline)) if sorter.is_double(index, parent, Outer::Outline) => RingKind::Double,
            Some((parent, RingKind::Hole(_))) if sorter.is_double(index, parent, Outer::Hole) => RingKind::Double,
            Some((part, RingKind::Outline | RingKind::Inlay(_)) | (_, RingKind::Mark(part))) => {
                sorter.on_material(index, part)
            }
            Some((hole, RingKind::Hole(_))) if sorter.is_part_in_hole(index, hole) => RingKind::Outline,
            Some((_, RingKind::Hole(part) | RingKind::Island(part))) => RingKind::Island(part),
        };
        if kinds[index] == RingKind::Outline {
            sorter.read_lettering(index);
        }
    }
    sorter.leave_out_captions(&mut kinds);
    sorter.leave_out_thin_parts(&mut kinds);
    sorter.leave_out_other_depths(&mut kinds);
    kinds
}

/// Leaves out an outline with all that belongs to it.
fn leave_out(outline: usize, tree: &ContainmentTree, kinds: &mut [RingKind]) {
    kinds[outline] = RingKind::Frame;
    for inner in tree.descendants(outline) {
        kinds[inner] = match kinds[inner] {
            RingKind::Inlay(part) if part == outline => RingKind::Outline,
            RingKind::Hole(part) | RingKind::Island(part) | RingKind::Mark(part) if part == outline => RingKind::Frame,
            kind => kind,
        };
    }
}

impl RingSorter<'_> {
    fn read_lettering(&mut self, outline: usize) {
        let evidence @ Evidence { tree, .. } = self.evidence;
        let layer = |ring: usize| &evidence.style_of_ring(ring).layer;
        let is_called_cut = |ring: usize| layer(ring) != layer(outline) && layers::says_cut(layer(ring));
        let holes = tree.children[outline].iter().copied().filter(|ring| !is_called_cut(*ring));
        for row in lettering::rows(holes.collect(), evidence) {
            let mut verdict = lettering::judge(&row, evidence);
            // The setting for islands says what becomes of the insides of letters.
            if self.settings.islands.is_some() && verdict.reading == Operation::Engrave {
                verdict = Verdict::plain(Operation::Cut);
            }
            let operation = self.decide_row(&row, verdict);
            let rings = row.into_iter().flat_map(|letter| tree.descendants(letter).into_iter().chain([letter]));
            self.letters.extend(rings.map(|ring| (ring, operation)));
        }
    }

    fn leave_out_captions(&mut self, kinds: &mut [RingKind]) {
        let tree = self.evidence.tree;
        let outlines = || (0..kinds.len()).filter(|ring| kinds[*ring] == RingKind::Outline);
        let Some(largest) = outlines().next().map(|ring| &tree.rings[ring]) else { return };
        let small = outlines().filter(|ring| lettering::may_be_caption(&tree.rings[*ring], largest, self.context));
        for row in lettering::rows(small.collect(), self.evidence) {
            if self.decide_row(&row, lettering::CAPTION) != Operation::Cut {
                row.into_iter().for_each(|letter| leave_out(letter, tree, kinds));
            }
        }
    }

    fn decide_row(&mut self, row: &[usize], verdict: Verdict<Operation>) -> Operation {
        let rings = &self.evidence.tree.rings;
        self.context.decide(&lettering::RULE, verdict, |context| {
            let strokes: Vec<_> = row.iter().flat_map(|letter| &rings[*letter].strokes).copied().collect();
            context.contour_case(&strokes, "row of letters", chain::bounds(&strokes).center())
        })
    }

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
        let mut verdict = special.unwrap_or_else(|| inner_contour::judge(evidence, index, part, self.context));
        if verdict == Verdict::plain(Inner::Hole) && settings.islands.is_none() {
            let is_bare = evidence.answered_role_of_ring(index).is_none() && tree.children[index].is_empty();
            let engraved = || inner_contour::engraved(ring, &self.marks, self.context).filter(|_| is_bare);
            verdict = inner_contour::drilled(evidence, index, self.context).or_else(engraved).unwrap_or(verdict);
        }
        let is_field = special.is_none() && verdict.reading == Inner::Mark && verdict.is_sure();
        if is_field && tree.divides[index] && settings.lines_across.is_none() {
            let case = |context: &ReadContext| across::case(&tree.rings[part], ring.place(), BEND_LINE, context);
            self.context.decide(&across::RULE, BEND_LINE, case);
            verdict = Verdict::plain(Inner::Mark);
        }
        let reading = self.context.decide(&inner_contour::RULE, verdict, |context| {
            let setting = input_setting("islands", if recess.is_some() { "free" } else { "keep" });
            let place = if recess.is_some() { ring.bounds.center() } else { ring.place() };
            let noun = if ring.is_circle() { "circle" } else { "contour" };
            context.contour_case(&ring.strokes, noun, place).with_setting(setting.filter(|_| !verdict.is_sure()))
        });
        match reading {
            Inner::Mark => return RingKind::Mark(part),
            Inner::Inlay => return RingKind::Inlay(part),
            Inner::Hole => {}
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
        let is_washer = concentric_hole(tree, hole, self.context).is_some()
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
            if kinds[index] != RingKind::Outline || self.evidence.answered_role_of_ring(index) == Some(Role::Outline) {
                continue;
            }
            let holes =
                tree.children[index].iter().filter(|ring| kinds[**ring].is_cut()).map(|hole| &tree.rings[*hole]);
            let verdict = thin_part::judge(ring, tree.roles[index], holes, &tree.rings[0], self.context);
            let case = |context: &ReadContext| context.contour_case(&ring.strokes, "outline", ring.place());
            if self.context.decide(&thin_part::RULE, verdict, case) == Thin::LeftOut {
                leave_out(index, tree, kinds);
            }
        }
    }

    fn leave_out_other_depths(&mut self, kinds: &mut [RingKind]) {
        let tree = self.evidence.tree;
        let stated = |ring: usize| Some((layers::depth(&self.evidence.style_of_ring(ring).layer)?, ring));
        let mut outlines: Vec<_> =
            (0..kinds.len()).filter(|ring| kinds[*ring] == RingKind::Outline).filter_map(stated).collect();
        outlines.sort_by(|one, other| other.0.total_cmp(&one.0));
        let depths: Vec<_> = outlines.chunk_by(|one, other| layers::are_same_depth(one.0, other.0)).collect();
        for &alike in &depths {
            let reading = self.context.decide(&depth::RULE, depth::judge(depths.len()), |context| {
                let (depth, first) = alike[0];
                let subject = Subject::named(format!("{}{depth} mm", context.piece_name()));
                let words = format!("the parts on layer \"{}\"", self.evidence.style_of_ring(first).layer);
                context.case(subject, words, tree.rings[first].place())
            });
            if reading == OfDepth::LeftOut {
                alike.iter().for_each(|(_, outline)| leave_out(*outline, tree, kinds));
            }
        }
    }
}
