//! Gathers the evidence about the open lines on a part, and has each decided.

use std::collections::{HashMap, HashSet};

use super::cut_pens::CutPens;
use crate::decision::Verdict;
use crate::finding::Finding;
use crate::geometry::{BoxTree, Point};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, around, input_setting};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::across::{self, Across, BEND_LINE};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::open_line::{self, LineEvidence, OPEN_LINE_MARKED, OpenLineUse, SLITS_CUT};
use crate::parts::{ColourChoice, CutOrMark, InputSettings, layers};

/// A hinge has at least this many slits, and lettering at least this many lines.
const MANY: usize = 8;
/// A hinge's slits are no shorter than this, and no farther from two others.
const HINGE_SLIT_MM: f64 = 3.0;
const HINGE_PITCH_MM: f64 = 8.0;
/// The longest tick of a ruler.
const TICK_MM: f64 = 12.0;
/// The sweep of a thread's symbol, and the least share of its diameter that the hole has.
const THREAD_DEGREES: std::ops::Range<f64> = 240.0..310.0;
const THREAD_CORE: f64 = 0.7;
/// At least so many of a hinge's slits have each length, to this share.
const REPEATS: usize = 4;
const SAME_LENGTH: f64 = 0.01;

/// An open line on a part.
pub struct OpenLine {
    pub chain: Vec<CurveSpan>,
    /// It reaches past the outline.
    pub overhangs: bool,
}

/// One part's contours: the outline, then its holes, then the rings that are marks.
pub struct PartRings<'a> {
    pub rings: Vec<&'a TracedRing>,
    pub holes: usize,
}

pub struct LineUses {
    /// One for each line.
    pub uses: Vec<OpenLineUse>,
    /// Some of the lines make a living hinge.
    pub is_hinged: bool,
}

pub fn uses(
    lines: &[OpenLine],
    part: &PartRings,
    evidence: Evidence,
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Result<LineUses, Finding> {
    let pens = CutPens::of(part.rings[..=part.holes].iter().copied(), evidence, context);
    let boxes = BoxTree::new(part.rings.iter().map(|ring| ring.bounds));
    let is_across = lines_across(lines, part, &boxes, context);
    let is_in_hinge = hinge_lines(lines, &is_across, part.rings[0], context)?;
    let is_hinged = is_in_hinge.contains(&true);
    let is_own: Vec<_> = lines.iter().map(|line| pens.draws(line.chain[0].curve)).collect();
    let is_lettering = !is_hinged && is_own.iter().filter(|is_own| **is_own).count() >= MANY;
    let hinge_styles: HashSet<_> = (0..lines.len())
        .filter(|line| is_in_hinge[*line])
        .map(|line| evidence.style_of(&lines[line].chain[0]))
        .collect();

    let mut uses = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let style = evidence.style_of(&line.chain[0]);
        let place = line.chain[line.chain.len() / 2].middle();
        let is_hinge = hinge_styles.contains(style);
        let is_unexplained = is_own[index] && !is_hinge;
        let seen = LineEvidence {
            is_in_cut_pen: is_own[index],
            is_hinge,
            is_centre_line: is_unexplained && (is_thread(line, part, context) || enters_hole(line, part, context)?),
            is_drawn_as_slit: is_unexplained
                && (is_drawn_with_contour(line, part, evidence, context) || layers::says_slit(&style.layer)),
            is_like_lettering: is_unexplained
                && (is_lettering || line.overhangs || meets_another(index, lines, context)),
        };
        let setting = if is_across[index] { settings.lines_across } else { settings.open_lines };
        let verdict = match setting.filter(|_| is_own[index]) {
            Some(CutOrMark::Cut) => Verdict::new(OpenLineUse::Slit, SLITS_CUT, "the settings say so"),
            Some(CutOrMark::Mark) => Verdict::new(OpenLineUse::Mark, OPEN_LINE_MARKED, "the settings say so"),
            None if is_across[index] && is_own[index] && !seen.is_centre_line => {
                let case = |context: &ReadContext| across::case(part.rings[0], place, BEND_LINE, context);
                let is_cut = context.decide(&across::RULE, BEND_LINE, case) != Across::Mark;
                Verdict::plain(if is_cut { OpenLineUse::Slit } else { OpenLineUse::Mark })
            }
            None => open_line::judge(seen),
        };
        uses.push(context.decide(&open_line::RULE, verdict, |context| {
            let setting = match verdict.reading {
                _ if verdict.is_sure() => None,
                _ if !is_own[index] && pens.has_colour(style.colour) => {
                    Some(settings.listing_layer(&style.layer, true))
                }
                _ if !is_own[index] => Some(settings.listing_colour(ColourChoice::from(style.colour), true)),
                OpenLineUse::Slit => input_setting("open_lines", "mark"),
                _ => input_setting("open_lines", "cut"),
            };
            let words = format!("the {} open line", context.length(chain::length(&line.chain)));
            context.case(context.subject_of(&line.chain), words, place).with_setting(setting)
        }));
    }
    Ok(LineUses { uses, is_hinged })
}

