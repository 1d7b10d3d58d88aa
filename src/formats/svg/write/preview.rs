//! Pictures for people, with parts filled in colour. They are never cut.

use svg::Node;
use svg::node::element::{Circle, Definitions, Group, Path, Rectangle, SVG, Text, Use};

use super::elements::{Paper, css_colour};
use super::palette::SPARE_COLOURS;
use crate::cutting::output::{Anchor, Figure, Form, Lettering, Purpose, colour_rgb};
use crate::formats::output::SIGNATURE;
use crate::geometry::{Point, Pose, Rect, Shape, Vec2};
use crate::words::{Decimal, printable};

const PAPER: Paper = Paper::PREVIEW;

/// Light enough for black numbers and for a printer's ink, and unlike their neighbours in the list.
const PART_COLOURS: [&str; 12] = [
    "#8ec1ea", "#f9bd7c", "#9bd6a3", "#f2a3a3", "#c3b1e6", "#f3df84", "#86d5d0", "#f1b3d6", "#c5d987", "#d5b79c",
    "#a9b6ee", "#c2cad1",
];

pub const INK: &str = "#1d2935";
const ALARM: &str = "#d81e1e";

/// A picture's measures on screen, in pixels.
const PICTURE_WIDTH: f64 = 1200.0;
const CAPTION_LINE: f64 = 26.0;
const TALLEST: f64 = 800.0;
const DETAIL_WIDTH: f64 = 400.0;
const LEGEND_COLUMN: f64 = 190.0;
const CAPTION_COLUMNS: usize = 105;

pub fn part_colour(index: usize) -> &'static str {
    PART_COLOURS[index % PART_COLOURS.len()]
}

/// A figure's material filled in, with its marks on top. It takes its line width from its parent.
pub fn filled(figure: &Figure, colour: &str) -> Group {
    let (mut material, mut marks) = (String::new(), Vec::new());
    for stroke in &figure.strokes {
        match (stroke.purpose, &stroke.form) {
            (Purpose::Label, _) => (),
            (purpose, _) if !matches!(purpose, Purpose::Outline | Purpose::Hole | Purpose::Stock) => marks.push(stroke),
            (_, Form::Path(path)) => material += &PAPER.data(path),
            (_, &Form::Circle { centre, radius }) => material += &PAPER.data(&stroke.circle_path(centre, radius)),
            (_, Form::Lettering(_)) => (),
        }
    }
    let material = Path::new().set("d", material).set("fill", colour).set("fill-rule", "evenodd");
    marks.chunk_by(|a, b| a.style == b.style).fold(Group::new().add(material), |group, run| {
        // Black would pass for a cut.
        let own = Some(colour_rgb(run[0].style.colour)).filter(|rgb| *rgb != [0; 3]).unwrap_or(SPARE_COLOURS[0]);
        let colour = darkened(own);
        group.add(lines(run.iter().map(|stroke| &stroke.form), &colour))
    })
}

/// A drawing's yellow was chosen for a black screen.
pub fn darkened(rgb: [u8; 3]) -> String {
    css_colour(rgb.map(|channel| channel / 4 * 3))
}

/// A shape with no style of its own.
pub fn region(shape: &Shape) -> Path {
    let data: String = shape.contours().map(|contour| PAPER.data(&contour.clone().into())).collect();
    Path::new().set("d", data).set("fill-rule", "evenodd")
}

/// Plain lines and lettering in one colour.
pub fn lines<'a>(forms: impl IntoIterator<Item = &'a Form>, colour: &str) -> Group {
    forms.into_iter().fold(Group::new().set("fill", "none").set("stroke", colour), |group, form| match form {
        Form::Lettering(lettering) => group.add(PAPER.text(lettering).set("fill", colour).set("stroke", "none")),
        form => group.add(PAPER.element(form)),
    })
}

/// The value of a `transform` attribute.
pub fn transform(pose: Pose) -> String {
    let (x, y) = PAPER.place(pose.offset.to_point());
    let mut transform = format!("translate({x} {y})");
    if pose.rotation != 0.0 {
        transform += &format!("rotate({})", Decimal::rounded(-pose.rotation, 7));
    }
    transform + if pose.mirrored { "scale(-1 1)" } else { "" }
}

/// A copy of the element with this `id`.
pub fn copy(id: &str, pose: Pose) -> Use {
    Use::new().set("href", format!("#{id}")).set("transform", transform(pose))
}

/// Level text about a point, with capitals of the given height.
pub fn centred(content: &str, centre: Point, height: f64) -> Text {
    let position = centre - Vec2::new(0.0, height / 2.0);
    PAPER.text(&Lettering { content: content.into(), position, anchor: Anchor::Middle, height, rotation: 0.0 })
}

