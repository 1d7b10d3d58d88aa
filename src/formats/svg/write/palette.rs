//! Laser software tells the operations in an SVG file apart by colour alone. So no mark may have the colour of a cut,
//! and no fill that of any line.

use std::collections::HashSet;

use crate::cutting::output::{Stroke, colour_rgb};
use crate::parts::Colour;

/// For marks that were drawn in a colour that is cut.
pub const SPARE_COLOURS: [[u8; 3]; 3] = [[255, 128, 0], [0, 160, 160], [160, 0, 160]];
/// For fills that were drawn in the colour of a line. Laser programs engrave black, and have a layer for dark grey.
const SPARE_FILLS: [[u8; 3]; 3] = [[0; 3], [64; 3], [128; 3]];

pub struct Palette {
    cut: HashSet<[u8; 3]>,
    lines: HashSet<[u8; 3]>,
}

impl Palette {
    pub fn new<'a>(strokes: impl Iterator<Item = &'a Stroke> + Clone) -> Self {
        let cuts = strokes.clone().filter(|stroke| stroke.purpose.is_cut());
        let palette = Self { cut: cuts.map(|stroke| visible(stroke.style.colour)).collect(), lines: HashSet::new() };
        Self { lines: strokes.map(|stroke| palette.stroke(stroke)).collect(), ..palette }
    }

    pub fn stroke(&self, stroke: &Stroke) -> [u8; 3] {
        if stroke.purpose.is_cut() { visible(stroke.style.colour) } else { self.mark(stroke.style.colour) }
    }

    pub fn mark(&self, colour: Colour) -> [u8; 3] {
        first_free(visible(colour), SPARE_COLOURS, &self.cut)
    }

    pub fn fill(&self, colour: Colour) -> [u8; 3] {
        first_free(colour_rgb(colour), SPARE_FILLS, &self.lines)
    }
}

fn visible(colour: Colour) -> [u8; 3] {
    Some(colour_rgb(colour)).filter(|rgb| *rgb != [255; 3]).unwrap_or([0; 3])
}

fn first_free(own: [u8; 3], spares: [[u8; 3]; 3], taken: &HashSet<[u8; 3]>) -> [u8; 3] {
    std::iter::once(own).chain(spares).find(|colour| !taken.contains(colour)).unwrap_or(own)
}
