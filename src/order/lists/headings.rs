//! What the words at the top of a column say that it holds.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::terms;
use super::vocabulary::{FINISHED, HEADINGS, NAME_WORDS, NUMBER_WORDS, RAW};
use crate::lengths;
use crate::order::clues::unaccented;
use crate::order::file_name::plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Heading {
    File,
    Name,
    /// The model that holds the part, and maybe others.
    Document,
    /// Counts the rows, or holds article numbers: only its cells tell which.
    Item,
    Level,
    Quantity,
    Material,
    Thickness,
    Gauge,
    Rotation,
    Grain,
    Length,
    Width,
    Height,
    /// Length and width in one cell.
    Size,
    Unit,
    Enabled,
    /// Whether a part is made or bought.
    Supply,
    /// Who sells the part, or a link to it.
    Vendor,
    /// A price or an order number.
    Price,
    Revision,
    /// The order that the row belongs to.
    Order,
    Due,
    Priority,
    /// A person has said that it multiplies the quantity.
    Multiplier,
    /// A person has said that it adds to the quantity.
    Addition,
    /// May multiply the quantity.
    Sets,
    /// May add to the quantity, or ask for another hand of the part.
    Extra,
    /// Says that a part is no rectangle.
    Outline,
    /// Paint on metal, but another sheet in acrylic or felt.
    Colour,
    /// Free text or an office's number. It may mention a material, but a bare number in it is no thickness.
    Remark,
    /// Known to change neither a count nor a material.
    Harmless,
    /// It is hidden, or a person has said that it is not used.
    Unused,
}

use Heading::*;

/// How a column came by its meaning. Of two columns with one meaning, the lower rank is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Answered,
    /// The size that is cut, beside a finished one.
    Raw,
    /// The heading is known whole, and has this place among its like.
    Whole(usize),
    /// Only a word of the heading is known, or the cells have shown the meaning.
    Qualified,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guess {
    pub heading: Heading,
    pub rank: Rank,
}

static KNOWN: LazyLock<HashMap<String, Guess>> = LazyLock::new(|| {
    let ranked = |&(heading, words): &(Heading, &'static str)| {
        let guess = move |(place, word)| (unaccented(word), Guess { heading, rank: Rank::Whole(place) });
        words.split(' ').enumerate().map(guess)
    };
    HEADINGS.iter().flat_map(ranked).collect()
});

/// Of several known words in one heading, the first of these decides: "Material Thickness" is a thickness, and
/// "Material Cost" a price.
const PRECEDENCE: [Heading; 21] = [
    Price, Harmless, Quantity, Vendor, Thickness, Gauge, Grain, Rotation, Length, Width, Height, Material, Size, Sets,
    Extra, Outline, Colour, Revision, Remark, File, Name,
];
/// More words than this are a sentence.
const MOST_WORDS: usize = 6;
/// Shorter words mean too many things to be looked for among others.
const SHORTEST_WORD: usize = 3;

pub fn exact(cell: &str) -> Option<Heading> {
    Some(whole(cell)?.heading)
}

fn whole(cell: &str) -> Option<Guess> {
    let words = words(cell.split(['(', '[']).next().unwrap_or_default());
    let is_number_sign = ["#", "№"].contains(&cell);
    let known = terms::heading(&words).or_else(|| KNOWN.get(&words.concat()).copied());
    known.or(is_number_sign.then_some(Guess { heading: Item, rank: Rank::Whole(0) }))
}

/// Takes `SW-Material`, `3D-Bounding Box Thickness` and `Blechdicke` too, but not `12 pcs`.
pub fn read(cell: &str) -> Option<Guess> {
    let cell = ["2D", "3D", "2d", "3d"].iter().find_map(|prefix| cell.strip_prefix(prefix)).unwrap_or(cell);
    if cell.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let words = words(cell);
    let qualified = || {
        let found: Vec<_> =
            words.iter().filter(|_| words.len() <= MOST_WORDS).filter_map(|word| within(word)).collect();
        Some(Guess { heading: PRECEDENCE.into_iter().find(|heading| found.contains(heading))?, rank: Rank::Qualified })
    };
    let guess = whole(cell).or_else(qualified)?;
    let rank = match guess.heading {
        Length | Width | Thickness if starts_any(&words, RAW) => Rank::Raw,
        Material if words.iter().any(|word| NAME_WORDS.split(' ').any(|name| name == word)) => Rank::Whole(0),
        _ => guess.rank,
    };
    Some(Guess { rank, ..guess })
}

