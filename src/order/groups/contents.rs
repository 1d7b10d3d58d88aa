//! Checks each line of an order against what its drawing holds: the size, the copies, and the counts in its notes.

use std::sync::Arc;

use super::notes::{Certainty, NotedCounts};
use super::sharing::OwnSettings;
use crate::finding::Finding;
use crate::geometry::{Point, Rect, Unit, Vec2};
use crate::order::file_name;
use crate::order::files::fold;
use crate::order::inquiry::{Inquiry, offer};
use crate::order::line::{MAYBE_QUANTITY, NAME_DIFFERS, OrderLine, QuantitySource, ROW_DISAGREES};
use crate::order::lists::Piece;
use crate::order::load::Loaded;
use crate::parts::{Drawing, Part};
use crate::words::{counted, size};

/// Lists round to the millimetre or to the sixteenth of an inch. In mm.
const SIZE_SLACK: f64 = 1.0;
/// A part that lies askew is measured along this many of its longest edges too.
const MOST_DIRECTIONS: usize = 12;
/// Outlines are copies of one part if their areas and lengths differ by less than this share.
const SAME_PART: f64 = 1e-4;

/// A line, as its drawing has corrected it.
pub struct ReadLine {
    pub line: Arc<OrderLine>,
    pub loaded: Arc<Loaded>,
}

/// Leaves out the lines that a person, or a doubt under `--strict`, refuses.
pub fn checked(
    read: Vec<(&OrderLine, Arc<Loaded>)>,
    settings: &OwnSettings,
    findings: &mut Vec<Finding>,
) -> Vec<ReadLine> {
    let check = |(line, loaded): (&OrderLine, Arc<Loaded>)| {
        let mut read = ReadLine { line: Arc::new(line.clone()), loaded };
        let nest = &settings.of(line).nest;
        let earlier = findings.len();
        let inquiry = &mut Inquiry::new(&line.folder.answers, findings);
        if let Some(piece) = line.entry.piece {
            return read.narrowed(piece).map_err(|refusal| findings.push(refusal)).ok();
        } else if line.rectangle.is_none() && !read.check_size(nest.units, inquiry) {
            return None;
        } else if line.rectangle.is_none() && !line.fills() && !read.follow_notes(inquiry) {
            read.count_copies(inquiry);
        }
        nest.on_doubt.gate(&mut findings[earlier..]).is_empty().then_some(read)
    };
    read.into_iter().filter_map(check).collect()
}

impl ReadLine {
    /// One copy of the one part that a row of a `rest/` orders. That row's material names the fabric already.
    fn narrowed(self, piece: Piece) -> Result<Self, Finding> {
        let Loaded { parts, drawing, .. } = &*self.loaded;
        let Some(part) = parts.get(piece.index).filter(|_| parts.len() == piece.among) else {
            let list = self.line.entry.list_name();
            let message = format!("{list} orders its part {piece}, but it holds {}", counted(parts.len(), "part"));
            let refusal = self.line.file.finding(ROW_DISAGREES, message).into_error();
            return Err(refusal.with_cure("drop the folder as it was written, with its job.toml and its answers"));
        };
        let mut part = Part { quantity: 1, copies: Vec::new(), ..part.clone() };
        part.garment.iter_mut().for_each(|garment| garment.fabric = None);
        let drawing = Drawing { strip_width: drawing.strip_width, ..Drawing::default() };
        Ok(Self { loaded: Arc::new(Loaded { drawing, parts: vec![part], findings: Vec::new() }), ..self })
    }

    /// False if a person has said that the drawing is the wrong one.
    fn check_size(&self, unit: Unit, inquiry: &mut Inquiry) -> bool {
        let Self { line, loaded } = self;
        let Some(&listed) = line.entry.sizes.first() else { return true };
        let sorted = |[one, other]: [f64; 2]| [one.max(other), one.min(other)];
        let is_listed = |drawn: [f64; 2]| {
            let is_near = |(drawn, listed): (f64, f64)| (drawn - listed).abs() <= SIZE_SLACK / unit.millimetres();
            line.entry.sizes.iter().any(|listed| sorted(drawn).into_iter().zip(sorted(*listed)).all(is_near))
        };
        let whole =
            loaded.parts.iter().map(|part| part.shape.bounds()).reduce(|all, next| all.union(next)).unwrap_or_default();
        let drawn = [whole.width(), whole.height()];
        if is_listed(drawn) || loaded.parts.iter().flat_map(|part| extents(part, unit)).any(is_listed) {
            return true;
        }
        let [listed, drawn] = [listed, drawn].map(|sides| size(sides, unit));
        let name = &line.file.name;
        let message =
            format!("{} gives its size as {listed}, but it is {drawn}, and was cut so", line.entry.list_name());
        let doubt = line.file.finding(ROW_DISAGREES, message).with_cure("correct the row or the drawing");
        let cut = offer(true, "cut", format!("Cut {name} as drawn, {drawn}"));
        let left = offer(false, "not cut", format!("{name} is the wrong drawing: do not cut it"));
        line.ask(inquiry, |asker| asker.choose(doubt, &listed, cut, [left]))
    }

