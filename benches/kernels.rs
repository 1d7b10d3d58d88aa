//! The inner loops of the engine. Run with `cargo bench --bench kernels`.

use std::f64::consts::TAU;
use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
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

fn tables(criterion: &mut Criterion) {
    for corners in [12, 48, 192] {
        criterion.bench_function(&format!("no-fit polygon, {corners} corners"), |bencher| {
            bencher.iter(|| no_fit(black_box(corners)))
        });
    }
    let (level, polygon) = (Level::new(), no_fit(24));
    let field = Field::new(polygon.edges());
    let mut found = NearestEdges::default();
    criterion.bench_function("depths of six overlaps", |bencher| {
        bencher.iter(|| {
            dispatch!(level, simd => {
                for slot in 0..6 {
                    field.find_nearest(simd, black_box([0.7, 0.4]), &mut found, slot);
                }
                black_box(found.measure(simd, 1e-5));
            })
        })
    });

    let edges: Vec<_> =
        polygon.edges().iter().map(|(start, end)| [start.x, start.y, end.x, end.y].map(|value| value as f32)).collect();
    let build = || dispatch!(level, simd => CostMap::new(simd, black_box(&edges), [1.3, 1.3], 0.167));
    criterion.bench_function("cost map, built", |bencher| bencher.iter(build));
    let (map, mut window) = (build(), [Column([0; 32]); 60]);
    criterion.bench_function("cost map, added", |bencher| {
        bencher.iter(|| dispatch!(level, simd => map.add_to(simd, black_box(&mut window), [30, 12], 5)))
    });

    let (mut boxes, mut found) = (BoxIndex::default(), Vec::new());
    let cell = |index: usize| Rect::from_origin_size(Point::new((index / 10) as f64, (index % 10) as f64), (1.0, 1.0));
    boxes.reset(25.0);
    (0..200).for_each(|index| boxes.set(index, cell(index)));
    criterion.bench_function("neighbours among 200", |bencher| {
        bencher.iter(|| dispatch!(level, simd => boxes.meeting(simd, black_box(cell(95)), &mut found)))
    });
}

/// Layouts decoded and parts moved per second, on 40 parts.
fn stages(criterion: &mut Criterion) {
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
    let mut group = criterion.benchmark_group("stage");
    for (stage, threads) in [("ga", 1), ("ga", 2), ("squeeze", 1), ("squeeze", 2)] {
        let options = Options {
            pipeline: vec![stage.into()],
            stages: Default::default(),
            limit: Limit::Work(0.2),
            seed: 1,
            threads,
            stop: Default::default(),
        };
        let run = || solve(&problem, &options, &|_| {}).expect("a valid layout").stages[0].evaluations;
        group.sample_size(10).throughput(Throughput::Elements(run()));
        group.bench_function(format!("{stage}, {threads} threads"), |bencher| bencher.iter(run));
    }
}

criterion_group!(benches, tables, stages);
criterion_main!(benches);
