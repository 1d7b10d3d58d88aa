//! `cuts.csv`: a row for each saw cut of each pattern.

use std::io::{self, Write};

use super::Report;
use super::html::repeats;
use crate::cutting::cut_list::{ListedCut, Yield};
use crate::job::csv_form::CsvForm;
use crate::job::numbering::NumberedPlan;
use crate::order::CUTS_HEADER;

pub fn write_cuts_csv(report: &Report, plans: &[NumberedPlan], form: CsvForm, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = form.writer(CUTS_HEADER.split(','), out)?;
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
