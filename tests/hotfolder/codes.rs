//! The rarer findings of the hot folder.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::shop::{Daemon, Shop, codes, placed, plate};

#[test]
fn a_file_that_may_not_be_read_is_named_and_kept() {
    let shop = Shop::new("");
    shop.drop_folder_with("order", |folder| {
        fs::write(folder.join("open.dxf"), plate(30)).unwrap();
        fs::write(folder.join("private.dxf"), plate(40)).unwrap();
        fs::set_permissions(folder.join("private.dxf"), fs::Permissions::from_mode(0o000)).unwrap();
    });
    let mut command = shop.command();
    if rustix::process::geteuid().is_root() {
        // Root reads any file, unless it gives up the right to.
        let usual = std::mem::replace(&mut command, Command::new("setpriv"));
        command.arg("--bounding-set=-dac_override,-dac_read_search").arg(usual.get_program()).args(usual.get_args());
        command.env("TMPDIR", shop.outside("tmp")).stderr(fs::File::create(shop.outside("log")).unwrap());
    }
    let _daemon = Daemon::from(&mut command);
    let report = shop.result("order");
    assert_eq!((placed(&report), codes(&report, "error")), (vec![1], vec!["drop-forbidden"]));
    assert_eq!(shop.tree("outbox/order/input"), ["open.dxf", "private.dxf"]);
}

#[test]
fn a_drawing_put_into_a_result_replaces_its_namesake() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.nest("order", &[("lid.dxf", &plate(30))]);
    shop.put("outbox/order/lid.dxf", plate(40));
    shop.drag_back("outbox/order", "inbox");
    let report = shop.result("order");
    assert!(codes(&report, "note").contains(&"drop-replaced"), "{report}");
    assert_eq!((placed(&report), &report["parts"][0]["size"][0]), (vec![1], &40.0.into()));
}

#[test]
fn an_outbox_whose_disk_is_gone_is_on_the_status_page_until_it_is_back() {
    let shop = Shop::new("");
    fs::create_dir(shop.outside("disk")).unwrap();
    symlink(shop.outside("disk"), shop.path("outbox")).unwrap();
    let _daemon = shop.start();
    shop.wait("the status page", || shop.status()["notices"].is_array());
    fs::rename(shop.outside("disk"), shop.outside("unmounted")).unwrap();
    shop.wait_for_entry("notices", "code", "machine-fault");
    fs::rename(shop.outside("unmounted"), shop.outside("disk")).unwrap();
    shop.wait("the notice's end", || !shop.read("status.json").contains("machine-fault"));
    shop.let_a_job_pass("after");
}
