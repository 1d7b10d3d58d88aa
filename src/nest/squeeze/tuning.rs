//! The constants of the moves and the weights. Lengths are in sizes.
//!
//! They were fitted together, over strips and sheets. Halving or doubling most of them costs about 0.1 points.

/// Added to every depth, so that one deep overlap costs less than many shallow ones.
pub const DEPTH_OFFSET: f32 = 0.028;
/// An overlap costs each piece's size to this power. With much less, large pieces settle too late.
pub const SIZE_POWER: f32 = 0.8;
/// How much of that size comes from a piece's length, and not its area. A slender piece is as hard to place as a large
/// one. If its overlaps were cheap, it would hop about for ever, and nothing would make room for it.
pub const LENGTH_SHARE: f32 = 0.7;

/// A probe looks this far around a body for lines to respect. Further costs more queries than it saves steps.
pub const NEAR: f32 = 0.12;
/// The longest step of a slide. Beyond it, a line says little about the outline that it came from.
pub const LONGEST_STEP: f32 = 0.5;
/// Most slides end after two steps.
pub const MOST_STEPS: usize = 6;
/// A slide ends when the best that its lines promise is this many times the cost to beat.
pub const HOPELESS: f32 = 1.5;

/// A look far away costs several slides, so it is taken at this times its odds of success.
pub const JUMPS_PER_ODDS: f32 = 0.8;
/// Even at long odds some moves look, as a chance fit is worth much.
pub const LEAST_JUMP_SHARE: f32 = 0.03;
/// A body that knows of a place that was just left looks this much more often.
pub const VACANCY_JUMP_FACTOR: f32 = 3.0;
/// The lattice pitch for a piece of average size. Finer ones cost more time than they find.
pub const PITCH: f32 = 0.19;
/// A small piece needs a somewhat finer lattice to find the gaps that it fits.
pub const PITCH_POWER: f32 = 0.2;
/// A cost map's bytes reach a depth of eight pitches.
pub const LEVELS_PER_PITCH: f32 = 32.0;
/// A window's length in cells. It takes in a whole classic strip, and stays in the first-level cache.
pub const COLUMNS: usize = 64;
/// A window offers one place for this many columns, which is about a size.
pub const BAND: usize = 6;
/// The share of windows that lie around the body, where turning it often helps.
pub const NEARBY_SHARE: f32 = 0.3;
/// The most windows for one jump. Each scores one variant.
pub const MOST_WINDOWS: usize = 4;
/// The places of one jump that are slid from.
pub const TRIES: usize = 4;
/// A lattice point misses the best place near it, so it may cost this many times the cost to beat, and an overlap of
/// this many pitches on top.
pub const LATTICE_FACTOR: f32 = 4.0;
pub const LATTICE_PITCHES: f32 = 3.0;
/// Where every new pair of neighbours must first be built, jumps are rare and short.
pub const SCARCE_JUMP_FACTOR: f32 = 0.2;
pub const SCARCE_COLUMNS: usize = 16;

/// What a sweep multiplies a pair's weight by: when it overlaps least, most, and not at all. Harsher weights break
/// good arrangements up before they have settled.
pub const LEAST_GROWTH: f32 = 1.03;
pub const MOST_GROWTH: f32 = 1.8;
pub const DECAY: f32 = 0.98;
/// With more overlapping pairs than this, they share the growth. Otherwise a large layout never calms down again.
pub const CROWD: f32 = 10.0;
/// Growth falls by this share over so many sweeps without progress, so that an attempt ends in a real minimum.
pub const COOLING: f32 = 0.7;
pub const COOLING_SWEEPS: f32 = 100.0;
/// With fewer pieces than this on each of several sheets, one jump upsets a whole sheet. Weights then grow more
/// gently, and each jump looks at more sheets.
const FEW_PIECES: usize = 15;
pub const GENTLE_GROWTH: f32 = 1.3;

pub fn has_few_pieces(sheets: usize, pieces: usize) -> bool {
    sheets > 1 && pieces < FEW_PIECES * sheets
}
