//! A rectangle that may be left out, with the borders and the title block that belong to it.

use petgraph::unionfind::UnionFind;

use super::evidence::Evidence;
use super::sizes::is_paper;
use crate::finding::Finding;
use crate::geometry::{Rect, Segment};
use crate::parts::Piece;
use crate::parts::context::ReadContext;
use crate::parts::mend::{Graph, GraphEdge};

/// The least share of a frame's area that its inner border encloses.
const INNER_BORDER: f64 = 0.7;
/// The share of a frame's height that a title block can take.
const TITLE_HEIGHT: f64 = 0.35;

#[derive(Clone)]
pub struct DrawingFrame {
    /// The borders, from the outside in, and then every box that belongs to them.
    pub rings: Vec<usize>,
    /// The outermost of the other rings in it.
    pub contents: Vec<usize>,
    pub outer: Rect,
    /// The curve of the outer border.
    curve: usize,
    /// Within the innermost border.
    field: Rect,
    title: Option<Rect>,
    is_paper: bool,
    slack: f64,
}

impl DrawingFrame {
    /// The ring at `index`, taken for an outer border.
    pub fn at(index: usize, evidence: Evidence, context: &mut ReadContext) -> Self {
        let (tree, ring) = (evidence.tree, &evidence.tree.rings[index]);
        let is_paper = is_paper(ring.bounds.size() / context.millimetres(1.0));
        let is_border = |inner: &usize| {
            let (border, children) = (&tree.rings[*inner], &tree.children[*inner]);
            let is_empty_page = children.is_empty() && is_paper && !evidence.piece.texts.is_empty();
            border.is_rectangle()
                && border.area >= INNER_BORDER * ring.area
                && tree.roles[*inner].is_none()
                && (is_empty_page || children.iter().any(|child| !tree.rings[*child].is_circle()))
        };
        let rings: Vec<_> =
            std::iter::successors(Some(index), |outer| tree.children[*outer].first().copied().filter(is_border))
                .collect();
        let (borders, innermost) = (rings.len(), rings[rings.len() - 1]);
        let (field, inside) = (tree.rings[innermost].bounds, tree.descendants(index));
        let lines = inside.iter().flat_map(|ring| &tree.rings[*ring].strokes).chain(evidence.open);
        let title = title_block(field, lines.map(|stroke| stroke.span.segment), evidence.piece, context);
        let (outer, curve, slack) = (ring.bounds, ring.curve, context.join());
        let mut frame = Self { rings, contents: Vec::new(), outer, curve, field, title, is_paper, slack };
        let is_furniture = |ring: &usize| (title.is_some() || borders > 1) && frame.owns(tree.rings[*ring].bounds);
        let contents = tree.children[innermost].iter().copied().filter(|ring| !is_furniture(ring)).collect();
        let furniture: Vec<_> = inside.into_iter().filter(is_furniture).collect();
        frame.rings.extend(furniture);
        Self { contents, ..frame }
    }

    /// The ring at `index` with all that lies in it.
    pub fn covering(index: usize, evidence: Evidence, context: &ReadContext) -> Self {
        let ring = &evidence.tree.rings[index];
        let rings = [vec![index], evidence.tree.descendants(index)].concat();
        let (outer, curve, slack) = (ring.bounds, ring.curve, context.join());
        Self { rings, contents: Vec::new(), outer, curve, field: outer, title: Some(outer), is_paper: false, slack }
    }

    pub fn has_title(&self) -> bool {
        self.title.is_some()
    }

    /// It is a drawing sheet, and no view that was left out whole.
    pub fn has_title_block(&self) -> bool {
        self.title.is_some_and(|title| title != self.outer)
    }

    pub fn has_inner_border(&self) -> bool {
        self.field != self.outer
    }

    /// A plain sheet, with no lines of its own.
    pub fn is_bare(&self) -> bool {
        !self.has_title() && !self.has_inner_border() && !self.is_paper
    }

