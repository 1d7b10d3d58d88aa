//! Gives a reading to the contours that cross themselves or each other.
//!
//! Their lines divide the plane into faces. Each face is material or waste, and the edges between the two are the new
//! contours.

use std::collections::{BTreeMap, HashSet};

use petgraph::unionfind::UnionFind;

use super::conflicts::CONTOURS_CROSS;
use super::draft::Draft;
use super::kinds::RingKind;
use crate::decision::{Subject, Verdict};
use crate::finding::Finding;
use crate::geometry::Point;
use crate::parts::chain;
use crate::parts::context::ReadContext;
use crate::parts::mend::{self, Meeting};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::crossing::{self, Crossing, CrossingEvidence};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::self_crossing::{self, ALL_LOOPS, Loops};
use crate::parts::{InputSettings, Paint};

/// A notch can lay a hole open, which is then a notch itself. Real drawings are settled in two or three rounds.
const ROUNDS: usize = 8;
/// Two parts that shared an edge have each grown by up to a kerf.
const KERFS_OF_OVERLAP: f64 = 2.0;

#[derive(Default)]
struct Edit {
    replaced: Vec<usize>,
    rings: Vec<TracedRing>,
    pockets: Vec<usize>,
}

/// One round's work on the rings.
struct Round<'a> {
    evidence: Evidence<'a>,
    kinds: &'a [RingKind],
    /// The contours that stay as they are, by their bounds. They cross again in each round, and are asked about once.
    settled: &'a mut HashSet<[u64; 4]>,
    edit: Edit,
}

pub fn resolve<'a>(
    mut draft: Draft<'a>,
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Result<Draft<'a>, Finding> {
    let mut settled = HashSet::new();
    for round in 0.. {
        let evidence = draft.evidence();
        let tree = evidence.tree;
        let may_matter =
            |meeting: &&Meeting| meeting.is_crossing || tree.parents[meeting.rings[1]] == Some(meeting.rings[0]);
        let meetings = tree.meetings.iter().filter(may_matter).map(|meeting| meeting.place);
        let Some(place) = tree.rings.iter().filter_map(|ring| ring.crossing).chain(meetings).next() else { break };
        let kinds = draft.sorted_on_trial(settings, context).kinds;
        let mut work = Round { evidence, kinds: &kinds, settled: &mut settled, edit: Edit::default() };
        work.drop_loops(context)?;
        if work.edit.replaced.is_empty() {
            work.read_outlines(context)?;
        }
        if work.edit.replaced.is_empty() {
            work.read_holes(context);
        }
        if work.edit.replaced.is_empty() {
            work.read_flush_holes(context)?;
        }
        let Edit { replaced, rings, pockets } = work.edit;
        if replaced.is_empty() {
            break;
        }
        if round == ROUNDS {
            return Err(too_many(place, context));
        }
        pockets.into_iter().for_each(|ring| draft.add_pocket(ring));
        draft = draft.replacing(&replaced, rings, context)?;
    }
    Ok(draft)
}

fn too_many(place: Point, context: &ReadContext) -> Finding {
    let cure = "move them apart, or trim them to one contour";
    context.finding(CONTOURS_CROSS, place, "many contours cross").with_cure(cure)
}

