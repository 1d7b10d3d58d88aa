//! Writes SVG cut files: true scale, and every line a stroke with no transform.

mod artwork;
mod elements;
mod palette;
pub mod preview;

use std::io;

use svg::node::element::Group;

use self::artwork::ArtworkWriter;
use self::elements::{Paper, css_colour};
use self::palette::Palette;
use crate::cutting::output::{Form, Layering, OutputSettings, Plot, PlotStep};
use crate::finding::Finding;
use crate::formats::output::{CUT_FILE_SIGN, SIGNATURE, Writer};
use crate::words::Decimal;

/// In mm: thin enough to pass for a cut line, thick enough to be seen in a viewer.
const STROKE_WIDTH: f64 = 0.2;

const ARTWORK_LAYER: &str = "ARTWORK";

pub struct SvgWriter;

impl Writer for SvgWriter {
    fn write(&self, plot: &Plot, settings: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>> {
        let paper = Paper::exact(plot.page);
        let (width, height) = (Decimal::exact(plot.page.width()), Decimal::exact(plot.page.height()));
        let (unit, stroke_width) = (plot.unit.symbol(), Decimal::rounded(STROKE_WIDTH / plot.unit.millimetres(), 4));
        let is_line = |step: &&PlotStep| {
            !plot.stroke(step).style.in_artwork || plot.figures[step.figure].figure.artwork.is_none()
        };
        let steps = Vec::from_iter(plot.steps.iter().filter(is_line).copied());
        let palette = Palette::new(steps.iter().map(|step| plot.stroke(step)));
        // The root is written by hand so that its children can be written one by one, and never all held in memory.
        writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {SIGNATURE} -->")?;
        if plot.has_standard_layers() {
            writeln!(out, "<!-- {CUT_FILE_SIGN} -->")?;
        }
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}{unit}" height="{height}{unit}" "#)?;
        if plot.layering != Layering::Mixed {
            write!(out, r#"xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" "#)?;
        }
        if has_artwork(plot) {
            write!(out, r#"xmlns:xlink="http://www.w3.org/1999/xlink" "#)?;
        }
        writeln!(out, r#"viewBox="0 0 {width} {height}" fill="none" stroke-width="{stroke_width}">"#)?;
        let body = SvgBody { plot, steps, settings, paper, palette };
        if has_artwork(plot) {
            body.write_artwork(out)?;
        }
        if plot.layering == Layering::Mixed { body.write_runs(out) } else { body.write_layers(out) }?;
        writeln!(out, "</svg>")?;
        Ok(Vec::new())
    }
}

struct SvgBody<'a> {
    plot: &'a Plot<'a>,
    /// Those that the artwork does not stand in for.
    steps: Vec<PlotStep>,
    settings: &'a OutputSettings,
    paper: Paper,
    palette: Palette,
}

impl SvgBody<'_> {
    fn write_artwork(&self, out: &mut dyn io::Write) -> io::Result<()> {
        match self.plot.layering {
            Layering::Mixed => writeln!(out, r#"<g data-layer="{ARTWORK_LAYER}">"#),
            _ => writeln!(out, "{}", layer_start(self.first_layer_id(), ARTWORK_LAYER)),
        }?;
        let mut writer = ArtworkWriter::new(self.paper, &self.palette, out);
        self.plot.figures.iter().try_for_each(|copy| writer.write_copy(copy))?;
        writeln!(out, "</g>")
    }

    /// vpype numbers a layer by the digits in its name, or else by those in its id, so the two must not meet.
    fn first_layer_id(&self) -> usize {
        self.steps.last().map_or(0, |step| step.pass) + 1
    }

    /// A group for each run of a layer, not for each layer, which keeps the cut order.
    fn write_runs(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let plot = self.plot;
        let kind = |step: &PlotStep| (step.figure, &plot.stroke(step).style, plot.stroke(step).purpose);
        for run in self.steps.chunk_by(|a, b| kind(a) == kind(b)) {
            let group = Group::new().set("data-layer", &*plot.style(&run[0]).layer).set("fill", "none");
            let forms = run.iter().flat_map(|step| plot.forms(step, self.settings));
            let group = forms.map(|form| self.paper.element(&form)).fold(group, Group::add);
            writeln!(out, "{}", group.set("stroke", css_colour(self.colour(&run[0]))))?;
        }
        Ok(())
    }

    fn write_layers(&self, out: &mut dyn io::Write) -> io::Result<()> {
        let plot = self.plot;
        let first_id = self.first_layer_id() + usize::from(has_artwork(plot));
        let layer = |step: &PlotStep| (step.pass, &plot.stroke(step).style.layer);
        for (id, steps) in (first_id..).zip(self.steps.chunk_by(|a, b| layer(a) == layer(b))) {
            writeln!(out, "{}", layer_start(id, &plot.style(&steps[0]).layer))?;
            for run in steps.chunk_by(|a, b| self.colour(a) == self.colour(b)) {
                self.write_in_one_colour(run, out)?;
            }
            writeln!(out, "</g>")?;
        }
        Ok(())
    }

    fn write_in_one_colour(&self, steps: &[PlotStep], out: &mut dyn io::Write) -> io::Result<()> {
        let (colour, mut compound) = (css_colour(self.colour(&steps[0])), String::new());
        for step in steps {
            for form in self.plot.forms(step, self.settings) {
                match (form, self.settings.compound_paths) {
                    (Form::Path(path), true) if path.vertices.len() > 1 => compound += &self.paper.data(&path),
                    (Form::Circle { centre, radius }, true) => {
                        compound += &self.paper.data(&self.plot.stroke(step).circle_path(centre, radius));
                    }
                    (form, _) => {
                        let mut element = self.paper.element(&form);
                        if let Some(attributes) = element.get_attributes_mut() {
                            attributes.insert("stroke".into(), colour.as_str().into());
                        }
                        writeln!(out, "{element}")?;
                    }
                }
            }
        }
        if compound.is_empty() { Ok(()) } else { writeln!(out, r#"<path d="{compound}" stroke="{colour}"/>"#) }
    }

    fn colour(&self, step: &PlotStep) -> [u8; 3] {
        self.palette.stroke(self.plot.stroke(step))
    }
}

/// The opening tag of a layer as Inkscape writes it, which other programs read too.
fn layer_start(id: usize, name: &str) -> String {
    let group = Group::new().set("id", format!("layer{id}")).set("data-layer", name).set("fill", "none");
    let empty = group.set("inkscape:groupmode", "layer").set("inkscape:label", name).to_string();
    format!("{}>", empty.trim_end_matches("/>"))
}

fn has_artwork(plot: &Plot) -> bool {
    plot.figures.iter().any(|placed| placed.figure.artwork.is_some())
}
