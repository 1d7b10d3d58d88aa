//! Gathers the parts of one piece of a drawing, once each ring has its kind.

use std::collections::BTreeMap;

use super::conflicts;
use super::cut_pens::CutPens;
use super::draft::{Draft, Sorted};
use super::kinds::RingKind;
use super::marks::{Location, Outlines};
use super::open::{self, CutRings};
use super::pockets::{self, Overrun};
use super::slits::{self, LineUses, OpenLine, PartRings};
use crate::decision::Subject;
use crate::finding::{Code, Finding};
use crate::geometry::{Path, Point, Shape};
use crate::parts::answered::OPEN_CONTOURS;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::ring::TracedRing;
use crate::parts::roles::Roles;
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::nearly_closed::{self, NearlyClosed};
use crate::parts::rules::open_line::OpenLineUse;
use crate::parts::{Curve, InputSettings, Mark, Part, Piece, Role};

const LINE_TRIMMED: Code = Code::note("line-trimmed");
const LINE_LEFT_OUT: Code = Code::note("line-left-out");
const TEXT_LEFT_OUT: Code = Code::note("text-left-out");
const NO_MATERIAL: Code = Code::error("no-material");

/// A piece's parts while they gather their holes, marks and texts.
struct PartBuilder<'a> {
    piece: &'a Piece,
    /// One for each outline.
    parts: Vec<Part>,
    outlines: Outlines<'a>,
    /// The outlines' indices among the rings, in rising order.
    indices: Vec<usize>,
}

/// The parts, in the order in which they were drawn and not yet named.
pub fn build(
    draft: &Draft,
    sorted: &Sorted,
    lookup: &mut Roles,
    context: &mut ReadContext,
) -> Result<Vec<Part>, Finding> {
    let evidence @ Evidence { piece, tree, roles, .. } = draft.evidence();
    let indices: Vec<_> = sorted.outlines().collect();
    let part = |ring: &&TracedRing| Part {
        styles: vec![piece.curves[ring.curve].style.clone()],
        quantity: piece.quantity,
        rotations: piece.rotations.clone(),
        garment: piece.garment.clone(),
        ..Part::new("", ring.contour().into())
    };
    let rings: Vec<_> = indices.iter().map(|ring| &tree.rings[*ring]).collect();
    let mut builder =
        PartBuilder { piece, parts: rings.iter().map(part).collect(), outlines: Outlines::new(rings), indices };
    builder.add_open_lines(evidence, sorted, lookup.settings(), context)?;
    builder.add_rings(evidence, &sorted.kinds, context)?;
    let overruns = pockets::overruns(draft, &builder.outlines, lookup, context)?;
    for (part, Overrun { pockets, reach }) in overruns.parts {
        builder.parts[part].marks.extend(pockets);
        builder.parts[part].reach = reach;
    }
    for (index, curve) in piece.curves.iter().enumerate().filter(|(index, _)| !overruns.curves.contains(index)) {
        let Some(role @ (Role::Mark | Role::Slit)) = roles[index] else { continue };
        if !sorted.frames.iter().any(|frame| frame.has_title() && frame.owns(curve.path.bounds())) {
            builder.add_mark(index, role, context)?;
        }
    }
    builder.add_texts(lookup, context)?;

    let mut parts: Vec<_> = builder.indices.iter().map(|ring| tree.rings[*ring].curve).zip(builder.parts).collect();
    parts.sort_by_key(|(curve, _)| *curve);
    Ok(parts.into_iter().map(|(_, part)| part).collect())
}

/// Only lines in a cutting pen can be an open outline. Where every outline looks like a hole, that pen is not known.
fn check_outside(
    strokes: &[CurveSpan],
    cuts: &CutRings,
    pens: &CutPens,
    evidence: Evidence,
    sorted: &Sorted,
    context: &mut ReadContext,
) -> Result<(), Finding> {
    let bounds = chain::bounds(strokes);
    let may_be_hole =
        |ring: usize| bounds.contains_rect(evidence.tree.rings[ring].bounds) && evidence.looks_like_hole(ring);
    let own: Vec<_> = strokes.iter().filter(|stroke| pens.draws(stroke.curve)).copied().collect();
    if own.len() < strokes.len() && !sorted.outlines().all(may_be_hole) {
        // An outline may run over several pens, and only all its lines show its true gap.
        let refusal = cuts.check_outside(&own, context).err();
        return refusal.map_or(Ok(()), |refusal| cuts.check_outside(strokes, context).and(Err(refusal)));
    }
    cuts.check_outside(strokes, context)
}

/// Whether a person has said that lines which look like an outline or a hole with a gap are no such thing.
fn may_stay_open(refusal: &Finding, context: &mut ReadContext) -> bool {
    refusal.at().is_some() && context.ledger.answer(OPEN_CONTOURS, &Subject::default()).is_some()
}

