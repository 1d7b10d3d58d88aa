//! Signs that a row is bought, printed or turned, and so needs no drawing.

use std::collections::HashSet;

use itertools::Itertools;

use super::headings::Heading;
use super::layout::{OPENCUTLIST_EDGES, is_opencutlist};
use super::section::Section;
use super::table::ListRow;
use crate::order::clues::{Word, is_in};

/// Whole cells with which a list says that a row is not cut, such as Inventor's BOM Structure and OpenCutList's material
/// type. They are written without accents.
const NOT_CUT: &str = "purchased|purchase|purchased part|buy|bought|cots|ots|off the shelf|standard part|reference|\
    hardware|fastener|fasteners|electronics|stock|offcut|edge banding|edge band|gekauft|kaufteil|zukaufteil|normteil|\
    beschlag|beschlage|zubehor|kantenband|quincaillerie|accessoire|bande de chant|chant|achete|herraje|herrajes|accesorio|\
    tapacanto|cubrecanto|ferramenta|accessorio|bordatura|ferragem|acessorio|fita de borda|beslag|okucia|akcesoria|obrzeze|\
    kovani|hrana|vasalat|elzaro|feronerie|фурнитура|кромка|фурнітура|краика|покупнои|五金|封边";
/// Words for the same, wherever they stand in a cell.
const OTHER_PROCESSES: &str = "purchased bought cots printed printing 3dp 3dprint* fdm fff sla sls mjf turned turning lathe \
    gekauft kaufteil* zukauf* normteil* gedruckt druckteil* gedreht drehteil* imprime impression tourne impreso stampato";
const FILAMENTS: &str = "pla tpu tpe asa filament resin";
/// Beside a sheet material these are its finish, as in "Printed MDF".
const FINISHES: &str = "resin printed printing gedruckt imprime impression impreso stampato";
/// These are sold as sheet too.
const FILAMENTS_OR_SHEETS: &str = "petg abs nylon pa12";
const CUTTING: &str = "laser* waterjet plasma router routed dxf sendcutsend oshcut ponoko house inhouse custom";
/// Titles of lists, and of runs of rows, that hold nothing to cut.
const TITLES: &str = "shopping purchase* bought buy hardware fasteners screws electronics electrical printed cots einkauf* \
    kaufteile zukaufteile normteile beschlage achats quincaillerie visserie";
/// The last word of the name of a thing that is bought or turned.
const GOODS: &str = "screw bolt nut locknut nyloc rivet dowel insert standoff bearing bushing motor gearmotor stepper servo \
    belt spring magnet switch endstop sensor cable wire connector battery supply psu fan pump valve hose tubing glue epoxy \
    adhesive tape primer paint hinge caster castor coupler coupling leadscrew extrusion arduino pcb resistor capacitor \
    led diode relay fuse oring circlip pulley heatsink filament shaft axle rod vis ecrou roulement tornillo tuerca rodamiento vite dado cuscinetto винт болт гаика \
    подшипник";
/// Many cut parts end in these too, such as "Tray insert". They need a figure, one of [`KINDS_OF_GOODS`], or no other word.
const GOODS_OR_PARTS: &str = "insert* spring* rod rods";
const KINDS_OF_GOODS: &str =
    "thread* heat heatset brass compression tension extension torsion coil gas die return smooth linear round guide";
/// Ends of German compounds for the same.
const GERMAN_GOODS: [&str; 8] =
    ["schraube", "mutter", "unterlegscheibe", "kugellager", "motor", "riemen", "dubel", "niete"];
/// A name with one of these is that of a made part, whatever it holds: "M8 nut holder", "NEMA 17 plate".
const MADE: &str = "plate bracket mount holder panel cover guard gusset brace rib side base lid frame support shim tab clamp \
    gasket adapter carrier retainer seat arm housing platte blech halter* winkel deckel";
const MODEL_ENDINGS: [&str; 4] = [".stl", ".3mf", ".obj", ".gcode"];

/// From the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// It has a price or an order number, and the rows with drawings have none.
    Priced,
    /// Its name, its vendor, a remark or the title above it suggests so.
    Suggested,
    /// Its material or a remark says so. A part that is cut from ASA sheet, or turned afterwards, reads the same.
    Implied,
    /// A cell says so.
    Stated,
}

