//! What systemd and the admin see.

use std::collections::BTreeSet;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixDatagram;
use std::path::{Path, PathBuf};
use std::process::Command;

use rustix::process::Signal;

use crate::crashes::fault_tests;
use crate::shop::{Daemon, Shop, plate};

#[track_caller]
fn hear(shop: &Shop, socket: &UnixDatagram, message: &str) {
    let mut buffer = [0; 1024];
    shop.wait(message, || {
        let mut next =
            || socket.recv(&mut buffer).ok().map(|size| String::from_utf8_lossy(&buffer[..size]).into_owned());
        std::iter::from_fn(&mut next).any(|heard| heard.contains(message))
    });
}

#[test]
fn systemd_hears_of_readiness_life_reloads_and_the_end() {
    let shop = Shop::new("poll = 3600");
    let socket = UnixDatagram::bind(shop.outside("notify")).unwrap();
    socket.set_nonblocking(true).unwrap();
    let hear = |message| hear(&shop, &socket, message);
    let daemon =
        Daemon::from(shop.command().env("NOTIFY_SOCKET", shop.outside("notify")).env("WATCHDOG_USEC", "300000"));
    hear("READY=1");
    assert!(["inbox", "outbox", "failed"].iter().all(|folder| shop.path(folder).is_dir()));
    (0..3).for_each(|_| hear("WATCHDOG=1"));
    daemon.signal(Signal::HUP);
    hear("RELOADING=1");
    hear("READY=1");
    daemon.signal(Signal::TERM);
    hear("STOPPING=1");
    assert_eq!(daemon.exit(&shop).code(), Some(0));
    assert!(shop.read("status.html").contains("nestd is stopped"));
}

#[test]
fn sighup_takes_valid_settings_and_keeps_the_old_ones_otherwise() {
    let shop = Shop::new("[nest]\nspacing = 3");
    let daemon = shop.start();
    let spacing_of = |job: &str| {
        shop.let_a_job_pass(job);
        shop.result(job)["spacing"].clone()
    };
    assert_eq!(spacing_of("first"), 3.0);
    shop.configure("[nest]\nspacing = 4\n[profile.brass.nest]\nmargin = 1");
    assert_eq!(spacing_of("edited"), 3.0);

    daemon.signal(Signal::HUP);
    shop.wait("the new profile's inbox", || shop.path("inbox/brass").is_dir());
    assert_eq!(spacing_of("reloaded"), 4.0);

    shop.configure("[nest]\nspacng = 5");
    daemon.signal(Signal::HUP);
    shop.wait_for_log("old settings stay in force");
    assert!(shop.log().contains("spacng"));
    assert_eq!(spacing_of("kept"), 4.0);
    assert!(shop.wait_for_entry("notices", "code", "settings-rejected").to_string().contains("spacng"));

    shop.configure("");
    daemon.signal(Signal::HUP);
    shop.wait("the end of the notice", || !shop.read("status.json").contains("settings-rejected"));
}

fault_tests! {
    fn the_loop_lives_while_a_result_is_being_published() {
        let shop = Shop::new("").with_own_folders();
        let record = r#"{"format":1,"name":"large","held_in_inbox":false,"crashes":0,"stage":"packed","ending":"complete","summary":""}"#;
        shop.put(".nestd/0000000001-00000000/ticket.json", record);
        shop.put(".nestd/0000000001-00000000/result/large-01.dxf", plate(30));
        let socket = UnixDatagram::bind(shop.outside("notify")).unwrap();
        socket.set_nonblocking(true).unwrap();
        let mut command = shop.command_with_fault("daemon:1:pause");
        let _daemon = Daemon::from(command.env("NOTIFY_SOCKET", shop.outside("notify")).env("WATCHDOG_USEC", "300000"));
        shop.wait_for_strike();
        // A socket holds ten messages, so some of these were sent after publishing began to hang.
        (0..15).for_each(|_| hear(&shop, &socket, "WATCHDOG=1"));
        drop(socket);
        shop.put("queue/first/stray.dxf", plate(30));
        shop.wait_for_entry("notices", "code", "queue-stray");
        shop.wait_for_entry("running", "name", "large");
        assert!(shop.list("outbox").is_empty());
        shop.heal();
        shop.wait_for_entry("done", "folder", "large");
    }

    fn a_running_job_keeps_its_settings_and_shows_on_the_status_page() {
        let shop = Shop::new("max_jobs = 1\n[nest]\nspacing = 3");
        shop.drop_file("running.dxf", plate(30));
        let daemon = shop.start_with_fault("job:1:pause");
        shop.wait_for_strike();
        shop.drop_file("queued.dxf", plate(31));
        shop.wait_for_status("running", "running");
        shop.wait_for_status("waiting", "in the queue");
        shop.configure("max_jobs = 1\n[nest]\nspacing = 4");
        daemon.signal(Signal::HUP);
        shop.wait_for_log("settings reloaded");
        shop.heal();
        assert_eq!(["running", "queued"].map(|job| shop.result(job)["spacing"].clone()), [3.0, 4.0]);
    }
}