/// The value of a `viewBox` attribute.
pub fn view_box(view: Rect) -> String {
    let (x, y) = PAPER.place(Point::new(view.x0, view.y1));
    format!("{x} {y} {} {}", PAPER.number(view.width()), PAPER.number(view.height()))
}

/// An SVG file of its own, with a caption and a legend above the drawing.
pub struct Picture<'a> {
    pub content: Group,
    /// Of the content.
    pub bounds: Rect,
    /// The places to ring.
    pub rings: &'a [Point],
    /// A square about the first ring, which is shown again, enlarged.
    pub detail: Option<Rect>,
    pub caption: &'a [String],
    /// Each line's colour, and what it means.
    pub legend: &'a [(&'a str, &'a str)],
}

impl Picture<'_> {
    pub fn svg(self) -> String {
        let caption: Vec<_> = self.caption.iter().flat_map(|paragraph| wrap(&printable(paragraph))).collect();
        let rows = caption.len() + usize::from(!self.legend.is_empty());
        let top = CAPTION_LINE * (rows as f64 + 0.5);
        let bounds = self.rings.iter().fold(self.bounds, |bounds, &place| bounds.union_pt(place));
        let width = if self.detail.is_some() { PICTURE_WIDTH - DETAIL_WIDTH } else { PICTURE_WIDTH };
        // Tall drawings get no more than the screen's height.
        let span = bounds.width().max(bounds.height() * width / TALLEST);
        let pixel = if span > 0.0 { 1.1 * span } else { 1.0 } / width;
        let least = if self.detail.is_some() { DETAIL_WIDTH } else { 0.0 };
        let height = ((bounds.height() / pixel).ceil() + 0.1 * width).max(least);

        let mut document = SVG::new().set("width", PICTURE_WIDTH).set("height", top + height);
        document.assign("viewBox", format!("0 0 {PICTURE_WIDTH} {}", top + height));
        document.assign("font-family", "sans-serif");
        document.append(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "#ffffff"));
        document.append(Definitions::new().add(self.content.clone().set("id", "drawing")));
        let write = |text: &str, x: f64, row: usize| {
            Text::new(text)
                .set("x", x)
                .set("y", CAPTION_LINE * (row as f64 + 1.3))
                .set("font-size", 18)
                .set("fill", INK)
        };
        caption.iter().enumerate().for_each(|(row, line)| document.append(write(line, CAPTION_LINE, row)));
        for (&(colour, meaning), column) in self.legend.iter().zip(0..) {
            let (x, y) = (CAPTION_LINE + LEGEND_COLUMN * f64::from(column), CAPTION_LINE * (rows as f64));
            document
                .append(Rectangle::new().set("x", x).set("y", y).set("width", 30).set("height", 4).set("fill", colour));
            document.append(write(meaning, x + 38.0, rows - 1));
        }
        let whole = Rect::from_center_size(bounds.center(), (width * pixel, height * pixel));
        document.append(self.view(whole, Rect::new(0.0, top, width, top + height)));
        if let Some(detail) = self.detail {
            let area = Rect::from_origin_size((width, top), (DETAIL_WIDTH, DETAIL_WIDTH)).inflate(-10.0, -10.0);
            document.append(self.view(detail, area));
            let border = Rectangle::new().set("x", area.x0).set("y", area.y0).set("width", area.width());
            document.append(border.set("height", area.height()).set("fill", "none").set("stroke", ALARM));
        }
        format!("<!-- {SIGNATURE} -->\n{document}\n")
    }

    /// Shows `view` of the drawing in `area` of the page.
    fn view(&self, view: Rect, area: Rect) -> SVG {
        let pixel = view.width() / area.width();
        let mut window = SVG::new().set("x", area.x0).set("y", area.y0).set("viewBox", view_box(view));
        let drawing = Use::new().set("href", "#drawing").set("stroke", INK);
        window.append(drawing.set("stroke-width", Decimal::exact(1.4 * pixel)));
        // Smaller rings for the further places keep the first one easy to find.
        for (&place, radius) in self.rings.iter().zip(std::iter::once(22.0).chain(std::iter::repeat(10.0))) {
            let (x, y) = PAPER.place(place);
            let ring = Circle::new().set("cx", x).set("cy", y).set("r", Decimal::exact(radius * pixel));
            window.append(
                ring.set("fill", "none").set("stroke", ALARM).set("stroke-width", Decimal::exact(radius / 7.0 * pixel)),
            );
        }
        window.set("width", area.width()).set("height", area.height())
    }
}

/// SVG does not break lines by itself.
fn wrap(paragraph: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in paragraph.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < CAPTION_COLUMNS => *line += &format!(" {word}"),
            _ => lines.push(word.into()),
        }
    }
    lines
}