/// Which lines lead from a contour to a contour, alone or with others: cut, they could take the part to pieces.
fn lines_across(lines: &[OpenLine], part: &PartRings, boxes: &BoxTree, context: &ReadContext) -> Vec<bool> {
    let ends = |line: usize| [lines[line].chain[0].start(), lines[line].chain[lines[line].chain.len() - 1].end()];
    let key = |point: Point| (point.x.to_bits(), point.y.to_bits());
    let join = context.join();
    let is_on_ring = |point: Point| {
        boxes.find(around(point, join), |ring| part.rings[ring].boundary.span_near(point, join).is_some()).is_some()
            || part.rings[0].side(point, 0.0) == RingSide::Outside
    };
    // A thin loop is one slit, with the kerf applied.
    let is_thin_loop = |line: usize| {
        ends(line)[0].distance(ends(line)[1]) <= context.kerf()
            && chain::mean_width(&lines[line].chain) <= context.kerf()
    };
    let mut is_across: Vec<_> = (0..lines.len()).map(|line| !is_thin_loop(line)).collect();
    let mut meeting = HashMap::<_, Vec<_>>::new();
    for line in (0..lines.len()).filter(|line| is_across[*line]) {
        ends(line).into_iter().for_each(|end| meeting.entry(key(end)).or_default().push(line));
    }
    let mut pending: Vec<_> = (0..lines.len()).filter(|line| is_across[*line]).flat_map(ends).collect();
    while let Some(end) = pending.pop() {
        let mut left = meeting[&key(end)].iter().copied().filter(|line| is_across[*line]);
        if let (Some(line), None) = (left.next(), left.next())
            && !is_on_ring(end)
        {
            is_across[line] = false;
            pending.extend(ends(line));
        }
    }
    is_across
}

/// The lines of a living hinge: many, close together, and in a few lengths. None if they are not most of the lines
/// that have their look.
fn hinge_lines(
    lines: &[OpenLine],
    is_across: &[bool],
    outline: &TracedRing,
    context: &mut ReadContext,
) -> Result<Vec<bool>, Finding> {
    let lengths: Vec<_> = lines.iter().map(|line| chain::length(&line.chain)).collect();
    let mut sorted = lengths.clone();
    sorted.sort_by(f64::total_cmp);
    let repeats = |length: f64| {
        sorted.partition_point(|other| *other <= length * (1.0 + SAME_LENGTH))
            - sorted.partition_point(|other| *other < length * (1.0 - SAME_LENGTH))
    };
    let (pitch, boxes) =
        (context.millimetres(HINGE_PITCH_MM), BoxTree::new(lines.iter().map(|line| chain::bounds(&line.chain))));
    let mut is_in_hinge = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let (middle, mut neighbours, mut effort) = (line.chain[line.chain.len() / 2].middle(), 0, 0);
        let mut is_near = |other: usize| {
            effort += lines[other].chain.len();
            other != index && lines[other].chain.iter().any(|stroke| stroke.span.distance_to(middle) <= pitch)
        };
        let is_regular = !is_across[index]
            && lengths[index] >= context.millimetres(HINGE_SLIT_MM)
            && repeats(lengths[index]) >= REPEATS;
        let mut is_second = |other| {
            neighbours += usize::from(is_near(other));
            neighbours == 2
        };
        is_in_hinge.push(is_regular && boxes.find(around(middle, pitch), &mut is_second).is_some());
        context.spend(effort)?;
    }
    let regular: Vec<_> = (0..lines.len()).filter(|line| is_in_hinge[*line]).map(|line| lengths[line]).collect();
    // The ticks of a scale are short, and all stand on the edge.
    let is_on_edge = |point: Point| outline.boundary.span_near(point, context.kerf()).is_some();
    let is_tick = |line: usize| {
        let chain = &lines[line].chain;
        lengths[line] <= context.millimetres(TICK_MM)
            && (is_on_edge(chain[0].start()) || is_on_edge(chain[chain.len() - 1].end()))
    };
    let is_scale = (0..lines.len()).filter(|line| is_in_hinge[*line]).all(is_tick);
    if is_scale || regular.len() < MANY || regular.iter().sum::<f64>() < 0.75 * lengths.iter().sum::<f64>() {
        is_in_hinge.fill(false);
    }
    Ok(is_in_hinge)
}

