//! Signs of a material or a thickness in free text.

use std::collections::BTreeSet;
use std::fmt;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::geometry::Unit;

/// Kinds of sheet that cannot be taken for each other. Words have no accents, and a `*` stands for any ending.
const FAMILIES: [&str; 9] = [
    "steel stahl acier acero acciaio aco staal stal ocel acel teras otel celik сталь crs hrs inox rvs v2a v4a niro galv \
     corten hardox* domex strenx* raex weldox spcc secc zintec thep dkp paslanmaz χαλυβας челик baja jeklo plienas terauds ανοξειδ* stainless* \
     edelstahl* inoxid* rostfr* rustfr* ruostumat* nierdzew* nerez* нерж* оцинк* galvani* verzinkt* stahlblech* s235* \
     s275* s355* s420* s700* dc01* dc04* dd11* dx51* st37* st52* a36* q235* q345* sus3* sus4* ss3* ss4* aisi* ст3*",
    "alu nhom alumin* alumiin* αλουμιν* алюмин* алюмін* almg* hlinik* al50* al60* al70*",
    "brass messing laiton laton ottone латунь",
    "copper kupfer cuivre cobre rame медь",
    "mdf hdf мдф hardboard masonite",
    "ply multiplex фанера plywood* sperrholz* contreplaq* contrachap* compensato compensado sklejk* preklizk*",
    "osb mfc лдсп дсп chipboard* particleboard spanplatte* melamin*",
    "pmma acryl* acril* akryl* plexi* perspex* metacril* акрил* оргстекл*",
    "rubber gummi caoutchouc резина neopren* epdm nitrile silicone viton",
];
/// Further words that name a material and nothing else.
const OTHER_MATERIALS: &str = "titanium hpl pvc petg pom hdpe uhmw* ptfe delrin acetal nylon polycarb* lexan polyprop* \
    dibond forex foamex foamboard depron correx coroplast fr4 g10 garolite cfrp cardboard karton mylar vinyl foam \
    schaumstoff mousse espuma cork kork felt filz feutre leather leder cuir balsa basswood";
/// Words that name a material, but may as well name a part or its motif.
const AMBIGUOUS_MATERIALS: &str = "ss ms al abs eva pet bronze zinc carbon wood holz bois madera legno birch birke bouleau \
    oak eiche chene roble beech buche maple walnut pine poplar pappel nussbaum ash esche cherry spruce fichte kiefer \
    sapin hetre noyer pino rovere faggio dab buk brzoza sosna дуб береза сосна bamboo canvas denim cotton fabric paper";
/// Steel, aluminium, copper, stainless, plywood and acrylic, in scripts whose words are not set apart by spaces.
const MATERIAL_SIGNS: &str =
    "钢 鋼 铝 鋁 铜 銅 アルミ ステンレス 合板 亚克力 アクリル 스틸 알루미늄 스테인 فولاذ פלדה เหล็ก स्टील";
/// These are part numbers too, so they count only where the text is known to be about a material.
const GRADES: &str =
    "304 304l 316 316l 316ti 321 409 430 1008 1018 1045 3003 4140 5005 5052 5083 5754 6061 6063 6082 7075";
/// A figure beside one of these words measures something else than the sheet.
const OTHER_MEASURES: &str = "x ø dia diam diameter d od id hole holes bore shaft axle rod pitch kerf radius r offset \
    long length wide width high height tall gap slot bit endmill tool fan bearing bolt screw magnet led nozzle loch bohrung";
/// A bare number beside one of these words is a thickness.
pub const THICKNESS_WORDS: &str = "t thk thick thickness dicke starke ep epaisseur espesor spessore толщина";
const UNITS: &str = "mm мм ga gauge swg inch in";
/// What sheet is sold in, in millimetres and in inches.
const SHEET_THICKNESSES: &str = "0.4 0.5 0.6 0.7 0.75 0.8 0.9 1 1.2 1.25 1.5 1.6 2 2.5 3 3.2 4 5 6 6.5 8 9 10 12 15 16 18 19 20 \
    22 25 30 0.032 0.036 0.04 0.048 0.05 0.06 0.062 0.0625 0.063 0.075 0.08 0.09 0.1 0.105 0.12 0.125 0.135 0.187 0.188 \
    0.1875 0.19 0.25 0.3125 0.313 0.375 0.625";

/// No sheet that is cut is thicker. In mm.
pub const THICKEST: f64 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thickness {
    Millimetres(f64),
    Inches(f64),
    Gauge(f64),
}

