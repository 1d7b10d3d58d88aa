//! What each column of a table of materials holds.

use itertools::Itertools;

use super::figure::{Figure, unit_words};
use super::{UNUSED, bad_row};
use crate::finding::Finding;
use crate::order::clues::is_in;
use crate::order::lists::headings::{self, Heading, Rank};
use crate::order::lists::table::{ListRow, Table};
use crate::order::lists::vocabulary::NAME_WORDS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Column {
    Name,
    /// A colour or a grade. It becomes part of the name.
    Variety,
    OtherNames,
    Thickness,
    Gauge,
    Length,
    Width,
    Height,
    /// Length and width in one cell.
    Size,
    /// Of the row's lengths, or what its price is for.
    Unit,
    Count,
    Price,
    Gap,
    Margin,
    /// The margin of one edge: left, right, bottom or top.
    EdgeMargin(usize),
    Density,
    CutSpeed,
    RapidSpeed,
    MarkSpeed,
    PierceTime,
    HourlyRate,
    /// Of a roll: the longest marker, and the most plies of one lay.
    MaxLength,
    MaxPlies,
    Nap,
    /// For people, such as a supplier or a shelf.
    Remark,
}

use Column::*;

pub const PRICE_WORDS: &str = "price* cost* *preis kosten prix cout precio* coste prezzo preco custo *prijs cena pris \
    hinta fiyat цена стоимость ціна 单价 价格 価格 単価 가격";
/// The words that a parts list has no use for. They have no accents, and a `*` stands for any start or ending. The first
/// line that has a word of the heading decides: "Edge gap" is a margin, and "Marking speed" no speed of cuts.
const WORDS: [(Column, &str); 12] = [
    (Nap, "nap strich*"),
    (HourlyRate, "hourly hour hr *stunde stundensatz maschinenstundensatz horaire heure hora horaria oraria uur*"),
    (PierceTime, "pierc* einstech* einstich* percage amorcage perfora* sfondamento insteek* przebi* врезк* пробив*"),
    (RapidSpeed, "rapid* travel traverse eilgang* leerfahrt ijlgang холост*"),
    (MarkSpeed, "mark marking markier* engrav* gravur* gravier* etch* marquage marcado marcatura graveer* гравир*"),
    (
        CutSpeed,
        "speed* feed feedrate *vorschub *geschwindigkeit vitesse avance velocid* velocita *snelheid predkosc \
        rychlost *hastighet скорость 速度 切割速度 切断速度",
    ),
    (
        Density,
        "density *dichte densite densidad* densita dichtheid gestosc hustota densitet volumique плотность 密度 比重",
    ),
    (Margin, "margin* rand randabstand besaumung border trim edge marge margen margem okraj отступ 边距"),
    (
        Gap,
        "gap spacing clearance *abstand ecart* espacement separacion espacamento distan* *afstand odstep mezera \
        зазор 间距 間隔",
    ),
    (
        OtherNames,
        "also alias* aka synonym* sinonim* other alternat* auch andere* weitere autres aussi otros tambien \
        outros altri inne синоним* другие 别名 別名",
    ),
    (Price, PRICE_WORDS),
    (
        Count,
        "stock instock onhand hand available inventory sheets *bestand vorrat tafeln platten existencias estoque \
        giacenza voorraad stan остаток наличие 库存 在庫",
    ),
];
/// With one of these, a heading is about something else than it seems: "Min. stock", "Total price" or "Spindle speed".
const OTHER_MATTERS: &str =
    "minimum max maximum reorder order ordered total value mindest* melde* gesamt* spindle rpm profit kerf %";
/// A heading with one of these is that of a grade, beside the material.
const GRADE_WORDS: &str = "grade alloy gute nuance";
const EDGES: [&str; 4] = ["left links gauche", "right rechts droite", "bottom unten bas", "top oben haut"];
/// Whole headings for what a price is for, as [`unit_words`] gives them.
const PRICE_UNITS: [&str; 6] = ["/", "me", "uom", "price unit", "preiseinheit", "mengeneinheit"];
/// A title block is no longer than this.
const MOST_TITLE_ROWS: usize = 30;
/// In mm. A column of figures that are all larger may hold the sheets' lengths.
const SHORTEST_LENGTH: f64 = 200.0;

pub struct Header<'a> {
    /// With the units that stand in a row of their own below it.
    pub row: ListRow,
    /// The rows below the headings.
    rows: Vec<&'a ListRow>,
    meanings: Vec<Option<Meaning>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Meaning {
    column: Column,
    /// Of two headings for one thing, the vague one is not used: "Description" beside "Material".
    is_vague: bool,
}

