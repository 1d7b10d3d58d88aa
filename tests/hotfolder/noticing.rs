//! When a drop is taken, and when it is not.

use std::fs::{self, File};
use std::io::Write;

use rustix::fs::{AtFlags, CWD, Timespec, Timestamps, UTIME_OMIT, utimensat};

use crate::shop::{Shop, placed, plate, record, zip};

fn append(shop: &Shop, name: &str, bytes: &[u8]) {
    File::options().create(true).append(true).open(shop.path("inbox").join(name)).unwrap().write_all(bytes).unwrap();
}

#[test]
fn files_that_were_there_at_the_start_are_taken() {
    let shop = Shop::new("");
    shop.drop_file("early.dxf", plate(30));
    let _daemon = shop.start();
    assert_eq!(placed(&shop.result("early")), [1]);
    assert_eq!(shop.read("outbox/early/input/early.dxf"), plate(30));
    assert!(shop.list("inbox").is_empty());
}

#[test]
fn events_alone_and_rescans_alone_each_find_a_drop() {
    for settings in ["poll = 86400", "events = false"] {
        let shop = Shop::new(settings);
        let _daemon = shop.start();
        shop.wait_for_status("waiting", "Nothing");
        shop.drop_file("plate.dxf", plate(30));
        assert_eq!(placed(&shop.result("plate")), [1]);
    }
}

#[test]
fn a_drop_is_not_taken_before_it_has_settled() {
    let shop = Shop::new("settle = 3600\n[profile.quick.watch]\nsettle = 0.05");
    let _daemon = shop.start();
    shop.drop_file("fresh.dxf", plate(30));
    shop.wait_for_status("waiting", "fresh.dxf");
    shop.drop_file("quick/other.dxf", plate(31));
    shop.result("other");
    assert_eq!(shop.list("inbox"), ["fresh.dxf", "quick"]);
}

#[test]
fn a_slow_writer_is_awaited_while_it_has_its_file_open() {
    let shop = Shop::new("settle = 0.5");
    let _daemon = shop.start();
    shop.wait_for_status("waiting", "Nothing");
    let mut file = File::create(shop.path("inbox/slow.lp")).unwrap();
    for length in [30, 40] {
        file.write_all(record(length).as_bytes()).unwrap();
        shop.let_a_job_pass(&format!("other{length}"));
        assert_eq!(shop.list("inbox"), ["slow.lp"]);
    }
    file.write_all(record(50).as_bytes()).unwrap();
    drop(file);
    assert_eq!(placed(&shop.result("slow")), [1, 1, 1]);
}

#[test]
fn a_writer_is_awaited_whose_open_raised_no_event_and_a_new_date_is_no_writer() {
    let shop = Shop::new("settle = 0.5");
    let _daemon = shop.start();
    shop.wait_for_status("waiting", "Nothing");
    // The same happens when the kernel merges the open with that of a second handle.
    let mut file = File::create(shop.outside("slow.lp")).unwrap();
    fs::rename(shop.outside("slow.lp"), shop.path("inbox/slow.lp")).unwrap();
    file.write_all(record(30).as_bytes()).unwrap();
    fs::read(shop.path("inbox/slow.lp")).unwrap();

    shop.drop_file("dated.zip", zip(&[("a.dxf", plate(31).as_bytes())]));
    let [last_access, last_modification] = [UTIME_OMIT, 0].map(|tv_nsec| Timespec { tv_sec: 1, tv_nsec });
    utimensat(CWD, shop.path("inbox/dated.zip"), &Timestamps { last_access, last_modification }, AtFlags::empty())
        .unwrap();
    shop.result("dated");
    assert_eq!(shop.list("inbox"), ["slow.lp"]);
    file.write_all(record(40).as_bytes()).unwrap();
    drop(file);
    assert_eq!(placed(&shop.result("slow")), [1, 1]);
}

#[test]
fn a_writer_that_reopens_its_file_is_awaited_and_holds_nobody_up() {
    let (drawing, archive) = (plate(30), zip(&[("a.dxf", plate(31).as_bytes())]));
    let files = [("plate.dxf", drawing.as_bytes()), ("order.zip", &archive), ("folder/a.dxf", drawing.as_bytes())];
    let shop = Shop::new("events = false");
    let _daemon = shop.start();
    fs::create_dir(shop.path("inbox/folder")).unwrap();
    // First an empty placeholder, then half of the file, then the rest.
    for round in 0..2 {
        files.iter().for_each(|(name, bytes)| append(&shop, name, &bytes[..round * bytes.len() / 2]));
        shop.drop_file(format!("other{round}.dxf"), plate(40));
        shop.result(&format!("other{round}"));
        assert_eq!(shop.list("inbox"), ["folder", "order.zip", "plate.dxf"]);
    }
    shop.wait_for_status("waiting", "not complete yet");
    files.iter().for_each(|(name, bytes)| append(&shop, name, &bytes[bytes.len() / 2..]));
    for job in ["plate", "order", "folder"] {
        assert_eq!(placed(&shop.result(job)), [1]);
    }
}

#[test]
fn what_never_gets_finished_is_answered_in_the_end() {
    let shop = Shop::new("patience = 0.2");
    shop.drop_file("cut.dxf", &plate(30)[..60]);
    shop.drop_file("empty.dxf", "");
    shop.drop_file("half.zip", &zip(&[("a.dxf", plate(31).as_bytes())])[..50]);
    shop.drop_folder("New folder", &[]);
    let _daemon = shop.start();
    for (job, file) in [("cut", "cut.dxf"), ("empty", "empty.dxf"), ("half", "half.zip"), ("New folder", "New folder")]
    {
        assert!(shop.failure(job).contains(file), "{}", shop.failure(job));
        assert!(shop.path("failed").join(job).join(file).exists());
    }
}

#[test]
fn junk_is_left_alone_and_anything_else_is_answered() {
    let mut junk = [
        ".DS_Store",
        "~$order.xlsx",
        "Thumbs.db",
        "desktop.ini",
        "a.BAK",
        "a.dwl",
        "a.tmp",
        "a.dxf.part",
        "a.crdownload",
    ]
    .to_vec();
    let shop = Shop::new("patience = 0");
    junk.iter().for_each(|name| shop.drop_file(name, plate(30)));
    let folders = ["__MACOSX", "lost+found", "#recycle"];
    folders.iter().for_each(|name| shop.drop_folder(name, &[("a.dxf", &plate(30))]));
    shop.drop_file("photo.jpg", "not a drawing");
    let _daemon = shop.start();
    assert!(shop.failure("photo").contains("photo.jpg"));
    shop.let_a_job_pass("other");
    junk.extend(folders);
    junk.sort();
    assert_eq!(shop.list("inbox"), junk);
}

#[test]
fn five_hundred_drops_at_once_give_five_hundred_results() {
    let shop = Shop::new("loose_files = 'apart'");
    let _daemon = shop.start();
    shop.wait_for_status("waiting", "Nothing");
    let lengths = 100..600;
    lengths.clone().for_each(|length| fs::write(shop.path(format!("inbox/{length}.dxf")), plate(length)).unwrap());
    for length in lengths {
        assert_eq!(shop.result(&length.to_string())["parts"][0]["area"], 20.0 * length as f64);
        assert_eq!(shop.read(&format!("outbox/{length}/input/{length}.dxf")), plate(length));
    }
    shop.wait("the queue's end", || shop.is_idle());
    assert_eq!(["inbox", "outbox", "failed", "../tmp"].map(|folder| shop.list(folder).len()), [0, 500, 0, 0]);
}
