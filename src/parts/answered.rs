//! What a person has said about a drawing's pens and lines themselves. It comes before every rule.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::context::ReadContext;
use super::drawing::{Curve, Drawing, Piece, Role};
use super::lines::{DrawnLine, lines, nearest_lines};
use super::pen::Pen;
use crate::decision::{BAD_ANSWERS, Ledger, Question, Subject};
use crate::finding::Finding;
use crate::geometry::{Contour, Path, Point, Rect};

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

/// For each of the `lines`, the figures of the subject that an answer has given for it, if there is one. They differ from
/// its own if the answer was given at another scale.
pub fn answered_places(lines: &[DrawnLine], ledger: &Ledger) -> Vec<Option<Vec<f64>>> {
    let mut places = vec![None; lines.len()];
    let subjects: Vec<_> = ledger.subjects(ROLE).cloned().collect();
    if !subjects.is_empty() {
        for (subject, nearest) in subjects.iter().zip(nearest_lines(&subjects, lines, ledger.play())) {
            nearest.into_iter().for_each(|line| places[line] = Some(subject.at.clone()));
        }
    }
    places
}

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

/// A doubt if an answer gives a role to a pen or a line that the drawing does not have.
pub fn unreached(drawing: &Drawing, file_unit: f64, ledger: &mut Ledger) -> Option<Question> {
    let mut subjects: Vec<_> = ledger.subjects(ROLE).cloned().collect();
    for (index, piece) in drawing.pieces.iter().enumerate() {
        if subjects.is_empty() {
            return None;
        }
        let lines = lines(piece, &drawing.piece_name(index), file_unit);
        let pens: HashSet<_> = HashSet::<&Pen>::from_iter(lines.iter().map(|line| &line.pen))
            .into_iter()
            .map(|pen| pen.subject().name)
            .collect();
        let mut is_found =
            Vec::from_iter(nearest_lines(&subjects, &lines, ledger.play()).map(|lines| !lines.is_empty())).into_iter();
        subjects.retain(|subject| {
            is_found.next() == Some(false) && !(subject.at.is_empty() && pens.contains(&subject.name))
        });
    }
    ledger.unreached(ROLE, &subjects)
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

    /// Of two answers that reach one line, the later counts.
    fn set_lines(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let is_here = |subject: &&Subject| !subject.at.is_empty() && subject.name.starts_with(context.piece_name());
        let subjects: Vec<_> = context.ledger.subjects(ROLE).filter(is_here).cloned().collect();
        if subjects.is_empty() {
            return Ok(());
        }
        let lines = lines(&self.piece, context.piece_name(), context.file_unit());
        let of_pens = self.roles.clone();
        for (subject, nearest) in subjects.iter().zip(nearest_lines(&subjects, &lines, context.ledger.play())) {
            context.spend(nearest.len())?;
            let role = if nearest.is_empty() { None } else { role(subject, context)? };
            for curve in nearest.iter().flat_map(|line| &lines[*line].curves) {
                self.roles[*curve] = role.or(of_pens[*curve]);
            }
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
