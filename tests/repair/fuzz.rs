//! Seeded fuzzing of the repair and of the list parsers. `NESTD_FUZZ=100` runs a hundred times as many cases.

use std::f64::consts::TAU;

use nestd::finding::Level;
use nestd::geometry::{Pose, Segment, Shape, Vec2};
use nestd::nest::{Direction, Layout, PartDemand, Placement, Problem, Rotations, Sheet, Stock, StockForm, check};
use rand::prelude::*;

use super::*;

const MANUAL: &str = concat!(include_str!("../../docs/drawings.md"), include_str!("../../docs/formats.md"));

fn seeds(count: u64) -> impl Iterator<Item = (u64, StdRng)> {
    let factor = std::env::var("NESTD_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).map(|seed| (seed, StdRng::seed_from_u64(seed)))
}

/// Its corners lie from 0.8 to 1.2 `radius` from the centre.
fn blob(random: &mut StdRng, centre: Point, radius: f64) -> Contour {
    let corners = random.random_range(6..12);
    let vertices = (0..corners).map(|corner| Vertex {
        point: centre
            + Vec2::from_angle(TAU * f64::from(corner) / f64::from(corners)) * radius * random.random_range(0.8..1.2),
        bulge: if random.random() { 0.0 } else { random.random_range(-0.15..0.3) },
    });
    Contour { vertices: vertices.collect() }
}

fn random_shape(random: &mut StdRng) -> Shape {
    let centre = Point::new(random.random_range(-1e4..1e4), 0.0);
    let holes = [-20.0, 20.0].map(|x| blob(random, centre + Vec2::new(x, 0.0), 10.0));
    Shape::new(blob(random, centre, 80.0), holes.to_vec())
}

fn stretch(segment: Segment, from: f64, to: f64) -> Sketch {
    arc(segment.point_at(from).into(), segment.point_at(to).into(), (segment.sweep() * (to - from) / 4.0).tan())
}

/// A segment as a careless hand would draw it.
fn damaged(segment: Segment, random: &mut StdRng) -> Sketch {
    let (whole, middle) = (stretch(segment, 0.0, 1.0), segment.point_at(0.4));
    let mut shift = |point: Point, most: f64| {
        (point + Vec2::from_angle(random.random_range(0.0..TAU)) * random.random_range(0.0..most)).into()
    };
    let (shaky, spur) = (arc(shift(segment.start, 0.04), shift(segment.end, 0.04), segment.bulge), shift(middle, 1.0));
    match random.random_range(0..8) {
        0 => whole.clone() + whole,
        1 => stretch(segment, 0.0, 0.7) + stretch(segment, 0.3, 1.0),
        2 => whole + stretch(segment, 0.2, 0.6),
        3 => shaky,
        4 => whole + line(&[middle.into(), spur]),
        5 => whole + line(&[middle.into(), middle.into()]),
        6 => whole + shaky,
        _ => whole,
    }
}

fn shuffled(sketches: impl Iterator<Item = Sketch>, random: &mut StdRng) -> Sketch {
    let mut all = sketches.fold(Sketch::default(), Add::add);
    all.0.curves.shuffle(random);
    all.0.curves.iter_mut().filter(|_| random.random()).for_each(|curve| reverse(&mut curve.path));
    all
}

/// Proves the guarantees of a shape on its chords, without the code under test.
fn assert_sound(shape: &Shape, seed: u64) {
    assert!(shape.area() > 0.0 && shape.outline.signed_area() > 0.0, "seed {seed}");
    let depth = 0.02;
    let mut chords = Vec::new();
    for corners in shape.contours().map(|contour| contour.flatten(depth / 10.0)) {
        chords.extend(corners.iter().zip(corners.iter().cycle().skip(1)).map(|(from, to)| (*from, *to)));
    }
    let straddles = |(from, to): (Point, Point), (one, other): (Point, Point)| {
        let [one, other] = [one, other].map(|point| (to - from).normalize().cross(point - from));
        one.min(other) < -depth && one.max(other) > depth
    };
    for (index, one) in chords.iter().enumerate() {
        assert!(!chords[..index].iter().any(|other| straddles(*one, *other) && straddles(*other, *one)), "seed {seed}");
    }
    for hole in &shape.holes {
        let is_on_outline = |point| shape.outline.segments().any(|segment| segment.distance_to(point) < depth);
        let is_inside =
            hole.vertices.iter().all(|vertex| shape.outline.contains(vertex.point) || is_on_outline(vertex.point));
        assert!(hole.signed_area() < 0.0 && is_inside, "seed {seed}");
    }
}

/// Either a refusal with a code from the manual, or sound shapes that pass the final check when laid in a row. Gives
/// the count of parts.
fn assert_refused_or_sound(found: Result<Assembly, Finding>, seed: u64) -> usize {
    let parts = match found {
        Ok(found) => found.parts,
        Err(refusal) => {
            assert_eq!(refusal.level(), Level::Error, "seed {seed}");
            assert!(refusal.places().all(|place| place.is_finite()), "seed {seed}");
            assert!(MANUAL.contains(&format!("| `{}` | error |", refusal.code())), "seed {seed}: {refusal}");
            return 0;
        }
    };
    let (mut demands, mut placements, mut next, mut width) = (Vec::new(), Vec::new(), 0.0, 0.0);
    for (index, part) in parts.iter().enumerate() {
        let bounds = part.nested_outline().bounds();
        assert_sound(&part.shape, seed);
        demands.push(PartDemand::new(part.nested_shape(), 1, Rotations::Free));
        placements.push(Placement { part: index, pose: Pose::moved(Point::new(next, 0.0) - bounds.origin()) });
        (next, width) = (next + bounds.width(), bounds.height().max(width));
    }
    let stocks = vec![Stock { form: StockForm::Strip { width }, quantity: None, price: None }];
    let problem = Problem {
        parts: demands,
        stocks,
        spacing: 0.0,
        margin: 0.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: Default::default(),
        saw: None,
        laying: Default::default(),
    };
    let layout = Layout { sheets: vec![Sheet { cuts: Vec::new(), stock: 0, placements }], left_out: Vec::new() };
    check(&problem, layout).unwrap_or_else(|violation| panic!("seed {seed}: {violation}"));
    parts.len()
}

#[test]
fn a_damaged_drawing_gives_the_shape_that_was_meant() {
    for (seed, mut random) in seeds(150) {
        let shape = random_shape(&mut random);
        let lines: Vec<_> =
            shape.contours().flat_map(Contour::segments).map(|line| damaged(line, &mut random)).collect();
        let found = shuffled(lines.into_iter(), &mut random)
            .read("")
            .unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}"));
        let (parts, holes, area) = totals(&found);
        let is_right = (parts, holes) == (1, 2) && (area - shape.area()).abs() < 0.04 * shape.outline.length();
        assert!(is_right, "seed {seed}: {parts} {holes} {area} {:?}", codes(&found));
        assert_sound(&found.parts[0].shape, seed);
    }
}

