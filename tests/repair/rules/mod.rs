//! One file for each rule, with a drawing for each reason that the rule can give.

mod across;
mod allowance;
mod crossing;
mod depth;
mod doubled;
mod fill;
mod gap;
mod inner_contour;
mod island;
mod lettering;
mod nearly_closed;
mod open_line;
mod outline_in_part;
mod pen;
mod repeated_sheet;
mod self_crossing;
mod sheet;
mod side_view;
mod stray_shape;
mod thin_part;

use super::*;

type Totals = (usize, usize, f64);

const BLACK: [u8; 3] = [0; 3];
const PLATE: Totals = (1, 0, 5000.0);
const HOLED: Totals = (1, 1, 4900.0);
const TWO_PARTS: Totals = (2, 2, 9800.0);
const WORD_AREA: f64 = 118.0;
const FIXING_AREA: f64 = 18.0 * std::f64::consts::PI;

impl Sketch {
    /// Asserts the totals, and that a finding of this level gives this reason.
    #[track_caller]
    fn reasons(&self, level: Level, because: &str, totals: Totals) -> Assembly {
        let found = self.read("").unwrap();
        let finding = found.findings.iter().find(|finding| finding.message().ends_with(&format!(", since {because}")));
        let messages: Vec<_> = found.findings.iter().map(Finding::message).collect();
        assert_eq!(finding.map(Finding::level), Some(level), "{messages:?}");
        self.gives(totals, finding.unwrap().code())
    }

    #[track_caller]
    fn sure(&self, because: &str, totals: Totals) -> Assembly {
        self.reasons(Level::Note, because, totals)
    }

    #[track_caller]
    fn doubted(&self, because: &str, totals: Totals) -> Assembly {
        self.reasons(Level::Doubt, because, totals)
    }

    fn turned(mut self, degrees: f64) -> Self {
        self.0.curves.iter_mut().for_each(|curve| curve.path = curve.path.posed(Pose::turned(degrees)));
        self
    }
}

trait HasCode {
    /// Asserts that a finding has this code.
    fn has(&self, code: &str);
}

impl HasCode for Assembly {
    #[track_caller]
    fn has(&self, code: &str) {
        assert!(codes(self).contains(&code), "{:?}", codes(self));
    }
}

/// 10 x 10.
fn window(x: f64) -> Sketch {
    rectangle(x, 5.0, x + 10.0, 15.0)
}

fn holed() -> Sketch {
    plate() + window(10.0)
}

fn fixing_holes(x: f64) -> Sketch {
    circle(x, 10.0, 3.0) + circle(x, 40.0, 3.0)
}

/// They fill most of 240 x 60.
fn two_parts() -> Sketch {
    holed().moved(5.0, 5.0) + holed().moved(110.0, 5.0)
}

/// LTF, 12 high, in the middle of the plate.
fn word() -> Sketch {
    let l = polygon(&[(0.0, 0.0), (6.0, 0.0), (6.0, 2.0), (2.0, 2.0), (2.0, 12.0), (0.0, 12.0)]);
    let t = [(3.0, 0.0), (5.0, 0.0), (5.0, 10.0), (9.0, 10.0), (9.0, 12.0), (-1.0, 12.0), (-1.0, 10.0), (3.0, 10.0)];
    let f = [
        (0.0, 0.0),
        (2.0, 0.0),
        (2.0, 5.0),
        (7.0, 5.0),
        (7.0, 7.0),
        (2.0, 7.0),
        (2.0, 10.0),
        (8.0, 10.0),
        (8.0, 12.0),
        (0.0, 12.0),
    ];
    l.moved(35.0, 20.0) + polygon(&t).moved(43.0, 20.0) + polygon(&f).moved(54.0, 20.0)
}

/// It follows the word, and has an inside.
fn letter_p() -> Sketch {
    let outside = polygon(&[(0.0, 0.0), (2.0, 0.0), (2.0, 5.0), (8.0, 5.0), (8.0, 12.0), (0.0, 12.0)]);
    (outside + rectangle(2.0, 7.0, 6.0, 10.0)).moved(64.0, 20.0)
}

/// 18 slits across the middle of the plate.
fn hinge() -> Sketch {
    repeated(6, |index| {
        let x = 40.0 + 4.0 * index;
        line(&[(x, 0.0), (x, 22.0)]) + line(&[(x, 28.0), (x, 50.0)]) + line(&[(x + 2.0, 5.0), (x + 2.0, 45.0)])
    })
}

/// It has room for the plate.
fn titled_sheet() -> Sketch {
    rectangle(-20.0, -100.0, 400.0, 197.0) + rectangle(250.0, -100.0, 400.0, -60.0) + text(260.0, -90.0, "Plate")
}
