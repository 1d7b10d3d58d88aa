//! Small DXF drawings that raise one doubt each.

/// One entity.
pub type Entity = String;

fn polyline(points: &[(f64, f64)], closed: u8) -> Entity {
    let vertices: String = points.iter().map(|(x, y)| format!("10\n{x}\n20\n{y}\n")).collect();
    format!("0\nLWPOLYLINE\n8\n0\n90\n{}\n70\n{closed}\n{vertices}", points.len())
}

pub fn line(points: &[(f64, f64)]) -> Entity {
    polyline(points, 0)
}

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Entity {
    polyline(&[(x, y), (x + width, y), (x + width, y + height), (x, y + height)], 1)
}

pub fn circle(x: f64, y: f64, diameter: f64) -> Entity {
    format!("0\nCIRCLE\n8\n0\n10\n{x}\n20\n{y}\n40\n{}\n", diameter / 2.0)
}

/// In one of AutoCAD's colours.
pub fn coloured(entity: &str, colour: u8) -> Entity {
    entity.replacen("8\n0\n", &format!("8\n0\n62\n{colour}\n"), 1)
}

/// It says that it is in millimetres.
pub fn dxf(entities: &[Entity]) -> String {
    let header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n";
    format!("{header}0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", entities.concat())
}

/// A plate of 4 x 2 with two small holes, which was drawn in inches.
pub fn lid_in_inches() -> String {
    dxf(&[rectangle(0.0, 0.0, 4.0, 2.0), circle(0.5, 1.0, 0.25), circle(3.5, 1.0, 0.25)])
}

/// A plate of 120 x `height` from `x` on, with two fixing holes and one thing in it that is in doubt.
pub fn doubted_plate(kind: usize, x: f64, height: f64) -> Vec<Entity> {
    let doubted = match kind {
        0 => vec![rectangle(x + 30.0, 10.0, 50.0, 40.0), rectangle(x + 45.0, 20.0, 20.0, 17.0)],
        1 => vec![line(&[(x + 40.0, 30.0), (x + 75.0, 30.0)])],
        2 => vec![line(&[(x + 60.0, 0.0), (x + 60.0, height)])],
        _ => vec![circle(x + 60.0, 30.0, 30.0), circle(x + 60.0, 30.0, 10.0)],
    };
    [vec![rectangle(x, 0.0, 120.0, height), circle(x + 10.0, 10.0, 5.0), circle(x + 110.0, 10.0, 5.0)], doubted]
        .concat()
}

/// The code of each kind of [`doubted_plate`].
pub const PLATE_DOUBTS: [&str; 4] = ["island-kept", "taken-for-slit", "line-across", "counterbore"];
