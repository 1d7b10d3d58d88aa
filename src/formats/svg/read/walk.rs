//! Draws the elements of an SVG document onto a canvas.

use std::collections::HashMap;
use std::ops::Range;

use kurbo::{Affine, Size};
use roxmltree::{Document, Node};

use super::cascade::Cascade;
use super::css::StyleSheet;
use super::look::{self, Look};
use super::page::{Page, RootPage};
use super::text::TextLines;
use super::{image, shapes, transform, xml};
use crate::finding::{Code, Finding};
use crate::formats::canvas::{Canvas, DrawnEdge, stroked};
use crate::formats::hidden::{self, Clip};
use crate::formats::skipped::Skipped;
use crate::formats::{ReadOptions, limits};
use crate::parts::{ArtKind, Curve, InputSettings, Paint, Piece};

const STYLE_UNKNOWN: Code = Code::doubt("style-not-understood");
const SVG: &str = "http://www.w3.org/2000/svg";
/// Elements that draw nothing where they stand.
const DEFINITIONS: &[&str] = &[
    "clipPath",
    "defs",
    "desc",
    "filter",
    "font",
    "linearGradient",
    "marker",
    "mask",
    "metadata",
    "pattern",
    "radialGradient",
    "script",
    "style",
    "symbol",
    "title",
];

struct SvgWalker<'a, 'input> {
    sheet: StyleSheet<'a>,
    ids: HashMap<&'a str, Node<'a, 'input>>,
    canvas: Canvas,
    skipped: Skipped,
    settings: &'a InputSettings,
    clips: Vec<Clip>,
    /// Elements met so far. Each shape takes this count as its number.
    elements: usize,
    is_in_clip: bool,
}

pub fn draw(
    document: &Document,
    root: &RootPage,
    options: &ReadOptions,
    findings: &mut Vec<Finding>,
) -> Result<Piece, Finding> {
    let mut walker = SvgWalker {
        sheet: StyleSheet::new(document),
        // The first of two equal ids counts.
        ids: document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect(),
        canvas: Canvas::new(options),
        skipped: Skipped::default(),
        settings: options.input,
        clips: Vec::new(),
        elements: 0,
        is_in_clip: false,
    };
    let (node, initial) = (document.root_element(), Look::initial(root.scale));
    walker.measure(node, 0, &mut 0, &mut 0)?;
    let own = Cascade::new(node, &walker.sheet, &initial.variables);
    let look = initial.of(&own, options.input);
    let page = Page { map: root.page.map * transform::of(&own, root.page.size, look.scale)?, ..root.page };
    walker.children(node, &look, page)?;

    let mut piece = walker.canvas.take();
    hidden::clip_images(&mut piece, &walker.clips)?;
    // With no curves there is no part to take an image, and the refusal lists what the file holds.
    if !piece.has_curves() {
        let images = piece.artwork.iter().filter(|art| matches!(art.kind, ArtKind::Image(_)));
        images.for_each(|_| walker.skipped.add("<image>"));
    }
    findings.extend(hidden::judge_clips(&mut piece.curves, &walker.clips, walker.elements, options));
    findings.extend(root.area.and_then(|area| hidden::judge_page(&mut piece.curves, area, options)));
    if let Some(selector) = walker.sheet.unknown_selectors.first() {
        let message =
            format!("the style rule \"{selector:.60}\" was not applied, and may hide, move or colour a shape");
        findings.push(Finding::new(STYLE_UNKNOWN, message).with_cure("save the file with its styles as attributes"));
    }
    findings.extend(walker.skipped.findings(piece.has_curves())?);
    Ok(piece)
}

impl<'a, 'input> SvgWalker<'a, 'input> {
    /// Holds the document to the limits as it would be with every `<use>` copied out.
    fn measure(&self, node: Node, depth: usize, elements: &mut usize, bytes: &mut usize) -> Result<(), Finding> {
        *elements += 1;
        *bytes +=
            node.attributes().map(|attribute| attribute.value().len()).sum::<usize>() + node.text().map_or(0, str::len);
        limits::SVG_DEPTH.check(depth)?;
        limits::ENTITIES.check(*elements)?;
        limits::FILE_BYTES.check(*bytes)?;
        node.children()
            .filter(Node::is_element)
            .try_for_each(|child| self.measure(child, depth + 1, elements, bytes))?;
        self.target(node).map_or(Ok(()), |target| self.measure(target, depth + 1, elements, bytes))
    }

    /// What a `<use>` shows, if that is in this file.
    fn target(&self, node: Node) -> Option<Node<'a, 'input>> {
        let link = xml::link(node).filter(|_| node.tag_name().name() == "use")?;
        self.ids.get(link.trim().strip_prefix('#')?).copied()
    }

    fn children(&mut self, node: Node<'a, 'input>, look: &Look<'a>, page: Page) -> Result<(), Finding> {
        node.children().filter(|child| is_drawn(*child)).try_for_each(|child| self.element(child, None, look, page))
    }

