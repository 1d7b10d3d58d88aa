//! Density over time, with time on a logarithmic axis.

use svg::Document;
use svg::node::element::{Circle, Line, Polyline, Rectangle, Text};

const COLOURS: [&str; 6] = ["#1f6fb2", "#c8401e", "#2a8a4a", "#7b4bb0", "#b07d10", "#40484f"];
/// Left, top, right and bottom of the area that is drawn in.
const FRAME: [f64; 4] = [55.0, 15.0, 640.0, 380.0];
const FIRST_SECOND: f64 = 0.01;

pub struct Curve {
    pub name: String,
    pub course: Vec<(f64, f64)>,
    /// The peer's seconds and density, drawn as a ring.
    pub peer: Option<(u32, f64)>,
}

pub fn draw(curves: &[Curve]) -> Document {
    let peer_of = |curve: &Curve| curve.peer.map(|(seconds, density)| (f64::from(seconds), density));
    let points = curves.iter().flat_map(|curve| curve.course.iter().copied().chain(peer_of(curve)));
    let (last, low, high) = points.fold((1.0_f64, 1.0_f64, 0.0_f64), |(last, low, high), (seconds, density)| {
        (last.max(seconds), low.min(density), high.max(density))
    });
    let ([left, top, right, bottom], lowest, highest) = (FRAME, (low * 20.0).floor(), (high * 20.0).floor() + 1.0);
    let x = |seconds: f64| {
        (left + (right - left) * (seconds / FIRST_SECOND).max(1.0).ln() / (1.2 * last / FIRST_SECOND).ln()).round()
    };
    let y = |density: f64| {
        (10.0 * (bottom - (bottom - top) * (density * 20.0 - lowest) / (highest - lowest))).round() / 10.0
    };
    let rule =
        |x1, y1, x2, y2| Line::new().set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2).set("stroke", "#ddd");
    let label =
        |text: String, x: f64, y: f64, anchor| Text::new(text).set("x", x).set("y", y).set("text-anchor", anchor);

    let mut page =
        Document::new().set("viewBox", (0, 0, 760, 410)).set("font-family", "sans-serif").set("font-size", 13);
    page = page.add(Rectangle::new().set("width", 760).set("height", 410).set("fill", "white"));
    for step in lowest as i32..=highest as i32 {
        let level = y(f64::from(step) / 20.0);
        page = page.add(rule(left, level, right, level)).add(label(
            format!("{}%", 5 * step),
            left - 6.0,
            level + 4.0,
            "end",
        ));
    }
    for seconds in (-2..5).map(|power| 10_f64.powi(power)).take_while(|&seconds| seconds <= 1.2 * last) {
        page = page.add(rule(x(seconds), top, x(seconds), bottom)).add(label(
            format!("{seconds} s"),
            x(seconds),
            bottom + 18.0,
            "middle",
        ));
    }
    for (index, (curve, colour)) in curves.iter().zip(COLOURS.into_iter().cycle()).enumerate() {
        let corners = curve.course.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]);
        let mut corners: Vec<_> = corners.map(|(seconds, density)| format!("{},{}", x(seconds), y(density))).collect();
        corners.dedup();
        page = page.add(
            Polyline::new()
                .set("points", corners.join(" "))
                .set("fill", "none")
                .set("stroke", colour)
                .set("stroke-width", 2),
        );
        page = page.add(
            label(curve.name.clone(), right + 12.0, top + 12.0 + 20.0 * index as f64, "start").set("fill", colour),
        );
        if let Some((seconds, density)) = peer_of(curve) {
            page = page.add(
                Circle::new()
                    .set("cx", x(seconds))
                    .set("cy", y(density))
                    .set("r", 5)
                    .set("fill", "white")
                    .set("stroke", colour)
                    .set("stroke-width", 2),
            );
        }
    }
    page
}