impl Thickness {
    /// `None` for a gauge, whose length depends on the metal.
    pub fn within(self, job: Unit) -> Option<f64> {
        let millimetres = match self {
            Self::Millimetres(number) => number,
            Self::Inches(number) => number * Unit::Inch.millimetres(),
            Self::Gauge(_) => return None,
        };
        // It is rounded as a list's lengths are, so that equal thicknesses share their sheets.
        Some((millimetres / job.millimetres() * 1e6).round() / 1e6)
    }

    pub fn is_sold(self) -> bool {
        match self {
            Self::Millimetres(number) | Self::Inches(number) => is_sold(number),
            Self::Gauge(_) => true,
        }
    }
}

impl fmt::Display for Thickness {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Millimetres(number) => write!(formatter, "{number} mm"),
            Self::Inches(number) => write!(formatter, "{number} in"),
            Self::Gauge(number) => write!(formatter, "{number} ga"),
        }
    }
}

/// Whether sheet is sold in this many millimetres or inches.
pub fn is_sold(number: f64) -> bool {
    SHEET_THICKNESSES.split(' ').any(|known| known.parse() == Ok(number))
}

#[derive(Debug, Default, PartialEq)]
pub struct Clues {
    pub materials: BTreeSet<String>,
    pub thicknesses: BTreeSet<String>,
}

impl Clues {
    pub fn of(text: &str) -> Self {
        let words = Word::all(text);
        Self {
            materials: words.iter().filter(|word| word.is_material()).map(|word| word.plain.clone()).collect(),
            thicknesses: (0..words.len())
                .filter_map(|at| thickness_at(&words, at))
                .map(|found| found.to_string())
                .collect(),
        }
    }

    /// As [`Clues::of`], but a bare `304` or `1.4301` counts as a material.
    pub fn with_grades(text: &str) -> Self {
        let mut clues = Self::of(text);
        clues.materials.extend(Word::all(text).into_iter().filter(Word::is_grade).map(|word| word.plain));
        clues
    }
}

#[derive(Clone, Debug)]
pub struct Word {
    pub written: String,
    /// In lower case, without accents, and with a decimal point.
    pub plain: String,
}

impl Word {
    /// A figure and its unit are two words, however they are written: `Steel1p5mm` is `Steel`, `1.5` and `mm`.
    pub fn all(text: &str) -> Vec<Self> {
        let text = text.nfkc().collect::<String>().replace('"', " in ").replace(['×', '*'], "x");
        let runs = text.split(|c: char| !c.is_alphanumeric() && !".,/".contains(c));
        let pieces = runs.flat_map(|run| split_figure(run.trim_end_matches(['.', ','])));
        let word = |written: String| Self { plain: unaccented(&written).replace(',', "."), written };
        pieces.filter(|piece| !piece.is_empty()).map(word).collect()
    }

    pub fn is_in(&self, known: &str) -> bool {
        is_in(&self.plain, known)
    }

    pub fn is_material(&self) -> bool {
        self.is_only_material() || self.is_in(AMBIGUOUS_MATERIALS)
    }

    /// Whether it can mean nothing else.
    pub fn is_only_material(&self) -> bool {
        let has_sign = || MATERIAL_SIGNS.split(' ').any(|sign| self.written.contains(sign));
        self.family().is_some() || self.is_in(OTHER_MATERIALS) || (!self.written.is_ascii() && has_sign())
    }

    pub fn family(&self) -> Option<usize> {
        FAMILIES.iter().position(|family| self.is_in(family))
    }

    pub fn is_grade(&self) -> bool {
        let is_steel_number = self.plain.len() == 6 && self.is_in("1.0* 1.4* 3.3*");
        is_steel_number || self.is_in(GRADES)
    }

    pub fn is_unit(&self) -> bool {
        self.is_in(UNITS)
    }

    /// `3`, `1.5` or `1/8`.
    pub fn number(&self) -> Option<f64> {
        let (above, below) = self.plain.split_once('/').unwrap_or((&self.plain, "1"));
        let is_figure = self.plain.bytes().all(|byte| byte.is_ascii_digit() || b"./".contains(&byte));
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|number| is_figure && number.is_finite())
    }
}

/// Whether the word is among those of `known`, which are split by spaces. A `*` there stands for any ending.
pub fn is_in(word: &str, known: &str) -> bool {
    // A list has many words and few hits, so only the places with the right first letter are looked at.
    let starts = known.match_indices(word.chars().next().unwrap_or(' ')).map(|(at, _)| at);
    starts.filter(|&at| at == 0 || known.as_bytes()[at - 1] == b' ').any(|at| {
        let own = known[at..].split(' ').next().unwrap_or_default();
        !word.is_empty() && own.strip_suffix('*').map_or(own == word, |start| word.starts_with(start))
    })
}