/// One for each row. `is_drawn` tells which rows surely name a drawing: what they have in common is no sign.
pub fn signs(section: &Section, is_drawn: &[bool]) -> Vec<Option<Sign>> {
    let drawn: Vec<_> =
        section.rows.iter().zip(is_drawn).filter(|(_, is_drawn)| **is_drawn).map(|(row, _)| *row).collect();
    let columns: Vec<_> = (0..section.width()).map(|column| Column::new(section, column, &drawn)).collect();
    let edges = is_opencutlist(section).then(|| edge_materials(section));
    let own_name = section.list.rsplit('/').next().unwrap_or_default().replace('.', " ");
    // "electrical box.csv" is a product if most of its rows have drawings.
    let is_all_bought = is_title(&own_name) && 2 * drawn.len() < section.rows.len();
    // An empty row ends the run of rows under a title.
    let mut next_in_run = None;
    let mut is_under_title = section.title.is_some_and(|title| title.filled().any(is_title));
    let sign = |(row, &is_drawn): (&&ListRow, &bool)| {
        is_under_title &= next_in_run.replace(row.number + 1).is_none_or(|next| next == row.number);
        if row.filled().count() == 1 && !is_drawn && !columns.iter().any(|column| column.sign(row, false).is_some()) {
            is_under_title = row.filled().any(is_title);
            next_in_run = None;
            return None;
        } else if let Some(edges) = &edges {
            // Hardware has no raw size, and a band's material is what other rows have on their edges.
            let is_band = edges.contains(row.under(section.columns.first(Heading::Material)));
            if row.cell(3).is_empty() || is_band {
                return Some(Sign::Stated);
            }
        }
        let titled = (is_all_bought || is_under_title).then_some(Sign::Suggested);
        let sign = columns.iter().filter_map(|column| column.sign(row, is_drawn)).chain(titled).max();
        sign.filter(|_| !columns.iter().any(|column| column.says_cut(row)))
    };
    section.rows.iter().zip(is_drawn).map(sign).collect()
}

fn is_title(text: &str) -> bool {
    let words = Word::all(text);
    words.iter().any(|word| word.is_in(TITLES))
        && !words.iter().any(|word| word.is_in(CUTTING) || word.is_in("cut bom"))
}

/// OpenCutList writes an edge as `ABS (1 mm x 22 mm)`.
fn edge_materials<'a>(section: &'a Section) -> HashSet<&'a str> {
    let cells = OPENCUTLIST_EDGES.flat_map(|column| section.cells(column));
    let banded = section.rows.iter().filter(|row| OPENCUTLIST_EDGES.clone().any(|column| !row.cell(column).is_empty()));
    let boards: HashSet<_> = banded.map(|row| row.under(section.columns.first(Heading::Material))).collect();
    cells.filter_map(|cell| Some(cell.rsplit_once(" (")?.0)).filter(|name| !boards.contains(name)).collect()
}

struct Column {
    index: usize,
    is_beside_sizes: bool,
    heading: Option<Heading>,
    /// What the rows with drawings hold in it.
    of_drawn: HashSet<String>,
    /// Whether it is filled in half of those rows or more.
    is_usual: bool,
    /// Whether more than half of those rows are marked as not cut in it, as when a customer buys its cut parts.
    is_usually_stated: bool,
}

impl Column {
    fn new(section: &Section, index: usize, drawn: &[&ListRow]) -> Self {
        let filled: Vec<_> = drawn.iter().map(|row| row.cell(index)).filter(|cell| is_filled(cell)).collect();
        Self {
            index,
            is_beside_sizes: section.columns.has_sizes(),
            heading: section.columns.heading(index),
            of_drawn: filled.iter().map(|cell| source(cell)).collect(),
            is_usual: !drawn.is_empty() && 2 * filled.len() >= drawn.len(),
            is_usually_stated: 2 * filled.iter().filter(|cell| says_not_cut(&Word::all(cell))).count() > drawn.len(),
        }
    }

    fn sign(&self, row: &ListRow, is_drawn: bool) -> Option<Sign> {
        use Heading::*;
        let cell = Some(row.cell(self.index)).filter(|cell| is_filled(cell))?;
        let is_own = || if is_drawn { !self.is_usual } else { !self.of_drawn.contains(&source(cell)) };
        let mut words = match self.heading {
            Some(Vendor) => return is_own().then_some(Sign::Suggested),
            Some(Price) => return (!self.is_usual).then_some(Sign::Priced),
            None | Some(File | Name | Item | Size | Supply | Material | Remark) => Word::all(cell),
            Some(_) => return None,
        };
        if self.heading == Some(Material) {
            let is_sheet =
                |word: &Word| word.is_material() && !word.is_in(FILAMENTS) && !word.is_in(FILAMENTS_OR_SHEETS);
            if words.iter().any(is_sheet) {
                words.retain(|word| !word.is_in(FINISHES));
            } else if matches!(&words[..], [only] if only.is_in("stock offcut")) {
                // The row may be a piece of stock, or a part that is to be cut from one.
                return (!is_drawn && self.is_beside_sizes).then_some(Sign::Implied);
            }
        }
        let has = |known| words.iter().any(|word| word.is_in(known));
        let is_stated = match self.heading {
            Some(File | Name | Item | Size) => {
                let is_model = MODEL_ENDINGS.iter().any(|ending| cell.to_lowercase().ends_with(ending));
                return (is_model || has("printed 3dp") || names_goods(cell, &words)).then_some(Sign::Suggested);
            }
            Some(Supply) => says_not_cut(&words) || has(OTHER_PROCESSES),
            Some(Material) => says_not_cut(&words) || has(FILAMENTS) || has(OTHER_PROCESSES),
            _ => {
                words.len() <= 2
                    && has(OTHER_PROCESSES)
                    && words.iter().all(|word| word.is_in(OTHER_PROCESSES) || word.is_in("3d part"))
            }
        };
        let is_link = cell.starts_with("http") || cell.starts_with("www.");
        let is_suggested = has(OTHER_PROCESSES)
            || (self.heading != Some(Material) && has("print") && has("3d"))
            || (self.heading == Some(Supply) && has("print standard") && is_own())
            || has(FILAMENTS)
            || (self.heading.is_none() && says_not_cut(&words) && is_own())
            || ((is_link || (self.heading == Some(Material) && has(FILAMENTS_OR_SHEETS))) && is_own());
        if is_stated && !(is_drawn && self.is_usually_stated) {
            let is_plain = self.heading == Some(Supply) || (self.heading == Some(Material) && says_not_cut(&words));
            Some(if is_plain { Sign::Stated } else { Sign::Implied })
        } else {
            is_suggested.then_some(Sign::Suggested)
        }
    }

