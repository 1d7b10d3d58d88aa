//! The sizes in which paper and sheet stock are sold, in millimetres.

use kurbo::Size;

/// ISO A4 to A0 and ANSI A to E.
#[rustfmt::skip]
const PAPERS: [(f64, f64); 10] = [
    (297.0, 210.0), (420.0, 297.0), (594.0, 420.0), (841.0, 594.0), (1189.0, 841.0),
    (279.4, 215.9), (431.8, 279.4), (558.8, 431.8), (863.6, 558.8), (1117.6, 863.6),
];
/// What borders take off a paper's length and width: up to 10 all round, or 20 on the filing edge.
const EVEN_BORDER: f64 = 20.5;
const FILING_BORDERS: [(f64, f64); 4] = [(25.0, 10.0), (10.0, 25.0), (30.0, 20.0), (20.0, 30.0)];
const PAPER_SLACK: f64 = 0.6;

/// Boards and metal sheets, then the beds of small lasers.
#[rustfmt::skip]
const STOCKS: [(f64, f64); 21] = [
    (2440.0, 1220.0), (2400.0, 1200.0), (2500.0, 1250.0), (2000.0, 1000.0), (3000.0, 1500.0), (3050.0, 1525.0),
    (2800.0, 2070.0), (1525.0, 1525.0), (1220.0, 1220.0), (1220.0, 610.0), (1200.0, 600.0),
    (1000.0, 600.0), (900.0, 600.0), (813.0, 457.0), (610.0, 457.0), (610.0, 305.0), (600.0, 400.0), (600.0, 300.0),
    (508.0, 305.0), (790.0, 384.0), (384.0, 384.0),
];
/// Eight feet are 2438.4 mm, and are sold as 2440.
const STOCK_SLACK: f64 = 2.5;

/// With or without the usual borders.
pub fn is_paper(size: Size) -> bool {
    PAPERS.iter().any(|paper| {
        let border = (paper.0 - size.max_side(), paper.1 - size.min_side());
        let even = border.0.clamp(0.0, EVEN_BORDER);
        let is_near = |(long, short): (f64, f64)| (border.0 - long).abs().max((border.1 - short).abs()) < PAPER_SLACK;
        is_near((even, even)) || FILING_BORDERS.into_iter().any(is_near)
    })
}

pub fn is_stock(size: Size) -> bool {
    STOCKS
        .iter()
        .any(|(long, short)| (long - size.max_side()).abs().max((short - size.min_side()).abs()) <= STOCK_SLACK)
}
