//! Writes the parts' artwork as a layer of its own, before all lines.
//!
//! Every element is made here from numbers, plain text and pixels. Nothing of a drawing's own markup is copied.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use kurbo::Affine;
use svg::Node;
use svg::node::element::{Element, Path as PathElement, TSpan, Use};

use super::elements::{Paper, css_colour};
use super::palette::Palette;
use crate::cutting::output::Placed;
use crate::geometry::Path;
use crate::parts::{ArtKind, Fill, FillRule, Image, ImageFile, TextArt, TextRun};
use crate::words::{Decimal, printable};

/// Text is written at this size and scaled, because programs round the measures of small fonts.
const FONT_SIZE: f64 = 100.0;

pub struct ArtworkWriter<'a> {
    paper: Paper,
    palette: &'a Palette,
    out: &'a mut dyn io::Write,
    /// The number of each image that is written, so that its copies only refer to it.
    images: HashMap<*const ImageFile, usize>,
    clips: usize,
}

impl<'a> ArtworkWriter<'a> {
    pub fn new(paper: Paper, palette: &'a Palette, out: &'a mut dyn io::Write) -> Self {
        Self { paper, palette, out, images: HashMap::new(), clips: 0 }
    }

    pub fn write_copy(&mut self, Placed { figure, pose }: &Placed) -> io::Result<()> {
        let Some(artwork) = &figure.artwork else { return Ok(()) };
        let mut material = None;
        for art in &artwork.items {
            let (element, windows) = match art.posed(*pose).kind {
                // A fill lies within the material already.
                ArtKind::Fill(fill) => {
                    self.write_fill(&fill)?;
                    continue;
                }
                ArtKind::Image(Image { file: None, .. }) => continue,
                ArtKind::Image(Image { file: Some(file), map, windows, .. }) => (self.image(&file, map)?, windows),
                ArtKind::Text(text) => (self.text(&text), Vec::new()),
            };
            if material.is_none() {
                let contours = artwork.material.contours().map(|contour| Path::from(contour.clone()).posed(*pose));
                material = Some(self.clip(&Vec::from_iter(contours))?);
            }
            let windows = windows.iter().map(|window| self.clip(window)).collect::<io::Result<Vec<_>>>()?;
            let clipped = |inner, clip| format!(r#"<g clip-path="url(#clip{clip})">{inner}</g>"#);
            writeln!(self.out, "{}", windows.into_iter().chain(material).fold(element, clipped))?;
        }
        Ok(())
    }

    fn data(&self, paths: &[Path]) -> String {
        paths.iter().map(|path| self.paper.data(path)).collect()
    }

    fn write_fill(&mut self, fill: &Fill) -> io::Result<()> {
        if fill.paths.is_empty() {
            return Ok(());
        }
        let rule = if fill.rule == FillRule::EvenOdd { "evenodd" } else { "nonzero" };
        let path = PathElement::new().set("d", self.data(&fill.paths)).set("fill-rule", rule);
        writeln!(self.out, "{}", path.set("fill", css_colour(self.palette.fill(fill.colour))))
    }

    /// Writes a clip path, and gives its number.
    fn clip(&mut self, paths: &[Path]) -> io::Result<usize> {
        self.clips += 1;
        let path = PathElement::new().set("d", self.data(paths)).set("clip-rule", "evenodd");
        writeln!(self.out, r#"<defs><clipPath id="clip{}">{path}</clipPath></defs>"#, self.clips).map(|()| self.clips)
    }

    fn image(&mut self, file: &Arc<ImageFile>, map: Affine) -> io::Result<String> {
        let ImageFile { media_type, bytes, width, height } = &**file;
        let next = self.images.len() + 1;
        let number = *self.images.entry(Arc::as_ptr(file)).or_insert(next);
        if number == next {
            write!(self.out, r#"<defs><image id="image{number}" width="{width}" height="{height}" "#)?;
            let data = STANDARD.encode(bytes);
            writeln!(self.out, r#"preserveAspectRatio="none" xlink:href="data:{media_type};base64,{data}"/></defs>"#)?;
        }
        let map = map * Affine::scale_non_uniform(1.0 / *width as f64, 1.0 / *height as f64);
        Ok(Use::new().set("xlink:href", format!("#image{number}")).set("transform", self.paper.matrix(map)).to_string())
    }

    fn text(&self, text: &TextArt) -> String {
        let scale = FONT_SIZE / text.runs.iter().map(|run| run.size).fold(f64::MIN_POSITIVE, f64::max);
        let mut start = Element::new("text");
        start.assign("transform", self.paper.matrix(text.map.pre_scale(1.0 / scale)));
        if text.anchor > 0.0 {
            start.assign("text-anchor", if text.anchor < 1.0 { "middle" } else { "end" });
        }
        if text.is_measured {
            start.assign("textLength", Decimal::rounded(text.width * scale, 3));
            start.assign("lengthAdjust", "spacingAndGlyphs");
        }
        // The `svg` crate would put a line end between the runs, which shows as a space.
        let runs: String = text.runs.iter().map(|run| self.run(run, scale).to_string()).collect();
        format!("{}>{runs}</text>", start.to_string().trim_end_matches("/>"))
    }

    fn run(&self, run: &TextRun, scale: f64) -> TSpan {
        let length = |length: f64| Decimal::rounded(length * scale, 3);
        let mut span = TSpan::new(printable(&run.content)).set("font-size", length(run.size));
        let family =
            run.font.family.replace(|letter: char| !letter.is_alphanumeric() && !" ,.-_+'\"".contains(letter), "");
        if !family.is_empty() {
            span.assign("font-family", family);
        }
        span.assign("font-weight", run.font.weight);
        span.assign("font-style", if run.font.is_italic { "italic" } else { "normal" });
        for (name, value) in [("letter-spacing", run.letter_spacing), ("dx", run.shift.x), ("dy", run.shift.y)] {
            if value != 0.0 {
                span.assign(name, length(value));
            }
        }
        if let Some(fill) = run.fill {
            span.assign("fill", css_colour(self.palette.fill(fill)));
        }
        if let Some(stroke) = run.stroke {
            span.assign("stroke", css_colour(self.palette.mark(stroke)));
            span.assign("stroke-width", FONT_SIZE / 100.0);
        }
        span
    }
}
