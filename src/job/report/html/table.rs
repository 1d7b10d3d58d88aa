//! A table whose empty columns are left out.

use std::io::{self, Write};

/// A heading, whether it holds numbers, and how to get a row's cell as HTML.
pub type TableColumn<'a, Row> = (&'a str, bool, &'a dyn Fn(usize, &Row) -> String);

pub fn write_table<Row>(
    title: &str,
    columns: &[TableColumn<Row>],
    rows: &[Row],
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "<h2>{title}</h2>")?;
    write_untitled(columns, rows, out)
}

pub fn write_untitled<Row>(columns: &[TableColumn<Row>], rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
    let is_used =
        |(.., cell): &&TableColumn<Row>| rows.iter().enumerate().any(|(index, row)| !cell(index, row).is_empty());
    let columns: Vec<_> = columns.iter().filter(is_used).collect();
    let class = |is_number: bool| if is_number { r#" class="number""# } else { "" };
    write!(out, r#"<div class="table"><table><thead><tr>"#)?;
    for (heading, is_number, _) in &columns {
        write!(out, "<th{}>{heading}</th>", class(*is_number))?;
    }
    writeln!(out, "</tr></thead><tbody>")?;
    for (index, row) in rows.iter().enumerate() {
        write!(out, "<tr>")?;
        for (_, is_number, cell) in &columns {
            write!(out, "<td{}>{}</td>", class(*is_number), cell(index, row))?;
        }
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</tbody></table></div>")
}
