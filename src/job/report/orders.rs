//! The orders of a job: their counts, their sheets and their colours.

use indexmap::IndexMap;
use itertools::Itertools;

use super::fields::{OrderEntry, PartEntry, Report, SheetEntry};

/// Light enough for dark text. They differ in lightness as well as in hue, and the first few differ most.
const ORDER_COLOURS: [&str; 12] = [
    "#6fb1e8", "#ffb04a", "#b9efb0", "#f07f7f", "#fff27a", "#b497e0", "#3fc1b7", "#ffd6ea", "#c49a6c", "#adb836",
    "#c9ecff", "#e583cd",
];

/// For a part that belongs to no order, in a job that has orders.
pub const NO_ORDER_COLOUR: &str = "#c2c7cd";

/// How many copies of a part lie on a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CopiesOnSheet {
    pub sheet: usize,
    pub count: usize,
}

/// The parts of one order, or all those that belong to none.
pub struct PartsOfOrder<'a> {
    pub order: Option<&'a OrderEntry>,
    /// Indices into the report's parts.
    pub parts: Vec<usize>,
}

impl Report {
    /// Fills `orders` from the parts and the sheets, and gives each part its order's colour.
    pub(super) fn add_orders(&mut self) {
        let mut named = IndexMap::<&str, Vec<usize>>::new();
        for (index, part) in self.parts.iter().enumerate() {
            part.order.iter().for_each(|name| named.entry(name).or_default().push(index));
        }
        if named.is_empty() {
            return;
        }
        named.sort_by_cached_key(|name, _| sort_key(name));
        let whereabouts = self.whereabouts();
        self.orders = named.into_iter().map(|(name, parts)| entry(name, parts, &self.parts, &whereabouts)).collect();
        give_colours(&mut self.orders, &self.sheets);
        self.parts.iter_mut().for_each(|part| part.colour = NO_ORDER_COLOUR);
        for order in &self.orders {
            order.parts.iter().for_each(|&part| self.parts[part].colour = order.colour);
        }
    }

    /// For each part, the sheets that hold it, in rising order.
    pub(super) fn whereabouts(&self) -> Vec<Vec<CopiesOnSheet>> {
        let mut whereabouts = vec![Vec::<CopiesOnSheet>::new(); self.parts.len()];
        for sheet in &self.sheets {
            for placement in &sheet.placements {
                let places = &mut whereabouts[placement.part];
                match places.last_mut().filter(|last| last.sheet == sheet.number) {
                    Some(last) => last.count += 1,
                    None => places.push(CopiesOnSheet { sheet: sheet.number, count: 1 }),
                }
            }
        }
        whereabouts
    }

    /// Every part once: those of each order, then those of none.
    pub(super) fn parts_by_order(&self) -> Vec<PartsOfOrder<'_>> {
        let loose = Vec::from_iter((0..self.parts.len()).filter(|&part| self.parts[part].order.is_none()));
        let ordered = self.orders.iter().map(|order| PartsOfOrder { order: Some(order), parts: order.parts.clone() });
        ordered.chain((!loose.is_empty()).then_some(PartsOfOrder { order: None, parts: loose })).collect()
    }
}

impl PartEntry {
    /// Copies that are ordered and lie on no sheet.
    pub fn missing(&self) -> usize {
        self.quantity.saturating_sub(self.placed)
    }
}

/// Sorts names as a file manager does: in any letter case, and with 9 before 10.
fn sort_key(name: &str) -> String {
    let runs = name.chars().chunk_by(char::is_ascii_digit);
    let pad = |is_number, run: String| if is_number { format!("{run:0>20}") } else { run.to_lowercase() };
    runs.into_iter().map(|(is_number, run)| pad(is_number, run.collect())).collect()
}

fn entry(name: &str, parts: Vec<usize>, all: &[PartEntry], whereabouts: &[Vec<CopiesOnSheet>]) -> OrderEntry {
    let own = || parts.iter().map(|&part| &all[part]);
    let mut sheets = Vec::from_iter(parts.iter().flat_map(|&part| &whereabouts[part]).map(|place| place.sheet));
    sheets.sort_unstable();
    sheets.dedup();
    let costs = own().filter(|part| part.placed > 0).map(|part| Some(part.shares.unit_cost? * part.placed as f64));
    OrderEntry {
        name: name.into(),
        // Dates sort as their texts do.
        due: own().filter_map(|part| part.due.clone()).min(),
        ordered: own().map(|part| part.quantity).sum(),
        placed: own().map(|part| part.placed - part.filler).sum(),
        cost: costs.sum::<Option<f64>>().filter(|_| !sheets.is_empty()),
        sheets,
        parts,
        colour: NO_ORDER_COLOUR,
    }
}

/// With more orders than colours, each takes the colour that is rarest on its own sheets.
fn give_colours(orders: &mut [OrderEntry], sheets: &[SheetEntry]) {
    let mut uses = vec![[0_usize; ORDER_COLOURS.len()]; sheets.len()];
    for (index, order) in orders.iter_mut().enumerate() {
        let in_turn = (0..ORDER_COLOURS.len()).map(|step| (index + step) % ORDER_COLOURS.len());
        let clashes = |colour: &usize| order.sheets.iter().map(|sheet| uses[sheet - 1][*colour]).sum::<usize>();
        let colour = in_turn.min_by_key(clashes).unwrap_or_default();
        order.sheets.iter().for_each(|sheet| uses[sheet - 1][colour] += 1);
        order.colour = ORDER_COLOURS[colour];
    }
}
