//! Fills, images, and text in its own font.

use std::sync::Arc;

use kurbo::{Affine, Size};

use crate::geometry::{Path, Point, Pose, Rect};
use crate::parts::style::{Colour, FillRule, Style};

#[derive(Clone, Debug, PartialEq)]
pub struct Artwork {
    /// Its place in the drawing order, which is counted as [`Paint::element`](crate::parts::Paint::element) is.
    pub element: usize,
    pub kind: ArtKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ArtKind {
    Fill(Fill),
    Image(Image),
    Text(TextArt),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fill {
    /// All are closed.
    pub paths: Vec<Path>,
    pub colour: Colour,
    pub rule: FillRule,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    /// From the unit square, with y down, to the drawing.
    pub map: Affine,
    /// `None` if it is in another file, or in a format that nestd cannot carry.
    pub file: Option<Arc<ImageFile>>,
    /// It shows only where it lies within all of these.
    pub windows: Vec<Vec<Path>>,
    pub style: Style,
}

/// Pixels only, so that nothing in it can run or point elsewhere.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ImageFile {
    pub media_type: &'static str,
    pub bytes: Vec<u8>,
    pub width: usize,
    pub height: usize,
}

/// One line of text as it was typeset.
#[derive(Clone, Debug, PartialEq)]
pub struct TextArt {
    /// To the drawing, from coordinates with y down and the line's anchor at the origin.
    pub map: Affine,
    /// The share of its width that lies before the anchor.
    pub anchor: f64,
    pub width: f64,
    /// The width is the file's own, and no estimate.
    pub is_measured: bool,
    pub runs: Vec<TextRun>,
    /// The position of the [`Text`](crate::parts::Text) that stands for it as a mark.
    pub mark: Point,
}

/// Letters in one font, size and colour. Lengths are in the coordinates of their line.
#[derive(Clone, Debug, PartialEq)]
pub struct TextRun {
    pub content: String,
    pub font: Font,
    pub size: f64,
    pub letter_spacing: f64,
    /// From where the run before it ends.
    pub shift: kurbo::Vec2,
    pub fill: Option<Colour>,
    pub stroke: Option<Colour>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Font {
    /// A list of names, as in CSS. Empty leaves the choice to the program that shows it.
    pub family: Arc<str>,
    /// 400 is normal, and 700 bold.
    pub weight: u16,
    pub is_italic: bool,
}

impl Default for Font {
    fn default() -> Self {
        Self { family: "".into(), weight: 400, is_italic: false }
    }
}

impl Image {
    /// Of what shows.
    pub fn bounds(&self) -> Rect {
        let whole = self.map.transform_rect_bbox(Size::new(1.0, 1.0).to_rect());
        self.windows.iter().fold(whole, |shown, window| shown.intersect(bounds_of(window)))
    }
}

impl Artwork {
    /// Mirrored text covers the same material, and still reads from left to right.
    pub fn posed(&self, pose: Pose) -> Self {
        let paths = |paths: &[Path]| Vec::from_iter(paths.iter().map(|path| path.posed(pose)));
        let [x, y] = [(1.0, 0.0), (0.0, 1.0)].map(|axis| pose.apply(axis.into()) - pose.offset);
        let motion = Affine::new([x.x, x.y, y.x, y.y, pose.offset.x, pose.offset.y]);
        let kind = match &self.kind {
            ArtKind::Fill(fill) => ArtKind::Fill(Fill { paths: paths(&fill.paths), ..*fill }),
            ArtKind::Image(image) => {
                let windows = image.windows.iter().map(|window| paths(window)).collect();
                ArtKind::Image(Image { map: motion * image.map, windows, ..image.clone() })
            }
            ArtKind::Text(text) => {
                let flip = Affine::translate(((1.0 - 2.0 * text.anchor) * text.width, 0.0)) * Affine::FLIP_X;
                let map = motion * text.map * if pose.mirrored { flip } else { Affine::IDENTITY };
                ArtKind::Text(TextArt { map, mark: pose.apply(text.mark), ..text.clone() })
            }
        };
        Self { kind, ..*self }
    }

    /// Equal for artwork that looks the same from `origin`. A fill's shape is left to the marks that stand for it.
    pub(in crate::parts) fn look(&self, origin: Point, steps: impl Fn(f64) -> i64) -> Look {
        let placed = |map: Affine| Vec::from(map.then_translate(-origin.to_vec2()).as_coeffs());
        let (mut measures, mut look) = (Vec::new(), Look::default());
        match &self.kind {
            ArtKind::Fill(fill) => look.fill = Some((fill.colour, fill.rule)),
            ArtKind::Image(image) => {
                let corners = image.windows.iter().flatten().flat_map(|path| &path.vertices);
                measures = placed(image.map);
                measures.extend(corners.flat_map(|corner| [corner.point.x - origin.x, corner.point.y - origin.y]));
                look.file = image.file.clone();
            }
            ArtKind::Text(text) => {
                measures = placed(text.map);
                measures
                    .extend(text.runs.iter().flat_map(|run| [run.size, run.letter_spacing, run.shift.x, run.shift.y]));
                look.runs = text.runs.iter().map(|run| (run.content.clone(), run.font.clone(), run.fill)).collect();
            }
        }
        Look { measures: measures.into_iter().map(steps).collect(), ..look }
    }
}

#[derive(Default, PartialEq, Eq, Hash)]
pub(in crate::parts) struct Look {
    measures: Vec<i64>,
    fill: Option<(Colour, FillRule)>,
    file: Option<Arc<ImageFile>>,
    runs: Vec<(String, Font, Option<Colour>)>,
}

fn bounds_of(paths: &[Path]) -> Rect {
    paths.iter().map(Path::bounds).reduce(|all, next| all.union(next)).unwrap_or_default()
}
