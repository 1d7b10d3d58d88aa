//! The true size of an SVG file, and of the viewports inside it.

use kurbo::{Affine, Rect, Size};
use roxmltree::{Document, Node};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use super::layers::INKSCAPE;
use super::xml::{self, LengthScale, UNITS_PER_INCH};
use crate::finding::{Code, Finding};
use crate::formats::ReadOptions;
use crate::formats::cad::units::UNIT_ASSUMED;
use crate::geometry::Vec2;
use crate::parts::UnitSource;

const SCALE_GUESSED: Code = Code::doubt("scale-guessed");
/// Illustrator and PDF count in points, and Inkscape had 90 pixels to the inch before 0.92.
const POINTS_PER_INCH: f64 = 72.0;
const OLD_INKSCAPE_PER_INCH: f64 = 90.0;
/// A4, A3, A2, A1, A0, Letter and Tabloid, in millimetres.
const PAPER_SIZES: [[f64; 2]; 7] =
    [[210.0, 297.0], [297.0, 420.0], [420.0, 594.0], [594.0, 841.0], [841.0, 1189.0], [215.9, 279.4], [279.4, 431.8]];

/// What the root element says about size.
pub struct RootPage {
    /// With y turned to point up from the lower left corner.
    pub page: Page,
    /// In the job's coordinates. `None` if the file gives no size.
    pub area: Option<Rect>,
    pub unit: UnitSource,
    pub scale: LengthScale,
}

/// A coordinate system.
#[derive(Clone, Copy)]
pub struct Page {
    /// From user units to the job's coordinates.
    pub map: Affine,
    /// What 100% is, in user units.
    pub size: Size,
}

impl RootPage {
    pub fn new(document: &Document, options: &ReadOptions, findings: &mut Vec<Finding>) -> Result<Self, Finding> {
        let root = document.root_element();
        let scale = LengthScale::new(if is_old_inkscape(root) { OLD_INKSCAPE_PER_INCH } else { UNITS_PER_INCH });
        let view = xml::attribute::<ViewBox>(root, "viewBox")?;
        let side = |name| {
            Ok::<_, Finding>(xml::attribute::<Length>(root, name)?.filter(|side| side.unit != LengthUnit::Percent))
        };
        let (width, height) = (side("width")?, side("height")?);
        let pixels = |side: Option<Length>| side.map(|side| scale.user_units(side, 0.0));
        let size = match (pixels(width), pixels(height), view) {
            (Some(width), None, Some(view)) => Size::new(width, width * view.h / view.w),
            (None, Some(height), Some(view)) => Size::new(height * view.w / view.h, height),
            (None, None, Some(view)) => Size::new(view.w, view.h),
            (width, height, _) => Size::new(width.unwrap_or(0.0), height.unwrap_or(0.0)),
        };
        let flipped = Affine::FLIP_Y.then_translate(Vec2::new(0.0, size.height));
        let page = Page { map: flipped, size }.viewport(root, size)?;

        let is_physical =
            |side: Length| !matches!(side.unit, LengthUnit::None | LengthUnit::Px | LengthUnit::Em | LengthUnit::Ex);
        let user_unit = page.map.determinant().abs().sqrt();
        let (pixel, unit) = match options.input.units {
            Some(unit) => (unit.millimetres() / user_unit, UnitSource::Settled),
            None if width.or(height).is_some_and(is_physical) => {
                (25.4 / scale.inch, UnitSource::Stated(user_unit * 25.4 / scale.inch))
            }
            None => {
                let known = per_inch_of_paper(size).or(is_signed_by_illustrator(root).then_some(POINTS_PER_INCH));
                // Illustrator's "Export As" leaves no comment, and names the root after its layer.
                let likely = root.has_attribute("data-name").then_some(POINTS_PER_INCH);
                let per_inch = known.or(likely).unwrap_or(scale.inch);
                let assumed = format!(
                    "the drawing gives its size in no true unit, so it was read at {per_inch} pixels to the inch"
                );
                let cure = "if that is wrong, give its width and height in mm, or say what one unit is";
                // A size in pixels has a meaning in the standard. A view box alone has none.
                let is_guess = known.is_none() && (likely.is_some() || width.or(height).is_none());
                let finding = Finding::new(if is_guess { SCALE_GUESSED } else { UNIT_ASSUMED }, assumed);
                findings.push(finding.with_cure(cure).with_setting(r#"input.units = "mm""#));
                (25.4 / per_inch, UnitSource::Assumed(user_unit * 25.4 / per_inch))
            }
        };
        let pixel = pixel / options.unit.millimetres();
        let area = Some((size * pixel).to_rect()).filter(|area| area.area() > 0.0 && area.is_finite());
        Ok(Self { page: Page { map: page.map.then_scale(pixel), ..page }, area, unit, scale })
    }
}

impl Page {
    /// The system inside an element that shows its `viewBox` in an area of this size.
    pub fn viewport(self, node: Node, size: Size) -> Result<Self, Finding> {
        let Some(view) = xml::attribute::<ViewBox>(node, "viewBox")? else { return Ok(Self { size, ..self }) };
        let inner = fit(node, Rect::new(view.x, view.y, view.x + view.w, view.y + view.h), size);
        Ok(Self { map: self.map * inner, size: Size::new(view.w, view.h) })
    }
}

/// The map that shows `view` in an area of this size, as the element's `preserveAspectRatio` asks.
pub fn fit(node: Node, view: Rect, size: Size) -> Affine {
    let aspect: AspectRatio =
        node.attribute("preserveAspectRatio").and_then(|text| text.parse().ok()).unwrap_or_default();
    let mut scale = Vec2::new(size.width / view.width(), size.height / view.height());
    if aspect.align != Align::None {
        scale = Vec2::splat(if aspect.slice { scale.x.max(scale.y) } else { scale.x.min(scale.y) });
    }
    let (across, down) = match aspect.align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let offset = ((size.width - view.width() * scale.x) * across, (size.height - view.height() * scale.y) * down);
    Affine::translate(offset) * Affine::scale_non_uniform(scale.x, scale.y) * Affine::translate((-view.x0, -view.y0))
}

/// The pixels to the inch at which a page of this size is a sheet of paper, to within a pixel.
fn per_inch_of_paper(size: Size) -> Option<f64> {
    [UNITS_PER_INCH, OLD_INKSCAPE_PER_INCH, POINTS_PER_INCH].into_iter().find(|per_inch| {
        let fits = |side: f64, millimetres: f64| (side - millimetres / 25.4 * per_inch).abs() < 1.0;
        PAPER_SIZES.iter().any(|[short, long]| fits(size.min_side(), *short) && fits(size.max_side(), *long))
    })
}

fn is_signed_by_illustrator(root: Node) -> bool {
    let mut comments = root.document().root().children().chain(root.children()).filter(Node::is_comment);
    comments.any(|comment| comment.text().is_some_and(|text| text.contains("Adobe Illustrator")))
}

/// A file keeps its `sodipodi:version` when a newer Inkscape saves it, so that counts only where it stands alone.
fn is_old_inkscape(root: Node) -> bool {
    let mut versions = root.attributes().filter(|attribute| attribute.name() == "version");
    let sodipodi = versions.find(|version| version.namespace().is_some_and(|space| space.contains("sodipodi")));
    root.attribute((INKSCAPE, "version"))
        .or(sodipodi.map(|version| version.value()))
        .is_some_and(|version| version.starts_with("0.") && version < "0.92")
}
