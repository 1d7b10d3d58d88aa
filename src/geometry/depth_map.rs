//! How deep a point lies in a polygon: exactly, or roughly from a raster that is filled as it is read.

use super::{Point, Polygon, Rect};

/// What reading a cell costs, in tests of an edge.
const TESTS_PER_CELL: usize = 3;

pub struct DepthMap {
    pub edges: Vec<(Point, Point)>,
    /// The tests of a point against an edge that have been made, as a measure of time.
    pub tests: usize,
    window: Rect,
    pitch: f64,
    columns: usize,
    /// Row by row. Not a number until it is first read.
    cells: Vec<f32>,
}

impl DepthMap {
    /// The raster covers `window`.
    pub fn new(polygon: &Polygon, window: Rect, pitch: f64) -> Self {
        let [columns, rows] = [window.width(), window.height()].map(|side| (side / pitch) as usize + 2);
        Self {
            edges: polygon.edges().collect(),
            tests: 0,
            window,
            pitch,
            columns,
            cells: vec![f32::NAN; columns * rows],
        }
    }

    /// The distance to the nearest edge, which is negative outside.
    pub fn exact(&mut self, point: Point) -> f64 {
        self.tests += self.edges.len();
        let mut nearest = f64::INFINITY;
        let mut is_inside = false;
        for &(start, end) in &self.edges {
            let (edge, offset) = (end - start, point - start);
            let share = (offset.dot(edge) / (edge.length_squared() + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let squared = (offset - edge * share).length_squared();
            nearest = if squared < nearest { squared } else { nearest };
            is_inside ^= ((start.y > point.y) != (end.y > point.y)) & ((edge.cross(offset) > 0.0) == (edge.y > 0.0));
        }
        if is_inside { nearest.sqrt() } else { -nearest.sqrt() }
    }

    /// The same for a point in the window, to within [`DepthMap::error`].
    pub fn rough(&mut self, point: Point) -> f64 {
        self.tests += TESTS_PER_CELL;
        let offset = (point - self.window.origin()) / self.pitch;
        let [column, row] = [offset.x, offset.y].map(|cells| (cells + 0.5) as usize);
        let index = row * self.columns + column;
        if self.cells[index].is_nan() {
            self.cells[index] =
                self.exact(self.window.origin() + (column as f64 * self.pitch, row as f64 * self.pitch)) as f32;
        }
        f64::from(self.cells[index])
    }

    /// Half a cell's diagonal, and a little for single precision.
    pub fn error(&self) -> f64 {
        0.72 * self.pitch
    }
}
