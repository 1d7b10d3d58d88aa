//! The unit that a list's bare numbers are in.

use itertools::Itertools;

use super::headings::Heading;
use super::meanings::{ListUnit, UNIT, UNITS, answered_unit};
use super::section::Section;
use super::sizes::WrittenSize;
use super::table::ListRow;
use crate::decision::{Ledger, Proposal, Subject};
use crate::finding::Code;
use crate::geometry::Unit;
use crate::lengths::{self, INCH, WrittenLength};
use crate::order::inquiry::Asker;
use crate::settings::Settings;
use crate::words::Decimal;

const UNIT_UNCLEAR: Code = Code::doubt("list-unit-unclear");

/// The longest side of a board in inches, and a little more. A list in millimetres has a longer part than this.
const LONGEST_INCHES: f64 = 97.0;
/// The longest side of a board in centimetres, and the thinnest one that furniture is made of, in mm.
const LONGEST_CENTIMETRES: f64 = 280.0;
const THINNEST_BOARD: f64 = 15.0;
/// In mm. Few boards are longer, so a remembered answer that gives a longer side is asked again.
pub const LONGEST_BOARD: f64 = 3100.0;
/// Few sheets are thinner in millimetres, and few are thicker in inches.
const THINNEST_SHEET: f64 = 0.4;
const THICKEST_INCHES: f64 = 2.0;
/// No sheet is longer in inches.
const LONGEST_SHEET_INCHES: f64 = 250.0;

/// Each unit is the millimetres in a bare 1.
#[derive(Clone, Copy)]
pub struct Units {
    pub job: Unit,
    pub bare: f64,
    /// Those that the headings of length, width and thickness name.
    pub sides: [Option<f64>; 2],
    pub thickness: Option<f64>,
    /// The column that gives each row's unit.
    column: Option<usize>,
    pub is_stated: bool,
    /// The largest side that names no unit.
    longest: f64,
    doubt: Option<UnitDoubt>,
}

#[derive(Clone, Copy)]
enum UnitDoubt {
    /// Nothing names a unit, and the sizes suggest this one.
    Unnamed(f64),
    /// Some cells name a unit and others do not. This is the unit that those were not read in.
    Mixed(f64),
    /// The answer was given for another list with the same header.
    AnswerAbsurd,
    /// The list has no sizes, and this thickness of it may be in the drawings' inches or in the job's millimetres.
    Thickness(f64),
}

impl Units {
    pub fn read(section: &Section, settings: &Settings, ledger: &mut Ledger) -> Self {
        let columns = &section.columns;
        let of_heading = |column: usize| section.unit_of(column);
        let job = settings.nest.units;
        let preset = settings.input.units.map(|unit| unit.millimetres());
        let mut units = Self {
            job,
            bare: preset.unwrap_or(job.millimetres()),
            sides: columns.sides().map_or([None; 2], |sides| sides.map(of_heading)),
            thickness: columns.first(Heading::Thickness).and_then(of_heading),
            column: columns.first(Heading::Unit),
            is_stated: true,
            longest: 0.0,
            doubt: None,
        };
        let written = Written::of(section, &units);
        units.longest = written.bare.iter().copied().fold(0.0, f64::max);
        let headed =
            units.sides.into_iter().chain([columns.first(Heading::Size).and_then(of_heading)]).flatten().next();
        if let Some(answered) = answered_unit(ledger) {
            let is_absurd = units.longest * answered.millimetres > LONGEST_BOARD && answered.millimetres > 1.0;
            let doubt = is_absurd.then_some(UnitDoubt::AnswerAbsurd);
            return Self { bare: answered.millimetres, sides: [None; 2], doubt, ..units };
        } else if let Some(unit) = headed {
            return Self { bare: unit, ..units };
        }
        let is_short = units.longest <= LONGEST_INCHES;
        let other = written.named.iter().copied().find(|unit| *unit != units.bare);
        let has_many_fractions = 4 * written.fractions >= written.bare.len() && units.longest <= LONGEST_SHEET_INCHES;
        match other {
            Some(unit) if written.bare.is_empty() => units.bare = unit,
            _ if written.fractions > 0 && other.is_none_or(|unit| unit == INCH) && (is_short || has_many_fractions) => {
                units.bare = INCH;
            }
            Some(unit) => units.doubt_mixed(unit),
            None if written.fractions > 0 && units.bare != INCH => units.doubt_mixed(INCH),
            None if !columns.has_sizes() && preset == Some(INCH) && job == Unit::Mm => units.judge_thickness(section),
            None if !written.named.is_empty() || preset.is_some() => {}
            None => units.judge_by_size(section),
        }
        units
    }