/// Whether it heads a finished size.
pub fn is_finished(cell: &str) -> bool {
    starts_any(&words(cell), FINISHED)
}

/// Whether it heads a part's number, and not its name.
pub fn is_number(cell: &str) -> bool {
    let is_mark = |word: &String| NUMBER_WORDS.split(' ').any(|mark| mark == word);
    let ends = ["number", "nummer", "numero", "partno", "号", "番"];
    cell.contains(['#', '№'])
        || words(cell).iter().any(|word| is_mark(word) || ends.iter().any(|end| word.ends_with(end)))
}

/// Whether it heads an order's number in some lists, and a catalogue's in others.
pub fn may_be_vendors_number(cell: &str) -> bool {
    KNOWN.get(&words(cell).concat()).is_some_and(|guess| guess.heading == Price)
}

pub fn is_quantity_word(word: &str) -> bool {
    within(word) == Some(Quantity)
}

fn starts_any(words: &[String], starts: &str) -> bool {
    words.iter().any(|word| starts.split(' ').any(|start| word.starts_with(start)))
}

/// A compound has its head word last.
fn within(word: &str) -> Option<Heading> {
    let is_long = |end: &str| end.len() > SHORTEST_WORD + 1 || (end.len() == word.len() && end.len() >= SHORTEST_WORD);
    let ends = word.char_indices().map(|(at, _)| &word[at..]).take_while(|end| is_long(end));
    // "Discount" is no count, and "Border" no order.
    ends.filter(|end| !["count", "order", "extra", "inner", "outer", "store", "source"].contains(end) || *end == word)
        .find_map(|end| KNOWN.get(end))
        .map(|guess| guess.heading)
}

/// In millimetres, from `Length (mm)` or `Thickness ["]`.
pub fn unit(cell: &str) -> Option<f64> {
    plain(&unaccented(cell).replace('"', " in ")).rsplit(' ').find_map(lengths::unit)
}

fn words(cell: &str) -> Vec<String> {
    let is_kept = |word: &&str| *word != "sw" && lengths::unit(word).is_none();
    plain(&unaccented(cell)).split(' ').filter(is_kept).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prefixes_and_qualifiers_do_not_hide_a_heading() {
        for (expected, cells) in [
            (File, "SW-File Name(File Name)|DXF file"),
            (Name, "PART NUMBER|Désignation|Component Name|Material Number"),
            (Quantity, "QTY.|Order Qty|Qty due|Delivery Qty|Default/QTY.|Qty (pcs)|Gesamtmenge|Кол-во|数量"),
            (Material, "SW-Material|Material Grade|Raw material|Material / Werkstoff|Plattenmaterial"),
            (
                Thickness,
                "Sheet Metal Thickness|Material Thickness [mm]|Blechstärke|MaterialThickness|3D-Bounding Box Thickness|Epaisseur|板厚",
            ),
            (Length, "Bounding Box Length|Length - raw|Zuschnittlänge|Length, mm"),
            (Price, "Material Cost"),
            (Order, "Order|Order No.|Job #|Auftragsnummer|N° de commande|Номер заказа|PO Number"),
            (Due, "Due|Due date (dd/mm)|Customer due date|Liefertermin|納期"),
            (Priority, "Prio.|Priorité"),
            (Remark, "Cut order"),
            (Harmless, "Cutting Length-Outer|Edge Length 1|Bend count|SW-Mass"),
        ] {
            for cell in cells.split('|') {
                assert_eq!(read(cell).map(|guess| guess.heading), Some(expected), "{cell}");
            }
        }
        assert_eq!([read("12 pcs"), read("Discount"), read("")], [None; 3]);
    }
}
