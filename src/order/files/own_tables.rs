//! Knows the CSV files of a result by their headers, since a spreadsheet would show a signature as a row.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// The usual name, and the one for a folder in which a user's own file has that.
pub const PARTS_CSV: [&str; 2] = ["parts.csv", "nestd-parts.csv"];

/// `parts.csv` goes on with the other columns of the parts lists.
pub const PARTS_HEADER: &str = "number,name,order,due,material,thickness,ordered,placed,filler,missing,sheets,\
    length,width,unit,unit_weight_kg,machine_seconds,material_cost,machine_cost,unit_cost,cost,source";
pub const CUTS_HEADER: &str =
    "sheet,times,material,thickness,cut,stage,piece,direction,fence,gives,rest,cut_length,from_x,from_y,to_x,to_y,unit";

/// Either header lies within this many bytes, even with each heading in quotes.
const HEAD_BYTES: u64 = 256;

/// Also if a spreadsheet has saved it since, with other separators or with quotes.
pub fn is_own_table(file: impl Read) -> bool {
    let mut head = Vec::new();
    let is_read = file.take(HEAD_BYTES).read_to_end(&mut head).is_ok();
    let head = String::from_utf8_lossy(&head).replace(['\u{feff}', '"'], "").replace([';', '\t'], ",");
    is_read && [PARTS_HEADER, CUTS_HEADER].iter().any(|header| head.starts_with(header))
}

pub fn is_own_table_at(path: &Path) -> bool {
    // Opening a pipe would wait for ever.
    path.is_file() && File::open(path).is_ok_and(is_own_table)
}
