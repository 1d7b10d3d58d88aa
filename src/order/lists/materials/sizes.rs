//! The lengths of a row: its size, thickness, gap and margins.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::figure::{FOOT, unit_words};
use super::header::Column::{self, *};
use super::header::is_among;
use super::row::{RowReader, fault};
use crate::finding::Finding;
use crate::geometry::Unit as LengthUnit;
use crate::lengths::{self, INCH, WrittenLength};
use crate::nest::ranges::SIZES;
use crate::order::lists::headings;

/// In mm: the longer side of a sheet, or a roll's width, that is believed where no unit is named. A smaller figure may be
/// in inches, centimetres or metres.
const USUAL_SIDES: RangeInclusive<f64> = 200.0..=16_000.0;
/// Beside sides in inches, a thickness or a gap from this up may be in millimetres, or a gauge. The first figure is for a
/// metric shop, and the second for one that works in inches.
const FIRST_UNCLEAR_INCHES: [f64; 2] = [1.0, 3.0];
const MARKER_LENGTHS: RangeInclusive<f64> = 500.0..=200_000.0;
pub const GAPS: RangeInclusive<f64> = 0.0..=500.0;

/// In millimetres.
#[derive(Clone, Copy)]
pub struct Sides {
    pub length: Option<f64>,
    pub width: Option<f64>,
    /// The row's other bare lengths are then in inches too.
    pub are_inches: bool,
}

