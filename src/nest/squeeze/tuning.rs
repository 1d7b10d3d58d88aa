//! The constants of the moves. Lengths are in sizes.

tunable!(
    /// Added to every depth, so that one deep overlap costs less than many shallow ones.
    pub DEPTH_OFFSET: f32 = 0.02
);
tunable!(
    /// An overlap costs each piece's size to this power. Less, and large pieces settle too late.
    pub SIZE_POWER: f32 = 0.75
);
tunable!(
    /// The lattice pitch for a piece of average size. Finer ones cost more time than they find.
    pub PITCH: f32 = 0.167
);
tunable!(
    /// A small piece needs a finer lattice to find the gaps that it fits.
    pub PITCH_POWER: f32 = 0.3
);
/// A cost map's bytes reach a depth of eight pitches.
pub const LEVELS_PER_PITCH: f32 = 32.0;
tunable!(pub NEAR: f32 = 0.167);
tunable!(pub TRUST: f32 = 0.5);
tunable!(pub LOCAL_STEPS: usize = 6);
tunable!(pub GLOBAL_SHARE: f32 = 0.4);
tunable!(pub COLUMNS: usize = 60);
tunable!(pub BAND: usize = 6);
tunable!(pub NEARBY_SHARE: f32 = 0.3);
tunable!(pub TRIES: usize = 4);
tunable!(pub MOST_SCANS: usize = 4);
tunable!(pub LEAST_SCANS: usize = 1);
tunable!(pub CUT_COST: f32 = 4.0);
tunable!(pub CUT_PITCH: f32 = 3.0);
tunable!(pub GIVE_UP: f32 = 1.5);
tunable!(pub LEAST_GROWTH: f32 = 1.03);
tunable!(pub MOST_GROWTH: f32 = 1.6);
tunable!(pub DECAY: f32 = 0.975);
tunable!(pub TOUCH: usize = 1);
