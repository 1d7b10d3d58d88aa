//! A checked layout made ready to write: a figure for each part, and a route for each sheet.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rayon::prelude::*;

use super::figures::{self, CUT_LAYER, Styler};
use super::machine::MachineWork;
use super::offcut::{SheetOffcut, clear_of_zones, offcut, sawn_offcuts};
use super::output::{Figure, Form, Layering, OutputSettings, Placed, Plot, PlotStep, Purpose, StartPoint};
use super::own_part::OwnRegion;
use super::pattern::firsts_of_pattern;
use super::planner::{PlannedPatterns, plan_patterns};
use super::request::CutRequest;
use super::route::{Route, in_layer_order};
use crate::finding::{Code, Finding};
use crate::geometry::tolerance::CURVE_MM;
use crate::geometry::{Contour, Point, Pose, Rect, Shape, Unit, Vec2};
use crate::nest::{Placement, Problem, SheetMeasures, StockForm};
use crate::parts::Part;
use crate::words;

const NO_ROOM_ON_OFFCUT: Code = Code::note("no-room-on-offcut");

/// The layer of an offcut's drawing, by which it is known when it comes back as stock.
pub const OFFCUT_LAYER: &str = "OFFCUT";

/// With `number_layers`, the pass of the cut that parts the offcut, so that its layer has one name in every job.
const LAST_PASS: usize = 99;

/// The gap between sheets that share a file, as a share of the widest.
const SHEET_GAP: f64 = 0.1;

/// The only source of cut files. It is made only from a checked layout, and only once it is proved that every mark,
/// slit and label lies on its own part, and that any tool paths give every part its size.
#[derive(Clone, Debug)]
pub struct CutPlan {
    pub unit: Unit,
    /// One for each of the problem's parts.
    pub figures: Vec<Figure>,
    /// One for each of the layout's sheets.
    pub sheets: Vec<SheetPlan>,
    pub findings: Vec<Finding>,
    /// Set if the files hold the centre line of a beam of this width, so that the CAM program must not compensate.
    pub kerf: Option<f64>,
    draws_stock: bool,
    layering: Layering,
    layers: Vec<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct SheetPlan {
    /// Where it lies in a file that it shares.
    pub origin: Option<Vec2>,
    /// An index into the problem's stocks.
    pub stock: usize,
    pub stock_area: f64,
    pub stock_figure: Figure,
    /// As far as they lie on it.
    pub keep_out: Vec<Rect>,
    keep_out_figure: Figure,
    pub measures: SheetMeasures,
    /// In the order in which they come free.
    pub placements: Vec<Placement>,
    /// The index of an earlier sheet that is cut in the same way.
    pub same_as: Option<usize>,
    pub work: MachineWork,
    /// Where it lies on its sheet.
    pub offcut: Option<Shape>,
    /// The offcut with its corner at the origin.
    offcut_figure: Option<Figure>,
    route: Arc<Route>,
}

impl CutPlan {
    pub fn new(request: &CutRequest) -> Result<Self, Finding> {
        let kerf = request.cut.tool_path_kerf();
        let output = &if kerf.is_some() { on_one_layer(request.output) } else { request.output.clone() };
        let request = &CutRequest { output, ..*request };
        let (sheets, measures) = (&request.layout.layout().sheets, request.layout.measures());
        let styler = Styler::new(output, request.parts.iter().map(|(part, _)| *part));
        let firsts = firsts_of_pattern(sheets);
        let distinct = Vec::from_iter((0..sheets.len()).filter(|&sheet| firsts[sheet] == sheet));
        let patterns = Vec::from_iter(distinct.iter().map(|&sheet| &sheets[sheet]));
        let PlannedPatterns { figures, routes, mut findings } = plan_patterns(request, &styler, &patterns)?;

        let top_pass = routes.iter().flat_map(|route| &route.steps).map(|step| step.pass).max().unwrap_or(0);
        let lengths: Vec<_> = (figures.par_iter())
            .map(|figure| Vec::from_iter(figure.strokes.iter().map(|stroke| stroke.form.length())))
            .collect();
        let finished = |mut route: Route| {
            if output.by_layer {
                route.steps = in_layer_order(&route.steps, |step| route.stroke(&figures, step).0);
            }
            (route.work(&figures, &lengths), Arc::new(route))
        };
        let routes: Vec<_> = routes.into_par_iter().map(finished).collect();
        let sheet = |(index, &first): (usize, &usize)| {
            let (work, route) = routes[distinct.partition_point(|&sheet| sheet < first)].clone();
            let same_as = Some(first).filter(|first| *first != index);
            SheetPlan { same_as, ..SheetPlan::new(request, sheets[index].stock, &measures[index], route, work) }
        };
        let mut plans = Vec::from_iter(firsts.iter().enumerate().map(sheet));

        if let Some(last) = plans.get_mut(request.layout.offcut_sheet())
            && let Some(offcut) = last_offcut(request, last)
        {
            if request.cut.part_offcut && !offcut.parting.is_empty() || request.cut.label_offcut {
                let mut route = Route::clone(&last.route);
                let pass = top_pass + usize::from(!output.has_one_cut_layer());
                let pass = if output.number_layers && output.by_layer { pass.max(LAST_PASS) } else { pass };
                findings.extend(add_offcut(&mut route, &offcut, pass, &styler, request));
                ((last.work, last.route), last.same_as) = (finished(route), None);
            }
            last.offcut_figure = Some(figures::stock(&offcut.shape.at_origin(), OFFCUT_LAYER, output.stock_colour));
            last.offcut = Some(offcut.shape);
        }
        for (index, plan) in plans.iter_mut().enumerate() {
            if let Some(sawing) = request.layout.sawing(index) {
                plan.work = MachineWork { cut_length: sawing.cut_length(), ..MachineWork::default() };
            }
        }
        // The knife goes through all plies of a lay at once.
        let laying = &request.problem.laying;
        for ply in laying.lays(sheets).into_iter().flat_map(|lay| lay.skip(1)) {
            plans[ply].work = MachineWork::default();
        }
        if output.single_file && plans.len() > 1 && laying.max_plies == 1 {
            side_by_side(request.problem, &mut plans);
        }
        let layers: BTreeSet<_> =
            figures.iter().flat_map(|figure| &figure.strokes).map(|stroke| &stroke.style.layer).collect();
        let (layers, layering) = (layers.into_iter().cloned().collect(), layering(output, top_pass));
        Ok(Self {
            unit: request.unit,
            figures,
            sheets: plans,
            findings,
            kerf,
            draws_stock: output.stock_outline,
            layering,
            layers,
        })
    }