    /// The unit of a row's bare numbers.
    pub fn of_row(&self, row: &ListRow) -> f64 {
        self.in_column(row).unwrap_or(self.bare)
    }

    fn in_column(&self, row: &ListRow) -> Option<f64> {
        lengths::unit(&row.under(self.column).to_lowercase())
    }

    /// The other cells' unit is taken only where the bare numbers are too small for their own.
    fn doubt_mixed(&mut self, named: f64) {
        let is_too_small =
            self.longest * self.bare <= LONGEST_INCHES && self.longest * named <= LONGEST_SHEET_INCHES * INCH;
        let other = if is_too_small { std::mem::replace(&mut self.bare, named) } else { named };
        self.doubt = Some(UnitDoubt::Mixed(other));
        self.is_stated = false;
    }

    /// A customer's drawings in inches say little of the list that the shop has typed for them.
    fn judge_thickness(&mut self, section: &Section) {
        let column = section.columns.first(Heading::Thickness).filter(|_| self.thickness.is_none());
        let written = section.rows.iter().filter_map(|row| WrittenLength::parse(row.under(column)));
        let bare = written.filter(|length| length.unit.is_none() && !length.is_fraction && length.number > 0.0);
        let Some((least, most)) = bare.map(|length| length.number).minmax().into_option() else { return };
        if least >= THINNEST_SHEET {
            self.bare = if most < 1.0 { INCH } else { 1.0 };
            self.doubt = (most <= THICKEST_INCHES).then_some(UnitDoubt::Thickness(most));
        }
    }

    fn judge_by_size(&mut self, section: &Section) {
        let column = section.columns.first(Heading::Thickness);
        let thicknesses = section.rows.iter().filter_map(|row| WrittenLength::parse(row.under(column)));
        let are_inches: Vec<_> = thicknesses.map(|length| length.is_fraction || length.unit == Some(INCH)).collect();
        let has_inch_thickness =
            self.thickness == Some(INCH) || (!are_inches.is_empty() && !are_inches.contains(&false));
        let is_short = self.longest > 0.0 && self.longest <= LONGEST_INCHES;
        self.is_stated = false;
        self.doubt = match self.job {
            _ if has_inch_thickness && is_short => return self.bare = INCH,
            Unit::Mm if self.may_be_centimetres(section) => Some(UnitDoubt::Unnamed(10.0)),
            Unit::Mm => is_short.then_some(UnitDoubt::Unnamed(INCH)),
            Unit::Inch => (self.longest > LONGEST_SHEET_INCHES).then_some(UnitDoubt::Unnamed(1.0)),
        };
    }

    /// Sides in centimetres, read as millimetres, make most parts hardly wider than their board is thick. Or the
    /// thickness is in centimetres too, and then one that no sheet has.
    fn may_be_centimetres(&self, section: &Section) -> bool {
        let column = section.columns.first(Heading::Thickness);
        let is_odd = |row: &&ListRow| {
            let size = WrittenSize::of(section, row)?;
            let thickness = WrittenLength::parse(size.thickness.as_deref().unwrap_or(row.under(column)))?;
            let thickness = thickness.within(self.thickness.unwrap_or(1.0), Unit::Mm);
            let [length, width] = size.lengths()?.map(|side| side.number);
            Some(
                (thickness >= THINNEST_BOARD && length.min(width) < 4.0 * thickness) || [1.8, 1.9].contains(&thickness),
            )
        };
        let odd: Vec<_> = section.rows.iter().filter_map(is_odd).collect();
        self.longest <= LONGEST_CENTIMETRES && 2 * odd.iter().filter(|is_odd| **is_odd).count() > odd.len()
    }

