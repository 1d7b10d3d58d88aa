//! The parts' boxes in plain columns or rows, as a person would pencil them in.

use crate::geometry::{Rect, Vec2};
use crate::nest::Direction;
use crate::nest::budget::Allowance;
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::{Pattern, Plan, best_of};

/// A box or a line looks for room in this many of the latest lines or sheets, so that a huge order takes linear time.
const MOST_OPEN: usize = 64;
/// Every part's first allowed angle is tried, then every part's second, and so on up to this many.
const LISTED_ANGLES: usize = 4;
const SECONDS_PER_COPY: f64 = 0.15e-6;

/// How each part's orientation is chosen.
#[derive(Clone, Copy)]
enum Turning {
    /// The one in which lines of that part alone are thinnest together.
    Thinnest,
    /// The one in which whole lines of that part waste least.
    Fullest,
    Listed(usize),
}

/// Boxes side by side, or a sheet of such lines. Their x is across the line, and their y along it.
struct Line {
    thickness: f64,
    filled: f64,
    copies: Vec<PlacedCopy>,
}

/// Lines follow each other in a direction: columns to the right, and rows upwards.
#[derive(Clone, Copy)]
struct Liner<'a> {
    model: &'a Model<'a>,
    stock: usize,
    room: Rect,
    direction: Direction,
}

/// The best plan of columns or of rows in one stock's clear room. It lacks the copies that the stock cannot take.
pub fn in_lines(model: &Model, stock: usize, allowance: &mut Allowance) -> Plan {
    let Some(room) = model.stocks[stock].clear_room else { return Plan::default() };
    let directions = [Direction::Right].into_iter().chain(room.x1.is_finite().then_some(Direction::Up));
    let plans = directions.flat_map(|direction| {
        let liner = Liner { model, stock, room, direction };
        let mut choices = Vec::new();
        for turning in [Turning::Thinnest, Turning::Fullest].into_iter().chain((0..LISTED_ANGLES).map(Turning::Listed))
        {
            let choice = liner.orientations(turning);
            let has_same_boxes =
                |other: &Vec<usize>| other.iter().zip(&choice).all(|(&a, &b)| liner.sides(a) == liner.sides(b));
            if !choices.iter().any(has_same_boxes) {
                choices.push(choice);
            }
        }
        choices.into_iter().map(move |orientations| liner.plan(liner.lines(orientations)))
    });
    let counted = plans.inspect(|plan| allowance.charge(SECONDS_PER_COPY * plan.copies().count() as f64));
    best_of(model, counted).unwrap_or_default()
}

impl Liner<'_> {
    fn sides(&self, orientation: usize) -> Vec2 {
        self.direction.arrange(2.0 * self.model.orientations[orientation].half)
    }

    /// Across the lines and along them, with what rounding may add.
    fn span(&self) -> Vec2 {
        self.direction.arrange(self.room.size().to_vec2()) + Vec2::splat(self.model.tolerance)
    }

    /// One for each part that fits the stock.
    fn orientations(&self, turning: Turning) -> Vec<usize> {
        let model = self.model;
        let chosen = model.parts.iter().zip(&model.problem.parts).filter_map(|(part, demand)| {
            let fitting: Vec<_> =
                part.orientations.clone().filter(|&it| model.inner_fit(it, self.room).is_some()).collect();
            let thickness = |orientation: usize| {
                let sides = self.sides(orientation);
                let lines = demand.quantity as f64 / (self.span().y / sides.y).floor();
                sides.x * if matches!(turning, Turning::Thinnest) { lines.ceil() } else { lines }
            };
            match turning {
                Turning::Listed(index) => Some(fitting[index.checked_rem(fitting.len())?]),
                _ => fitting.into_iter().min_by(|&a, &b| thickness(a).total_cmp(&thickness(b))),
            }
        });
        chosen.collect()
    }

    /// The thickest boxes come first, and each goes into the first line that has room.
    fn lines(&self, mut orientations: Vec<usize>) -> Vec<Line> {
        orientations.sort_by(|&a, &b| self.sides(b).x.total_cmp(&self.sides(a).x));
        let mut lines: Vec<Line> = Vec::new();
        for orientation in orientations {
            let sides = self.sides(orientation);
            let mut index = lines.len().saturating_sub(MOST_OPEN);
            for _ in 0..self.model.problem.parts[self.model.orientations[orientation].part].quantity {
                index += lines[index..].iter().take_while(|line| line.filled + sides.y > self.span().y).count();
                if index == lines.len() {
                    lines.push(Line { thickness: sides.x, filled: 0.0, copies: Vec::new() });
                }
                let line = &mut lines[index];
                line.copies.push(PlacedCopy::new(orientation, (Vec2::new(0.0, line.filled) + sides / 2.0).to_point()));
                line.filled += sides.y;
            }
        }
        lines
    }

    /// Each line goes onto the first sheet that has room.
    fn plan(&self, lines: Vec<Line>) -> Plan {
        let stock = &self.model.stocks[self.stock];
        let mut sheets: Vec<Line> = Vec::new();
        for line in lines {
            let has_room = |&index: &usize| sheets[index].thickness + line.thickness <= self.span().x;
            let index = (sheets.len().saturating_sub(MOST_OPEN)..sheets.len()).find(has_room).unwrap_or(sheets.len());
            if index == sheets.len() && index < stock.quantity {
                sheets.push(Line { thickness: 0.0, filled: 0.0, copies: Vec::new() });
            }
            let Some(sheet) = sheets.get_mut(index) else { continue };
            sheet.copies.extend(line.copies.into_iter().map(|copy| {
                let within = copy.position.to_vec2() + Vec2::new(sheet.thickness, 0.0);
                PlacedCopy { position: self.room.origin() + self.direction.arrange(within), ..copy }
            }));
            sheet.thickness += line.thickness;
        }
        let mut sheets: Vec<_> =
            sheets.into_iter().map(|sheet| Pattern::new(self.model, self.stock, sheet.copies)).collect();
        if let Some(shortest) = (0..sheets.len()).rev().min_by(|&a, &b| sheets[a].end.total_cmp(&sheets[b].end)) {
            sheets[shortest..].rotate_left(1);
        }
        Plan { sheets }
    }
}
