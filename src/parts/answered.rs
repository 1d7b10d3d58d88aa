//! What a person has said about a drawing's pens and lines themselves. It comes before every rule.

use std::borrow::Cow;
use std::collections::HashMap;

use super::context::{ReadContext, around};
use super::drawing::{Curve, Piece, Role};
use super::lines::lines;
use super::pen::Pen;
use crate::decision::{BAD_ANSWERS, Subject};
use crate::finding::Finding;
use crate::geometry::{BoxTree, Contour, Path, Point, Rect};

/// The question of an answer that gives a pen or a line its role. One about a line wins over one about its pen.
pub const ROLE: &str = "role";
/// The question of an answer that closes a gap with a straight line.
pub const GAP: &str = "gap";
/// The question of an answer that lets lines stay open, although they look like an outline or a hole with a gap.
pub const OPEN_CONTOURS: &str = "open-contours";

const ROLES: [(&str, Role); 6] = [
    ("cut", Role::Cut),
    ("outline", Role::Outline),
    ("hole", Role::Hole),
    ("slit", Role::Slit),
    ("mark", Role::Mark),
    ("left-out", Role::Ignore),
];

pub struct AnsweredPiece<'a> {
    /// With a further curve across each gap that is to be closed.
    pub piece: Cow<'a, Piece>,
    /// For each curve.
    pub roles: Vec<Option<Role>>,
}

pub fn apply<'a>(piece: &'a Piece, context: &mut ReadContext) -> Result<AnsweredPiece<'a>, Finding> {
    let mut answered = AnsweredPiece { piece: Cow::Borrowed(piece), roles: vec![None; piece.curves.len()] };
    if context.ledger.has_answers(ROLE) {
        answered.set_pens(context)?;
        answered.set_lines(context)?;
    }
    answered.close_gaps(context);
    Ok(answered)
}

/// The subject of the gap between two ends, in the piece of this name.
pub fn gap_subject(piece_name: &str, [from, to]: [Point; 2], file_unit: f64) -> Subject {
    let bounds = Rect::from_points(from, to);
    let is_rising = (to.x - from.x) * (to.y - from.y) >= 0.0;
    Subject::shape(piece_name, bounds, &[from.distance(to).copysign(if is_rising { 1.0 } else { -1.0 })], file_unit)
}

fn gap_ends(subject: &Subject, file_unit: f64) -> Option<[Point; 2]> {
    let [left, bottom, right, top, slant] = subject.at[..] else { return None };
    let ends = if slant >= 0.0 { [(left, bottom), (right, top)] } else { [(left, top), (right, bottom)] };
    Some(ends.map(|(x, y)| Point::new(x * file_unit, y * file_unit)))
}

fn role(subject: &Subject, context: &mut ReadContext) -> Result<Option<Role>, Finding> {
    let Some(reading) = context.ledger.answer(ROLE, subject) else { return Ok(None) };
    let known = ROLES.iter().find(|(name, _)| *name == reading).map(|(_, role)| Some(*role));
    known.ok_or_else(|| {
        Finding::new(BAD_ANSWERS, format!("an answer gives a line the role \"{reading}\", which nestd does not know"))
            .with_cure("delete that answer")
    })
}

impl AnsweredPiece<'_> {
    fn set_pens(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let mut seen = HashMap::new();
        for (curve, answered) in self.piece.curves.iter().zip(&mut self.roles) {
            let pen = Pen::of(curve, context.file_unit());
            *answered = match seen.get(&pen) {
                Some(known) => *known,
                None => role(&pen.subject(), context)?,
            };
            seen.insert(pen, *answered);
        }
        Ok(())
    }

    /// Each answer goes to the nearest line alone, so that it spares a second line a hair beside the first.
    fn set_lines(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let subjects: Vec<_> = context.ledger.subjects(ROLE).filter(|subject| subject.at.len() >= 4).cloned().collect();
        if subjects.is_empty() {
            return Ok(());
        }
        let lines = lines(&self.piece, context.piece_name(), context.file_unit());
        let corner = |subject: &Subject| Point::new(subject.at[0], subject.at[1]);
        let tree = BoxTree::new(lines.iter().map(|line| around(corner(&line.subject), 0.0)));
        for subject in &subjects {
            let mut near = Vec::new();
            tree.each(around(corner(subject), subject.slack(0).max(subject.slack(1))), |line| {
                near.extend(subject.distance(&lines[line].subject).map(|distance| (distance, &lines[line])));
            });
            context.spend(near.len())?;
            let Some(least) = near.iter().map(|(distance, _)| *distance).reduce(f64::min) else { continue };
            let Some(role) = role(subject, context)? else { continue };
            let nearest = near.iter().filter(|(distance, _)| *distance == least);
            nearest.flat_map(|(_, line)| &line.curves).for_each(|curve| self.roles[*curve] = Some(role));
        }
        Ok(())
    }

    /// The new line is drawn like the one that ends at the gap.
    fn close_gaps(&mut self, context: &mut ReadContext) {
        let subjects = context.ledger.subjects(GAP).filter(|subject| subject.name == context.piece_name());
        for subject in subjects.cloned().collect::<Vec<_>>() {
            let Some(ends) = gap_ends(&subject, context.file_unit()) else { continue };
            let distance = |curve: &Curve| {
                let own = [curve.path.vertices.first(), curve.path.vertices.last()].into_iter().flatten();
                own.flat_map(|vertex| ends.map(|end| end.distance(vertex.point))).fold(f64::INFINITY, f64::min)
            };
            let curves = &self.piece.curves;
            let nearest =
                (0..curves.len()).min_by(|one, other| distance(&curves[*one]).total_cmp(&distance(&curves[*other])));
            if let Some(like) = nearest.filter(|_| context.ledger.answer(GAP, &subject).is_some()) {
                let bridge = curves[like].along(Path { vertices: Contour::polygon(ends).vertices, closed: false });
                self.piece.to_mut().curves.push(bridge);
                self.roles.push(self.roles[like]);
            }
        }
    }
}