    pub fn name(&self) -> &'static str {
        named(self.bare).name
    }

    fn ask_thickness(&self, thickness: f64, section: &Section, asker: &mut Asker) {
        let thickness = Decimal::exact(thickness);
        let message = format!(
            "the drawings are in inches, and the thickness {thickness} was read as {thickness} {}",
            self.name()
        );
        let propose = |unit: ListUnit| {
            let label = format!("Thicknesses with no unit are in {}", unit.label);
            let proposal = asker.ledger.propose(UNIT, vec![Subject::default()], unit.name, &label);
            Proposal { is_taken: unit.millimetres == self.bare, ..proposal }
        };
        let units = if self.bare == INCH { [INCH, 1.0] } else { [1.0, INCH] };
        let proposals = units.map(named).map(propose).into();
        let cure = "name the unit in the heading, as in Thickness (mm)";
        asker.ask(section.finding(UNIT_UNCLEAR, message).with_cure(cure), proposals);
    }

    /// Raises the doubt, if there is one. One about sizes matters only where a row becomes a rectangle.
    pub fn ask(&self, section: &Section, has_rectangles: bool, asker: &mut Asker) {
        let Some(doubt) = self.doubt else { return };
        let longest = Decimal::exact(self.longest);
        let read = format!("{longest} {}", self.name());
        let (message, other) = match doubt {
            UnitDoubt::Thickness(thickness) => return self.ask_thickness(thickness, section, asker),
            _ if !has_rectangles => return,
            UnitDoubt::Unnamed(other) => (format!("names no unit, and its longest side was read as {read}"), other),
            UnitDoubt::Mixed(other) => {
                (format!("only some of its sizes name a unit, and the longest of the others was read as {read}"), other)
            }
            UnitDoubt::AnswerAbsurd => {
                let message =
                    format!("its longest side was read as {read}, as was answered for lists with this header");
                let doubt = section.finding(UNIT_UNCLEAR, message).with_cure("name the unit in the heading");
                let label = format!("Sizes with no unit are in millimetres: the longest is {longest} mm");
                let millimetres = asker.ledger.propose(UNIT, vec![Subject::default()], named(1.0).name, &label);
                return asker.confirm_or(doubt, &read, format!("The longest side is {read}"), vec![millimetres]);
            }
        };
        let propose = |unit: ListUnit| {
            let label = format!("Sizes with no unit are in {}: the longest is {longest} {}", unit.label, unit.name);
            let proposal = asker.ledger.propose(UNIT, vec![Subject::default()], unit.name, &label);
            Proposal { is_taken: unit.millimetres == self.bare, ..proposal }
        };
        let mut units = vec![self.bare, other];
        let is_possible =
            |unit: &f64| ![self.bare, other].contains(unit) && self.longest * unit <= LONGEST_SHEET_INCHES * INCH;
        units.extend([1.0, 10.0, INCH].into_iter().filter(is_possible));
        let proposals = units.into_iter().map(named).map(propose).collect();
        let finding = section.finding(UNIT_UNCLEAR, message);
        let finding = match doubt {
            UnitDoubt::Mixed(_) => finding.with_cure("give every size its unit, or name it in the heading"),
            _ => finding
                .with_cure("name the unit in the heading, as in Length (mm), or set it")
                .with_setting(format!("input.units = \"{}\"", named(other).name)),
        };
        asker.ask(finding, proposals);
    }
}

fn named(millimetres: f64) -> ListUnit {
    UNITS.into_iter().find(|unit| (unit.millimetres - millimetres).abs() < 1e-9).unwrap_or(UNITS[0])
}

/// The sides of a list's rows, by how they are written.
#[derive(Default)]
struct Written {
    bare: Vec<f64>,
    /// The units of the sides that have one, in their cell or in their row.
    named: Vec<f64>,
    fractions: usize,
}

impl Written {
    fn of(section: &Section, units: &Units) -> Self {
        let mut written = Self::default();
        for row in &section.rows {
            for side in WrittenSize::of(section, row).and_then(|size| size.lengths()).into_iter().flatten() {
                match side.unit.or(units.in_column(row)) {
                    Some(unit) => written.named.push(unit),
                    None => {
                        written.bare.push(side.number);
                        written.fractions += usize::from(side.is_fraction);
                    }
                }
            }
        }
        written
    }
}