impl Round<'_> {
    fn drop_loops(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        for (index, ring) in self.evidence.tree.rings.iter().enumerate() {
            let Some(place) = ring.crossing.filter(|_| self.kinds[index].is_cut()) else { continue };
            let mut outside = mend::outlines_of(&ring.strokes, context)?;
            outside.sort_by(|one, other| other.area.total_cmp(&one.area));
            if outside.is_empty() || outside.iter().any(|ring| ring.crossing.is_some()) {
                continue;
            }
            let areas: Vec<_> = outside.iter().map(|ring| ring.area).collect();
            if let Some(verdict) = self_crossing::judge(ring.area, &areas) {
                let case = |context: &ReadContext| context.contour_case(&ring.strokes, "contour", place);
                outside.truncate(usize::from(context.decide(&self_crossing::RULE, verdict, case) == Loops::Dropped));
            } else if context.ledger.answer(ALL_LOOPS, &Subject::default()).is_none() {
                continue;
            }
            self.edit.replaced.push(index);
            self.edit.rings.extend(outside);
        }
        Ok(())
    }

    /// The larger rings that each ring crosses, where `is_wanted` holds for the pair.
    fn crossed(&self, is_wanted: impl Fn(usize, usize) -> bool) -> BTreeMap<usize, Vec<&'_ Meeting>> {
        let mut crossed = BTreeMap::<_, Vec<_>>::new();
        for meeting @ &Meeting { rings: [large, small], is_crossing, .. } in &self.evidence.tree.meetings {
            let is_sound = |ring: usize| self.evidence.tree.rings[ring].crossing.is_none();
            if is_crossing && is_sound(large) && is_sound(small) && is_wanted(large, small) {
                crossed.entry(small).or_default().push(meeting);
            }
        }
        crossed
    }

    /// Nothing for a ring that an earlier round has left as it is.
    fn decide(
        &mut self,
        ring: usize,
        place: Point,
        verdict: Verdict<Crossing>,
        context: &mut ReadContext,
    ) -> Option<Crossing> {
        let ring = &self.evidence.tree.rings[ring];
        let key = [ring.bounds.x0, ring.bounds.y0, ring.bounds.x1, ring.bounds.y1].map(f64::to_bits);
        if self.settled.contains(&key) {
            return None;
        }
        let noun = if ring.is_circle() { "circle" } else { "contour" };
        let reading =
            context.decide(&crossing::RULE, verdict, |context| context.contour_case(&ring.strokes, noun, place));
        if verdict.code.is_some() && (reading == Crossing::Apart || verdict == crossing::HOLES) {
            self.settled.insert(key);
        }
        Some(reading)
    }

    fn take_away(&mut self, ring: usize, reading: Crossing) {
        self.edit.replaced.push(ring);
        self.edit.pockets.extend((reading == Crossing::Pocket).then_some(ring));
    }

    /// Holes that overlap are joined when their part is built.
    fn read_holes(&mut self, context: &mut ReadContext) {
        let layer = |ring: usize| &self.evidence.style_of_ring(ring).layer;
        let are_holes = |large: usize, small: usize| {
            let part = self.kinds[large].hole_of();
            part.is_some() && part == self.kinds[small].hole_of() && layer(large) != layer(small)
        };
        let crossed: Vec<_> =
            self.crossed(are_holes).iter().map(|(ring, meetings)| (*ring, meetings[0].place)).collect();
        for (ring, place) in crossed {
            if let Some(reading @ (Crossing::Pocket | Crossing::LeftOut)) =
                self.decide(ring, place, crossing::HOLES, context)
            {
                self.take_away(ring, reading);
            }
        }
    }

    fn read_flush_holes(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let tree = self.evidence.tree;
        let mut notches = BTreeMap::<_, Vec<_>>::new();
        for &Meeting { rings: [part, hole], place, .. } in &tree.meetings {
            let ring = &tree.rings[hole];
            if self.kinds[hole] != RingKind::Hole(part)
                || !tree.children[hole].is_empty()
                || tree.rings[part].crossing.or(ring.crossing).is_some()
            {
                continue;
            }
            let course = tree.rings[part].course(&ring.strokes, context.fine(), context)?;
            let along = course.0.iter().filter(|(side, _)| *side == RingSide::Along);
            let along: f64 = along.map(|(_, stroke)| stroke.span.segment.length()).sum();
            let Some(verdict) =
                crossing::flush(along / chain::length(&ring.strokes)).filter(|_| along > context.kerf())
            else {
                continue;
            };
            let reading = self.decide(hole, place, verdict, context);
            if let Some(reading @ (Crossing::Notch | Crossing::Pocket | Crossing::LeftOut)) = reading {
                self.take_away(hole, reading);
                notches.entry(part).or_default().extend((reading == Crossing::Notch).then_some(hole));
            }
        }
        notches.iter().try_for_each(|(part, notches)| self.redraw(&[*part], notches, context))
    }

    fn read_outlines(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let tree = self.evidence.tree;
        let crossed = self.crossed(|large, small| self.kinds[large].is_outline() && self.kinds[small].is_outline());
        let pairs =
            |meetings: Vec<&Meeting>| Vec::from_iter(meetings.iter().map(|meeting| (meeting.rings[0], meeting.place)));
        let crossed: Vec<_> = crossed.into_iter().map(|(ring, meetings)| (ring, pairs(meetings))).collect();
        let mut is_gone = vec![false; tree.rings.len()];
        let mut joined = UnionFind::new(tree.rings.len());
        // For each outline that changes, the notches in it.
        let mut changed = BTreeMap::<_, Vec<_>>::new();
        for (ring, meetings) in crossed {
            let mut hosts = Vec::new();
            let mut first_place = None;
            for (host, place) in meetings {
                if !is_gone[host] && self.enters(ring, host, context.join(), context)? {
                    hosts.push(host);
                    first_place.get_or_insert(place);
                }
            }
            let Some(place) = first_place else { continue };
            let verdict = crossing::judge(self.survey(ring, &hosts, context)?);
            match self.decide(ring, place, verdict, context) {
                None | Some(Crossing::Apart) => {}
                Some(Crossing::Joined) => {
                    for host in hosts.into_iter().chain([ring]) {
                        joined.union(host, ring);
                        changed.entry(host).or_default();
                    }
                }
                Some(reading) => {
                    is_gone[ring] = true;
                    self.take_away(ring, reading);
                    for host in hosts.into_iter().filter(|_| reading == Crossing::Notch) {
                        changed.entry(host).or_default().push(ring);
                    }
                }
            }
        }
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        changed.keys().for_each(|ring| groups.entry(joined.find_mut(*ring)).or_default().push(*ring));
        for outlines in groups.values() {
            let notches: Vec<_> = outlines.iter().flat_map(|ring| &changed[ring]).copied().collect();
            self.redraw(outlines, &notches, context)?;
        }
        Ok(())
    }

    fn enters(&self, ring: usize, host: usize, depth: f64, context: &mut ReadContext) -> Result<bool, Finding> {
        let [ring, host] = [ring, host].map(|ring| &self.evidence.tree.rings[ring]);
        Ok(host.is_entered_by(ring, depth, context)? || ring.is_entered_by(host, depth, context)?)
    }

    fn survey(&self, index: usize, hosts: &[usize], context: &mut ReadContext) -> Result<CrossingEvidence, Finding> {
        let Evidence { tree, piece, .. } = self.evidence;
        let ring = &tree.rings[index];
        let bare_fill = |ring: usize| {
            let curve = &piece.curves[tree.rings[ring].curve];
            let Paint { fill, stroke_width, .. } = curve.paint;
            fill.filter(|fill| stroke_width.is_none_or(|width| width > 0.0 && *fill == curve.style.colour))
        };
        let mut seen = CrossingEvidence {
            role: tree.roles[index],
            answered: self.evidence.answered_role_of_ring(index),
            shows_as_one: bare_fill(index).is_some() && hosts.iter().all(|host| bare_fill(*host) == bare_fill(index)),
            is_deep: false,
            divides: false,
            has_holes: !tree.children[index].is_empty(),
            on_parts: 0.0,
            area: ring.area / tree.rings[hosts[0]].area,
        };
        for &host in hosts {
            seen.is_deep |= self.enters(index, host, KERFS_OF_OVERLAP * context.kerf(), context)?;
            let host = &tree.rings[host];
            let course = host.course(&ring.strokes, context.fine(), context)?;
            let inside: f64 = course.runs_on(RingSide::Inside).map(|run| chain::length(&run)).sum();
            seen.on_parts += inside / chain::length(&ring.strokes);
            if seen.is_deep && !seen.shows_as_one && course.contacts() > 2 {
                let is_left = |point| host.boundary.encloses(point) && !ring.boundary.encloses(point);
                seen.divides |= mend::material(&[host, ring], is_left, context)?.len() > 1;
            }
        }
        Ok(seen)
    }

    /// Replaces `outlines` with the contours of what they cover together, less the `notches`.
    fn redraw(&mut self, outlines: &[usize], notches: &[usize], context: &mut ReadContext) -> Result<(), Finding> {
        let tree = self.evidence.tree;
        // One shape may cover a part of another's hole.
        let covered = self.crossed(|large, small| {
            let is_own_hole = |ring: usize| self.kinds[ring].hole_of().is_some_and(|part| outlines.contains(&part));
            (is_own_hole(large) && outlines.contains(&small)) || (is_own_hole(small) && outlines.contains(&large))
        });
        let mut holes: Vec<_> = covered.values().flatten().flat_map(|meeting| meeting.rings).collect();
        holes.retain(|ring| !outlines.contains(ring));
        holes.sort_unstable();
        holes.dedup();
        let encloses = |ring: usize, point| tree.rings[ring].side(point, 0.0) == RingSide::Inside;
        let is_material = |point: Point| {
            let is_in_hole = |part: usize| {
                holes.iter().any(|hole| self.kinds[*hole].hole_of() == Some(part) && encloses(*hole, point))
            };
            outlines.iter().any(|part| encloses(*part, point) && !is_in_hole(*part))
                && !notches.iter().any(|notch| encloses(*notch, point))
        };
        let all: Vec<_> = outlines.iter().chain(&holes).chain(notches).map(|ring| &tree.rings[*ring]).collect();
        context.spend(all.len() * all.len())?;
        let rings = mend::material(&all, is_material, context)?;
        // The longest stroke of a new outline may be a notch's, whose layer says that it is a hole.
        let curve = tree.rings[outlines[0]].curve;
        self.edit.rings.extend(rings.into_iter().map(|ring| TracedRing { curve, ..ring }));
        self.edit.replaced.extend(outlines.iter().chain(&holes));
        Ok(())
    }
}
