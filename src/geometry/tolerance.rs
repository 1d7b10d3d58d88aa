//! The numeric contract: every distance and angle below which nestd takes two things for the same.
//!
//! From coarse to fine, with the defaults, on a sheet 1250 mm wide:
//!
//! | Tolerance | Size | Job |
//! |---|---|---|
//! | [`KERF_MM`] | 0.3 mm | Gaps, loops and overlaps that an applied kerf leaves |
//! | [`JOIN_MM`] | 0.1 mm | The widest gap in an outline that is closed |
//! | [`OFFCUT_CHORD_MM`] | 0.05 mm | What an offcut may lose of a curved edge |
//! | [`CURVE_MM`] | 0.01 mm | How far fitted arcs stray from a spline |
//! | [`SAME_POINT_MM`] | 0.001 mm | Two points of a drawing are one |
//! | [`LAYOUT_SHARE`] | 0.000125 mm | The layout tolerance: how far rounding may eat into a gap |
//! | [`GRIDS_PER_LAYOUT_TOLERANCE`] | 0.00000006 mm | The grid of the no-fit polygons |
//!
//! Each is well above the next, so that the error of a finer step cannot change the decision of a coarser one. The
//! first five shape a part while it is read or written. Nesting only moves parts, and its error stays within the
//! layout tolerance, of which the final check allows [`CHECK_ALLOWANCE`].

// Reading a drawing.

/// About a laser's kerf: a wider gap was probably meant, and a narrower one cannot be cut.
pub const JOIN_MM: f64 = 0.1;
/// Finer than any cutting machine positions, yet a spline needs only a few arcs.
pub const CURVE_MM: f64 = 0.01;
/// Points closer than this were one point before a CAD program rounded them.
pub const SAME_POINT_MM: f64 = 0.001;
/// The most that the join tolerance may be of a drawing's diagonal. A drawing in metres that is read as millimetres
/// must keep its detail, so that its unit can be doubted.
pub const JOIN_SHARE: f64 = 0.02;
/// A wide laser kerf. In a file with the kerf applied, gaps, loops and overlaps up to this size are its traces.
pub const KERF_MM: f64 = 0.3;
/// The cap for [`KERF_MM`], as a share of the diagonal.
pub const KERF_SHARE: f64 = 0.005;
/// The same cap for [`SAME_POINT_MM`].
pub const SAME_POINT_SHARE: f64 = 1e-5;
/// Points of an SVG path that are this close, in user units, differ only by the arithmetic of relative commands.
pub const SVG_ROUNDING: f64 = 1e-9;
/// A line passes through a place to this share of the drawing's size. A repair may have moved it a little.
pub const THROUGH_PLACE_SHARE: f64 = 1e-4;
/// Two readings whose lengths and areas differ by less than this share are the same.
pub const SAME_READING_SHARE: f64 = 1e-9;
/// While a shape is checked, its arcs are chords within this share of its size, and its area may be off by as much.
pub const SHAPE_CHECK_SHARE: f64 = 1e-5;
/// An outline that fills all but this share of its box is a rectangle. A corner of 1 mm off a door is more.
pub const RECTANGLE_SHARE: f64 = 1e-6;
/// A full turn that was saved with few digits is off by no more than this, in radians.
pub const FULL_TURN_RADIANS: f64 = 1e-4;
/// A line that looks this much shorter from above than it is runs along the z axis.
pub const UPRIGHT_SHARE: f64 = 1e-4;
/// Knots that are out of order by this share of their range were equal before they were rounded.
pub const SAME_KNOT_SHARE: f64 = 1e-6;
/// The sine of the least turn that counts as a corner.
pub const CORNER_SINE: f64 = 1e-3;
/// The sine of the least angle at which two spans cross.
pub const CROSSING_SINE: f64 = 1e-6;
/// Two ends meet within this share of the piece's diagonal. It is a share, so that the scale does not matter.
pub const MEETING_SHARE: f64 = 2e-4;
/// Lengths and bulges are compared in steps of this. Copies that round apart merely stay separate parts.
pub const COPY_STEP: f64 = 1e-6;
/// Mending moves a contour a little with the scale that a drawing is read at. This share of a subject's size allows for
/// that. With more, an answer would reach the contour next to its own.
pub const SAME_SUBJECT_SHARE: f64 = 3e-3;
/// A level line has no height, so across it this share of its length is allowed.
pub const ACROSS_SUBJECT_SHARE: f64 = 1e-5;

