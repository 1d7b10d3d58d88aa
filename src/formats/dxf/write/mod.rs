//! Writes DXF, as R12 or R2000.
//!
//! The groups go straight to the file. The `dxf` crate's writer would hold every vertex of every copy in memory, and
//! strict readers refuse both its R12 and its R2000 until their tables, blocks and owners are written anew.

mod entities;
mod groups;
mod layers;
mod sections;

use std::io;

use self::entities::EntityWriter;
use self::groups::GroupWriter;
use self::layers::LayerTable;
use crate::cutting::output::{OutputSettings, Plot};
use crate::finding::Finding;
use crate::formats::output::Writer;

pub struct DxfWriter;

impl Writer for DxfWriter {
    fn write(&self, plot: &Plot, settings: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>> {
        let groups = &mut GroupWriter::new(out, settings.dxf_version);
        let layers = LayerTable::new(plot, settings.dxf_version);
        sections::header(groups, plot, settings);
        let model_space = sections::tables_and_blocks(groups, plot, &layers);
        groups.section("ENTITIES");
        for step in &plot.steps {
            let style = &plot.style(step);
            let mut writer = EntityWriter::new(groups, model_space, style, layers.name(&style.layer));
            for form in plot.forms(step, settings) {
                writer.write(plot.stroke(step), form, settings.lines_and_arcs);
            }
            groups.flush()?;
        }
        groups.end_section();
        sections::objects(groups);
        groups.text(0, "EOF");
        groups.flush()?;
        Ok(Vec::new())
    }
}
