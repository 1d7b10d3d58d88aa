//! The folder `quote`: its jobs are priced, and book nothing until they are dragged into the inbox.

use crate::answers::{lengths, scale};
use crate::crashes::fault_tests;
use crate::rack_crashes::{at_every_step_until, is_recorded};
use crate::shop::{Shop, codes, plate, stock};

const BRASS: &str = "[[profile.brass.stock]]\nlength = 1000\nwidth = 500\nprice = 40";
const REMNANT: &str = "stock/brass/500x400.txt";

#[test]
fn a_quote_takes_no_remnant_until_it_is_dragged_into_the_inbox() {
    let shop = Shop::new(BRASS);
    shop.put(REMNANT, "");
    shop.put("quote/brass/lid.dxf", plate(30));
    let _daemon = shop.start();
    let quote = shop.quote("lid");
    assert_eq!((stock(&quote), &quote["profile"]), (vec!["new"], &"brass".into()));
    assert!(shop.path(REMNANT).exists());
    assert_eq!(shop.wait_for_entry("done", "folder", "lid (quote)")["quote"], true);
    assert_eq!(shop.status()["to_cut"], serde_json::json!([]));

    shop.drag_back("outbox/lid (quote)", "cut");
    assert_eq!(shop.wait_for_entry("notices", "file", "cut/lid (quote)")["code"], "cut-not-a-result");
    assert_eq!(shop.tree("stock"), ["brass/500x400.txt"]);

    shop.drag("cut/lid (quote)", "inbox");
    let order = shop.result("lid");
    assert_eq!((stock(&order), codes(&order, "doubt")), (vec![REMNANT], vec![]));
    shop.wait("the queue's end", || shop.is_idle());
    let rows = shop.history();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| [&row["status"], &row["sheets"]])),
        [["quote", ""], ["complete", "1"]]
    );
}

#[test]
fn answers_leave_a_quote_a_quote_and_an_order_an_order() {
    let shop = Shop::new("");
    shop.put("quote/lid.dxf", plate(30));
    let _daemon = shop.start();
    let (quote, order) = (shop.quote("lid"), shop.nest("base", &[("lid.dxf", &plate(40))]));
    shop.wait("the queue's end", || shop.is_idle());
    shop.put("inbox/one.toml", scale(&plate(30), 2.0, Some(&quote)));
    shop.put("quote/other.toml", scale(&plate(40), 2.0, Some(&order)));
    shop.wait("both jobs", || shop.history().len() == 4 && shop.is_idle());
    assert_eq!(lengths(&shop.quote("lid")), [60.0]);
    assert_eq!(lengths(&shop.result("base")), [80.0]);
}

#[test]
fn a_quote_that_fails_is_sent_back_to_its_own_folder() {
    let shop = Shop::new(BRASS);
    shop.put("quote/brass/photo.jpg", "picture");
    let _daemon = shop.start();
    assert!(shop.failure("photo (quote)").contains("drag this whole folder into quote/brass."));
}

fault_tests! {
    fn kill_at_every_step_of_a_quote() {
        let prepare = |shop: &Shop| {
            shop.put("stock/200x100.txt", "");
            shop.put("quote/lid.dxf", plate(30));
        };
        // From its answer on, a quote is published like any other job.
        let is_answered = |shop: &Shop| is_recorded(shop, r#""stage":"answered""#);
        at_every_step_until(is_answered, "kill", prepare, |shop| shop.history().len() == 1, |shop| {
            assert_eq!(stock(&shop.quote("lid")), ["new"]);
            assert_eq!((shop.tree("stock"), shop.list("quote").len()), (vec!["200x100.txt".into()], 0));
            assert_eq!(shop.copies_of(&plate(30)), 1);
        });
    }
}
