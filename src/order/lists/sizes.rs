//! The rectangles and thicknesses of a list.

use super::cells::{self, Mark};
use super::headings::Heading;
use super::lengths::{INCH, WrittenLength};
use super::section::Section;
use super::table::ListRow;
use super::units::Units;
use crate::finding::Finding;
use crate::formats::limits::COORDINATE;
use crate::geometry::Unit;
use crate::order::clues::THICKEST;

/// In mm. A smaller side is a number in the wrong column or unit.
const SHORTEST_SIDE: f64 = 0.5;

/// A row of a cut list.
#[derive(Clone, Debug, PartialEq)]
pub struct ListedRectangle {
    pub name: String,
    /// Length and width, in the job's unit.
    pub size: [f64; 2],
}

/// A row's size as it is written.
pub struct WrittenSize {
    pub sides: [String; 2],
    /// The smallest of three figures in one cell.
    pub thickness: Option<String>,
}

impl WrittenSize {
    /// `None` for a row that gives no size.
    pub fn of(section: &Section, row: &ListRow) -> Option<Self> {
        let sides = section.columns.sides().map(|sides| sides.map(|column| row.cell(column).to_owned()));
        match sides.filter(|sides| *sides != ["", ""]) {
            Some(sides) => Some(Self { sides, thickness: None }),
            None => Self::in_one_cell(row.under(section.columns.first(Heading::Size))),
        }
    }

    /// Takes `720 x 560` and `18×720×560 mm`. A unit at the end holds for all.
    fn in_one_cell(cell: &str) -> Option<Self> {
        let unit = &cell[cell.trim_end_matches(|c: char| !c.is_numeric()).len()..];
        let with_unit = |figure: &str| match figure.trim() {
            bare if bare.ends_with(char::is_numeric) => format!("{bare}{unit}"),
            figure => figure.to_owned(),
        };
        let mut figures: Vec<_> = cell.split(['x', 'X', '×', '*', 'х']).map(with_unit).collect();
        let length =
            |at: &usize| WrittenLength::parse(&figures[*at]).map_or(f64::MAX, |length| length.within(1.0, Unit::Mm));
        let thinnest = (0..figures.len()).rev().min_by(|one, other| length(one).total_cmp(&length(other)));
        let thickness = thinnest.filter(|_| figures.len() == 3).map(|at| figures.remove(at));
        Some(Self { sides: figures.try_into().ok()?, thickness })
    }

    /// `None` unless both sides are lengths.
    pub fn lengths(&self) -> Option<[WrittenLength; 2]> {
        Some([WrittenLength::parse(&self.sides[0])?, WrittenLength::parse(&self.sides[1])?])
    }
}

pub struct Sizes<'a> {
    section: &'a Section<'a>,
    pub units: Units,
    /// What the point of `1.200` is, where a person has said so.
    pub mark: Option<Mark>,
}

impl<'a> Sizes<'a> {
    pub fn new(section: &'a Section<'a>, units: Units, mark: Option<Mark>) -> Self {
        Self { section, units, mark }
    }

    /// In the job's unit.
    pub fn thickness(&self, row: &ListRow, cell: &str) -> Option<f64> {
        let written = WrittenLength::parse(cell)?;
        // Boards of 18 mm are sold in lengths of inches and centimetres too.
        let as_the_sides = Some(self.units.of_row(row)).filter(|unit| written.number * unit <= THICKEST);
        let bare = self.units.thickness.or(written.is_fraction.then_some(INCH)).or(as_the_sides);
        let job = self.units.job;
        Some(written.within(bare.unwrap_or(job.millimetres()), job)).filter(|length| *length > 0.0)
    }

    /// `None` for a row that gives no size.
    pub fn rectangle(&self, row: &ListRow) -> Option<Result<[f64; 2], Finding>> {
        let [length, width] = WrittenSize::of(self.section, row)?.sides;
        let [along, across] = self.units.sides;
        let length = self.side(row, "length", &length, along);
        Some(length.and_then(|length| Ok([length, self.side(row, "width", &width, across)?])))
    }

    /// The sizes that a row's drawing may have without disagreeing with it, the one that was read first. A list may give
    /// a raw and a finished size, and need not name its unit. The box round a bent part says nothing of its blank.
    pub fn allowed(&self, row: &ListRow) -> Vec<[f64; 2]> {
        let Some(Ok(size)) = self.rectangle(row) else { return Vec::new() };
        let columns = &self.section.columns;
        let read = |column: usize| self.side(row, "side", row.cell(column), self.units.sides[0]).ok();
        let sides = [Heading::Length, Heading::Width, Heading::Height].into_iter().flat_map(|side| columns.all(side));
        let sides: Vec<_> = sides.filter_map(read).collect();
        let is_box = columns.first(Heading::Height).is_some() && sides.len() == 3;
        let thickness = self.thickness(row, row.under(columns.first(Heading::Thickness)));
        let flattest = thickness.map_or(THICKEST / self.units.job.millimetres(), |thickness| 1.5 * thickness);
        if is_box && sides.iter().all(|side| *side > flattest) {
            return Vec::new();
        }
        let pairs =
            sides.iter().enumerate().flat_map(|(at, one)| sides[at + 1..].iter().map(move |other| [*one, *other]));
        let other_units = [1.0, 10.0, INCH].into_iter().filter(|_| !self.units.is_stated);
        let rescaled = other_units.map(|unit| size.map(|side| side * unit / self.units.bare));
        [size].into_iter().chain(pairs).chain(rescaled).collect()
    }

    fn side(&self, row: &ListRow, what: &str, cell: &str, of_heading: Option<f64>) -> Result<f64, Finding> {
        cells::refuse_error(what, cell)?;
        let unclear = || cells::refusal(what, cell, "is no length").with_cure("write it as 600, 600 mm or 23 5/8\"");
        let mut written = WrittenLength::parse(cell).ok_or_else(unclear)?;
        let bare = of_heading.or(written.is_fraction.then_some(INCH)).unwrap_or(self.units.of_row(row));
        if written.may_be_thousands && written.unit.unwrap_or(bare) == 1.0 {
            let two_ways = || cells::refusal(what, cell, cells::TWO_WAYS).with_cure("leave out the thousands mark");
            written.number *= if self.mark.ok_or_else(two_ways)? == Mark::Thousands { 1000.0 } else { 1.0 };
        }
        let side = written.within(bare, self.units.job);
        (SHORTEST_SIDE / self.units.job.millimetres()..COORDINATE).contains(&side).then_some(side).ok_or_else(unclear)
    }
}

/// A cut list that gives each part's box has its thickness as the third side.
pub fn height_as_thickness(section: &Section) -> Option<usize> {
    let height = section.columns.first(Heading::Height);
    let height = height.filter(|height| section.columns.sides().is_some_and(|sides| !sides.contains(height)))?;
    let is_thin = |cell| WrittenLength::parse(cell).is_some_and(|length| length.within(1.0, Unit::Mm) <= THICKEST);
    (section.columns.first(Heading::Thickness).is_none() && section.cells(height).all(is_thin)).then_some(height)
}