/// What stands before a figure with a unit, the figure, the unit and the rest. `t3` and `3t` are split too.
fn split_figure(run: &str) -> Vec<String> {
    let is_in_figure = |c: char| c.is_ascii_digit() || ".,/".contains(c);
    let is_digit = |c: char| c.is_ascii_digit();
    // Where a name may hold no point, 1.5 is written 1p5.
    let mut marks = run.match_indices(['p', 'P']).map(|(at, _)| at);
    let point = marks.find(|&at| run[..at].ends_with(is_digit) && run[at + 1..].starts_with(is_digit));
    let pointed = point.map_or(run.into(), |at| format!("{}.{}", &run[..at], &run[at + 1..]));
    let Some(end) = pointed.rfind(is_digit).map(|last| last + 1) else { return vec![run.into()] };
    let before = pointed[..end].trim_end_matches(is_in_figure);
    let after = &pointed[end..];
    if before.strip_suffix(['x', 'X']).is_some_and(|length| length.ends_with(is_digit) || length.ends_with("mm")) {
        return vec![run.into()];
    }
    let starts = |unit: &&str| {
        let is_whole = after.len() == unit.len() || ["mm", "мм"].contains(unit);
        is_whole && after.get(..unit.len()).is_some_and(|start| start.to_lowercase() == *unit)
    };
    let is_marked = |mark: &str, other: &str| other.is_empty() && ["t", "thk"].contains(&mark.to_lowercase().as_str());
    let unit = UNITS.split(' ').find(starts).map(str::len);
    match unit.or((is_marked(before, after) || is_marked(after, before)).then_some(0)) {
        Some(unit) => [before, &pointed[before.len()..end], &after[..unit], &after[unit..]].map(String::from).into(),
        None => vec![run.into()],
    }
}

/// The thickness whose figure is the word at `at`: `3 mm`, `16 ga`, `1/8 in`, `.125` or `t 3`.
pub fn thickness_at(words: &[Word], at: usize) -> Option<Thickness> {
    let number = words[at].number().filter(|number| *number > 0.0)?;
    let unit = words.get(at + 1).filter(|word| word.is_unit());
    let before = at.checked_sub(1).map(|before| &words[before]);
    let after = words.get(at + 1 + usize::from(unit.is_some()));
    // The last figure of "48 x 30 mm" is a width, and the x of "3 mm x 2" a count.
    let is_other = before.is_some_and(|word| word.is_in(OTHER_MEASURES))
        || after.is_some_and(|word| word.plain.len() > 2 && word.is_in(OTHER_MEASURES));
    let figure = &words[at].plain;
    let is_thousandths = figure.starts_with('.') || (figure.starts_with("0.") && figure.len() == 5);
    let is_marked = [before, after].into_iter().flatten().any(|word| word.is_in(THICKNESS_WORDS));
    let found = match unit.map(|unit| unit.plain.as_str()) {
        _ if is_other => return None,
        Some("mm" | "мм") => Thickness::Millimetres(number),
        Some("in" | "inch") => Thickness::Inches(number),
        Some(_) => Thickness::Gauge(number),
        None if is_thousandths => Thickness::Inches(number),
        None if is_marked && is_sold(number) => Thickness::Millimetres(number),
        None => return None,
    };
    let thickest = if matches!(found, Thickness::Inches(_)) { 1.0 } else { THICKEST };
    (number <= thickest).then_some(found)
}

/// In lower case, without accents, and with full-width letters made plain.
pub fn unaccented(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkd().filter(|c| !is_combining_mark(*c)).collect::<String>().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn materials_and_thicknesses_are_seen_and_sizes_are_not() {
        let seen = |text| {
            let clues = Clues::with_grades(text);
            Vec::from_iter(clues.materials.into_iter().chain(clues.thicknesses)).join("|")
        };
        assert_eq!(seen("Plate 1,5mm S235JR"), "s235jr|1.5 mm");
        assert_eq!(seen(".125 AL"), "al|0.125 in");
        assert_eq!(seen("Teräs 1/4\""), "teras|0.25 in");
        assert_eq!(seen("不锈钢 1.4301"), "1.4301|不锈钢");
        assert_eq!(seen("Steel1p5mm 3mmMDF lid_t2"), "mdf|steel|1.5 mm|2 mm|3 mm");
        assert_eq!(seen("side 48 x 30 mm, 20x10mm, 600 mm long, 8mm hole, rev 1.2, also 3 in stock"), "");
    }
}
