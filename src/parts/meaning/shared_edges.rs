//! Splits an outline into the parts that share their edges in it.
//!
//! Joined as loose lines, such parts are one outline with lines across it, and so is one part with bend lines.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;

use petgraph::unionfind::UnionFind;

use super::draft::Draft;
use crate::decision::Verdict;
use crate::finding::Finding;
use crate::geometry::{BoxTree, Point};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, around};
use crate::parts::mend::{Dart, Face, Graph, untangled_ring};
use crate::parts::ring::{RingSide, TracedRing, is_round};
use crate::parts::rules::across::{self, Across, DrawingKind, EDGE_SHARED, SplitEvidence};
use crate::parts::rules::evidence::Evidence;
use crate::parts::{Curve, CutOrMark, InputSettings, Role, layers};

/// A line with one tooth or one jigsaw knob turns through a full circle in all. A dart or a curved seam turns less.
const TOOTH_TURNING: f64 = 1.9 * PI;
/// The line round a notch turns at least this far, and what it cuts off is at most this share of the part.
const NOTCH_TURNING: f64 = 0.9 * PI;
const SLUG_SHARE: f64 = 0.05;
/// Drawings for a laser have strokes up to about this width.
const HAIRLINE_MM: f64 = 0.11;

/// A stretch of line between two faces.
struct Border {
    /// The face on its other side.
    beyond: usize,
    length: f64,
    doubled_length: f64,
    /// The angle that it turns through in all.
    turning: f64,
    is_by_sliver: bool,
    middle: Point,
    /// That of its middle stroke.
    curve: usize,
}

/// An outline with the lines that are tied to it.
struct Cluster {
    graph: Graph,
    faces: Vec<Face>,
    /// For each face.
    borders: Vec<Vec<Border>>,
    outside: usize,
    /// Some of the lines lie outside the outline: a neighbour has left out the edge that they share.
    has_neighbour: bool,
}

/// How an outline could be split.
struct Split {
    ring: usize,
    cluster: Cluster,
    /// The faces that would be parts.
    parts: Vec<usize>,
    /// On the first of the edges that they share.
    place: Point,
    evidence: SplitEvidence,
}

/// A ring that may be split.
#[derive(Clone, Copy)]
struct Candidate {
    ring: usize,
    /// The parts in a sheet may use its edge as their own.
    is_sheet: bool,
}

#[derive(Default)]
struct SplitRings {
    replaced: Vec<usize>,
    /// They take the place of the replaced ones.
    rings: Vec<TracedRing>,
}

pub fn split<'a>(draft: Draft<'a>, settings: &InputSettings, context: &mut ReadContext) -> Result<Draft<'a>, Finding> {
    let evidence = draft.evidence();
    if evidence.open.is_empty() && settings.lines_across.is_none() && !context.ledger.has_answers(across::RULE.name) {
        return Ok(draft);
    }
    let sorted = draft.sorted_on_trial(settings, context);
    let bare = sorted.frames.iter().filter(|frame| frame.is_bare());
    let sheets = bare.map(|frame| Candidate { ring: frame.rings[0], is_sheet: true });
    let candidates: Vec<_> = sorted.outlines().map(|ring| Candidate { ring, is_sheet: false }).chain(sheets).collect();
    let kind = if sorted.has_title_block { DrawingKind::Views } else { kind_of(evidence, context) };
    let SplitRings { replaced, rings } = split_rings(evidence, &candidates, kind, settings, context)?;
    draft.replacing(&replaced, rings, context)
}

/// A hairline, or fills that are engraved beside stroked lines, show that the file goes to a laser as it is.
fn kind_of(evidence: Evidence, context: &ReadContext) -> DrawingKind {
    let curves = &evidence.piece.curves;
    let width = evidence.tree.rings.first().and_then(|ring| curves[ring.curve].paint.stroke_width).unwrap_or(0.0);
    let is_engraved = |(curve, role): (&Curve, &Option<Role>)| *role == Some(Role::Mark) && curve.paint.fill.is_some();
    let is_for_laser = width <= context.millimetres(HAIRLINE_MM) || curves.iter().zip(evidence.roles).any(is_engraved);
    if width > 0.0 && is_for_laser { DrawingKind::ForLaser } else { DrawingKind::Other }
}