    /// The sheets that share a file with this one, itself included.
    pub fn file_of(&self, sheet: usize) -> RangeInclusive<usize> {
        if self.sheets[sheet].origin.is_some() { 0..=self.sheets.len() - 1 } else { sheet..=sheet }
    }

    /// The content of the cut file that holds this sheet.
    pub fn plot(&self, sheet: usize) -> Plot<'_> {
        let mut plot = Plot {
            layering: self.layering,
            other_layers: &self.layers,
            ..Plot::new(self.unit, Rect::ZERO, Vec::new())
        };
        for sheet in &self.sheets[self.file_of(sheet)] {
            let origin = sheet.origin.unwrap_or_default();
            plot.page = plot.page.union_pt(Point::ZERO + origin + sheet.measures.size);
            let drawn = |figure: &&Figure| self.draws_stock && !figure.strokes.is_empty();
            for figure in [&sheet.stock_figure, &sheet.keep_out_figure].into_iter().filter(drawn) {
                let strokes = 0..figure.strokes.len();
                plot.steps.extend(strokes.map(|stroke| PlotStep::new(plot.figures.len(), stroke, StartPoint::First)));
                plot.figures.push(Placed { figure, pose: Pose::moved(origin) });
            }
            let first = plot.figures.len();
            plot.steps.extend(sheet.route.steps.iter().map(|step| PlotStep { figure: first + step.figure, ..*step }));
            plot.figures.extend(sheet.route.copies.iter().map(|&Placement { part, pose }| Placed {
                figure: &self.figures[part],
                pose: Pose { offset: pose.offset + origin, ..pose },
            }));
            plot.figures.push(Placed { figure: &sheet.route.own, pose: Pose::moved(origin) });
        }
        if self.layering != Layering::Mixed && self.sheets[sheet].origin.is_some() {
            plot.steps = in_layer_order(&plot.steps, |step| plot.stroke(step));
        }
        plot
    }

    /// The drawing of a sheet's offcut, which can be given as stock.
    pub fn offcut_plot(&self, sheet: usize) -> Option<Plot<'_>> {
        let (figure, shape) = self.sheets[sheet].offcut_figure.as_ref().zip(self.sheets[sheet].offcut.as_ref())?;
        Some(Plot::new(self.unit, shape.bounds().size().to_rect(), vec![Placed { figure, pose: Pose::default() }]))
    }
}

