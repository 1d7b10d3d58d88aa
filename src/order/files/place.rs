//! Where a file lies in its drop, as its name within the job tells.

use super::file::fold;
use crate::order::clues::Word;

/// Folders with such names sort one order's files by kind or by age, and are no orders themselves.
const PAPERWORK: &str = "bom boms list lists partslist partlist cutlist cutlists part parts cut csv xls xlsx ods excel \
    doc docs documents documentation export exports dxf dxfs dwg svg pdf cad drawing drawings flat patterns files data \
    input settings config answers order old backup archive unpacked extracted stuckliste stucklisten liste listen teile \
    zeichnungen dokumente alt archiv entpackt nomenclature plans dessins planos disegni tekeningen";

/// The folder that holds the file or folder of this name, with its last slash. That of the drop itself is empty.
pub fn folder_of(name: &str) -> &str {
    &name[..name.trim_end_matches('/').rfind('/').map_or(0, |slash| slash + 1)]
}

/// The folders that hold it, from its own out to the drop's.
pub fn folders_of(name: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(folder_of(name)), |folder| (!folder.is_empty()).then(|| folder_of(folder)))
}

/// What people call a folder: its last step, without a zip's ending.
pub fn own_name(folder: &str) -> &str {
    let own = folder[folder_of(folder).len()..].trim_end_matches('/');
    own.rsplit_once('.').filter(|(_, ending)| fold(ending) == "zip").map_or(own, |(stem, _)| stem)
}

pub fn is_paperwork(folder: &str) -> bool {
    Word::all(own_name(folder)).iter().all(|word| word.is_in(PAPERWORK))
}
