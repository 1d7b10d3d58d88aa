//! The one drawing model that feeds every writer.
//!
//! A plot is a list of figures, each only moved, and the order in which their strokes are made. A thousand copies of a
//! part share one figure, so a plot is small however large its file is.

use std::collections::HashSet;
use std::sync::Arc;

use super::settings::OutputSettings;
use super::stroke::{Form, Purpose, StartPoint, Stroke, backwards};
use crate::geometry::{Pose, Rect, Shape, Unit};
use crate::parts::{Artwork, Style};

#[derive(Clone, Debug)]
pub struct Plot<'a> {
    pub unit: Unit,
    /// The stock, or the paper.
    pub page: Rect,
    pub figures: Vec<Placed<'a>>,
    /// In cut order.
    pub steps: Vec<PlotStep>,
    pub layering: Layering,
    /// The layers of the job's other sheets, so that a format that renames layers does so alike on all.
    pub other_layers: &'a [Arc<str>],
}

#[derive(Clone, Copy, Debug)]
pub struct Placed<'a> {
    pub figure: &'a Figure,
    pub pose: Pose,
}

/// A part, a piece of stock, or the strokes that belong to a sheet as a whole.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub name: String,
    pub strokes: Vec<Stroke>,
    /// A writer that shows it leaves out the strokes whose style is `in_artwork`.
    pub artwork: Option<FigureArtwork>,
}

#[derive(Clone, Debug)]
pub struct FigureArtwork {
    pub items: Vec<Artwork>,
    /// The fills lie within it. Images and text must be clipped to it.
    pub material: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlotStep {
    /// An index into the plot's figures.
    pub figure: usize,
    /// An index into that figure's strokes.
    pub stroke: usize,
    pub start: StartPoint,
    /// Where layers are cut in turn, a lower pass comes first. Marks have pass 0.
    pub pass: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layering {
    /// The steps go back and forth between the layers.
    Mixed,
    /// The steps finish one layer before the next.
    InTurn,
    /// In turn, and the name of each layer that is cut ends in the number of its pass.
    Numbered,
}

impl PlotStep {
    pub fn new(figure: usize, stroke: usize, start: StartPoint) -> Self {
        Self { figure, stroke, start, pass: 0 }
    }
}

impl<'a> Plot<'a> {
    /// Each figure whole, one after the other.
    pub fn new(unit: Unit, page: Rect, figures: Vec<Placed<'a>>) -> Self {
        let steps = figures.iter().enumerate().flat_map(|(figure, placed)| {
            (0..placed.figure.strokes.len()).map(move |stroke| PlotStep::new(figure, stroke, StartPoint::First))
        });
        Self { unit, page, steps: steps.collect(), figures, layering: Layering::Mixed, other_layers: &[] }
    }

    /// The runs of copies of one figure.
    pub fn copies(&self) -> impl Iterator<Item = &[Placed<'a>]> {
        self.figures.chunk_by(|a, b| std::ptr::eq(a.figure, b.figure))
    }

    /// A step's stroke, where it lies in its figure.
    pub fn stroke(&self, step: &PlotStep) -> &'a Stroke {
        &self.figures[step.figure].figure.strokes[step.stroke]
    }

    /// For questions that do not depend on place.
    pub fn unplaced_strokes(&self) -> impl Iterator<Item = &Stroke> {
        self.steps.iter().map(|step| self.stroke(step))
    }

    /// A step's style, as it is written.
    pub fn style(&self, step: &PlotStep) -> Style {
        let style = &self.stroke(step).style;
        match self.layering {
            Layering::Numbered if step.pass > 0 => {
                Style { layer: format!("{}_{}", style.layer, step.pass).into(), ..style.clone() }
            }
            _ => style.clone(),
        }
    }

    /// The first style on each layer, in cut order.
    pub fn layers(&self) -> Vec<Style> {
        let (mut in_pass, mut names) = (HashSet::new(), HashSet::new());
        let firsts = self.steps.iter().filter(|step| in_pass.insert((step.pass, &self.stroke(step).style.layer)));
        firsts.map(|step| self.style(step)).filter(|style| names.insert(style.layer.clone())).collect()
    }

    /// What is written for a step: on the page, from its start point, and in its direction of travel.
    pub fn forms(&self, step: &PlotStep, settings: &OutputSettings) -> Vec<Form> {
        let stroke = self.stroke(step);
        let is_reversed = settings.clockwise && matches!(stroke.purpose, Purpose::Outline | Purpose::Hole);
        match stroke.placed(step.start, self.figures[step.figure].pose) {
            Form::Lettering(text) if settings.stroke_text => text.lines().into_iter().map(Form::Path).collect(),
            Form::Path(path) if is_reversed && path.closed => vec![Form::Path(backwards(&path))],
            Form::Circle { centre, radius } if is_reversed && (settings.lines_and_arcs || !settings.keep_circles) => {
                vec![Form::Path(backwards(&stroke.circle_path(centre, radius)))]
            }
            form => vec![form],
        }
    }

    /// Whether there are cuts, with every outline on OUTER, every hole on INNER and every slit on SLIT.
    pub fn has_standard_layers(&self) -> bool {
        let standard = OutputSettings::default();
        let is_standard = |stroke: &Stroke| match stroke.purpose {
            Purpose::Outline => *stroke.style.layer == standard.outer_layer,
            Purpose::Hole => *stroke.style.layer == standard.inner_layer,
            Purpose::Slit => *stroke.style.layer == *standard.cut_layers()[2],
            _ => true,
        };
        self.layering != Layering::Numbered
            && self.unplaced_strokes().any(|stroke| stroke.purpose.is_cut())
            && self.unplaced_strokes().all(is_standard)
    }
}
