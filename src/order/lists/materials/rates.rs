//! The figures of a row that are no lengths: its density, speeds and prices.

use std::ops::RangeInclusive;

use super::figure::{self, Figure, Per, unit_words};
use super::header::Column::{self, *};
use super::row::RowReader;
use super::sizes::Sides;
use crate::finding::Finding;
use crate::lengths::INCH;
use crate::nest::ranges::{PRICES, SIZES};
use crate::order::lists::cells;
use crate::settings::StockSettings;

/// In mm for each minute, likewise. A smaller figure may be in metres, or for each second.
const USUAL_SPEEDS: RangeInclusive<f64> = 100.0..=500_000.0;
/// In g/cm³. Osmium has 22.6, so a larger figure with no unit is in kg/m³.
const DENSITIES: RangeInclusive<f64> = 0.001..=25.0;

impl RowReader<'_> {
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

    pub fn density(&self) -> Result<Option<f64>, Finding> {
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

    pub fn speed(&self, column: Column, sides: Sides) -> Result<Option<f64>, Finding> {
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

    pub fn pierce_time(&self) -> Result<Option<f64>, Finding> {
        let unit_in = |words: &[String]| words.iter().find_map(|word| figure::seconds(word));
        let Some((figure, unit)) = self.measure(PierceTime, unit_in, "0.5 s or 500 ms")? else { return Ok(None) };
        let unit = unit.unwrap_or(1.0);
        let number = if unit < 1.0 { figure.with_thousands() } else { figure.number };
        self.within(PierceTime, number * unit, 0.0..=3600.0)
    }

    pub fn money(&self, column: Column) -> Result<Option<Figure>, Finding> {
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
            Some(figure) if figure.may_be_thousands && !self.is_workbooks_number(cell) => {
                Err(self.unclear(column, cells::TWO_WAYS, "write it with two decimals, or with no point or comma"))
            }
            figure => Ok(figure),
        }
    }

    /// A workbook gives a number with a point and no last zero, such as the 78.125 of a formula.
    fn is_workbooks_number(&self, cell: &str) -> bool {
        !self.is_text && cell.parse::<f64>().is_ok_and(|number| number.to_string() == cell)
    }

    /// Of one sheet, or of one metre of a roll.
    pub fn price(&self, stock: &StockSettings) -> Result<Option<f64>, Finding> {
        let Some(figure) = self.money(Price)? else { return Ok(None) };
        let heading = unit_words(self.heading(Price));
        let per = Per::named(&figure.words).transpose().or_else(|| Per::named(&heading).transpose()).transpose();
        let cure = "give the price of a sheet, or one per m2, per kg or per m";
        let per = per.map_err(|word| self.unclear(Price, &format!("is per \"{word}\", which is not known"), cure))?;
        let lacks = |what: &str| self.unclear(Price, &format!("needs the row's {what}"), "fill that in");
        let (length, width) = (stock.length.unwrap_or(1000.0), stock.width.ok_or_else(|| lacks("size"))?);
        let amount = match per.or(self.sold_by()) {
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