    /// True if the notes give the counts of the parts.
    fn follow_notes(&mut self, inquiry: &mut Inquiry) -> bool {
        let Some(NotedCounts { counts, certainty }) = NotedCounts::of(&self.loaded) else { return false };
        let line = &self.line;
        let name = &line.file.name;
        let noted = counts.iter().fold(0, |sum: usize, count| sum.saturating_add(*count));
        let drawn: usize = self.loaded.parts.iter().map(|part| part.quantity).sum();
        // A title block counts the parts of one product, and a list or a job file those of the order.
        let is_overruled =
            counts.len() == 1 && matches!(line.source, QuantitySource::PartsList | QuantitySource::JobFile);
        let is_repeated = line.source == QuantitySource::FileName && noted == drawn.saturating_mul(line.quantity);
        if is_overruled || noted == drawn || (is_repeated && counts.len() == 1) {
            return false;
        }
        let times = if counts.len() == 1 || is_repeated { 1 } else { line.quantity };
        let [with, without] = [noted.saturating_mul(times), drawn.saturating_mul(line.quantity)];
        let by_notes = offer(true, "notes", format!("Cut {with} parts of {name}, as its notes say"));
        let by_order = offer(false, "no notes", format!("Cut {without} parts of {name}: its notes give no quantities"));
        let subject = format!("{noted} in notes, {} ordered", line.quantity);
        let is_followed = if counts.len() == 1 && line.source == QuantitySource::FileName {
            let message = format!("its name says {}, and that was used, but a note in it says {noted}", line.quantity);
            let doubt = line.file.finding(NAME_DIFFERS, message).with_cure("correct the name or the note");
            line.ask(inquiry, |asker| asker.choose(doubt, &subject, by_order, [by_notes]))
        } else if certainty == Certainty::Clear && times == 1 {
            true
        } else if certainty == Certainty::Unlikely {
            let message = format!("a text in it may be a quantity, and would give {with} parts, but was not used");
            let doubt =
                line.file.finding(MAYBE_QUANTITY, message).with_cure("put qty and the count in the file's name");
            line.ask(inquiry, |asker| asker.choose(doubt, &subject, by_order, [by_notes]))
        } else {
            let doubt = line
                .file
                .finding(MAYBE_QUANTITY, format!("its notes were taken as quantities, and come to {with} parts"));
            let doubt = doubt.with_cure("put one note beside each part, or one part in each file");
            line.ask(inquiry, |asker| asker.choose(doubt, &subject, by_notes, [by_order]))
        };
        if is_followed {
            let parts = &mut Arc::make_mut(&mut self.loaded).parts;
            parts.iter_mut().zip(counts).for_each(|(part, count)| part.quantity = count);
            if times == 1 {
                self.count_as_drawn("a note in the drawing");
            }
        }
        is_followed
    }

    /// `cleat_x4` that holds four cleats more likely counts them than asks for sixteen.
    fn count_copies(&mut self, inquiry: &mut Inquiry) {
        let Self { line, loaded } = &*self;
        let copies: usize = loaded.parts.iter().map(|part| part.quantity).sum();
        let is_near = |one: f64, other: f64| (one - other).abs() <= SAME_PART * one;
        let are_alike = |pair: &[Part]| {
            is_near(pair[0].shape.area(), pair[1].shape.area())
                && is_near(pair[0].shape.outline.length(), pair[1].shape.outline.length())
        };
        let is_counted = matches!(line.source, QuantitySource::FileName | QuantitySource::PartsList);
        if !is_counted || copies < 2 || copies != line.quantity || !loaded.parts.windows(2).all(are_alike) {
            return;
        }
        let name = &line.file.name;
        let is_named = file_name::quantity(&fold(&line.file.stem()))
            .is_ok_and(|found| found.is_some_and(|found| found.count == copies));
        let squared = copies.saturating_mul(copies);
        let once = offer(true, "once", format!("Cut the {copies} parts of {name} once"));
        let each = offer(false, "each", format!("Cut each of them {copies} times, which is {squared} parts"));
        let (says, cut, [taken, other]) =
            if is_named { ("its name", copies, [once, each]) } else { (line.entry.list_name(), squared, [each, once]) };
        let message = format!("holds {copies} of one part, and {says} says {copies} too, so {cut} were nested");
        let doubt = line.file.finding(MAYBE_QUANTITY, message).with_cure("keep one part in the drawing");
        if line.ask(inquiry, |asker| asker.choose(doubt, &format!("{copies} copies"), taken, [other])) {
            self.count_as_drawn("the copies in the drawing");
        }
    }

    fn count_as_drawn(&mut self, from: &str) {
        let line = Arc::make_mut(&mut self.line);
        line.quantity = 1;
        line.source = QuantitySource::Drawing;
        line.quantity_from = from.into();
    }
}

/// The length and the width of a part as it lies, and along its longest edges.
fn extents(part: &Part, unit: Unit) -> impl Iterator<Item = [f64; 2]> {
    let corners = part.shape.outline.flatten(0.1 * SIZE_SLACK / unit.millimetres());
    let mut edges: Vec<_> = part.shape.outline.segments().map(|segment| segment.end - segment.start).collect();
    edges.sort_by(|one, other| other.length().total_cmp(&one.length()));
    let directions = edges.into_iter().take(MOST_DIRECTIONS).filter(|edge| edge.length() > 0.0).map(Vec2::normalize);
    [Vec2::new(1.0, 0.0)].into_iter().chain(directions).map(move |along| {
        let turned =
            corners.iter().map(|corner| Point::new(corner.to_vec2().dot(along), corner.to_vec2().cross(along)));
        let bounds =
            turned.map(|point| Rect::from_points(point, point)).reduce(|all, next| all.union(next)).unwrap_or_default();
        [bounds.width(), bounds.height()]
    })
}