impl<'a> Header<'a> {
    /// The row near the top that has the most known headings, and among them a name and a figure.
    pub fn find(table: &'a Table) -> Option<Self> {
        let header = |row: &ListRow| Self {
            row: row.clone(),
            rows: Vec::new(),
            meanings: row.cells.iter().map(|cell| meaning(cell)).collect(),
        };
        let headers = table.rows.iter().take(MOST_TITLE_ROWS).map(header);
        let mut header = headers
            .filter(|header| header.index(Name).or(header.index(Variety)).is_some() && header.figures() > 0)
            .min_by_key(|header| std::cmp::Reverse(header.figures()))?;
        // Where a sheet is so wide and so high, the width is its length.
        if let [None, Some(width), Some(height)] = [Length, Width, Height].map(|column| header.index(column)) {
            header.meanings[width] = Some(Meaning { column: Length, is_vague: false });
            header.meanings[height] = Some(Meaning { column: Width, is_vague: false });
        }
        let name = header.index(Name).unwrap_or_default();
        let below = table.rows.iter().filter(|row| row.number > header.row.number).collect_vec();
        let units = below.first().filter(|row| are_units(row, name));
        let is_heading =
            |row: &ListRow| row.cells == header.row.cells || units.is_some_and(|own| own.cells == row.cells);
        header.rows = below.iter().copied().filter(|row| !is_heading(row) && !row.struck.contains(&name)).collect();
        for (heading, unit) in header.row.cells.iter_mut().zip(units.iter().flat_map(|row| &row.cells)) {
            if !unit.is_empty() && heading != unit {
                *heading += &format!(" {unit}");
            }
        }
        Some(header)
    }

    fn figures(&self) -> usize {
        self.meanings.iter().flatten().filter(|meaning| ![Name, Variety, Remark].contains(&meaning.column)).count()
    }

    /// The columns that have this meaning most surely.
    pub fn indices(&self, column: Column) -> Vec<usize> {
        let with =
            |is_vague| Vec::from_iter(self.meanings.iter().positions(|own| *own == Some(Meaning { column, is_vague })));
        Some(with(false)).filter(|sure| !sure.is_empty()).unwrap_or_else(|| with(true).into_iter().take(1).collect())
    }

    pub fn index(&self, column: Column) -> Option<usize> {
        self.indices(column).first().copied()
    }

    /// Without the headings where they are repeated, and without rows whose name is struck through.
    pub fn rows_below(&self) -> impl Iterator<Item = &'a ListRow> {
        self.rows.iter().copied()
    }

    /// A note for each column that is not used, and an error for each that leaves a doubt about the rows.
    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (index, heading) in self.row.cells.iter().enumerate() {
            let cells = || self.rows_below().map(|row| row.cell(index)).filter(|cell| !cell.is_empty());
            let column = self.meanings[index].map(|meaning| meaning.column).filter(|column| *column != Height);
            let rivals = column.map(|column| self.indices(column)).unwrap_or_default();
            let is_length = |cell| Figure::parse(cell).is_some_and(|figure| figure.number >= SHORTEST_LENGTH);
            if matches!(column, Some(Remark | Variety | OtherNames | Unit)) || rivals.first() == Some(&index) {
                continue;
            } else if rivals.contains(&index) {
                let message = format!("\"{}\" and \"{heading}\" head the same thing", self.row.cell(rivals[0]));
                findings.push(bad_row(self.row.number, &message, "head the one that is not meant Note"));
            } else if cells().next().is_none() {
                continue;
            } else if self.index(Length).is_none() && self.index(Width).is_some() && cells().all(is_length) {
                let message = format!("\"{heading}\" is not known, and with no length every row would be a roll");
                findings.push(bad_row(self.row.number, &message, "head it Length, or else Note"));
            } else {
                let message = format!("column {}, \"{heading}\", is not known, and is not used", index + 1);
                findings.push(Finding::new(UNUSED, message).with_cure("if it is only for people, head it Note"));
            }
        }
        findings
    }
}

/// Whether a row holds only such cells as `mm`, `[kg/m³]` and `€`.
fn are_units(row: &ListRow, name: usize) -> bool {
    let has_no_figure = |cell: &str| unit_words(cell).iter().all(|word| !word.starts_with(char::is_numeric));
    let has_no_name = row.merged.contains(&name) || !row.cell(name).contains(char::is_alphanumeric);
    has_no_name && row.filled().all(has_no_figure) && row.filled().any(|cell| headings::unit(cell).is_some())
}

