//! The inner loops of the engine. Run with `cargo bench --bench kernels`.

use std::f64::consts::TAU;
use std::hint::black_box;

use divan::Bencher;
use divan::counter::ItemsCount;
use fearless_simd::{Level, dispatch};
use nestd::geometry::{Contour, NoFit, Point, Polygon, Rect, Vec2};
use nestd::nest::kernels::{BoxIndex, Column, CostMap, Field, NearestEdges};
use nestd::nest::{Direction, Limit, Options, PartDemand, Problem, Rotations, Stock, StockForm, solve};

/// A non-convex outline about one unit across.
fn flower(petals: u32, corners: u32) -> Polygon {
    let corner = |index: u32| {
        let angle = TAU * f64::from(index) / f64::from(corners);
        (Vec2::from_angle(angle) * (0.5 + 0.15 * (f64::from(petals) * angle).sin())).to_point()
    };
    Polygon { outline: (0..corners).map(corner).collect(), holes: Vec::new() }
}

fn no_fit(corners: u32) -> NoFit {
    NoFit::new(&flower(3, corners), &flower(4, corners), 1e-10)
}

#[divan::bench(args = [12, 48, 192])]
fn no_fit_polygon(corners: u32) -> NoFit {
    no_fit(black_box(corners))
}

#[divan::bench]
fn depths_of_six_overlaps(bencher: Bencher) {
    let (level, field) = (Level::new(), Field::new(no_fit(24).edges()));
    let mut found = NearestEdges::default();
    bencher.bench_local(|| {
        dispatch!(level, simd => {
            for slot in 0..6 {
                field.find_nearest(simd, black_box([0.7, 0.4]), &mut found, slot);
            }
            black_box(found.measure(simd, 1e-5));
        })
    });
}

/// Builds the cost map of one no-fit polygon each time that it is called.
fn cost_maps() -> impl Fn() -> CostMap {
    let level = Level::new();
    let edges: Vec<_> = no_fit(24)
        .edges()
        .iter()
        .map(|(start, end)| [start.x, start.y, end.x, end.y].map(|value| value as f32))
        .collect();
    move || dispatch!(level, simd => CostMap::new(simd, black_box(&edges), [1.3, 1.3], 0.167))
}

#[divan::bench]
fn cost_map_built(bencher: Bencher) {
    bencher.bench_local(cost_maps());
}

#[divan::bench]
fn cost_map_added(bencher: Bencher) {
    let (level, map) = (Level::new(), cost_maps()());
    let mut window = [Column([0; 32]); 60];
    bencher.bench_local(|| dispatch!(level, simd => map.add_to(simd, black_box(&mut window), [30, 12], 5)));
}

#[divan::bench]
fn neighbours_among_200(bencher: Bencher) {
    let level = Level::new();
    let (mut boxes, mut found) = (BoxIndex::default(), Vec::new());
    let cell = |index: usize| Rect::from_origin_size(Point::new((index / 10) as f64, (index % 10) as f64), (1.0, 1.0));
    boxes.reset(25.0);
    (0..200).for_each(|index| boxes.set(index, cell(index)));
    bencher.bench_local(|| dispatch!(level, simd => boxes.meeting(simd, black_box(cell(95)), &mut found)));
}

/// Layouts decoded per second.
#[divan::bench(args = [1, 2], sample_count = 10)]
fn ga_on_threads(bencher: Bencher, threads: usize) {
    stage_on_40_parts(bencher, "ga", threads);
}

/// Parts moved per second.
#[divan::bench(args = [1, 2], sample_count = 10)]
fn squeeze_on_threads(bencher: Bencher, threads: usize) {
    stage_on_40_parts(bencher, "squeeze", threads);
}

fn stage_on_40_parts(bencher: Bencher, stage: &str, threads: usize) {
    let item = |petals| {
        PartDemand::new(Contour::polygon(flower(petals, 14).outline).into(), 10, Rotations::Only(vec![0.0, 180.0]))
    };
    let stocks = vec![Stock { form: StockForm::Strip { width: 5.0 }, quantity: None, price: None }];
    let problem = Problem {
        parts: (2..6).map(item).collect(),
        stocks,
        spacing: 0.0,
        margin: 0.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: Default::default(),
        saw: None,
        laying: Default::default(),
    };
    let options = Options {
        pipeline: vec![stage.into()],
        stages: Default::default(),
        limit: Limit::Work(0.2),
        seed: 1,
        threads,
        stop: Default::default(),
    };
    let run = || solve(&problem, &options, &|_| {}).expect("a valid layout").stages[0].evaluations;
    bencher.counter(ItemsCount::new(run())).bench_local(run);
}

fn main() {
    divan::main();
}