impl RowReader<'_> {
    pub fn sides(&self) -> Result<Sides, Finding> {
        let figures: Vec<_> = match [Length, Width, Size].map(|column| self.cell(column)) {
            [Some(_), None, _] => return Err(fault("it has a length but no width", "give the width too")),
            [None, None, Some(size)] => {
                size.split(|c| lengths::TIMES.contains(&c) || c == 'х').map(|figure| (Size, figure)).collect()
            }
            [length, width, _] => [(Length, length), (Width, width)]
                .into_iter()
                .filter_map(|(column, cell)| Some((column, cell?)))
                .collect(),
        };
        let parse = |&(column, figure): &(Column, &str)| {
            let written = WrittenLength::parse(figure.trim()).filter(|_| figures.len() <= 2);
            let cure = if column == Size { "write it as 2500 x 1250" } else { "write it as 2500, 2500 mm or 96 in" };
            written.ok_or_else(|| self.unclear(column, "is no size", cure))
        };
        let written: Vec<_> = figures.iter().map(parse).try_collect()?;
        let of_row = self.units().find_map(|cell| lengths::unit(&cell.to_lowercase()));
        let own = |index: usize| written[index].unit.or(headings::unit(self.heading(figures[index].0))).or(of_row);
        // A unit that one side names holds for both.
        let named = (0..written.len()).rev().find_map(own);
        let side = |(index, length): (usize, &WrittenLength)| {
            let unit = own(index).or(named).unwrap_or(self.unit.millimetres());
            // No sheet is 2.5 mm long.
            let thousands = if length.may_be_thousands && unit == 1.0 { 1000.0 } else { 1.0 };
            WrittenLength { number: length.number * thousands, ..*length }.within(unit, LengthUnit::Mm)
        };
        let mut sides: Vec<_> = written.iter().enumerate().map(side).collect();
        if let Some(index) = sides.iter().position_max_by(|a, b| a.total_cmp(b)) {
            if !sides.iter().all(|side| SIZES.contains(side)) {
                return Err(self.unclear(figures[index].0, "is no size that stock can have", "correct it"));
            } else if sides.last().is_some_and(|width| width > USUAL_SIDES.end()) && named.is_some() {
                return Err(self.unclear(figures[sides.len() - 1].0, "is too wide", "name its unit in the cell"));
            } else if named.is_none() && !USUAL_SIDES.contains(&sides[index]) {
                let what = format!("may not be in {}", self.unit.symbol());
                return Err(self.unclear(figures[index].0, &what, "name the unit in the cell or in the heading"));
            }
        }
        // Trade sizes such as 48 x 96 and 1000 x 2000 name the width first.
        if figures.first().is_some_and(|(column, _)| *column == Size) {
            sides.sort_by(|one, other| other.total_cmp(one));
        }
        let unit = named.unwrap_or(self.unit.millimetres());
        let length = sides.first().copied().filter(|_| sides.len() == 2);
        Ok(Sides { length, width: sides.last().copied(), are_inches: [INCH, FOOT].contains(&unit) })
    }

    /// One length, or four in the order left, right, bottom, top. An edge's own column goes before those.
    pub fn margins(&self, sides: Sides) -> Result<Option<[f64; 4]>, Finding> {
        let Some(first) = (0..4).map(EdgeMargin).chain([Margin]).find(|column| self.cell(*column).is_some()) else {
            return Ok(None);
        };
        let cell = self.cell(Margin).unwrap_or_default();
        let four = |mark: &&str| cell.split(*mark).map(str::trim).filter(|edge| !edge.is_empty()).collect_array();
        let edges: [&str; 4] = ["|", ";", ", ", " ", "/", ","].iter().find_map(four).unwrap_or([cell; 4]);
        let [left, right, bottom, top] = [0, 1, 2, 3].map(|edge| match self.cell(EdgeMargin(edge)) {
            Some(own) => self.length_in(EdgeMargin(edge), own, GAPS, sides),
            None if cell.is_empty() => Err(fault("it has a margin for only some edges", "give one for all four")),
            None => self.length_in(Margin, edges[edge], GAPS, sides),
        });
        let edges = [left?, right?, bottom?, top?];
        let widest = (edges[0] + edges[1]).max(edges[2] + edges[3]);
        if sides.length.into_iter().chain(sides.width).any(|side| side <= widest) {
            return Err(self.unclear(first, "leaves nothing of the sheet", "make it smaller"));
        }
        Ok(Some(edges))
    }

    pub fn max_length(&self, sides: Sides) -> Result<Option<f64>, Finding> {
        let Some(cell) = self.cell(MaxLength) else { return Ok(None) };
        let texts = [cell, self.heading(MaxLength)];
        let yard = texts
            .into_iter()
            .flat_map(unit_words)
            .any(|word| is_among(word.trim_start_matches(char::is_numeric), "yd yds yard yards"));
        let named = if yard { Some(3.0 * FOOT) } else { headings::unit(self.heading(MaxLength)) };
        let unit = named.unwrap_or(if sides.are_inches { INCH } else { 1.0 });
        let figure = cell.split(['y', 'Y']).next().filter(|_| yard).unwrap_or(cell);
        let length = WrittenLength::parse(figure.trim()).map(|length| length.within(unit, LengthUnit::Mm));
        let unclear = || self.unclear(MaxLength, "is no clear length", "write it as 6000 mm, 6 m or 240 in");
        length.filter(|length| MARKER_LENGTHS.contains(length)).map(Some).ok_or_else(unclear)
    }

    /// A thickness or a gap.
    pub fn short_length(
        &self,
        column: Column,
        range: RangeInclusive<f64>,
        sides: Sides,
    ) -> Result<Option<f64>, Finding> {
        self.cell(column).map(|cell| self.length_in(column, cell, range, sides)).transpose()
    }

    pub fn length_in(
        &self,
        column: Column,
        text: &str,
        range: RangeInclusive<f64>,
        sides: Sides,
    ) -> Result<f64, Finding> {
        let unclear = || self.unclear(column, "is no such length", "write it as 3, 3 mm or 1/8 in");
        let written = WrittenLength::parse_with_zero(text).ok_or_else(unclear)?;
        let named = written.unit.or(headings::unit(self.heading(column))).or(written.is_fraction.then_some(INCH));
        // Where inches are in use, a bare figure must suit the sheet's unit.
        let [in_metric_shop, in_inch_shop] = FIRST_UNCLEAR_INCHES;
        let is_clear = match (sides.are_inches, self.unit == LengthUnit::Inch) {
            (true, true) => written.number < in_inch_shop,
            (true, false) => written.number < in_metric_shop,
            (false, true) => written.number > in_metric_shop || written.number == 0.0,
            (false, false) => true,
        };
        if named.is_none() && !is_clear {
            let cure = "name the unit in the cell or in the heading";
            return Err(self.unclear(column, "may be in inches or in millimetres", cure));
        }
        let length = written.within(named.unwrap_or(if sides.are_inches { INCH } else { 1.0 }), LengthUnit::Mm);
        if range.contains(&length) { Ok(length) } else { Err(unclear()) }
    }
}
