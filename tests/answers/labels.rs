//! labels.html in a browser.

use serde_json::json;

use crate::browser::Browser;
use crate::common::Shop;

/// For each paper, as its maker gives them in mm: the stickers on a page, the first one's left and top, and its size.
const PAPERS: [(&str, usize, [f64; 4]); 7] = [
    ("L7160", 21, [7.25, 15.15, 63.5, 38.1]),
    ("L7159", 24, [7.25, 12.9, 63.5, 33.9]),
    ("L7163", 14, [4.65, 15.15, 99.1, 38.1]),
    ("L7165", 8, [4.65, 13.1, 99.1, 67.7]),
    ("5160", 30, [4.76, 12.7, 66.68, 25.4]),
    ("5163", 10, [3.97, 12.7, 101.6, 50.8]),
    ("99012", 1, [0.0, 0.0, 89.0, 36.0]),
];

/// The first sticker's box on its page.
const FIRST_BOX: &str = "(() => {
    const [page, own] = ['.page', '.sticker'].map((kind) => document.querySelector(kind).getBoundingClientRect());
    return [own.left - page.left, own.top - page.top, own.width, own.height].map((pixels) => pixels * 25.4 / 96);
})()";

/// How many stickers have text that reaches past their end, or into their last line.
const SPILLS: &str = "[...document.querySelectorAll('.sticker')].filter((own) => {
    const bottom = (kind) => own.querySelector(kind).getBoundingClientRect().bottom;
    return own.scrollHeight > own.clientHeight || own.scrollWidth > own.clientWidth
        || bottom('.facts > *') > bottom('.middle') + 1;
}).length";

fn open(list: &str, flags: &str) -> (Shop, Browser) {
    let shop = Shop::new();
    shop.put("job/list.csv", list).nest(&format!("job {flags}")).exits(0);
    let browser = Browser::open(&shop.path("out/labels.html"), 1200);
    (shop, browser)
}

fn set(browser: &mut Browser, id: &str, value: &str) {
    browser.evaluate(&format!(
        "((field, text) => {{
            field.value = field.options ? [...field.options].find((own) => own.text.includes(text)).value : text;
            field.dispatchEvent(new Event('change', {{ bubbles: true }}));
        }})(document.getElementById('{id}'), '{value}')"
    ));
}

fn texts(browser: &mut Browser, selector: &str) -> Vec<String> {
    let script = format!("[...document.querySelectorAll('{selector}')].map((own) => own.textContent)");
    serde_json::from_value(browser.evaluate(&script)).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn stickers_lie_where_each_paper_has_them_however_long_their_texts() {
    let long = "</script><i>Wardrobe side ".repeat(6);
    let list = format!(
        "Name,Length,Width,Qty,Order,Room,Edge L1\n{long},400,300,29,{long},{long}{long},ABS 1mm\nlid,90,80,2,7,Hall,\n"
    );
    let (_shop, mut browser) = open(&list, "");
    for (paper, places, expected) in PAPERS {
        set(&mut browser, "paper", paper);
        let found: [f64; 4] = serde_json::from_value(browser.evaluate(FIRST_BOX)).unwrap();
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.05),
            "{paper}: {found:?}"
        );
        assert_eq!(browser.evaluate(SPILLS), 0, "{paper}");
        assert_eq!(browser.printed_pages(), 31_usize.div_ceil(places), "{paper}");
    }
    assert_eq!((texts(&mut browser, ".sticker").len(), texts(&mut browser, "i").len()), (31, 0));

    set(&mut browser, "paper", "L7160");
    set(&mut browser, "start", "20");
    let found: [f64; 4] = serde_json::from_value(browser.evaluate(FIRST_BOX)).unwrap();
    assert_eq!(([found[0].round(), found[1].round()], browser.printed_pages()), ([73.0, 244.0], 3));
}

#[test]
#[ignore = "needs Chromium"]
fn a_saw_s_stickers_come_in_sawing_order_with_their_bands() {
    let list =
        "Name,Length,Width,Qty,Room,Edge L2\nside,700,500,3,Hall,ABS 1mm\nshelf,450,280,4,Bath,\nrail,600,90,5,,\n";
    let (shop, mut browser) = open(list, "--sheet 2000x1000 --set saw.stages=3 --work 0.05");
    let mut cuts = csv::Reader::from_path(shop.path("out/cuts.csv")).unwrap();
    let mut cuts = Vec::from_iter(cuts.records().map(Result::unwrap));
    cuts.sort_by_key(|cut| [0, 4].map(|column| cut[column].parse::<usize>().unwrap()));
    let sawn = cuts.iter().flat_map(|cut| [&cut[9], &cut[10]]).filter(|name| ["side", "shelf", "rail"].contains(name));
    let names = texts(&mut browser, ".name");
    assert_eq!(Vec::from_iter(names.iter().map(|name| name.split(' ').nth(1).unwrap())), Vec::from_iter(sawn));
    assert_eq!(names.len(), 12);

    let bands = browser.evaluate(
        "[...document.querySelectorAll('.picture .band')].map((band) => {
            const [own, part] = [band, band.parentElement.firstElementChild].map((path) => path.getBBox());
            return own.height === 0 && own.y < part.y + part.height / 4 ? 'top' : 'elsewhere';
        })",
    );
    assert_eq!(bands, json!(["top", "top", "top"]));
    assert_eq!(texts(&mut browser, ".facts").iter().filter(|facts| *facts == "ABS 1mm · Room: Hall").count(), 3);
}

#[test]
#[ignore = "needs Chromium"]
fn a_large_job_is_printed_in_lots_or_by_sheet() {
    let (shop, mut browser) = open("Name,Length,Width,Qty\ntile,90,90,2500\n", "--sheet 1000x1000");
    assert!(shop.text("out/labels.html").len() < 30_000);
    set(&mut browser, "lot", "2017 to 2500");
    let stickers = texts(&mut browser, ".sticker");
    assert!(stickers.len() == 484 && stickers[0].contains("2017 of 2500"), "{}", stickers[0]);
    set(&mut browser, "to", "3");
    set(&mut browser, "from", "3");
    let stickers = texts(&mut browser, ".sticker");
    assert_eq!(stickers.len(), shop.report()["sheets"][2]["placements"].as_array().unwrap().len());
    assert!(stickers.iter().all(|sticker| sticker.contains("Sheet 3")));
}

#[test]
#[ignore = "needs Chromium"]
fn a_lay_s_stickers_come_stack_by_stack_with_their_bundle() {
    let shop = Shop::new();
    shop.put("job/tee.dxf", include_str!("../../samples/cutting-room/tee.dxf"));
    shop.put("job/order.csv", "File,S\ntee,3\n");
    shop.nest("job --strip 1600 --set stock.max_length=900 --set stock.max_plies=3").exits(0);
    let mut browser = Browser::open(&shop.path("out/labels.html"), 1200);
    let plies = [1, 2, 3].map(|ply| format!("Lay 1, bundle A, ply {ply}"));
    assert_eq!(texts(&mut browser, ".sticker > :last-child > b"), vec![plies; 5].concat());
    assert!(texts(&mut browser, ".name").chunks(3).all(|stack| stack[0] == stack[2]));
    assert_eq!(browser.evaluate(SPILLS), 0);
}
