//! Reads one row of a table of materials. `sizes` reads its lengths, and `rates` its other figures.

use std::ops::RangeInclusive;

use itertools::Itertools;

use super::figure::{Per, SHEET_WORDS, unit_words};
use super::header::Column::{self, *};
use super::header::{Header, is_among};
use super::sizes::{GAPS, Sides};
use super::{BAD_TABLE, UNUSED, in_row};
use crate::finding::Finding;
use crate::geometry::Unit as LengthUnit;
use crate::nest::MOST_COPIES;
use crate::order::lists::table::ListRow;
use crate::order::lists::{cells, garments};
use crate::order::material_key::{MaterialKey, SplitName};
use crate::order::material_table::{StockRow, StockedMaterial};
use crate::settings::StockSettings;

/// In mm. More is a figure in the wrong column.
const THICKNESSES: RangeInclusive<f64> = 0.001..=500.0;

pub struct RowReader<'a> {
    pub header: &'a Header<'a>,
    pub row: &'a ListRow,
    /// That of the shop's settings.
    pub unit: LengthUnit,
    /// Whether separators made the cells.
    pub is_text: bool,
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
        if sides.length.is_some() && stock.quantity.is_some() && !self.counts_sheets() {
            return Err(self.unclear(Count, "may be no number of sheets", "count sheets, and head the column Sheets"));
        }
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

    /// `None` for a cell that is empty or holds only a dash, as does the `$ -` of an accountant's format.
    pub fn cell(&self, column: Column) -> Option<&str> {
        Some(self.row.standing(self.header.index(column)))
            .filter(|cell| cell.contains(|c: char| !"-–—$€£ ".contains(c)))
    }

    pub fn heading(&self, column: Column) -> &str {
        self.header.row.under(self.header.index(column))
    }

    pub fn unclear(&self, column: Column, what: &str, cure: &str) -> Finding {
        let cell = self.cell(column).unwrap_or_default();
        fault(&format!("\"{cell}\" under {} {what}", self.heading(column)), cure)
    }

    fn name(&self, sides: Sides) -> Result<SplitName, Finding> {
        let indices = self.header.index(Name).into_iter().chain(self.header.indices(Variety));
        let text = indices.map(|index| self.row.cell(index)).filter(|cell| !cell.is_empty()).join(" ");
        cells::refuse_error("name", &text)?;
        let MaterialKey { millimetres, gauge, .. } = self.thickness(sides)?;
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

    /// A key with no words. Either column may hold a gauge, a length or both, as in `16 ga (.060)`.
    fn thickness(&self, sides: Sides) -> Result<MaterialKey, Finding> {
        let gauge_in = |text: &str| Some(MaterialKey::of(text)).filter(|key| key.words.is_empty())?.gauge;
        let mut key = MaterialKey::default();
        for column in [Thickness, Gauge] {
            let figures = self.cell(column).unwrap_or_default().split(['(', ')']).map(str::trim);
            for figure in figures.filter(|figure| !figure.is_empty()) {
                let whole = cells::quantity(figure).ok().filter(|_| column == Gauge);
                let gauge = whole.map(|whole| whole as f64).or_else(|| gauge_in(figure));
                if gauge.is_some() {
                    key.gauge = key.gauge.or(gauge);
                } else {
                    key.millimetres = key.millimetres.or(Some(self.length_in(column, figure, THICKNESSES, sides)?));
                }
            }
        }
        Ok(key)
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

    /// The cells that say in what the row is measured or sold.
    pub fn units(&self) -> impl Iterator<Item = &str> {
        self.header.indices(Unit).into_iter().map(|index| self.row.cell(index))
    }

    /// What a Unit cell such as `kg` or `m²` says that the row is sold by.
    pub fn sold_by(&self) -> Option<Per> {
        let per = |cell| Per::named(&unit_words(cell)).ok().flatten();
        self.units().filter_map(per).find(|per| matches!(per, Per::Kilograms(_) | Per::SquareMillimetres(_)))
    }

    /// A merchant's stock may be kept by weight or by area.
    fn counts_sheets(&self) -> bool {
        let named = Per::named(&unit_words(self.heading(Count))).ok().flatten();
        named.or(self.sold_by()).is_none_or(|per| per == Per::Sheet)
    }

    fn count(&self, column: Column) -> Result<Option<usize>, Finding> {
        let count = |cell: &str| {
            let is_in_sheets = |(_, word): &(&str, &str)| is_among(&word.to_lowercase(), SHEET_WORDS);
            let number = cell.rsplit_once(' ').filter(is_in_sheets).map_or(cell, |(number, _)| number);
            let cure = "write a whole number with no point or comma, or leave it empty for any number";
            let count = cells::quantity(number).map_err(|_| self.unclear(column, "is no clear count", cure))?;
            Ok(count.min(MOST_COPIES))
        };
        self.cell(column).map(count).transpose()
    }
}

pub fn fault(message: &str, cure: &str) -> Finding {
    Finding::new(BAD_TABLE, message).with_cure(cure)
}