#[test]
fn a_wide_gap_is_always_refused() {
    for (seed, mut random) in seeds(150) {
        let segments: Vec<_> = random_shape(&mut random).contours().flat_map(Contour::segments).collect();
        let (broken, gap) = (random.random_range(0..segments.len()), random.random_range(0.45..2.0));
        let draw = |(index, line): (usize, &Segment)| match index == broken {
            true => stretch(*line, gap / line.length(), 1.0),
            false => damaged(*line, &mut random),
        };
        let lines: Vec<_> = segments.iter().enumerate().map(draw).collect();
        let found = shuffled(lines.into_iter(), &mut random).read("").map(|found| found.findings);
        assert!(found.as_ref().is_err_and(|refusal| refusal.code().starts_with("open-")), "seed {seed}: {found:?}");
    }
}

/// Scribbles on a coarse grid are full of shared corners, shared edges and tangents.
fn scribbles(random: &mut StdRng) -> Sketch {
    let noise = *[0.0, 0.0, 1e-9, 1e-3, 0.05].choose(random).unwrap();
    let mut sketch = if random.random() { rectangle(-10.0, -10.0, 50.0, 50.0) } else { Sketch::default() };
    for _ in 0..random.random_range(1..5) {
        let vertices = (0..random.random_range(1..6)).map(|_| {
            let [x, y] =
                [(); 2].map(|()| f64::from(random.random_range(0..5)) * 10.0 + noise * random.random_range(-1.0..1.0));
            Vertex::new(x, y, *[0.0, 0.0, 0.0, 0.0, 0.0, 1.0, -1.0, 0.4, 1e-10].choose(random).unwrap())
        });
        let scribble = curve(Path { vertices: vertices.collect(), closed: random.random_bool(0.7) });
        let scribble = scribble.on(["0", "0", "0", "0", "1", "BEND", "OUTER", "INNER"].choose(random).unwrap());
        sketch = sketch + if random.random() { scribble.exploded() } else { scribble };
    }
    sketch
}

#[test]
fn scribbles_are_refused_or_give_sound_shapes() {
    let mut accepted = 0;
    for (seed, mut random) in seeds(1500) {
        let sketch = scribbles(&mut random);
        let settings = ["", "islands = 'free'", "join_tolerance = 0"].choose(&mut random).unwrap();
        accepted += assert_refused_or_sound(sketch.read(settings), seed);
    }
    assert!(accepted > 200, "{accepted}");
}

#[test]
fn mangled_lists_are_refused_or_give_sound_shapes() {
    let words =
        ["-", "0", "9", " ", "\n", "#", ",", ".", "e9", "e-300", "e999", "nan", "\"", "[", "]", "\0", "é", "null"];
    let mut accepted = 0;
    for (seed, mut random) in seeds(1500) {
        let (extension, text) = *[("lp", lists::LIST), ("json", lists::INSTANCE)].choose(&mut random).unwrap();
        let mut bytes = text.as_bytes().to_vec();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..bytes.len());
            let end = (start + random.random_range(0..3)).min(bytes.len());
            bytes.splice(start..end, words.choose(&mut random).unwrap().bytes());
        }
        accepted += assert_refused_or_sound(lists::read(extension, &bytes, Unit::Mm, &Default::default()), seed);
    }
    assert!(accepted > 200, "{accepted}");
}
