//! `cuts.csv`: a row for each saw cut of each pattern.

use std::io::{self, Write};

use super::Report;
use super::html::repeats;
use crate::cutting::cut_list::{ListedCut, Yield};
use crate::job::csv_form::CsvForm;
use crate::job::numbering::NumberedPlan;

/// A file that starts so is nestd's own. The byte order mark makes Excel read it as UTF-8.
const HEADER: &str = "\u{feff}sheet,times,material,thickness,cut,stage,piece,direction,fence,gives,rest,cut_length,from_x,from_y,to_x,to_y,unit";

pub fn is_cuts_csv(head: &str) -> bool {
    head.replace(';', ",").starts_with(HEADER)
}

pub fn write_cuts_csv(report: &Report, plans: &[NumberedPlan], out: &mut dyn Write) -> io::Result<()> {
    let has_commas = plans.iter().any(|plan| plan.batch.output.decimal_comma);
    let form = if has_commas { CsvForm::DecimalComma } else { CsvForm::DecimalPoint };
    write!(out, "{}\r\n", HEADER.replace(',', form.separator()))?;
    let mut writer = csv::WriterBuilder::new()
        .delimiter(form.separator().as_bytes()[0])
        .terminator(csv::Terminator::CRLF)
        .from_writer(out);
    let repeats = repeats(report);
    let length = |value: f64| form.number(Some(value), 4);
    for plan in plans {
        let name = |what: &Yield| match what {
            Yield::Part(part) => form.text(&report.parts[plan.first_part + part].name),
            Yield::Piece(piece) => format!("piece {piece}"),
            Yield::Waste(_) => "waste".into(),
        };
        for (index, (number, _)) in plan.sheets().enumerate() {
            let (sheet, Some(all)) = (&report.sheets[number - 1], repeats.get(&number)) else { continue };
            for run in plan.runs(index) {
                for (position, ListedCut { number: cut, step, fence, gives }) in (1..).zip(&run.cuts) {
                    let from = step.cut.from;
                    let to = step.cut.to;
                    let mut row = vec![
                        number.to_string(),
                        all.len().to_string(),
                        form.text(sheet.material.name.as_deref().unwrap_or_default()),
                        form.number(sheet.material.thickness, 4),
                        cut.to_string(),
                        step.stage.to_string(),
                        if run.piece.is_empty() { "sheet".into() } else { format!("piece {}", run.piece) },
                        if step.is_rip(sheet.direction) { "rip" } else { "crosscut" }.into(),
                        length(*fence),
                        name(gives),
                        run.rest.as_ref().filter(|_| position == run.cuts.len()).map(name).unwrap_or_default(),
                    ];
                    row.extend([from.distance(to), from.x, from.y, to.x, to.y].map(length));
                    row.push(report.units.symbol().into());
                    writer.write_record(row)?;
                }
            }
        }
    }
    writer.flush()
}