// Nesting.

/// The layout tolerance, as a share of the widest stock.
pub const LAYOUT_SHARE: f64 = 1e-7;
/// Layout tolerances by which a gap may fall short. A part that is one tolerance out along each axis reaches √2 into a
/// corner.
pub const CHECK_ALLOWANCE: f64 = 1.5;
/// In layout tolerances, the waste beside a part that comes from rounding, and that a saw does not cut off.
pub const UNSAWN_WASTE: f64 = 2.0;
/// In layout tolerances, the least gap and the least depth that rounding cannot blur.
pub const CHECK_RESOLUTION: f64 = 0.2;
/// The overlap that the search may leave, in layout tolerances.
pub const SEARCH_ALLOWANCE: f64 = 0.25;
/// The same at most, as a share of the mean part's size. Stock far wider than its parts would allow a visible overlap.
pub const SEARCH_ALLOWANCE_PER_PART_SIZE: f64 = 1e-6;
/// Below this bulge an arc's centre is too far away to compute with, and the arc is taken for its chord.
pub const STRAIGHT_BULGE: f64 = 1e-9;
/// Degrees by which an allowed angle may have been rounded: a nanometre over five metres.
pub const ANGLE_DEGREES: f64 = 1e-8;
/// No-fit polygons are rounded to a grid with this many steps in a layout tolerance.
pub const GRIDS_PER_LAYOUT_TOLERANCE: f64 = 2000.0;
/// Grid steps by which nested polygons are shrunk, so that exact fits survive rounding to the grid.
pub const SET_BACK_GRIDS: f64 = 50.0;
/// Two ends of a layout that are this close, in units of the mean part's size, are one. The search works in single
/// precision, and cannot tell them apart.
pub const SAME_END_SIZES: f64 = 1e-4;
/// A layout that is this close to its bound, in the same unit, is not worth another moment.
pub const NEGLIGIBLE_GAIN_SIZES: f64 = 1e-5;
/// A sheet is full if its parts leave no more than this share of it, which the nested polygons' set-back stays under.
pub const FULL_SHEET_WASTE_SHARE: f64 = 1e-4;
/// A turned part is the same as before if it strays by less than this share of its length.
pub const SYMMETRY_SHARE: f64 = 1e-7;
/// Radians by which the edges of two pieces of a jigsaw may differ in direction, through rounding alone.
pub const SAME_DIRECTION_RADIANS: f64 = 1e-6;

// Writing.

/// How far within its outline a part is probed for the hole that it lies in, in layout tolerances. Deeper than any
/// overlap that passes the final check, so that a part that touches a hole's wall is on the right side of it.
pub const HOLE_PROBE_DEPTH: f64 = 10.0;
/// How much of a remnant's curved edge an offcut may give up. Stock is not measured more closely than that.
pub const OFFCUT_CHORD_MM: f64 = 0.05;
/// Edges share a cut if their gap is this close to the kerf, and a tool path may stray this far from its place.
pub const TOOL_PATH_MM: f64 = 0.01;
/// Arcs whose centres agree to this share of the radius are one circle: above rounding, far below any drawn detail.
pub const SAME_CENTRE_SHARE: f64 = 1e-9;
/// Sheets have the same pattern if their placements agree to this much of a unit or a degree.
pub const SAME_PLACEMENT: f64 = 1e-5;
/// Thicknesses that differ by this share are one, as 1/8" and 3.2 mm are.
pub const SAME_THICKNESS_SHARE: f64 = 0.01;

const _: () = {
    assert!(JOIN_MM >= 10.0 * CURVE_MM && CURVE_MM >= 10.0 * SAME_POINT_MM);
    assert!(SET_BACK_GRIDS / GRIDS_PER_LAYOUT_TOLERANCE < CHECK_RESOLUTION);
    assert!(SEARCH_ALLOWANCE < CHECK_ALLOWANCE);
    assert!(CHECK_RESOLUTION < CHECK_ALLOWANCE && CHECK_ALLOWANCE < HOLE_PROBE_DEPTH);
};
