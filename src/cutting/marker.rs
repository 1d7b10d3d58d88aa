//! The paper marker that lies on top of a lay: its border, its header, and on each piece what the bundlers need to know.

use std::collections::HashMap;

use itertools::Itertools;

use super::label_spot::{self, LabelRequest, LabelSpot};
use super::output::{Anchor, Figure, Form, Lettering, Placed, Plot, PlotStep, Purpose, Stroke};
use super::plan::{CutPlan, SheetPlan};
use crate::geometry::{Contour, Path, Point, Pose, Rect, Unit, Vec2};
use crate::nest::{Bundle, Direction, Placement};
use crate::parts::{Part, Style};

/// In mm: the box of a piece's tag, where there is room. Its size can then be read from across the table.
const TAG_HEIGHT: f64 = 110.0;
/// As shares of the box's height: the capitals of the size and of the name, and the gap between each and the arrow.
const SIZE_HEIGHT: f64 = 0.34;
const NAME_HEIGHT: f64 = 0.17;
const ARROW_GAP: f64 = 0.11;
/// The box's width over its height. Longer texts shrink.
const TAG_ASPECT: f64 = 2.2;
/// Distances worked out to place a tag: about a millisecond.
const TAG_EFFORT: usize = 200_000;
/// In mm: the header's capitals, which shrink until a line fits the marker's width, and the pitch of its lines.
const HEADER_HEIGHT: f64 = 18.0;
const HEADER_PITCH: f64 = 32.0;

/// A, B, and after Z come AA and AB.
pub fn bundle_letter(index: usize) -> String {
    let before = if index < 26 { String::new() } else { bundle_letter(index / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}

/// Writes on the pieces of one material.
pub struct Tagger<'a> {
    parts: Vec<&'a Part>,
    /// One for each part, in its own coordinates, in which its grain runs along x.
    spots: Vec<LabelSpot>,
}

impl<'a> Tagger<'a> {
    pub fn new(parts: Vec<&'a Part>, unit: Unit) -> Self {
        let height = TAG_HEIGHT / unit.millimetres();
        let request = LabelRequest { height, aspect: TAG_ASPECT, rotation: 0.0, effort: TAG_EFFORT };
        let spot = |part: &&Part| {
            let texts = Vec::from_iter(part.texts.iter().map(|text| Lettering::from(text).extent()));
            let (clear, any) =
                (label_spot::find_clear_of(&part.shape, &texts, request), || label_spot::find(&part.shape, request));
            if clear.height < height / 10.0 { any() } else { clear }
        };
        Self { spots: parts.iter().map(spot).collect(), parts }
    }

    /// What is written on each piece of a sheet, in the sheet's coordinates.
    pub fn tags(&self, sheet: &SheetPlan, bundles: &[Bundle]) -> Vec<Form> {
        let pieces = sheet.placements.iter().zip(bundle_of_each(sheet, bundles));
        pieces.flat_map(|(piece, bundle)| self.tag(piece, bundle)).collect()
    }

    /// The size and the bundle's letter, under them an arrow that points as the piece does, and under that its name.
    pub fn tag(&self, &Placement { part, pose }: &Placement, bundle: Option<usize>) -> Vec<Form> {
        let (LabelSpot { centre, height }, part) = (self.spots[part], self.parts[part]);
        let (at, heading) = (pose.apply(centre), pose.apply(Point::new(1.0, 0.0)) - pose.apply(Point::ZERO));
        let along = if heading.x + 1e-6 * heading.y > 0.0 { heading } else { -heading };
        let up = along.turn_90() * height;
        let line = |content: String, tallest: f64, baseline: f64| {
            let share = tallest.min(0.95 * TAG_ASPECT / Lettering::width_of(&content));
            let (position, rotation) = (at + up * baseline, along.atan2().to_degrees().rem_euclid(360.0));
            Form::Lettering(Lettering { content, position, anchor: Anchor::Middle, height: share * height, rotation })
        };
        let size = part.garment.as_ref().and_then(|piece| piece.size.clone());
        let title = size.into_iter().chain(bundle.map(bundle_letter)).join(" ");
        let mut forms = vec![line(part.name.clone(), NAME_HEIGHT, -ARROW_GAP - 1.2 * NAME_HEIGHT)];
        forms.extend((!title.is_empty()).then(|| line(title, SIZE_HEIGHT, ARROW_GAP)));
        if part.rotations.is_some() {
            let (reach, barb) = (heading * (0.47 * TAG_ASPECT * height), up * (0.7 * ARROW_GAP));
            let (tip, back) = (at + reach, at + reach * 0.78);
            forms.extend([open(&[at - reach, tip]), open(&[back + barb, tip, back - barb])]);
        }
        forms
    }
}

/// For each piece of a sheet, its index among `bundles`.
pub fn bundle_of_each(sheet: &SheetPlan, bundles: &[Bundle]) -> Vec<Option<usize>> {
    let key = |piece: &Placement| (piece.part, piece.pose.offset.x.to_bits(), piece.pose.offset.y.to_bits());
    let numbered = bundles.iter().enumerate();
    let bundled = numbered.flat_map(|(index, bundle)| bundle.pieces.iter().map(move |piece| (key(piece), index)));
    let bundled: HashMap<_, _> = bundled.collect();
    sheet.placements.iter().map(|piece| bundled.get(&key(piece)).copied()).collect()
}

fn open(points: &[Point]) -> Form {
    Form::Path(Path { vertices: Contour::polygon(points.iter().copied()).vertices, closed: false })
}

/// One sheet as a plotter draws it. Its length runs along x, and the header follows its far end.
pub struct PaperMarker<'a> {
    cut: &'a CutPlan,
    sheet: &'a SheetPlan,
    direction: Direction,
    page: Rect,
    tags: Figure,
    /// With the border.
    header: Figure,
}

