//! Reads one row of a table of materials.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::figure::{self, Figure, Per, unit_words};
use super::header::Column::{self, *};
use super::header::Header;
use super::{BAD_TABLE, UNUSED, in_row};
use crate::finding::Finding;
use crate::geometry::Unit as LengthUnit;
use crate::lengths::{self, INCH, WrittenLength};
use crate::nest::MOST_COPIES;
use crate::nest::ranges::{PRICES, SIZES};
use crate::order::lists::table::ListRow;
use crate::order::lists::{cells, garments, headings};
use crate::order::material_key::{MaterialKey, SplitName};
use crate::order::material_table::{StockRow, StockedMaterial};
use crate::settings::StockSettings;

/// In mm: the longer side of a sheet, or a roll's width, that is believed where no unit is named. A smaller figure may be
/// in inches, centimetres or metres.
const USUAL_SIDES: RangeInclusive<f64> = 200.0..=16_000.0;
/// In mm for each minute, likewise. A smaller figure may be in metres, or for each second.
const USUAL_SPEEDS: RangeInclusive<f64> = 100.0..=500_000.0;
/// Beside sides in inches, a larger thickness or gap with no unit may be in millimetres.
const MOST_BARE_INCHES: f64 = 1.0;
/// In mm. More is a figure in the wrong column.
const THICKNESSES: RangeInclusive<f64> = 0.001..=500.0;
const MARKER_LENGTHS: RangeInclusive<f64> = 500.0..=200_000.0;
const GAPS: RangeInclusive<f64> = 0.0..=500.0;
/// In g/cm³. Osmium has 22.6, so a larger figure with no unit is in kg/m³.
const DENSITIES: RangeInclusive<f64> = 0.001..=25.0;

pub struct RowReader<'a> {
    pub header: &'a Header<'a>,
    pub row: &'a ListRow,
    /// That of the shop's settings.
    pub unit: LengthUnit,
    /// Whether separators made the cells.
    pub is_text: bool,
}

/// In millimetres.
#[derive(Clone, Copy)]
struct Sides {
    length: Option<f64>,
    width: Option<f64>,
    /// The row's other bare lengths are then in inches too.
    are_inches: bool,
}