fn split_rings(
    evidence: Evidence,
    candidates: &[Candidate],
    kind: DrawingKind,
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Result<SplitRings, Finding> {
    let mut found = SplitRings::default();
    if settings.lines_across == Some(CutOrMark::Mark) && !context.ledger.has_answers(across::RULE.name) {
        return Ok(found);
    }
    let mut splits = Vec::new();
    let boxes = BoxTree::new(evidence.open.iter().map(|stroke| stroke.span.bounds()));
    let mut neighbours = open_neighbours(evidence, candidates, context);
    for &Candidate { ring, is_sheet } in candidates {
        let neighbours = neighbours.remove(&ring).unwrap_or_default();
        let cluster = Cluster::round(ring, is_sheet, neighbours, evidence, &boxes, context)?;
        splits.extend(cluster.and_then(|cluster| Split::new(ring, is_sheet, cluster, evidence, context)));
    }
    let shows_shared_edges = across::shows_shared_edges(splits.iter().map(|split| split.evidence), candidates.len());
    for split in &splits {
        let outline = &evidence.tree.rings[split.ring];
        let verdict = match settings.lines_across {
            Some(CutOrMark::Cut) => Verdict::new(Across::Cut, EDGE_SHARED, "the settings say so"),
            Some(CutOrMark::Mark) => Verdict::plain(Across::Mark),
            None => across::judge(split.evidence, kind, shows_shared_edges),
        };
        if verdict.reading == Across::Mark && !context.ledger.has_answers(across::RULE.name) {
            continue;
        }
        let Some(rings) = split.cluster.rings(&split.parts, context)? else { continue };
        match context.decide(&across::RULE, verdict, |context| across::case(outline, split.place, verdict, context)) {
            Across::Mark => continue,
            Across::Cut => found.rings.extend(rings),
            Across::Notches => {
                let largest = split.cluster.largest(&split.parts);
                found.rings.extend(split.cluster.rings(largest.as_slice(), context)?.into_iter().flatten());
            }
        }
        found.replaced.push(split.ring);
    }
    Ok(found)
}

/// For each outline, the open lines outside it that start and end on it and have its colour. A dimension has ends to
/// spare.
fn open_neighbours(
    evidence: Evidence,
    candidates: &[Candidate],
    context: &ReadContext,
) -> HashMap<usize, Vec<CurveSpan>> {
    let (graph, tree, join) = (Graph::new(evidence.open, context.fine()), evidence.tree, context.join());
    let outlines: HashSet<_> =
        candidates.iter().filter(|candidate| !candidate.is_sheet).map(|candidate| candidate.ring).collect();
    let mut groups = UnionFind::new(graph.nodes.len());
    for edge in &graph.edges {
        groups.union(edge.ends[0], edge.ends[1]);
    }
    // For each group of lines, the outline that all its loose ends lie on.
    let mut landings = HashMap::new();
    for node in graph.loose_ends().into_iter().map(|dart| graph.tail(dart)) {
        let point = graph.nodes[node].point;
        let is_on =
            |ring: usize| outlines.contains(&ring) && tree.rings[ring].boundary.span_near(point, join).is_some();
        let ring = tree.boxes.find(around(point, join), is_on);
        let landing = landings.entry(groups.find_mut(node)).or_insert(ring);
        *landing = landing.filter(|_| *landing == ring);
    }
    let mut found = HashMap::<_, Vec<_>>::new();
    for edge in &graph.edges {
        let Some(&Some(ring)) = landings.get(&groups.find_mut(edge.ends[0])) else { continue };
        let is_alike = evidence.style_of(&edge.stroke).colour == evidence.style_of_ring(ring).colour;
        if is_alike && tree.rings[ring].side(edge.stroke.middle(), 0.0) == RingSide::Outside {
            found.entry(ring).or_default().push(edge.stroke);
        }
    }
    found
}

impl Split {
    /// `None` if the cluster is one part in any case.
    fn new(ring: usize, is_sheet: bool, cluster: Cluster, evidence: Evidence, context: &ReadContext) -> Option<Self> {
        let mut parts = cluster.material(evidence, ring, context);
        let borders = parts.iter().flat_map(|face| &cluster.borders[*face]);
        let shared: Vec<_> = borders
            .filter(|border| parts.len() > 1 && (border.is_by_sliver || parts.binary_search(&border.beyond).is_ok()))
            .collect();
        let total = |of: fn(&Border) -> f64| shared.iter().map(|border| of(border)).sum::<f64>();
        let (place, length) = (shared.first()?.middle, total(|border| border.length));
        let toothed = total(|border| if border.is_toothed() { border.length } else { 0.0 }) / length;
        let shown = total(|border| if border.is_toothed() { border.length } else { border.doubled_length }) / length;
        // A wireframe has every line twice, once for each face of the plate.
        let edge = &cluster.borders[cluster.outside];
        let is_wireframe =
            2.0 * edge.iter().map(|border| border.doubled_length).sum::<f64>() > cluster.faces[cluster.outside].length;
        let shown = if is_wireframe { toothed } else { shown };
        let own = evidence.style_of_ring(ring);
        let styles = || shared.iter().map(|border| &evidence.piece.curves[border.curve].style);
        let is_on_cut_layer = styles().all(|style| style.layer != own.layer && layers::says_cut(&style.layer));
        let is_in_own_pen = styles().all(|style| style == own);
        if is_sheet {
            // What is left of the sheet goes round all the parts.
            let edge = |face: &usize| cluster.faces[*face].length;
            let waste = parts.iter().copied().max_by(|one, other| edge(one).total_cmp(&edge(other)));
            parts.retain(|face| Some(*face) != waste);
        }
        let evidence = SplitEvidence {
            is_sheet,
            has_neighbour: cluster.has_neighbour,
            parts: parts.len(),
            toothed,
            shown,
            is_on_cut_layer,
            is_in_own_pen,
            cuts_off_slugs: cluster.has_only_slugs_beside_largest(&parts),
        };
        Some(Self { ring, cluster, parts, place, evidence })
    }
}

impl Cluster {
    /// `None` if nothing runs across the ring. `boxes` are those of the open lines.
    fn round(
        index: usize,
        is_sheet: bool,
        neighbours: Vec<CurveSpan>,
        evidence: Evidence,
        boxes: &BoxTree,
        context: &mut ReadContext,
    ) -> Result<Option<Self>, Finding> {
        let (tree, ring, join) = (evidence.tree, &evidence.tree.rings[index], context.join());
        let mut near = Vec::new();
        boxes.each(ring.bounds, |stroke| near.push(evidence.open[stroke]));
        context.spend(near.len())?;
        near.retain(|stroke| ring.side(stroke.middle(), 0.0) == RingSide::Inside);
        for stroke in std::mem::take(&mut near) {
            // A line that runs on past the edge ends there, as far as the part goes.
            match [stroke.start(), stroke.end()].iter().any(|end| ring.side(*end, join) == RingSide::Outside) {
                true => near.extend(
                    ring.course(&[stroke], context.fine() / 10.0, context)?.runs_on(RingSide::Inside).flatten(),
                ),
                false => near.push(stroke),
            }
        }
        let has_neighbour = !neighbours.is_empty();
        near.extend(neighbours);
        let ends: Vec<_> = near.iter().flat_map(|stroke| [stroke.start(), stroke.end()]).collect();
        let touches = |ring: &TracedRing| {
            ends.iter()
                .filter(|end| {
                    ring.bounds.inflate(join, join).contains(**end) && ring.boundary.span_near(**end, join).is_some()
                })
                .count()
        };
        let divides = |child: usize| !is_sheet && tree.divides[child];
        if touches(ring) < 2 && !tree.children[index].iter().any(|child| divides(*child)) {
            return Ok(None);
        }
        context.spend(ends.len() * tree.children[index].len())?;
        let tied = tree.children[index].iter().filter(|child| divides(**child) || touches(&tree.rings[**child]) > 0);
        near.extend(tied.chain([&index]).flat_map(|ring| &tree.rings[*ring].strokes));
        let closed = Graph::repaired(&near, context)?.without_spurs();
        let graph = Graph::planar(&closed, context)?;
        let faces = graph.faces();
        let mut face_of = vec![0; 2 * graph.edges.len()];
        for (position, face) in faces.iter().enumerate() {
            face.darts.iter().for_each(|dart| face_of[*dart] = position);
        }
        let borders_of = |face: &Face| {
            let mut darts = face.darts.clone();
            let beyond = |dart: &Dart| face_of[dart ^ 1];
            let start = darts.iter().position(|dart| Some(beyond(dart)) != darts.last().map(beyond));
            darts.rotate_left(start.unwrap_or(0));
            let runs = darts.chunk_by(|one, other| beyond(one) == beyond(other));
            runs.filter_map(|run| Border::along(&graph.strokes(run), beyond(&run[0]))).collect()
        };
        let mut borders: Vec<Vec<_>> = faces.iter().map(borders_of).collect();
        borders.iter_mut().enumerate().for_each(|(face, borders)| borders.retain(|border| border.beyond != face));
        // A sliver between two faces is an edge that was drawn twice, a little apart.
        let is_sliver = |face: usize| faces[face].area > 0.0 && faces[face].mean_width() <= context.kerf();
        for border in borders.iter_mut().flatten().filter(|border| is_sliver(border.beyond)) {
            (border.doubled_length, border.is_by_sliver) = (border.length, true);
        }
        let outside = (0..faces.len()).min_by(|one, other| faces[*one].area.total_cmp(&faces[*other].area));
        Ok(outside.map(|outside| Self { graph, faces, borders, outside, has_neighbour }))
    }

    /// The faces that would be parts, in rising order. The others are holes, or waste between the parts.
    fn material(&self, evidence: Evidence, ring: usize, context: &ReadContext) -> Vec<usize> {
        let (mut is_reached, mut pending) = (vec![false; self.faces.len()], vec![self.outside]);
        while let Some(face) = pending.pop() {
            let unseen = |face: &usize| !std::mem::replace(&mut is_reached[*face], true);
            pending.extend(self.borders[face].iter().map(|border| border.beyond).filter(unseen));
        }
        let mut inner = (0..self.faces.len()).filter(|face| *face != self.outside).flat_map(|face| &self.borders[face]);
        let is_drawn_part_by_part = inner.any(|border| border.beyond != self.outside && border.is_doubled());
        let has_holes = |face: &Face| {
            let edge = TracedRing::new(self.graph.strokes(&face.darts), None);
            evidence.tree.children[ring].iter().any(|child| {
                let child = &evidence.tree.rings[*child];
                edge.side(child.place(), context.join()) == RingSide::Inside
            })
        };
        let is_material = |index: &usize| {
            let (face, borders) = (&self.faces[*index], &self.borders[*index]);
            if !is_reached[*index] || face.area <= 0.0 || face.mean_width() <= context.kerf() {
                return false;
            }
            let is_hole = borders.len() == 1 || is_round(face.area, face.length);
            let is_waste = is_drawn_part_by_part
                && 2.0 * borders.iter().map(|border| border.doubled_length).sum::<f64>() < face.length;
            borders.iter().any(|border| border.beyond == self.outside)
                || !(is_hole || is_waste)
                || (!is_hole && has_holes(face))
        };
        (0..self.faces.len()).filter(is_material).collect()
    }

    fn largest(&self, faces: &[usize]) -> Option<usize> {
        faces.iter().copied().max_by(|one, other| self.faces[*one].area.total_cmp(&self.faces[*other].area))
    }

    fn has_only_slugs_beside_largest(&self, faces: &[usize]) -> bool {
        let Some(largest) = self.largest(faces) else { return false };
        let is_slug = |face: &usize| {
            self.faces[*face].area <= SLUG_SHARE * self.faces[largest].area
                && self.borders[*face].iter().any(|border| border.beyond == largest && border.turning >= NOTCH_TURNING)
        };
        !self.has_neighbour && faces.iter().filter(|face| **face != largest).all(is_slug)
    }

    /// The outlines of these faces, and the holes that are tied to them. `None` if one of them crosses itself.
    fn rings(&self, faces: &[usize], context: &mut ReadContext) -> Result<Option<Vec<TracedRing>>, Finding> {
        let walks: Vec<_> = faces.iter().map(|face| self.faces[*face].darts.clone()).collect();
        let mut rings = Vec::new();
        for cycle in self.graph.split_walks(&walks) {
            rings.extend(untangled_ring(self.graph.strokes(&cycle), context)?);
        }
        Ok(rings.iter().all(|ring| ring.crossing.is_none()).then_some(rings))
    }
}

impl Border {
    fn along(strokes: &[CurveSpan], beyond: usize) -> Option<Self> {
        let doubled = strokes.iter().filter(|stroke| stroke.is_doubled);
        Some(Self {
            beyond,
            length: chain::length(strokes),
            doubled_length: doubled.map(|stroke| stroke.span.segment.length()).sum(),
            is_by_sliver: false,
            turning: chain::turning(strokes),
            middle: strokes.get(strokes.len() / 2)?.middle(),
            curve: strokes[strokes.len() / 2].curve,
        })
    }

    fn is_toothed(&self) -> bool {
        self.turning >= TOOTH_TURNING
    }

    fn is_doubled(&self) -> bool {
        2.0 * self.doubled_length >= self.length
    }
}