/// Whether a word is among those of `known`, where a `*` stands for any start or any ending.
pub fn is_among(word: &str, known: &str) -> bool {
    is_in(word, known) || known.split(' ').filter_map(|own| own.strip_prefix('*')).any(|end| word.ends_with(end))
}

fn meaning(heading: &str) -> Option<Meaning> {
    let words = unit_words(heading);
    let has = |known: &str| words.iter().any(|word| is_among(word, known));
    let sure = |column| Some(Meaning { column, is_vague: false });
    let is_least = words.first().is_some_and(|word| word == "min");
    let shared = headings::read(heading);
    if PRICE_UNITS.contains(&words.join(" ").as_str()) {
        return sure(Unit);
    } else if has("max maximum maximale longest") && has("plies ply layers lagen") {
        return sure(MaxPlies);
    } else if has("max maximum maximale longest") && shared.is_some_and(|guess| guess.heading == Heading::Length) {
        return sure(MaxLength);
    } else if has(OTHER_MATTERS) || is_least || heading.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let own = WORDS.iter().find(|(_, known)| has(known)).map(|(column, _)| *column);
    let is_per_hour = words.windows(2).any(|pair| pair == ["/", "h"]);
    match (own, shared.map(|guess| guess.heading)) {
        (None | Some(Price), _) if is_per_hour => sure(HourlyRate),
        // The price of a pierce is neither a time nor the price of a sheet.
        (Some(column), _) if has(PRICE_WORDS) && ![Price, HourlyRate].contains(&column) => None,
        (Some(Margin), _) => sure(EDGES.into_iter().position(has).map_or(Margin, EdgeMargin)),
        (Some(column), _) if column != Count => sure(column),
        (_, Some(Heading::Thickness)) => sure(Thickness),
        (_, Some(Heading::Gauge)) => sure(Gauge),
        (_, Some(Heading::Length)) => sure(Length),
        (_, Some(Heading::Width)) => sure(Width),
        (_, Some(Heading::Height)) => sure(Height),
        (_, Some(Heading::Size)) => sure(Size),
        (_, Some(Heading::Unit)) => sure(Unit),
        (_, Some(Heading::Colour)) => sure(Variety),
        (_, Some(Heading::Material)) if has(GRADE_WORDS) && words.len() == 1 => sure(Variety),
        (_, Some(Heading::Material)) => {
            Some(Meaning { column: Name, is_vague: shared.is_some_and(|guess| guess.rank == Rank::Qualified) })
        }
        (_, Some(Heading::Name)) if has(NAME_WORDS) || own.is_none() => Some(Meaning { column: Name, is_vague: true }),
        (_, Some(Heading::Remark | Heading::Vendor | Heading::Item)) => sure(Remark),
        (_, Some(Heading::Quantity)) => sure(Count),
        (Some(_), _) if !has("no nr number code id") => sure(Count),
        _ if heading.contains(['€', '$', '£', '¥']) => sure(Price),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_as_shops_write_them() {
        for (expected, headings) in [
            (Some(Name), "Material|Werkstoff|Name|Stock name|Description"),
            (Some(OtherNames), "Also called|Other names|Aliases|Andere Namen|Autres noms"),
            (Some(Length), "Length (mm)|Sheet length|Stock length|Länge"),
            (Some(Count), "Count|In stock|Qty|Lagerbestand|Sheets on hand"),
            (Some(Price), "Price|Price per sheet|Tafelpreis|Prix (€/m²)|€/kg|Material cost"),
            (Some(Gap), "Gap|Spacing [in]|Teileabstand"),
            (Some(Margin), "Margin|Edge gap|Randabstand"),
            (Some(CutSpeed), "Speed|Cut speed (mm/min)|Vorschub|Schnittgeschwindigkeit"),
            (Some(MarkSpeed), "Marking speed|Gravurgeschwindigkeit"),
            (Some(HourlyRate), "Hourly rate|Cost per hour|Rate (€/h)|Stundensatz"),
            (None, "Min. stock|Stock value|Margin %|Spindle speed|Pierce cost|Kerf width|Stock no.|Markup"),
        ] {
            for heading in headings.split('|') {
                assert_eq!(meaning(heading).map(|meaning| meaning.column), expected, "{heading}");
            }
        }
    }
}
