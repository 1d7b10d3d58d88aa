//! What the title of a table, a worksheet or a file says of its rows.

use super::section::Purpose;
use crate::order::clues::Word;

const STOCK: &str = "stock stocks inventory offcut* remnant* leftover* available hand rack lager* bestand reste reststuck* \
    restplatte* rohplatte* vorrat chutes existencias retales magazzino voorraad magazyn sklad склад остатки залишки 库存";
const SUMMARY: &str = "summary totals overview statistics recap* zusammenfassung ubersicht summen resume resumen riepilogo \
    resumo samenvatting podsumowanie souhrn сводка итоги підсумок 汇总";
const FILLERS: &str = "sheet sheets panel panels board boards plate plates material materials list size sizes on in of by per \
    and the my our current used cut cutting platten liste panneaux de des";
const SUMS: &str = "total totals sum area sheets boards cost price weight waste yield flache summe gesamt* platten";
/// What a row of stock is called.
const PIECES: &str =
    "sheet sheets board offcut* remnant* leftover* scrap stock rest restplatte rohplatte platte tafel chute";
const STATES: &str = "full whole half new old large big small standard spare ganze";

/// `None` unless the words say stock or summary and nothing else. "Stock: birch 18 mm" stands above parts.
pub fn purpose(title: &str) -> Option<Purpose> {
    let words = Word::all(title);
    let is_date = |word: &&Word| word.plain.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let telling: Vec<_> = words.iter().filter(|word| !word.is_in(FILLERS) && !is_date(word)).collect();
    let are_all = |known| !telling.is_empty() && telling.iter().all(|word| word.is_in(known));
    let is_summary = words.len() <= 4 && words.iter().any(|word| word.is_in(SUMMARY));
    are_all(STOCK).then_some(Purpose::Stock).or(is_summary.then_some(Purpose::Summary))
}

/// Whether a file or a worksheet is named after sheets, and nothing else.
pub fn is_sheets(name: &str) -> bool {
    let words = Word::all(name);
    words.iter().any(|word| word.is_in("sheets boards plates platten materials"))
        && words.iter().all(|word| word.is_in(FILLERS))
}

/// Such as "Area (m²)" or "Sheets needed".
pub fn heads_a_sum(heading: &str) -> bool {
    Word::all(heading).iter().any(|word| word.is_in(SUMS))
}

/// Such as "Full sheet" or "Oak offcut 2", but not "Shelf board".
pub fn names_stock(name: &str) -> bool {
    let words = Word::all(name);
    let is_plain =
        |word: &Word| word.is_in(PIECES) || word.is_in(FILLERS) || word.is_in(STATES) || !names_a_thing(word);
    words.iter().any(|word| word.is_in(PIECES)) && words.iter().all(is_plain)
}

/// Whether a name is empty, or only a material and figures, such as "MDF 18 mm" or "R-12".
pub fn names_no_part(name: &str) -> bool {
    !Word::all(name).iter().any(names_a_thing)
}

fn names_a_thing(word: &Word) -> bool {
    word.plain.chars().filter(|c| c.is_alphabetic()).count() > 2 && !word.is_material()
}
