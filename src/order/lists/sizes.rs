//! The rectangles and thicknesses of a list.

use super::cells::{self, Mark};
use super::headings::Heading;
use super::section::Section;
use super::table::ListRow;
use super::units::{LONGEST_BOARD, Units};
use crate::finding::Finding;
use crate::formats::limits::COORDINATE;
use crate::geometry::Unit;
use crate::lengths::{INCH, WrittenLength};
use crate::order::clues::THICKEST;

/// In mm. A smaller side is a number in the wrong column or unit.
const SHORTEST_SIDE: f64 = 0.5;
/// A size with no longer side may be in inches or centimetres.
const LONGEST_SMALL_SIDE: f64 = 100.0;
/// So many rows show where a list puts the thickness.
const SAMPLE_ROWS: usize = 20;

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
    /// Where one cell has three figures.
    pub thickness: Option<String>,
}

impl WrittenSize {
    /// `None` for a row that gives no size.
    pub fn of(section: &Section, row: &ListRow) -> Option<Self> {
        let sides = section.columns.sides().map(|sides| sides.map(|column| row.cell(column).to_owned()));
        match sides.filter(|sides| *sides != ["", ""]) {
            Some(sides) => Some(Self { sides, thickness: None }),
            None => Self::in_one_cell(section, row),
        }
    }

    fn in_one_cell(section: &Section, row: &ListRow) -> Option<Self> {
        // XXL is a garment's size, and not three figures.
        row.under(section.columns.first(Heading::Size)).find(char::is_numeric)?;
        let mut figures = Figures::of(section, row);
        let place = figures
            .three()
            .map(|three| figures.clear_place().or_else(|| usual_place(section)).unwrap_or(three.thinnest));
        let thickness = place.map(|at| figures.0.remove(at));
        Some(Self { sides: figures.0.try_into().ok()?, thickness })
    }

    /// `None` unless both sides are lengths.
    pub fn lengths(&self) -> Option<[WrittenLength; 2]> {
        Some([WrittenLength::parse(&self.sides[0])?, WrittenLength::parse(&self.sides[1])?])
    }
}

/// The figures of a Size cell.
struct Figures(Vec<String>);

/// Three figures, in mm if they name no unit.
struct ThreeFigures {
    written: [f64; 3],
    rising: [f64; 3],
    thinnest: usize,
}

impl Figures {
    /// Takes `720 x 560` and `18×720×560 mm`. A unit at the end holds for all.
    fn of(section: &Section, row: &ListRow) -> Self {
        let cell = row.under(section.columns.first(Heading::Size));
        let unit = &cell[cell.trim_end_matches(|c: char| !c.is_numeric()).len()..];
        let with_unit = |figure: &str| match figure.trim() {
            bare if bare.ends_with(char::is_numeric) => format!("{bare}{unit}"),
            figure => figure.to_owned(),
        };
        Self(cell.split(['x', 'X', '×', '*', 'х']).map(with_unit).collect())
    }

    fn three(&self) -> Option<ThreeFigures> {
        let length =
            |figure: &String| WrittenLength::parse(figure).map_or(f64::MAX, |length| length.within(1.0, Unit::Mm));
        let written = <&[String; 3]>::try_from(&self.0[..]).ok()?.each_ref().map(length);
        let mut rising = written;
        rising.sort_by(f64::total_cmp);
        Some(ThreeFigures { written, rising, thinnest: written.iter().rposition(|figure| *figure == rising[0])? })
    }

    /// The place of the thickness, if only one figure can be it. In inches and centimetres all three are small.
    fn clear_place(&self) -> Option<usize> {
        let ThreeFigures { rising: [least, middle, most], thinnest, .. } = self.three()?;
        let is_alone = middle > THICKEST || (most <= LONGEST_SMALL_SIDE && middle >= 3.0 * least);
        (least <= THICKEST && is_alone).then_some(thinnest)
    }
}

/// The place of the thickness in the first rows that show it clearly, if they agree.
fn usual_place(section: &Section) -> Option<usize> {
    let mut places = section.rows.iter().take(SAMPLE_ROWS).filter_map(|row| Figures::of(section, row).clear_place());
    places.next().filter(|first| places.all(|place| place == *first))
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

    /// Why the row's rectangle may not be the one that is meant.
    pub fn doubt(&self, row: &ListRow) -> Option<String> {
        let written = WrittenSize::of(self.section, row)?;
        let sides = self.rectangle(row)?.ok()?.map(|side| side * self.units.job.millimetres());
        for ((cell, length), side) in written.sides.iter().zip(written.lengths()?).zip(sides) {
            let is_absurd = match self.mark {
                Some(Mark::Thousands) => side > LONGEST_BOARD && (side / length.number).round() == 1000.0,
                _ => side == length.number && 1000.0 * side <= LONGEST_BOARD,
            };
            if length.may_be_thousands && is_absurd {
                return Some(format!("\"{cell}\" was read as {side} mm, as was answered for lists with this header"));
            }
        }
        if let Some(thickness) = &written.thickness {
            let figures = Figures::of(self.section, row);
            let ThreeFigures { written: [first, second, third], rising, .. } = figures.three()?;
            let is_sorted = (first >= second && second >= third) || (first <= second && second <= third);
            let is_placed = is_sorted || figures.clear_place().or_else(|| usual_place(self.section)).is_some();
            let is_thick = WrittenLength::parse(thickness)?.within(1.0, Unit::Mm).max(rising[0]) > THICKEST;
            return (is_thick || !is_placed).then(|| format!("{thickness} may not be its thickness"));
        }
        let columns = &self.section.columns;
        let height = columns
            .first(Heading::Height)
            .filter(|height| columns.sides().is_some_and(|sides| !sides.contains(height)))?;
        let height = self.side(row, "height", row.cell(height), self.section.unit_of(height)).ok()?;
        let narrowest = sides[0].min(sides[1]);
        (narrowest <= THICKEST && height * self.units.job.millimetres() > THICKEST)
            .then(|| "its height may be a side, and its length or width the thickness".to_owned())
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
        is_side(side, self.units.job).then_some(side).ok_or_else(unclear)
    }
}

/// Whether a rectangle can have a side of this length.
pub fn is_side(length: f64, unit: Unit) -> bool {
    (SHORTEST_SIDE / unit.millimetres()..COORDINATE).contains(&length)
}

/// A cut list that gives each part's box has its thickness as the third side.
pub fn height_as_thickness(section: &Section) -> Option<usize> {
    let height = section.columns.first(Heading::Height);
    let height = height.filter(|height| section.columns.sides().is_some_and(|sides| !sides.contains(height)))?;
    let is_thin = |cell| WrittenLength::parse(cell).is_some_and(|length| length.within(1.0, Unit::Mm) <= THICKEST);
    (section.columns.first(Heading::Thickness).is_none() && section.cells(height).all(is_thin)).then_some(height)
}
