//! The markers that have been nested on one strip: for each ratio, the shortest.

use indexmap::IndexMap;

use super::order::{LayOrder, Ratio};
use crate::geometry::{Point, Pose};
use crate::nest::{
    Laying, LeftOut, NestError, Options, PartDemand, Placement, Problem, Rotations, Sheet, StockForm, bundles, solve,
};

#[derive(Clone, Debug)]
pub struct Marker {
    pub sheet: Sheet,
    /// With the margins. It is infinite if a piece fits the strip at no angle.
    pub length: f64,
    /// Such a piece.
    pub misfit: Option<LeftOut>,
}

impl Marker {
    /// Nests `parts` on a strip of the `bare` problem. Each part comes with its index in the whole problem.
    pub fn nest(
        bare: &Problem,
        strip: usize,
        parts: Vec<(usize, PartDemand)>,
        options: &Options,
    ) -> Result<Self, NestError> {
        let without_fillers = |(source, part)| (source, PartDemand { filler: 0, ..part });
        let (sources, parts): (Vec<_>, _) = parts.into_iter().map(without_fillers).unzip();
        let problem = Problem { parts, stocks: vec![bare.stocks[strip].clone()], ..bare.clone() };
        let checked = solve(&problem, options, &|_| {})?.layout;
        let placements = checked.layout().sheets.iter().flat_map(|sheet| &sheet.placements);
        let placements = placements.map(|placement| Placement { part: sources[placement.part], ..*placement });
        let misfit = checked.layout().left_out.first().map(|left| LeftOut { part: sources[left.part], ..*left });
        let length = match checked.measures() {
            [only] if misfit.is_none() => only.used_length,
            _ => f64::INFINITY,
        };
        Ok(Self { sheet: Sheet { stock: strip, placements: placements.collect(), cuts: Vec::new() }, length, misfit })
    }
}

/// The problem's stock and gaps, with no parts and no rules of laying.
pub fn without_parts(problem: &Problem) -> Problem {
    Problem { parts: Vec::new(), laying: Laying::default(), ..problem.clone() }
}

pub struct NestedMarkers<'a> {
    pub order: &'a LayOrder<'a>,
    /// An index into the problem's stocks.
    pub strip: usize,
    pub by_ratio: IndexMap<Ratio, Marker>,
    /// How often a marker was nested.
    pub searches: u64,
    bare: Problem,
}

impl<'a> NestedMarkers<'a> {
    pub fn new(order: &'a LayOrder<'a>, strip: usize) -> Self {
        let bare = without_parts(order.problem);
        Self { order, strip, by_ratio: IndexMap::new(), searches: 0, bare }
    }

    pub fn width(&self) -> f64 {
        let StockForm::Strip { width } = self.bare.stocks[self.strip].form else {
            unreachable!("markers lie on strips")
        };
        width
    }

    pub fn fits(&self, marker: &Marker) -> bool {
        marker.length.is_finite() && marker.length <= self.order.max_length()
    }

    /// Nests the ratio, and keeps the marker unless an earlier one is shorter.
    pub fn nest(&mut self, ratio: &Ratio, options: &Options) -> Result<(), NestError> {
        let marker = Marker::nest(&self.bare, self.strip, self.parts(ratio, options.seed), options)?;
        self.searches += 1;
        if self.by_ratio.get(ratio).is_none_or(|earlier| marker.length < earlier.length) {
            self.by_ratio.insert(ratio.clone(), marker);
        }
        Ok(())
    }

    /// Takes one garment out of any marker that fits and holds it, as the marker of the ratio `alone`. So a garment that
    /// a plan has cut once is never found too long later.
    pub fn cut_down_to(&mut self, garment: usize, alone: &Ratio) {
        let holder = self.by_ratio.iter().find(|(ratio, marker)| ratio[garment] > 0 && self.fits(marker));
        let Some((_, holder)) = holder else { return };
        let bundles = bundles(self.order.problem, &holder.sheet).unwrap_or_default();
        let part = self.order.garments[garment].garment.pieces[0].part;
        let placements = match bundles.into_iter().find(|bundle| bundle.garment == garment) {
            Some(bundle) => bundle.pieces,
            None => Vec::from_iter(holder.sheet.placements.iter().copied().find(|placement| placement.part == part)),
        };
        let marker = Marker { sheet: Sheet { placements, ..holder.sheet.clone() }, ..*holder };
        self.by_ratio.insert(alone.clone(), marker);
    }

    /// The marker's parts, each with its index in the whole problem. Of the garments that lie one way, every second is
    /// turned round, since pieces that taper nest best head to foot. The `seed` decides whether the first one is.
    fn parts(&self, ratio: &Ratio, seed: u64) -> Vec<(usize, PartDemand)> {
        let problem = self.order.problem;
        let (mut parts, mut earlier) = (Vec::new(), (seed % 2) as usize);
        for (ordered, &count) in self.order.garments.iter().zip(ratio).filter(|(_, count)| **count > 0) {
            let pieces = &ordered.garment.pieces;
            let demand = |part: usize, quantity| PartDemand { quantity, ..problem.parts[part].clone() };
            if !ordered.garment.is_one_way {
                parts.extend(pieces.iter().map(|piece| (piece.part, demand(piece.part, count * piece.copies))));
                continue;
            }
            let angles = |way: f64| -> Option<Vec<_>> {
                pieces.iter().map(|piece| self.pointing(&problem.parts[piece.part].rotations, way)).collect()
            };
            let ways = Vec::from_iter([1.0, -1.0].into_iter().filter_map(angles));
            for (way, angles) in ways.iter().enumerate() {
                let count = (earlier..earlier + count).filter(|garment| garment % ways.len() == way).count();
                for (piece, rotations) in pieces.iter().zip(angles.iter().cloned()).filter(|_| count > 0) {
                    // A mirror image would point the other way.
                    let own = PartDemand { rotations, mirror: false, ..demand(piece.part, count * piece.copies) };
                    parts.push((piece.part, own));
                }
            }
            earlier += count;
        }
        parts
    }

    /// The angles at which a piece points along the strip, or against it if `way` is negative.
    fn pointing(&self, rotations: &Rotations, way: f64) -> Option<Rotations> {
        let mut angles = match rotations {
            Rotations::Only(angles) => angles.clone(),
            Rotations::Free => vec![0.0, 90.0, 180.0, 270.0],
        };
        let heading = |angle: f64| Pose::turned(angle).apply(Point::new(1.0, 0.0)).to_vec2();
        angles.retain(|&angle| way * self.bare.direction.arrange(heading(angle)).x > 0.5);
        (!angles.is_empty()).then_some(Rotations::Only(angles))
    }
}