/// The path of the outline or of a hole itself goes in along it, and comes back.
fn is_drawn_with_contour(line: &OpenLine, part: &PartRings, evidence: Evidence, context: &ReadContext) -> bool {
    let (curve, path) = (line.chain[0].curve, &evidence.piece.curves[line.chain[0].curve].path);
    let gap = path.vertices[0].point.distance(path.vertices[path.vertices.len() - 1].point);
    (path.closed || gap <= context.kerf_gap()) && part.rings[..=part.holes].iter().any(|ring| ring.curve == curve)
}

/// About three quarters of a circle round a hole is the drafting symbol for a thread.
fn is_thread(line: &OpenLine, part: &PartRings, context: &ReadContext) -> bool {
    let sweep: f64 = line.chain.iter().map(|stroke| stroke.span.segment.sweep()).sum();
    let Some(arc) = line.chain[0].span.segment.arc().filter(|_| THREAD_DEGREES.contains(&sweep.abs().to_degrees()))
    else {
        return false;
    };
    let is_tapped = |hole: &&TracedRing| {
        hole.bounds.center().distance(arc.centre) <= context.join()
            && hole.bounds.width() >= THREAD_CORE * 2.0 * arc.radius
    };
    part.rings[1..=part.holes].iter().any(is_tapped)
}

/// As a centre line does.
fn enters_hole(line: &OpenLine, part: &PartRings, context: &mut ReadContext) -> Result<bool, Finding> {
    let bounds = chain::bounds(&line.chain);
    context.spend(part.holes)?;
    for hole in part.rings[1..=part.holes].iter().filter(|hole| hole.bounds.overlaps(bounds)) {
        if hole.course(&line.chain, context.join(), context)?.reaches(RingSide::Inside).is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// In its middle or at an end, as the lines of a centre mark or an arrow do.
fn meets_another(index: usize, lines: &[OpenLine], context: &ReadContext) -> bool {
    let chain = &lines[index].chain;
    let places = [chain[0].start(), chain::bounds(chain).center(), chain[chain.len() - 1].end()];
    let mut others = lines[..index].iter().chain(&lines[index + 1..]).flat_map(|line| &line.chain);
    others.any(|stroke| places.iter().any(|place| stroke.span.distance_to(*place) <= context.join()))
}

/// The stretches of a slit that lie on the material. Elsewhere it would cut into a neighbour.
pub fn on_material(
    chain: &[CurveSpan],
    part: &PartRings,
    context: &mut ReadContext,
) -> Result<Vec<Vec<CurveSpan>>, Finding> {
    let (bounds, mut stretches) = (chain::bounds(chain), vec![chain.to_vec()]);
    context.spend(part.holes)?;
    for (index, ring) in part.rings[..=part.holes].iter().enumerate().filter(|(_, ring)| ring.bounds.overlaps(bounds)) {
        let material = if index == 0 { RingSide::Inside } else { RingSide::Outside };
        for stretch in std::mem::take(&mut stretches) {
            stretches.extend(ring.course(&stretch, context.fine() / 10.0, context)?.runs_on(material));
        }
    }
    Ok(stretches)
}