impl PartBuilder<'_> {
    /// Of the part whose outline is this ring.
    fn position(&self, outline: usize) -> usize {
        self.indices.partition_point(|other| *other < outline)
    }

    /// Lines on a cut layer that close no contour: slits, marks, stray lines, or the reason for a refusal.
    fn add_open_lines(
        &mut self,
        evidence: Evidence,
        sorted: &Sorted,
        settings: &InputSettings,
        context: &mut ReadContext,
    ) -> Result<(), Finding> {
        let tree = evidence.tree;
        let kinds = &sorted.kinds;
        let graph = open::lines(evidence, &sorted.frames, context)?;
        let (mut by_part, mut outside) = (BTreeMap::<_, (Vec<_>, Vec<_>)>::new(), Vec::new());
        for chain in graph.chains(|one, other| evidence.style_of(one) == evidence.style_of(other)) {
            let location = self.outlines.locate(&chain, context)?;
            let Some(part) = location.main_part(&chain) else {
                outside.extend(&chain);
                self.add_chain(&chain, None, location, Role::Mark, context);
                continue;
            };
            let (lines, locations) = by_part.entry(part).or_default();
            lines.push(OpenLine { chain, overhangs: matches!(location, Location::Partly(_)) });
            locations.push(location);
        }
        let cuts = CutRings::new(sorted.cut_rings(evidence));
        let pens = CutPens::of(sorted.cut_rings(evidence), evidence, context);
        match check_outside(&outside, &cuts, &pens, evidence, sorted, context) {
            Err(refusal) if !may_stay_open(&refusal, context) => return Err(refusal),
            _ => {}
        }
        for (part, (lines, locations)) in by_part {
            let outline = self.indices[part];
            let (holes, others): (Vec<_>, Vec<_>) =
                tree.descendants(outline).into_iter().partition(|ring| kinds[*ring].hole_of() == Some(outline));
            let rings = [&outline].into_iter().chain(&holes).chain(&others).map(|ring| &tree.rings[*ring]).collect();
            let rings = PartRings { rings, holes: holes.len() };
            let LineUses { mut uses, is_hinged } = slits::uses(&lines, &rings, evidence, settings, context)?;
            let own = lines.iter().filter(|line| pens.draws(line.chain[0].curve));
            let strokes: Vec<_> = own.flat_map(|line| &line.chain).copied().collect();
            if let Err(refusal) = cuts.check_inside(&strokes, context) {
                match refusal.at().zip(nearly_closed::judge(is_hinged)) {
                    _ if refusal.at().is_some() && settings.open_lines.is_some() => {}
                    Some(([x, y], verdict)) => {
                        let reading = context.decide(&nearly_closed::RULE, verdict, |context| {
                            let subject = context.subject_of(&tree.rings[outline].strokes);
                            let case = context.case(subject, "the lines that nearly close".into(), Point::new(x, y));
                            case.with_setting(input_setting("open_lines", "mark"))
                        });
                        if reading == NearlyClosed::Marks {
                            uses.fill(OpenLineUse::Mark);
                        }
                    }
                    None if may_stay_open(&refusal, context) => {}
                    None => return Err(refusal),
                }
            }
            for ((line, location), line_use) in lines.iter().zip(locations).zip(uses) {
                if line_use == OpenLineUse::Mark {
                    self.add_chain(&line.chain, None, location, Role::Mark, context);
                }
                if line_use != OpenLineUse::Slit {
                    continue;
                }
                let slit = |stretch: Vec<_>| Mark {
                    path: chain::path(&stretch, false),
                    style: evidence.style_of(&line.chain[0]).clone(),
                };
                self.parts[part].slits.extend(slits::on_material(&line.chain, &rings, context)?.into_iter().map(slit));
            }
        }
        Ok(())
    }

    fn add_rings(&mut self, evidence: Evidence, kinds: &[RingKind], context: &mut ReadContext) -> Result<(), Finding> {
        let (tree, mut overlapping) = (evidence.tree, conflicts::judge(evidence, kinds, context)?);
        let style = |ring: &TracedRing| self.piece.curves[ring.curve].style.clone();
        let mut holes = BTreeMap::<_, Vec<_>>::new();
        for (index, ring) in tree.rings.iter().enumerate() {
            match kinds[index] {
                RingKind::Hole(part) | RingKind::Inlay(part) => {
                    let leader = overlapping.find_mut(index);
                    holes.entry((self.position(part), tree.rings[leader].curve, leader)).or_default().push(ring);
                }
                RingKind::Island(part) | RingKind::Mark(part) => {
                    let part = self.position(part);
                    self.parts[part].marks.push(Mark { path: ring.contour().into(), style: style(ring) });
                }
                RingKind::Outline | RingKind::Double | RingKind::Frame => {}
            }
        }
        for ((part, ..), group) in holes {
            let united = if group.len() > 1 { conflicts::unite_holes(&group, context)? } else { Vec::new() };
            let Part { shape: Shape { holes, .. }, styles, .. } = &mut self.parts[part];
            for ring in united.iter().chain(group.first().copied().filter(|_| united.is_empty())) {
                holes.push(ring.contour().wound(false));
                styles.push(style(ring));
            }
        }
        self.parts.iter().try_for_each(|part| refuse_hollow(&part.shape, context))
    }

    fn add_mark(&mut self, index: usize, kind: Role, context: &mut ReadContext) -> Result<(), Finding> {
        let Curve { path, style, role, .. } = &self.piece.curves[index];
        let (chain, place) = (CurveSpan::of(path, index, 0.0), path.vertices[0].point);
        // A pattern's notch belongs to its piece even where it stands off the boundary.
        let owner = if self.piece.name.is_some() && *role == Some(Role::Mark) && self.parts.len() == 1 {
            Some(0)
        } else if chain.is_empty() {
            self.outlines.owner_of_point(place, context)?
        } else {
            let location = self.outlines.locate(&chain, context)?;
            self.add_chain(&chain, Some(path), location, kind, context);
            return Ok(());
        };
        match owner {
            Some(part) => {
                let Part { marks, slits, .. } = &mut self.parts[part];
                let is_slit = kind == Role::Slit && !chain.is_empty();
                if is_slit { slits } else { marks }.push(Mark { path: path.clone(), style: style.clone() });
            }
            None => context.report(LINE_LEFT_OUT, place, "left out a point that lies on no part"),
        }
        Ok(())
    }

    /// Makes a chain a mark or a slit. What reaches past its part is cut off, or it would land on the neighbour.
    fn add_chain(
        &mut self,
        chain: &[CurveSpan],
        drawn: Option<&Path>,
        location: Location,
        kind: Role,
        context: &mut ReadContext,
    ) {
        let (style, place) = (&self.piece.curves[chain[0].curve].style, chain[0].start());
        let noun = if drawn.is_some_and(|path| path.closed) { "shape" } else { "line" };
        let line = format!("a {noun} on layer \"{}\"", style.layer);
        let mut add = |part: usize, path| {
            let Part { marks, slits, .. } = &mut self.parts[part];
            if kind == Role::Slit { slits } else { marks }.push(Mark { path, style: style.clone() });
        };
        match location {
            Location::Within(part) => add(part, drawn.cloned().unwrap_or_else(|| chain::path(chain, false))),
            Location::Partly(stretches) if stretches.is_empty() => {
                context.report(LINE_LEFT_OUT, place, format!("left out {line} that lies on no part"));
            }
            Location::Partly(stretches) => {
                context.report(LINE_TRIMMED, place, format!("trimmed {line} to the edge of its part"));
                stretches.into_iter().for_each(|(part, stretch)| add(part, chain::path(&stretch, false)));
            }
        }
    }

    fn add_texts(&mut self, lookup: &mut Roles, context: &mut ReadContext) -> Result<(), Finding> {
        for text in &self.piece.texts {
            let is_ignored = lookup.of(&text.style, None) == Some(Role::Ignore);
            match self.outlines.owner_of_text(text, context)? {
                Some(part) if !is_ignored => self.parts[part].texts.push(text.clone()),
                _ => {
                    let start: String = text.content.chars().take(40).collect();
                    let reason = if is_ignored { "whose layer is ignored" } else { "which lies on no part" };
                    context.report(TEXT_LEFT_OUT, text.position, format!("left out the text \"{start}\", {reason},"));
                }
            }
        }
        Ok(())
    }
}

/// Mending merges or parts lines that are this close, so only a fault in that leaves such a shape.
fn refuse_hollow(shape: &Shape, context: &ReadContext) -> Result<(), Finding> {
    if shape.area() > context.fine() * shape.outline.length() / 2.0 {
        return Ok(());
    }
    let place = shape.outline.vertices[0].point;
    let finding = context.finding(NO_MATERIAL, place, "the holes leave no material in the outline");
    Err(finding.with_cure("delete the contours that are not to be cut"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Rect, Unit};

    #[test]
    fn a_rim_thinner_than_a_point_is_no_material() {
        let plate = Rect::new(0.0, 0.0, 100.0, 50.0);
        let mut context = ReadContext::new(Default::default(), Unit::Mm, 1.0, None, 8);
        context.fit_tolerances(plate);
        let with_rim = |rim: f64| {
            let holes = vec![Contour::rectangle(plate.inflate(-rim, -rim)).wound(false)];
            refuse_hollow(&Shape { outline: Contour::rectangle(plate), holes }, &context)
        };
        assert_eq!(with_rim(0.0001).unwrap_err().code(), "no-material");
        assert_eq!(with_rim(0.01), Ok(()));
    }
}
