use super::*;

fn teeth() -> Sketch {
    line(&[(40.0, 0.0), (40.0, 10.0), (44.0, 10.0), (44.0, 30.0), (40.0, 30.0), (40.0, 50.0)])
}

fn straight() -> Sketch {
    line(&[(40.0, 0.0), (40.0, 50.0)])
}

#[test]
fn each_reason() {
    let halves = (2, 0, 5000.0);
    (plate() + straight()).doubted("it looks like a bend line", PLATE);
    (plate() + teeth()).sure("it has teeth", halves);
    (plate() + straight().on("Cuts")).sure("its layer says so", halves);
    let both = plate() + teeth() + (plate() + straight()).moved(0.0, 60.0);
    both.doubted("the drawing has edges that two parts share", (4, 0, 10_000.0));
    let neighbour = line(&[(100.0, 10.0), (140.0, 10.0), (140.0, 40.0), (100.0, 40.0)]);
    (plate() + neighbour).doubted("an open outline ends on it at both ends", (2, 0, 6200.0));
    let hairline = Paint { stroke_width: Some(0.025), ..Paint::default() };
    (plate() + straight()).painted(hairline).doubted("a laser would cut it like the outline", halves);
    let slot = line(&[(40.0, 0.0), (40.0, 20.0), (43.0, 20.0), (43.0, 0.0)]);
    (plate() + slot).painted(hairline).doubted("it looks like a notch", (1, 0, 4940.0));
    (plate() + line(&[(40.0, -2.0), (40.0, 52.0)]).on("Cuts")).sure("its layer says so", halves);
    let corner = line(&[(220.0, 0.0), (220.0, 30.0), (240.0, 30.0)]);
    (rectangle(0.0, 0.0, 240.0, 60.0) + two_parts() + corner)
        .doubted("the parts seem to use the sheet's edge as their own", (3, 2, 10_400.0));
}

#[test]
fn the_edges_in_a_view_or_a_wireframe_split_nothing() {
    (titled_sheet() + plate() + teeth()).doubted("it looks like a bend line", PLATE);
    let face = (plate() + straight() + straight().moved(30.0, 0.0)).exploded();
    (face.clone() + face).doubted("it looks like a bend line", PLATE);
}
