//! The constants of the moves and the weights. Lengths are in sizes: the root of the mean part's area.
//!
//! A *slide* moves a copy a short way, a *jump* moves it anywhere, and a *sweep* moves each overlapping copy once.
//!
//! They were fitted together, over strips and sheets. Halving or doubling most of them costs about 0.1 points.

/// Added to every depth, so that one deep overlap costs less than many shallow ones.
pub const DEPTH_OFFSET: f32 = 0.028;
/// The share of that offset that counts when whole layouts are compared. Shallow overlaps are the easiest to remove,
/// except with few copies to a sheet, where there is no slack to gather and all of it counts.
pub const RANKING_OFFSET_SHARE: f32 = 0.3;
/// An overlap costs each copy's size to this power. With much less, large copies settle too late.
pub const SIZE_POWER: f32 = 0.8;
/// How much of that size comes from a copy's length, and not its area. A slender copy is as hard to place as a large
/// one. If its overlaps were cheap, it would hop about for ever, and nothing would make room for it.
pub const LENGTH_SHARE: f32 = 0.7;

/// A probe looks this far around a copy for lines to respect. Further costs more queries than it saves steps.
pub const NEAR: f32 = 0.12;
/// The longest step of a slide. Beyond it, a line says little about the outline that it came from.
pub const LONGEST_STEP: f32 = 0.5;
/// Most slides end after two steps.
pub const MOST_STEPS: usize = 6;
/// A slide ends when the best that its lines promise is this many times the cost to beat.
pub const GIVE_UP_FACTOR: f32 = 1.5;

/// A jump costs several slides, so it is tried as often as it is predicted to succeed. But at least this share of the
/// moves jump, as a lucky fit is worth much.
pub const LEAST_JUMP_SHARE: f32 = 0.03;
/// A copy that knows of a position that was just left jumps this much more often.
pub const VACANCY_JUMP_FACTOR: f32 = 3.0;
/// The raster pitch for a copy of average size. Finer ones cost more time than they find.
pub const PITCH: f32 = 0.17;
/// A small copy needs a somewhat finer raster to find the gaps that it fits.
pub const PITCH_POWER: f32 = 0.2;
/// A cost map's bytes reach a depth of eight pitches.
pub const QUANTA_PER_PITCH: f32 = 32.0;
/// A window's length in cells. It takes in a whole classic strip, and stays in the first-level cache.
pub const COLUMNS: usize = 64;
/// A window offers one position for this many columns, which is about a size.
pub const BAND: usize = 6;
/// The share of windows that lie around the copy, where turning it often helps.
pub const NEARBY_SHARE: f32 = 0.3;
/// Where a copy may slant, the share of its jumps that also try the next angle where it is.
pub const NEXT_ANGLE_SHARE: f32 = 0.7;
/// The most windows for one jump. Each scores one orientation.
pub const MOST_WINDOWS: usize = 4;
/// The candidates of one jump that are slid from.
pub const TRIES: usize = 4;
/// A raster point misses the best position near it, so it may cost this many times the cost to beat, and an overlap of
/// this many pitches on top.
pub const RASTER_FACTOR: f32 = 4.0;
pub const RASTER_PITCHES: f32 = 3.0;
/// Where every new pair of neighbours must first be built, jumps are rare and short.
pub const MANY_PAIRS_JUMP_FACTOR: f32 = 0.2;
pub const MANY_PAIRS_COLUMNS: usize = 16;

/// What a sweep multiplies the weight of a pair by.
#[derive(Clone, Copy)]
pub struct WeightRates {
    /// For the pair that overlaps most. Harsher weights break good arrangements up before they have settled.
    pub growth: f32,
    /// For those that do not overlap.
    pub decay: f32,
}

/// While a single strip or sheet is shortened, all overlap is close together, and quick weights find more arrangements.
pub const SHORTENING_RATES: WeightRates = WeightRates { growth: 2.1, decay: 0.95 };
pub const SHEET_RATES: WeightRates = WeightRates { growth: 1.8, decay: 0.98 };
/// The growth for the pair that overlaps least.
pub const LEAST_GROWTH: f32 = 1.03;
/// With more overlapping pairs than this, they share the growth. Otherwise a large layout never calms down again.
pub const MOST_PAIRS_AT_FULL_GROWTH: f32 = 10.0;
/// Growth falls by this share over so many sweeps without progress, so that an attempt ends in a real minimum.
pub const STALE_GROWTH_LOSS: f32 = 0.8;
pub const STALE_SWEEPS: f32 = 85.0;
/// With fewer copies than this on each of several sheets, one jump upsets a whole sheet. Weights then grow more
/// gently, and each jump looks at more sheets.
const FEW_COPIES: usize = 15;
pub const GENTLE_RATES: WeightRates = WeightRates { growth: 1.3, decay: 0.98 };

pub fn has_few_copies(sheets: usize, copies: usize) -> bool {
    sheets > 1 && copies < FEW_COPIES * sheets
}
