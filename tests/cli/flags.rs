//! Units, presets and the two lengths of the help.

use nestd::settings::Settings;

use crate::common::Shop;

fn settings(flags: &str) -> Settings {
    let shop = Shop::new();
    let run = shop.put("inch.toml", "[nest]\nunits = \"inch\"").run(&format!("config {flags}"));
    toml::from_str(&run.exits(0).stdout).unwrap()
}

fn sizes(flags: &str) -> Vec<[f64; 2]> {
    let stock = settings(flags).stock;
    stock.iter().map(|stock| [stock.length, stock.width].map(Option::unwrap_or_default)).collect()
}

#[test]
fn a_length_with_a_unit_is_the_same_length_in_every_job() {
    for size in ["12x20in", "12inx20", "12\"X20\"", "1ft×20IN", "30,48x50,8cm", "304.8x508", "0.3048m*508mm"] {
        assert_eq!(sizes(&format!("--sheet {size}")), [[304.8, 508.0]], "{size}");
    }
    assert_eq!(
        sizes("-c inch.toml --sheet 8x4ft --sheet 254x127mm --sheet 30x20"),
        [[96.0, 48.0], [10.0, 5.0], [30.0, 20.0]]
    );
    assert_eq!(sizes("--sheet 8'x4 --sheet 8ftx4ft6in"), [[2438.4, 1219.2], [2438.4, 1371.6]]);
    assert_eq!(sizes("--strip 59-1/2in --set nest.units=inch"), [[0.0, 59.5]]);
    assert_eq!(sizes("--strip 1.5e3"), [[0.0, 1500.0]]);

    let nest = settings("--spacing 1/8in --margin 0mm").nest;
    assert_eq!([nest.spacing, nest.margin.0.least()], [3.175, 0.0]);
    assert_eq!(settings("-c inch.toml --set stock.thickness=6.35mm").stock[0].thickness, Some(0.25));
}

#[test]
fn a_length_that_could_be_another_is_refused() {
    let flags = "--sheet 2,500x1,250|--sheet 12x20pt|--sheet 3x800x600|--sheet 0x9in|--spacing 1/8|--margin=-1mm|--sheet 8x4ft6in";
    for flags in flags.split('|') {
        Shop::new().run(&format!("config {flags}")).exits(2).says("such as");
    }
    Shop::new().run("config --set nest.spacing=1,500mm").exits(1).finds("bad-setting");
}

#[test]
fn the_preset_flag_is_the_preset_key() {
    for preset in ["by-layer", "lightburn", "meerk40t", "dxf2gcode", "plasma", "panel-saw"] {
        assert_eq!(settings(&format!("--preset {preset}")), settings(&format!("--set output.preset={preset}")));
    }
    assert!(settings("--preset LightBurn").output.artwork);
    Shop::new().run("config --preset lightbrun").exits(2).says("lightburn");
}

#[test]
fn only_the_long_help_has_the_tuning_flags_and_at_its_end() {
    let [short, long] = ["-h", "--help"].map(|flag| Shop::new().run(&format!("nest {flag}")).exits(0).stdout);
    let (daily, tuning) = long.split_once("Tuning the search:").unwrap();
    for flag in ["--work", "--seed", "--threads", "--pipeline"] {
        assert!(tuning.contains(flag) && !daily.contains(flag) && !short.contains(flag), "{flag}");
    }
    assert!(daily.contains("--preset") && short.contains("--preset"));
}