impl<'a> PaperMarker<'a> {
    pub fn new(
        cut: &'a CutPlan,
        sheet: &'a SheetPlan,
        direction: Direction,
        tags: Vec<Form>,
        header: &[String],
    ) -> Self {
        let (size, millimetre) = (direction.arrange(sheet.measures.size), 1.0 / cut.unit.millimetres());
        let line = |(content, number): (&String, u32)| {
            let height = (HEADER_HEIGHT * millimetre).min(0.96 * size.y / Lettering::width_of(content));
            let position = Point::new(size.x + HEADER_PITCH * millimetre * f64::from(number), 0.02 * size.y);
            Form::Lettering(Lettering {
                content: content.clone(),
                position,
                anchor: Anchor::Start,
                height,
                rotation: 90.0,
            })
        };
        let border = Form::Path(Contour::rectangle(size.to_size().to_rect()).into());
        let page = Rect::new(0.0, 0.0, size.x + HEADER_PITCH * millimetre * (header.len() as f64 + 0.5), size.y);
        let header = figure([border].into_iter().chain(header.iter().zip(1..).map(line)).collect());
        Self { cut, sheet, direction, page, tags: figure(tags), header }
    }

    pub fn plot(&self) -> Plot<'_> {
        // A marker that runs up is turned, since mirroring it would swap left and right pieces.
        let turn = match self.direction {
            Direction::Right => Pose::default(),
            Direction::Up => Pose { rotation: 270.0, ..Pose::moved(Vec2::new(0.0, self.page.height())) },
        };
        let turned = |pose: Pose| Pose {
            rotation: (pose.rotation + turn.rotation).rem_euclid(360.0),
            offset: turn.apply(pose.offset.to_point()).to_vec2(),
            ..pose
        };
        let piece = |piece: &Placement| Placed { figure: &self.cut.figures[piece.part], pose: turned(piece.pose) };
        let mut figures = Vec::from_iter(self.sheet.placements.iter().map(piece));
        figures.extend([
            Placed { figure: &self.tags, pose: turn },
            Placed { figure: &self.header, pose: Pose::default() },
        ]);
        let mut plot = Plot::new(self.cut.unit, self.page, figures);
        // The pen works its way along the paper once. Paper that is wound to and fro drifts.
        let mut steps = std::mem::take(&mut plot.steps);
        let start = |step: &PlotStep| plot.stroke(step).ends(step.start, plot.figures[step.figure].pose.mapping())[0].x;
        steps.sort_by(|one, other| start(one).total_cmp(&start(other)));
        Plot { steps, ..plot }
    }
}

fn figure(forms: Vec<Form>) -> Figure {
    let stroke = |form| Stroke { purpose: Purpose::Mark, style: Style::default(), form };
    Figure { strokes: forms.into_iter().map(stroke).collect(), ..Figure::default() }
}