    /// Whether something lies in the title block or between the borders.
    pub fn owns(&self, bounds: Rect) -> bool {
        let within = |area: Rect| area.inflate(self.slack, self.slack).contains_rect(bounds);
        let is_in_field = self.field.inflate(-self.slack, -self.slack).overlaps(bounds);
        self.title.is_some_and(within) || (within(self.outer) && !is_in_field)
    }

    /// Takes the frame's own lines out of a graph: those in the title block and between the borders, and those on its
    /// layer that lead to a border.
    pub fn remove_lines(&self, graph: &mut Graph, piece: &Piece, context: &mut ReadContext) -> Result<(), Finding> {
        if self.is_bare() {
            return Ok(());
        }
        context.spend(graph.edges.len())?;
        let layer = |curve: usize| &piece.curves[curve].style.layer;
        let is_like_frame = |edge: &GraphEdge| layer(edge.stroke.curve) == layer(self.curve);
        let (clear, mut groups) = (self.field.inflate(-self.slack, -self.slack), UnionFind::new(graph.nodes.len() + 1));
        let border = graph.nodes.len();
        for edge in graph.edges.iter().filter(|edge| is_like_frame(edge)) {
            let bounds = edge.stroke.span.segment.bounds();
            groups.union(edge.ends[0], edge.ends[1]);
            if self.outer.overlaps(bounds) && !clear.contains_rect(bounds) {
                groups.union(border, edge.ends[0]);
            }
        }
        graph.edges.retain(|edge| {
            let leads_to_border = is_like_frame(edge) && groups.find_mut(edge.ends[0]) == groups.find_mut(border);
            !leads_to_border && !self.owns(edge.stroke.span.segment.bounds())
        });
        Ok(())
    }
}

/// A box in the lower right corner with lettering in it: a level line from the right border, and an upright one that
/// stands on the bottom border and ends under it. Bend lines do not end on each other like that.
fn title_block(
    field: Rect,
    lines: impl Iterator<Item = Segment>,
    piece: &Piece,
    context: &mut ReadContext,
) -> Option<Rect> {
    let (slack, highest) = (context.join(), field.y0 + TITLE_HEIGHT * field.height());
    if piece.texts.is_empty() {
        return None;
    }
    let (corner, mut seen) = (Rect { y1: highest, ..field }.inflate(slack, slack), piece.texts.len());
    let boxes = lines.inspect(|_| seen += 1).filter(Segment::is_straight).map(|line| line.bounds());
    let (levels, mut uprights): (Vec<_>, Vec<_>) = boxes
        .filter(|line| corner.overlaps(*line) && line.size().min_side() <= slack)
        .partition(|line| line.height() <= slack);
    let from_right = levels.iter().filter(|line| line.x1 >= field.x1 - slack && line.y0 > field.y0 + slack);
    let top = from_right.map(|line| line.y0).max_by(f64::total_cmp);
    uprights.retain(|line| line.x0 > field.x0 + slack && line.x0 < field.x1 - slack);
    let posts: Vec<_> = uprights.iter().filter(|line| line.y0 <= field.y0 + slack).map(|line| line.x0).collect();
    // Once the allowance is spent, the next step refuses the drawing.
    context.spend(seen + posts.len() * uprights.len()).ok()?;
    let top = top?;
    let runs_on = |x: f64| {
        uprights.iter().any(|line| (line.x0 - x).abs() <= slack && line.y0 < top + slack && line.y1 > top + slack)
    };
    let post = posts.into_iter().filter(|x| !runs_on(*x)).min_by(f64::total_cmp)?;
    let left = levels.iter().filter(|line| (line.y0 - top).abs() <= slack).map(|line| line.x0).fold(post, f64::min);
    let block = Rect::new(left, field.y0, field.x1, top);
    piece.texts.iter().any(|text| block.contains(text.position)).then_some(block)
}
