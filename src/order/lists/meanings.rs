//! The questions that every list can be asked, and their readings. Stored answers hold these names, so they must never
//! change.

use super::columns::Columns;
use super::headings::{Guess, Heading, Rank};
use crate::decision::{Ledger, Subject};
use crate::lengths::INCH;

/// Its subject is the column's number, from 1.
pub const COLUMN: &str = "column";
/// The unit of the lengths that name none.
pub const UNIT: &str = "unit";
/// Its subject is what the row is called, and the drawing that nestd found for it.
pub const ROW: &str = "row";

#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    heading: Heading,
    pub name: &'static str,
    /// It follows "The column is".
    pub label: &'static str,
}

const fn meaning(heading: Heading, name: &'static str, label: &'static str) -> Meaning {
    Meaning { heading, name, label }
}

pub const MEANINGS: [Meaning; 21] = [
    meaning(Heading::Unused, "unused", "not used"),
    meaning(Heading::File, "drawing", "the drawing"),
    meaning(Heading::Name, "name", "the part's name"),
    meaning(Heading::Quantity, "quantity", "the quantity"),
    meaning(Heading::Material, "material", "the material"),
    meaning(Heading::Thickness, "thickness", "the thickness"),
    meaning(Heading::Gauge, "gauge", "the gauge"),
    meaning(Heading::Length, "length", "the length"),
    meaning(Heading::Width, "width", "the width"),
    meaning(Heading::Size, "size", "length x width"),
    meaning(Heading::Unit, "unit", "the unit"),
    meaning(Heading::Grain, "grain", "the grain"),
    meaning(Heading::Rotation, "rotation", "the allowed angles"),
    meaning(Heading::Item, "item", "the item number"),
    meaning(Heading::Level, "level", "the assembly level"),
    meaning(Heading::Enabled, "enabled", "whether to cut"),
    meaning(Heading::Multiplier, "sets", "a factor on the quantity"),
    meaning(Heading::Addition, "spares", "spares to add"),
    meaning(Heading::Order, "order", "the order's name"),
    meaning(Heading::Due, "due", "the due date"),
    meaning(Heading::Priority, "priority", "the priority"),
];

impl Meaning {
    /// Several columns may name a part or its material, but only one gives its quantity or its length.
    pub fn is_single(&self) -> bool {
        ![Heading::Unused, Heading::File, Heading::Name, Heading::Item, Heading::Material].contains(&self.heading)
    }

    pub(super) fn of(heading: Option<Heading>) -> Self {
        MEANINGS.into_iter().find(|meaning| Some(meaning.heading) == heading).unwrap_or(MEANINGS[0])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListUnit {
    pub name: &'static str,
    pub label: &'static str,
    pub millimetres: f64,
}

pub const UNITS: [ListUnit; 5] = [
    ListUnit { name: "mm", label: "millimetres", millimetres: 1.0 },
    ListUnit { name: "cm", label: "centimetres", millimetres: 10.0 },
    ListUnit { name: "inch", label: "inches", millimetres: INCH },
    ListUnit { name: "m", label: "metres", millimetres: 1000.0 },
    ListUnit { name: "ft", label: "feet", millimetres: 12.0 * INCH },
];

pub fn column_subject(column: usize) -> Subject {
    Subject::named((column + 1).to_string())
}

/// Gives the columns their answered meanings. An answered quantity or length takes the place of any that was guessed.
pub(super) fn follow_answers(columns: &mut Columns, width: usize, ledger: &mut Ledger) {
    for column in 0..width {
        let name = ledger.answer(COLUMN, &column_subject(column));
        let Some(meaning) = MEANINGS.into_iter().find(|meaning| Some(meaning.name) == name.as_deref()) else {
            continue;
        };
        let heading = meaning.heading;
        if meaning.is_single() {
            columns.all(heading).into_iter().for_each(|other| columns.set(other, Heading::Unused));
        }
        columns.put(column, Guess { heading, rank: Rank::Answered });
    }
}

pub(super) fn answered_unit(ledger: &mut Ledger) -> Option<ListUnit> {
    let name = ledger.answer(UNIT, &Subject::default())?;
    UNITS.into_iter().find(|unit| unit.name == name)
}

/// What becomes of a row.
#[derive(Clone, Debug, PartialEq)]
pub enum RowReading {
    /// By its name within the job.
    Drawing(String),
    Rectangle,
    NotCut,
}

impl RowReading {
    const DRAWING: &str = "drawing: ";

    pub fn name(&self) -> String {
        match self {
            Self::Drawing(name) => format!("{}{name}", Self::DRAWING),
            Self::Rectangle => "rectangle".into(),
            Self::NotCut => "not cut".into(),
        }
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        let drawing = name.strip_prefix(Self::DRAWING).map(|drawing| Self::Drawing(drawing.into()));
        drawing.or_else(|| [Self::Rectangle, Self::NotCut].into_iter().find(|reading| reading.name() == name))
    }
}