impl RowReader<'_> {
    /// A material with this one row.
    pub fn read(&self, notes: &mut Vec<Finding>) -> Result<StockedMaterial, Finding> {
        if self.is_text && self.row.cells.iter().skip(self.header.row.cells.len()).any(|cell| !cell.is_empty()) {
            let cure = "write decimals with a point, or put a cell with a comma in quotes";
            return Err(fault("it has more cells than there are headings", cure));
        }
        let sides = self.sides()?;
        let SplitName { key, name } = self.name(sides)?;
        let mut stock = StockSettings {
            length: sides.length,
            width: sides.width,
            thickness: key.millimetres,
            quantity: self.count(Count)?,
            density: self.density()?,
            cut_speed: self.speed(CutSpeed, sides)?,
            rapid_speed: self.speed(RapidSpeed, sides)?,
            mark_speed: self.speed(MarkSpeed, sides)?,
            pierce_time: self.pierce_time()?,
            ..StockSettings::default()
        };
        stock.price = self.price(&stock)?;
        if sides.length.is_none() && stock.quantity.take().is_some() {
            notes.push(in_row(UNUSED, self.row.number, "only sheets are counted, so its count is not used"));
        }
        if stock.width.is_some() && stock.is_strip() {
            (stock.max_length, stock.max_plies) =
                (self.max_length(sides)?, self.count(MaxPlies)?.filter(|plies| *plies > 0));
        } else if self.cell(MaxLength).or(self.cell(MaxPlies)).is_some() {
            notes.push(in_row(UNUSED, self.row.number, "only a roll has a longest marker and plies"));
        }
        Ok(StockedMaterial {
            name,
            other_names: self.other_names(&key)?,
            key,
            gap: self.short_length(Gap, GAPS, sides)?,
            margins: self.margins(sides)?,
            nap: garments::nap(self.cell(Nap).unwrap_or_default())?,
            hourly_rate: self.money(HourlyRate)?.map(|figure| figure.number),
            rows: vec![StockRow { number: self.row.number, stock }],
        })
    }

    /// `None` for a cell that is empty or holds only a dash.
    fn cell(&self, column: Column) -> Option<&str> {
        Some(self.row.standing(self.header.index(column))).filter(|cell| !["", "-", "–", "—"].contains(cell))
    }

    fn heading(&self, column: Column) -> &str {
        self.header.row.under(self.header.index(column))
    }

    fn unclear(&self, column: Column, what: &str, cure: &str) -> Finding {
        let cell = self.cell(column).unwrap_or_default();
        fault(&format!("\"{cell}\" under {} {what}", self.heading(column)), cure)
    }

    fn name(&self, sides: Sides) -> Result<SplitName, Finding> {
        let indices = self.header.index(Name).into_iter().chain(self.header.indices(Variety));
        let text = indices.map(|index| self.row.cell(index)).filter(|cell| !cell.is_empty()).join(" ");
        cells::refuse_error("name", &text)?;
        let gauge_in = |cell: &str| Some(MaterialKey::of(cell)).filter(|key| key.words.is_empty())?.gauge;
        let as_thickness = self.cell(Thickness).and_then(gauge_in);
        let millimetres = if as_thickness.is_some() { None } else { self.short_length(Thickness, THICKNESSES, sides)? };
        let as_gauge = self.cell(Gauge).map(|cell| {
            gauge_in(cell).or(gauge_in(&format!("{cell} ga"))).ok_or(self.unclear(
                Gauge,
                "is no gauge",
                "write it as 16",
            ))
        });
        let gauge = as_thickness.or(as_gauge.transpose()?);
        let named = MaterialKey::of(&text);
        if !named.may_be_as_thick_as(&MaterialKey {
            millimetres: millimetres.or(named.millimetres),
            gauge: gauge.or(named.gauge),
            ..named.clone()
        }) {
            return Err(fault(
                &format!("the name \"{text}\" has another thickness than the row"),
                "correct one of them",
            ));
        } else if named.words.is_empty() {
            return Err(fault("it names no material", "write the name in every row"));
        }
        let mut split = SplitName::new(&text, millimetres);
        split.key.gauge = gauge.or(split.key.gauge);
        Ok(split)
    }

    fn other_names(&self, own: &MaterialKey) -> Result<Vec<String>, Finding> {
        let cells = self.header.indices(OtherNames).into_iter().map(|index| self.row.standing(Some(index))).join("|");
        // The comma of "MDF 1,5 mm" parts no names.
        let is_digit = |letter: Option<char>| letter.is_some_and(|letter| letter.is_ascii_digit());
        let is_decimal = |at: usize| {
            let mut after = cells[at + 1..].chars();
            is_digit(cells[..at].chars().last()) && is_digit(after.next()) && !is_digit(after.nth(1))
        };
        let parted =
            cells.char_indices().map(|(at, letter)| if letter == ',' && !is_decimal(at) { '|' } else { letter });
        let parted = parted.collect::<String>().replace(" / ", "|");
        let words = |name: &str| match MaterialKey::of(name) {
            key if key.may_be_as_thick_as(own) || key.gauge.is_some() != own.gauge.is_some() => Ok(key.words),
            _ => Err(fault(&format!("the name \"{}\" has another thickness than the row", name.trim()), "correct it")),
        };
        parted.split(['|', ';', '\n']).map(words).filter_ok(|words| !words.is_empty()).collect()
    }

    fn sides(&self) -> Result<Sides, Finding> {
        let figures: Vec<_> = match [Length, Width, Size].map(|column| self.cell(column)) {
            [Some(_), None, _] => return Err(fault("it has a length but no width", "give the width too")),
            [None, None, Some(size)] => size.split(['x', 'X', '×', '*', 'х']).map(|figure| (Size, figure)).collect(),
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
        let of_row = self.cell(Unit).and_then(|cell| lengths::unit(&cell.to_lowercase()));
        let own = |index: usize| written[index].unit.or(of_row).or(headings::unit(self.heading(figures[index].0)));
        // A unit that one side names holds for both.
        let named = (0..written.len()).rev().find_map(own);
        let side = |(index, length): (usize, &WrittenLength)| {
            let unit = own(index).or(named).unwrap_or(self.unit.millimetres());
            // No sheet is 2.5 mm long.
            let thousands = if length.may_be_thousands && unit == 1.0 { 1000.0 } else { 1.0 };
            WrittenLength { number: length.number * thousands, ..*length }.within(unit, LengthUnit::Mm)
        };
        let sides: Vec<_> = written.iter().enumerate().map(side).collect();
        if let Some(index) = sides.iter().position_max_by(|a, b| a.total_cmp(b)) {
            if !sides.iter().all(|side| SIZES.contains(side)) {
                return Err(self.unclear(figures[index].0, "is no size that stock can have", "correct it"));
            } else if named.is_none() && !USUAL_SIDES.contains(&sides[index]) {
                let what = format!("may not be in {}", self.unit.symbol());
                return Err(self.unclear(figures[index].0, &what, "name the unit in the cell or in the heading"));
            }
        }
        let unit = named.unwrap_or(self.unit.millimetres());
        let length = sides.first().copied().filter(|_| sides.len() == 2);
        Ok(Sides { length, width: sides.last().copied(), are_inches: [INCH, 12.0 * INCH].contains(&unit) })
    }

    /// One length, or four in the order left, right, bottom, top.
    fn margins(&self, sides: Sides) -> Result<Option<[f64; 4]>, Finding> {
        let Some(cell) = self.cell(Margin) else { return Ok(None) };
        let four = |mark: &&str| cell.split(*mark).map(str::trim).filter(|edge| !edge.is_empty()).collect_array();
        let edges: [&str; 4] = ["|", ";", ", ", " ", "/", ","].iter().find_map(four).unwrap_or([cell; 4]);
        let [left, right, bottom, top] = edges.map(|edge| self.length_in(Margin, edge, GAPS, sides));
        let edges = [left?, right?, bottom?, top?];
        let widest = (edges[0] + edges[1]).max(edges[2] + edges[3]);
        if sides.length.into_iter().chain(sides.width).any(|side| side <= widest) {
            return Err(self.unclear(Margin, "leaves nothing of the sheet", "make it smaller"));
        }
        Ok(Some(edges))
    }

    fn max_length(&self, sides: Sides) -> Result<Option<f64>, Finding> {
        let Some(cell) = self.cell(MaxLength) else { return Ok(None) };
        let unit = headings::unit(self.heading(MaxLength)).unwrap_or(if sides.are_inches { INCH } else { 1.0 });
        let length = WrittenLength::parse(cell).map(|length| length.within(unit, LengthUnit::Mm));
        let unclear = || self.unclear(MaxLength, "is no clear length", "write it as 6000 mm, 6 m or 240 in");
        length.filter(|length| MARKER_LENGTHS.contains(length)).map(Some).ok_or_else(unclear)
    }

    /// A thickness or a gap.
    fn short_length(&self, column: Column, range: RangeInclusive<f64>, sides: Sides) -> Result<Option<f64>, Finding> {
        self.cell(column).map(|cell| self.length_in(column, cell, range, sides)).transpose()
    }

    fn length_in(&self, column: Column, text: &str, range: RangeInclusive<f64>, sides: Sides) -> Result<f64, Finding> {
        let unclear = || self.unclear(column, "is no such length", "write it as 3, 3 mm or 1/8 in");
        let written = WrittenLength::parse_with_zero(text).ok_or_else(unclear)?;
        let named = written.unit.or(headings::unit(self.heading(column))).or(written.is_fraction.then_some(INCH));
        // Where the sheet is not in the shop's unit, the figure must suit the sheet's.
        let is_foreign = sides.are_inches != (self.unit == LengthUnit::Inch);
        let suits_sides = (written.number <= MOST_BARE_INCHES) == sides.are_inches || written.number == 0.0;
        if named.is_none() && is_foreign && !suits_sides {
            let cure = "name the unit in the cell or in the heading";
            return Err(self.unclear(column, "may be in inches or in millimetres", cure));
        }
        let length = written.within(named.unwrap_or(if sides.are_inches { INCH } else { 1.0 }), LengthUnit::Mm);
        if range.contains(&length) { Ok(length) } else { Err(unclear()) }
    }

    fn count(&self, column: Column) -> Result<Option<usize>, Finding> {
        let count = |cell: &str| {
            let number = ["sheets", "sheet"].iter().find_map(|word| cell.strip_suffix(word)).unwrap_or(cell);
            let cure = "write a whole number with no point or comma, or leave it empty for any number";
            let count = cells::quantity(number).map_err(|_| self.unclear(column, "is no clear count", cure))?;
            Ok(count.min(MOST_COPIES))
        };
        self.cell(column).map(count).transpose()
    }

    /// The cell's figure and its unit: its own, or else its heading's. `example` shows what is expected.
    fn measure(
        &self,
        column: Column,
        unit_in: impl Fn(&[String]) -> Option<f64>,
        example: &str,
    ) -> Result<Option<(Figure, Option<f64>)>, Finding> {
        let Some(cell) = self.cell(column) else { return Ok(None) };
        let heading = unit_words(self.heading(column));
        let is_known = |words: &[String], has_unit: bool| !has_unit || unit_in(words).is_some();
        let figure = Figure::parse(cell).filter(|figure| match figure.words.is_empty() {
            true => is_known(&heading, heading.iter().any(|word| word == "/")),
            false => is_known(&figure.words, true),
        });
        let cure = format!("write it as {example}");
        let figure = figure.ok_or_else(|| self.unclear(column, "is no figure in a known unit", &cure))?;
        let unit = unit_in(&figure.words).or_else(|| unit_in(&heading));
        Ok(Some((figure, unit)))
    }

    fn within(&self, column: Column, value: f64, range: RangeInclusive<f64>) -> Result<Option<f64>, Finding> {
        let unclear = || self.unclear(column, "is out of range", "check the figure and its unit");
        range.contains(&value).then_some(Some(value)).ok_or_else(unclear)
    }

    fn density(&self) -> Result<Option<f64>, Finding> {
        let example = "7.85 g/cm3 or 7850 kg/m3";
        let Some((figure, unit)) = self.measure(Density, figure::density_unit, example)? else { return Ok(None) };
        let density = match unit {
            Some(unit) if unit < 0.01 => figure.with_thousands() * unit,
            Some(unit) => figure.number * unit,
            None if figure.number > *DENSITIES.end() => figure.number / 1000.0,
            None => figure.number,
        };
        self.within(Density, density, DENSITIES)
    }

    fn speed(&self, column: Column, sides: Sides) -> Result<Option<f64>, Finding> {
        let example = "3500 mm/min, 3.5 m/min or 140 in/min";
        let Some((figure, named)) = self.measure(column, figure::speed_unit, example)? else { return Ok(None) };
        let unit = named.unwrap_or(if sides.are_inches { INCH } else { 1.0 });
        let speed = if unit == 1.0 { figure.with_thousands() } else { figure.number * unit };
        if figure.may_be_thousands && unit != 1.0 && USUAL_SPEEDS.contains(&(1000.0 * speed)) {
            return Err(self.unclear(column, cells::TWO_WAYS, "leave out the thousands mark"));
        } else if named.is_none() && !USUAL_SPEEDS.contains(&speed) {
            return Err(self.unclear(column, "has no clear unit", &format!("write it as {example}")));
        }
        self.within(column, speed, SIZES)
    }

    fn pierce_time(&self) -> Result<Option<f64>, Finding> {
        let unit_in = |words: &[String]| words.iter().find_map(|word| figure::seconds(word));
        let Some((figure, unit)) = self.measure(PierceTime, unit_in, "0.5 s or 500 ms")? else { return Ok(None) };
        let unit = unit.unwrap_or(1.0);
        let number = if unit < 1.0 { figure.with_thousands() } else { figure.number };
        self.within(PierceTime, number * unit, 0.0..=3600.0)
    }

    fn money(&self, column: Column) -> Result<Option<Figure>, Finding> {
        let Some(cell) = self.cell(column) else { return Ok(None) };
        // Before "per", only a currency or a unit may stand. The rest of "1.5e2" or "2k" is neither.
        let is_sign = |word: &String| {
            let is_short_word = word.chars().count() <= 4 && word.chars().all(char::is_alphabetic) && word != "k";
            is_short_word || matches!(Per::named(std::slice::from_ref(word)), Ok(Some(_)))
        };
        let is_plain = |figure: &Figure| {
            PRICES.contains(&figure.number) && figure.words.iter().take_while(|word| *word != "/").all(is_sign)
        };
        match Figure::parse(cell).filter(is_plain) {
            None => Err(self.unclear(column, "is no price", "write it as 80 or 79.50, or leave it empty")),
            Some(figure) if figure.may_be_thousands => {
                Err(self.unclear(column, cells::TWO_WAYS, "write it with two decimals, or with no point or comma"))
            }
            figure => Ok(figure),
        }
    }

    /// Of one sheet, or of one metre of a roll.
    fn price(&self, stock: &StockSettings) -> Result<Option<f64>, Finding> {
        let Some(figure) = self.money(Price)? else { return Ok(None) };
        let heading = unit_words(self.heading(Price));
        let per = Per::named(&figure.words).transpose().or_else(|| Per::named(&heading).transpose()).transpose();
        let cure = "give the price of a sheet, or one per m2, per kg or per m";
        let per = per.map_err(|word| self.unclear(Price, &format!("is per \"{word}\", which is not known"), cure))?;
        let lacks = |what: &str| self.unclear(Price, &format!("needs the row's {what}"), "fill that in");
        let (length, width) = (stock.length.unwrap_or(1000.0), stock.width.ok_or_else(|| lacks("size"))?);
        let amount = match per {
            None | Some(Per::Sheet) => 1.0,
            Some(Per::Millimetres(each)) => length / each,
            Some(Per::SquareMillimetres(each)) => length * width / each,
            Some(Per::Kilograms(each)) => {
                let (thickness, density) =
                    stock.thickness.zip(stock.density).ok_or_else(|| lacks("thickness and density"))?;
                length * width * thickness * density / 1e6 / each
            }
        };
        self.within(Price, figure.number * amount, PRICES)
    }
}

fn fault(message: &str, cure: &str) -> Finding {
    Finding::new(BAD_TABLE, message).with_cure(cure)
}
