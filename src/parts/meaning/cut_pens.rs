//! The pens that draw outlines and holes.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::fill::least_wide_stroke;
use crate::parts::{Colour, layers};

pub struct CutPens<'a> {
    evidence: Evidence<'a>,
    colours: HashSet<Colour>,
    layers: HashSet<&'a str>,
    /// A stroke of this width stands out from all of theirs.
    wide: f64,
    /// Whether a layer's name says that its open lines are cut. Names are slow to match, and lines are many.
    named: RefCell<HashMap<&'a str, bool>>,
}

impl<'a> CutPens<'a> {
    pub fn of<'r>(
        rings: impl IntoIterator<Item = &'r TracedRing>,
        evidence: Evidence<'a>,
        context: &ReadContext,
    ) -> Self {
        let curves: Vec<_> = rings.into_iter().map(|ring| &evidence.piece.curves[ring.curve]).collect();
        let widest = curves.iter().map(|curve| curve.paint.stroke_width.unwrap_or(f64::INFINITY)).fold(0.0, f64::max);
        Self {
            evidence,
            colours: curves.iter().map(|curve| curve.style.colour).collect(),
            layers: curves.iter().map(|curve| &*curve.style.layer).collect(),
            wide: least_wide_stroke(widest, context),
            named: RefCell::default(),
        }
    }

    pub fn has_colour(&self, colour: Colour) -> bool {
        self.colours.contains(&colour)
    }

    /// Whether a curve is drawn like the contours, or its layer or a person says that it is cut. With no contours, any
    /// pen may be the cutting one.
    pub fn draws(&self, index: usize) -> bool {
        let curve = &self.evidence.piece.curves[index];
        let layer = &*curve.style.layer;
        let is_on_own_layer = self.layers.contains(layer);
        let is_thin = curve.paint.stroke_width.is_none_or(|width| width < self.wide);
        self.layers.is_empty()
            || self.evidence.roles[index].or(self.evidence.answered[index]).is_some()
            || (is_on_own_layer && self.has_colour(curve.style.colour) && is_thin)
            || *self.named.borrow_mut().entry(layer).or_insert_with(|| match is_on_own_layer {
                true => layers::says_slit(layer),
                false => layers::says_cut(layer),
            })
    }
}