impl SheetPlan {
    fn new(request: &CutRequest, stock: usize, measures: &SheetMeasures, route: Arc<Route>, work: MachineWork) -> Self {
        let shape = match &request.problem.stocks[stock].form {
            StockForm::Remnant(shape) => shape,
            _ => &Contour::rectangle(measures.size.to_size().to_rect()).into(),
        };
        let draw = |shape: &Shape| figures::stock(shape, &request.output.stock_layer, request.output.stock_colour);
        let zones = request.problem.keep_out.zones.iter().map(|zone| zone.intersect(measures.size.to_size().to_rect()));
        let keep_out = Vec::from_iter(zones.filter(|zone| zone.area() > 0.0));
        let strokes = keep_out.iter().flat_map(|&zone| draw(&Contour::rectangle(zone).into()).strokes).collect();
        Self {
            origin: None,
            stock,
            stock_area: shape.area(),
            stock_figure: draw(shape),
            keep_out,
            keep_out_figure: Figure { strokes, ..Figure::default() },
            measures: measures.clone(),
            placements: route.order.iter().map(|&copy| route.copies[copy]).collect(),
            same_as: None,
            work,
            offcut: None,
            offcut_figure: None,
            route,
        }
    }
}

fn last_offcut(request: &CutRequest, last: &SheetPlan) -> Option<SheetOffcut> {
    let CutRequest { problem, layout, cut, unit, .. } = *request;
    let index = layout.offcut_sheet();
    let Some(sawing) = layout.sawing(index) else {
        return offcut(problem, &layout.layout().sheets[index], last.measures.size, cut, unit);
    };
    // The saw's own cuts part it.
    let shape = sawn_offcuts(problem, last.stock, sawing, cut, unit).into_iter().next()?;
    Some(SheetOffcut { shape, parting: Vec::new() })
}

/// Tool paths are one operation, in file order: on CUT, unless the layer of outlines has been given a name.
fn on_one_layer(output: &OutputSettings) -> OutputSettings {
    let is_named = output.outer_layer != OutputSettings::default().outer_layer;
    let [outer_layer, inner_layer] = [if is_named { &output.outer_layer } else { CUT_LAYER }; 2].map(String::from);
    OutputSettings {
        outer_layer,
        inner_layer,
        slit_layer: None,
        inner_colour: output.outer_colour,
        source_layers: false,
        ..output.clone()
    }
}

/// Layers need numbers if one name would otherwise stand for two passes.
fn layering(output: &OutputSettings, top_pass: usize) -> Layering {
    let names = BTreeSet::from(output.cut_layers().map(|layer| layer.to_uppercase()));
    match output.by_layer {
        false => Layering::Mixed,
        true if output.has_one_cut_layer() => Layering::InTurn,
        true if output.number_layers => Layering::Numbered,
        true if top_pass <= 2 && names.len() == 3 && !output.source_layers => Layering::InTurn,
        true => Layering::Numbered,
    }
}

/// Puts the offcut's label first and its parting cut last, as far as they are wanted.
fn add_offcut(
    route: &mut Route,
    offcut: &SheetOffcut,
    pass: usize,
    styler: &Styler,
    request: &CutRequest,
) -> Option<Finding> {
    for path in offcut.parting.iter().filter(|_| request.cut.part_offcut) {
        let step = route.add_own(styler.cut(Purpose::Parting, path.clone(), None));
        route.steps.push(PlotStep { pass, ..step });
    }
    if !request.cut.label_offcut {
        return None;
    }
    let (bounds, unit) = (offcut.shape.bounds(), request.unit);
    let size = words::size([bounds.width(), bounds.height()], unit);
    let facts =
        Vec::from_iter([request.offcut_name, &size, request.material].into_iter().filter(|fact| !fact.is_empty()));
    // Where all is too long or has characters that the font lacks, the size is what matters most.
    let contents = [facts.join(", "), facts[usize::from(facts[0] != size)..].join(", "), size.clone()];
    let contents = contents.each_ref().map(String::as_str);
    let label = clear_of_zones(&offcut.shape, request.problem, unit).and_then(|shape| {
        let region = OwnRegion::new(&shape, CURVE_MM / unit.millimetres());
        figures::label(&Part::new("", shape.clone()), &contents, request.output, unit)
            .filter(|label| region.holds_text(label))
    });
    let Some(label) = label else {
        return Some(Finding::new(NO_ROOM_ON_OFFCUT, "the offcut has no room for its label"));
    };
    let step = route.add_own(styler.label(Form::Lettering(label)));
    route.steps.insert(0, step);
    None
}

/// Lays the sheets side by side, across the direction in which they are used up.
fn side_by_side(Problem { direction, .. }: &Problem, sheets: &mut [SheetPlan]) {
    let width = |sheet: &SheetPlan| direction.arrange(sheet.measures.size).y;
    let gap = SHEET_GAP * sheets.iter().map(width).fold(0.0, f64::max);
    let mut across = 0.0;
    for sheet in sheets {
        sheet.origin = Some(direction.arrange(Vec2::new(0.0, across)));
        across = (across + width(sheet) + gap).ceil();
    }
}
