//! `history.csv`: a row for each answered job. Rows are only ever added.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::fs::FileExt;

use jiff::Timestamp;
use rustix::fs::FileType;

use crate::hotfolder::folder::{Folder, open_to_group};
use crate::hotfolder::names;
use crate::hotfolder::share::set_aside_unless;
use crate::hotfolder::ticket::{HistoryEntry, JobStatus};
use crate::job::csv_form::CsvForm;

const FILE: &str = "history.csv";

/// The byte order mark makes Excel read the file as UTF-8.
const HEADER: &str =
    "\u{feff}time_utc,job,status,material,parts,sheets,density,part_weight_kg,stock_weight_kg,cost,doubts,remnants,id";

/// Adds the job's row, and waits for the disk. If `resumed`, the file is searched for the row first.
pub fn append(root: &Folder, entry: &HistoryEntry, form: CsvForm, resumed: bool) -> io::Result<()> {
    set_aside_unless(root, FILE, FileType::RegularFile)?;
    let mut file = root.open_to_append(FILE)?;
    if resumed && has_row(&file, &entry.id)? {
        return Ok(());
    }
    let header = HEADER.replace(',', form.separator());
    if !takes_rows_under(&root.file(FILE)?, &header)? {
        let day = Timestamp::from_second(entry.time).unwrap_or_default().strftime("%Y-%m-%d");
        let name = names::free_file_in(root, &format!("history-until-{day}.csv"))?;
        root.rename(FILE, root, &name)?;
        log::warn!("{FILE} has other columns, separators or letters than its new rows, and is now called {name}");
        file = root.open_to_append(FILE)?;
    }
    let (length, mut last) = (file.metadata()?.len(), [0]);
    let start = if length == 0 {
        open_to_group(&file, root.own_stat()?.st_gid);
        header + "\r\n"
    } else {
        // A full disk or a power cut may have left half a row.
        file.read_exact_at(&mut last, length - 1)?;
        if last == *b"\n" { "" } else { "\r\n" }.into()
    };
    let mut writer = csv::WriterBuilder::new()
        .delimiter(form.separator().as_bytes()[0])
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from(start));
    writer.write_record(row(entry, form))?;
    if let Err(error) = file.write_all(&writer.into_inner().map_err(io::Error::other)?) {
        let _ = file.set_len(length);
        return Err(error);
    }
    file.sync_all()?;
    root.sync()
}

/// A spreadsheet may have saved the file with other separators or columns, or in another encoding.
fn takes_rows_under(file: &File, header: &str) -> io::Result<bool> {
    let mut start = Vec::new();
    file.take(header.len() as u64 + 1).read_to_end(&mut start)?;
    Ok(start.is_empty() || start.trim_ascii_end() == header.as_bytes())
}

fn has_row(file: &File, id: &str) -> io::Result<bool> {
    for line in BufReader::new(file).split(b'\n') {
        if line?.trim_ascii_end().ends_with(id.as_bytes()) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn row(HistoryEntry { id, folder, profile, is_quote, time, answer }: &HistoryEntry, form: CsvForm) -> [String; 13] {
    // A quote uses nothing, so it must not add to the sum of a column.
    let figures = answer.figures.as_ref().filter(|_| !is_quote);
    let number = |value, places| form.number(value, places);
    let status = match answer.status {
        JobStatus::Failed => "failed",
        _ if *is_quote => "quote",
        JobStatus::Complete => "complete",
        JobStatus::Partial => "partial",
    };
    [
        Timestamp::from_second(*time).unwrap_or_default().strftime("%Y-%m-%d %H:%M:%S").to_string(),
        form.text(folder),
        status.into(),
        form.text(&figures.map(|figures| figures.materials.join(" + ")).or(profile.clone()).unwrap_or_default()),
        number(figures.map(|figures| figures.parts as f64), 0),
        number(figures.map(|figures| figures.sheets as f64), 0),
        number(figures.map(|figures| figures.density), 4),
        number(figures.and_then(|figures| figures.part_weight), 3),
        number(figures.and_then(|figures| figures.stock_weight), 3),
        number(figures.and_then(|figures| figures.cost), 2),
        answer.doubts.to_string(),
        answer.remnants.len().to_string(),
        id.clone(),
    ]
}