    /// `user` is the `<use>` through which the element is drawn.
    fn element(
        &mut self,
        node: Node<'a, 'input>,
        user: Option<&Cascade>,
        parent: &Look<'a>,
        page: Page,
    ) -> Result<(), Finding> {
        self.elements += 1;
        limits::ENTITIES.check(self.elements)?;
        limits::SVG_STYLING.check(self.elements.saturating_mul(self.sheet.size))?;
        let (kind, own) = (node.tag_name().name(), Cascade::new(node, &self.sheet, &parent.variables));
        // A symbol shows through its <use>, even where it is hidden itself.
        if look::is_hidden(&own) && kind != "symbol" || !meets_conditions(node) {
            self.skipped.add(format!("hidden <{kind}>"));
            return Ok(());
        }
        let look = parent.of(&own, self.settings);
        let page = Page { map: page.map * transform::of(&own, page.size, look.scale)?, ..page };
        let moved = || {
            own.pair(["x", "y"], page.size, look.scale)
                .map(|step| Page { map: page.map * Affine::translate(step), ..page })
        };
        let first = self.elements - 1;
        match kind {
            "g" | "a" => self.children(node, &look, page)?,
            "switch" => {
                let is_choice = |child: &Node| {
                    is_drawn(*child) && meets_conditions(*child) && child.tag_name().name() != "foreignObject"
                };
                node.children().find(is_choice).map_or(Ok(()), |child| self.element(child, None, &look, page))?;
            }
            "svg" | "symbol" => {
                let side = |name, whole| {
                    let sized = user.filter(|user| user.node.has_attribute(name)).unwrap_or(&own);
                    sized.length(name, whole, look.scale).map(|side| side.unwrap_or(whole))
                };
                let size = Size::new(side("width", page.size.width)?, side("height", page.size.height)?);
                self.children(node, &look, moved()?.viewport(node, size)?)?;
            }
            "use" => match self.target(node) {
                Some(target) => self.element(target, Some(&own), &look, moved()?)?,
                None => self.skipped.add_geometry("<use> of something that is not in this file"),
            },
            "text" | "image" if self.is_in_clip => {}
            "image" => self.image(&own, &look, page)?,
            "text" => self.text(node, &look, page)?,
            _ => self.shape(&own, &look, page)?,
        }
        let page = if kind == "use" { moved()? } else { page };
        self.clip(&own, first..self.elements, &Look::initial(look.scale), page)
    }

    /// Draws the shapes of an element's clip path and mask, to be compared with its `content` later.
    fn clip(&mut self, own: &Cascade, content: Range<usize>, look: &Look<'a>, page: Page) -> Result<(), Finding> {
        let links = ["clip-path", "mask"].map(|name| own.values(name).next().filter(|_| !self.is_in_clip));
        for link in links.iter().flatten() {
            // A link that leads nowhere clips nothing.
            let id = link.split_once('#').map(|(_, id)| id.trim_end_matches([')', '"', '\'', ' ']));
            let Some(&node) = id.and_then(|id| self.ids.get(id)) else { continue };
            let (first, skipped) = (self.elements, std::mem::take(&mut self.skipped));
            let clip = Cascade::new(node, &self.sheet, &look.variables);
            self.is_in_clip = true;
            self.children(node, look, Page { map: page.map * transform::of(&clip, page.size, look.scale)?, ..page })?;
            (self.is_in_clip, self.skipped) = (false, skipped);
            let is_relative = ["clipPathUnits", "maskContentUnits"]
                .iter()
                .any(|name| node.attribute(*name) == Some("objectBoundingBox"));
            self.clips.push(Clip { window: first..self.elements, content: content.clone(), is_relative });
        }
        Ok(())
    }

    fn shape(&mut self, own: &Cascade, look: &Look, page: Page) -> Result<(), Finding> {
        let kind = own.node.tag_name().name();
        // A clip path counts by its geometry, whatever its paint.
        let painted =
            if self.is_in_clip { Some(Default::default()) } else { look.painted(page.map.determinant().abs().sqrt()) };
        let fill_only = painted.as_ref().is_some_and(|(_, paint)| paint.stroke_width.is_none());
        match (shapes::chains(own, page.size, look.scale, fill_only)?, painted) {
            (None, _) => self.skipped.add(format!("<{kind}>")),
            (Some(_), None) => self.skipped.add(format!("invisible <{kind}>")),
            (Some(chains), _) if chains.is_empty() => self.skipped.add(format!("empty <{kind}>")),
            (Some(chains), Some((style, paint))) => {
                // A line has no inside to fill.
                let paint = if kind == "line" {
                    Paint { fill: None, stroke_width: paint.stroke_width.or(Some(0.0)), ..paint }
                } else {
                    paint
                };
                let like = Curve { paint: Paint { element: Some(self.elements - 1), ..paint }, ..stroked(style) };
                for chain in chains {
                    match chain[..] {
                        [DrawnEdge::Segment(dot)] if dot.start == dot.end && self.is_in_clip => {}
                        [DrawnEdge::Segment(dot)] if dot.start == dot.end => {
                            self.canvas.point(page.map * dot.start, &like.style)?
                        }
                        _ => self.canvas.chain(&chain, page.map, &like)?,
                    }
                }
            }
        }
        Ok(())
    }

    fn text(&mut self, node: Node<'a, 'input>, look: &Look<'a>, page: Page) -> Result<(), Finding> {
        let lines = TextLines::new(node, look, page.size, &self.sheet, self.settings);
        if lines.has_invisible {
            self.skipped.add("invisible <text>");
        }
        lines.draw(self.elements - 1, page.map, &mut self.canvas)
    }

    fn image(&mut self, own: &Cascade, look: &Look, page: Page) -> Result<(), Finding> {
        match image::read(own, look, page)?.filter(|_| look.visible) {
            Some(image) => return self.canvas.image(self.elements - 1, image),
            None => self.skipped.add("invisible <image>"),
        }
        Ok(())
    }
}

/// Editors keep their own notes in elements of other namespaces.
fn is_drawn(node: Node) -> bool {
    let name = node.tag_name();
    node.is_element() && name.namespace().is_none_or(|space| space == SVG) && !DEFINITIONS.contains(&name.name())
}

/// nestd has no extensions, and takes English for its language.
fn meets_conditions(node: Node) -> bool {
    let is_english =
        |tag: &str| tag.trim().split('-').next().is_some_and(|language| language.eq_ignore_ascii_case("en"));
    !node.has_attribute("requiredExtensions")
        && node.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(is_english))
}