#[test]
fn a_second_daemon_is_refused() {
    let shop = Shop::new("");
    let _first = shop.start();
    shop.wait_for_log("is watching");
    assert_eq!(shop.start().exit(&shop).code(), Some(1));
    assert!(shop.log().contains("another nestd"));
    shop.let_a_job_pass("still");
}

#[test]
fn invalid_settings_end_the_daemon_at_its_start() {
    let shop = Shop::new("poll = -1");
    assert_eq!(shop.start().exit(&shop).code(), Some(1));
    assert!(shop.log().contains("watch.poll"));
}

#[test]
fn lines_for_the_journal_have_a_priority_and_no_time() {
    let shop = Shop::new("");
    shop.drop_file("forged\n<0>line.jpg", "picture");
    let mut command = shop.command();
    let log = shop.outside("log").metadata().unwrap();
    let _daemon = Daemon::from(command.env("JOURNAL_STREAM", format!("{}:{}", log.dev(), log.ino())));
    shop.wait_for_log("<4>failed/forged");
    assert!(shop.log().lines().all(|line| line.starts_with("<6>") || line.starts_with("<4>")), "{}", shop.log());
}

#[test]
fn the_journal_gets_the_reason_for_a_failed_start_as_an_error() {
    let shop = Shop::new("poll = -1");
    let mut bad_settings = shop.command();
    // Nobody can make a folder below a file, as nobody can in a home folder that the unit hides.
    let mut in_home = Command::new(env!("CARGO_BIN_EXE_nestd"));
    in_home.args(["watch", &format!("/home/..{}/share", shop.outside("nestd.toml").display())]);
    in_home.stderr(std::fs::File::options().append(true).open(shop.outside("log")).unwrap());
    let log = shop.outside("log").metadata().unwrap();
    for (command, reason) in [(&mut bad_settings, "watch.poll"), (&mut in_home, "ProtectHome=tmpfs")] {
        let daemon = Daemon::from(command.env("JOURNAL_STREAM", format!("{}:{}", log.dev(), log.ino())));
        assert_eq!(daemon.exit(&shop).code(), Some(1));
        assert!(
            shop.log().lines().last().is_some_and(|line| line.starts_with("<3>") && line.contains(reason)),
            "{}",
            shop.log()
        );
    }
}

#[test]
fn the_package_makes_every_folder_that_the_daemon_does() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.let_a_job_pass("first");
    let below = |parent: &'static str| shop.list(parent).into_iter().map(move |name| Path::new(parent).join(name));
    let made = below("").chain(below("queue")).filter(|path| shop.path(path).is_dir() && path != Path::new(".nestd"));
    let entries =
        include_str!("../../systemd/nestd.tmpfiles").lines().filter_map(|line| line.strip_prefix("d /srv/nestd/"));
    let packaged = entries.map(|entry| PathBuf::from(entry.split(' ').next().unwrap()));
    assert_eq!(made.collect::<BTreeSet<_>>(), packaged.collect());
}

#[test]
fn the_package_gets_man_pages_and_completions_without_hidden_commands() {
    let shop = Shop::new("");
    assert!(Command::new(env!("CARGO_BIN_EXE_nestd")).arg("manual").arg(shop.path("")).status().unwrap().success());
    for file in ["nestd.1", "nestd.bash", "nestd.fish", "_nestd"] {
        let text = shop.read(file).replace("\\-", "-");
        assert!(text.contains("watch") && !text.contains("watch-job"), "{file}");
    }
}