    fn says_cut(&self, row: &ListRow) -> bool {
        matches!(self.heading, None | Some(Heading::Supply | Heading::Vendor))
            && !row.cell(self.index).contains("://")
            && Word::all(row.cell(self.index)).iter().any(|word| word.is_in(CUTTING))
    }
}

/// A dash, "n/a" and a price of 0 say nothing.
fn is_filled(cell: &str) -> bool {
    cell.contains(|c: char| c.is_alphanumeric() && c != '0')
        && !["n/a", "na", "none"].contains(&cell.to_lowercase().as_str())
}

/// A vendor's name, or the host of a link.
fn source(cell: &str) -> String {
    let address = cell.split_once("://").map(|(_, rest)| rest.split('/').next().unwrap_or(rest));
    address.unwrap_or(cell).to_lowercase()
}

fn says_not_cut(words: &[Word]) -> bool {
    let text = words.iter().map(|word| word.plain.as_str()).join(" ");
    NOT_CUT.split('|').any(|known| known == text) || text == "3d print"
}

/// Such as `ISO 4762 M6x20`, `608ZZ` or `Timing belt, 610 mm`. A mere "washer" may well be cut.
fn names_goods(cell: &str, words: &[Word]) -> bool {
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let follows = |mark: &str, word: &Word| word.plain.strip_prefix(mark).is_some_and(is_number);
    let is_standard = words.windows(2).any(|pair| pair[0].is_in("iso din nema gost гост") && is_number(&pair[1].plain))
        || words.iter().any(|word| ["iso", "din", "nema", "gt", "mgn"].iter().any(|mark| follows(mark, word)));
    let has_thread = words.iter().any(|word| follows("m", word) && word.plain.contains('x'));
    let is_sized_washer =
        words.iter().any(|word| follows("m", word)) && words.iter().any(|word| word.is_in("washer* scheibe*"));
    let is_bearing =
        words.iter().any(|word| is_number(&word.plain) && ["zz", "2rs"].iter().any(|end| word.plain.ends_with(end)));
    let name = Word::all(cell.split([',', '(']).next().unwrap_or(cell));
    let last = name
        .iter()
        .rfind(|word| unnumbered(word).chars().count() > 2 && unnumbered(word).chars().all(char::is_alphabetic));
    // A figure after such a word is its size or its type, as in "Bearing 6001 sealed".
    let is_specified =
        words.windows(2).any(|pair| is_good(&pair[0]) && pair[1].plain.len() > 1 && is_number(&pair[1].plain));
    let is_guide = words.windows(2).any(|pair| pair[0].plain == "linear" && pair[1].is_in("rail* guide*"))
        && last.is_some_and(|last| last.is_in("rail* guide* carriage*"));
    let is_open =
        name.len() > 1 && !cell.contains(char::is_numeric) && !words.iter().any(|word| word.is_in(KINDS_OF_GOODS));
    let last = last.filter(|last| !(is_open && last.is_in(GOODS_OR_PARTS)));
    let is_made = name.iter().any(|word| word.is_in(MADE)) && !last.is_some_and(is_good);
    !is_made
        && (is_standard
            || has_thread
            || is_sized_washer
            || is_bearing
            || is_specified
            || is_guide
            || last.is_some_and(is_good)
            || is_catalogue_number(cell))
}

/// CAD programs number the copies of a part: `Screw001`.
fn unnumbered(word: &Word) -> &str {
    word.plain.trim_end_matches(|c: char| c.is_ascii_digit())
}

fn is_good(word: &Word) -> bool {
    let own = unnumbered(word);
    let singular = own.strip_suffix(['s', 'n']).unwrap_or(own);
    [own, singular].into_iter().any(|own| is_in(own, GOODS) || GERMAN_GOODS.iter().any(|end| own.ends_with(end)))
}

/// McMaster-Carr's numbers, such as `91290A115`, name the models that CAD users download.
fn is_catalogue_number(cell: &str) -> bool {
    let code = cell.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or_default();
    let is_digits = |text: &str, lengths: std::ops::RangeInclusive<usize>| {
        lengths.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
    };
    code.split_once(['A', 'K', 'T', 'N'])
        .is_some_and(|(family, item)| is_digits(family, 4..=5) && is_digits(item, 2..=3))
}
