//! The choices of each doubt and refusal about a list or a name, and what is remembered of them.

use serde_json::Value;

use crate::common::Shop;
use crate::support::{drawings, listed, outcome, outcome_with, plates};

/// What `inspect` would order, and the choices of its first doubt or refusal. It is quicker than nesting.
fn inspect(shop: &Shop, flags: &str) -> (String, Vec<Value>) {
    let (paths, mut findings) = ([shop.path("in")], Vec::new());
    let sources = nestd::settings::Sources {
        answers: Vec::from_iter(flags.split_whitespace().map(|file| shop.path(file))),
        ..Default::default()
    };
    let intake = nestd::order::Intake {
        paths: &paths,
        output: &shop.path("out"),
        sources: &sources,
        root: None,
        zip: Default::default(),
    };
    let groups = nestd::order::Order::read(intake, &mut findings).unwrap().groups(&mut findings).unwrap();
    let group = |group: &nestd::order::Group| {
        let parts = group
            .parts
            .iter()
            .zip(&group.demands)
            .map(|(part, demand)| format!("{}={}", part.part.name, demand.quantity));
        Vec::from_iter(parts.chain((!group.label.is_empty()).then(|| format!("[{}]", group.label)))).join(" ")
    };
    findings.retain(|finding| finding.level() != nestd::finding::Level::Note);
    let marks = if findings.is_empty() { "" } else { "!" };
    let choices = findings
        .first()
        .map_or(Vec::new(), |first| first.choices().iter().map(|choice| serde_json::json!(choice)).collect());
    (Vec::from_iter(groups.iter().map(group)).join(" ") + marks, choices)
}

/// `expected` is what each choice leads to, split at `|`. A `*` marks the chosen one, and a `!` a further question.
#[track_caller]
fn assert_choices(shop: &Shop, expected: &str) {
    let (unanswered, choices) = inspect(shop, "");
    let outcomes = choices.iter().map(|choice| {
        let (answered, _) = inspect(shop.put("answers.toml", choice["answer"].as_str().unwrap()), "answers.toml");
        if choice["chosen"] != true {
            return answered;
        }
        assert_eq!(answered.trim_end_matches('!'), unanswered.trim_end_matches('!'), "{choice}");
        format!("*{answered}")
    });
    assert_eq!(Vec::from_iter(outcomes).join("|"), expected, "{choices:#?}");
}

#[test]
fn each_choice_about_a_list_leads_where_it_says() {
    for (stems, list, expected) in [
        ("a|b", "Osa;Lkm\na;4\nb;7", "a=4 b=7"),
        ("", "Osa;Pit;Lev;Lkm\nside;600;400;7", "side=7"),
        ("a|b", "Part,Material,Lkm\na,Oak,7\nb,Oak,11", "*a=1 b=1 [Oak]|a=7 b=11 [Oak]"),
        ("a", "Part,Qty,Order Qty\na,2,6", "*a=2|a=6"),
        ("a|b", "Part,Qty,Laatu\na,1,S235\nb,2,Inox", "*a=1 b=2|a=1 [S235] b=2 [Inox]"),
        ("a", "Part,Qty,Sets\na,2,5", "*a=2|a=10"),
        ("a", "Part,Qty,Spares\na,2,1", "*a=2|a=3"),
        ("a", "Make 3 sets\nPart,Qty\na,2", "*a=2|a=6"),
        ("a", "Part,Qty\nBrass 2 mm\na,2", "*a=2|a=2 [Brass 2 mm]"),
        ("a|lid", "Part,Qty\na,2\nlidd,3", "a=2 lid=3|a=2 lid=1!"),
        ("a", "Part,Qty\na,2\nThing,3\nOther,1", "a=2"),
        ("a", "Part,Qty\na,2\n,7", "*a=2"),
        ("Rib v2|Rib v3", "Part,Qty\nRib,2", "Rib v2=2!|Rib v3=2|Rib v2=1 Rib v3=1!"),
        ("Rib cover", "Part,Qty\nRib,2", "*Rib cover=2|Rib cover=1!"),
        ("a", "Part,Qty,Length,Width\na,2,100,50\nlid,3,300,200", "*a=2 lid=3|a=2"),
        ("a", "Part,Qty\na,2\na,2", "*a=4|a=2"),
        ("a", "Part;Qty\na;2.000", "a=2000|a=2|"),
        ("a", "Part,Qty,Note\na,,soon", "*a=1|"),
        ("a|b", "Item,Part,Qty\n1,a,2\n1.1,b,3", "*a=2 b=6|a=2 b=3"),
        ("a", "Part,Qty,Thickness\na,2,thin", "*a=2 [thin]|a=2"),
        ("1|2", "Part,Name,Qty\n1,2,5\n2,1,7", "*1=5 2=7|1=7 2=5"),
        ("a|b", "Part,Qty\na,2", "*a=2 b=1|a=2"),
        ("a_x3", "Part,Qty\na,5", "*a_x3=5|a_x3=3|a_x3=15"),
        ("a", "Part,Qty,Length,Width\na,2,120,50", "*a=2|"),
        ("a_6mm", "Part,Qty,Thickness\na,2,3", "*a_6mm=2 [3 mm]|a_6mm=2 [6 mm]"),
        ("a_6mm", "Part,Qty,Material\na,2,MDF 3 mm", "*a_6mm=2 [MDF 3 mm]|a_6mm=2 [MDF 6 mm]"),
        ("a v1|a v2", "Part,Qty\na v1,2", "*a v1=2|a v2=2"),
        ("a|b", "Part,Qty,Material\na,1,Oak\nb,2,", "*a=1 [Oak] b=2|a=1 b=2 [Oak]"),
        ("", "Name,Length,Width,Qty\nside,600,400,2\n\nStock\nfront,300,120,4", "*side=2|side=2 front=4"),
    ] {
        assert_choices(&listed(stems, list), expected);
    }
    assert_choices(listed("a", "Part,Qty\na,2").put("in/more.csv", "Part,Qty\na,5"), "a=2|a=5|a=7");
    assert_choices(listed("a|b", "Part,Qty\na,2").put("in/more.csv", "Part,Qty\na,2\nb,1"), "*a=2 b=1|a=4 b=1");
}

#[test]
fn each_choice_about_a_name_leads_where_it_says() {
    assert_choices(&drawings("X5_arm"), "*X5_arm=5|X5_arm=1");
    assert_choices(&drawings("3x_a_x4"), "3x_a_x4=3|3x_a_x4=4");
    assert_choices(&drawings("a_3mm|b_6mm"), "*a_3mm=1 [3 mm] b_6mm=1 [6 mm]|a_3mm=1 b_6mm=1");
    assert_choices(&drawings("a|a (1)"), "*a (1)=1 a=1|a=1|a (1)=1");
    assert_choices(Shop::new().put("in/a_x3.dxf", plates(&[80.0; 3], &[])), "*a_x3=3|a_x3=9");
    assert_choices(Shop::new().put("in/a.dxf", plates(&[80.0, 90.0], &["QTY 3"])), "*a-1=3 a-2=1|a-1=1 a-2=1");
}

/// Saves the choice whose label has these words, for the first question.
fn answer(shop: &Shop, words: &str) {
    let (_, choices) = inspect(shop, "");
    let choice = choices.iter().find(|choice| choice["label"].as_str().unwrap().contains(words));
    shop.put("answers/one.toml", choice.unwrap_or_else(|| panic!("{choices:#?}"))["answer"].as_str().unwrap());
}

#[test]
fn one_answer_teaches_every_list_with_that_header() {
    let shop = listed("a|b", "Osa;Lkm\na;4\nb;7");
    answer(&shop, "\"Lkm\" is the quantity");
    assert_eq!(outcome_with(shop.put("in/list.csv", "Tilaus\n OSA\tlkm\nb\t9\na\t1"), "--answers answers"), "a=1 b=9");

    let shop = listed("", "Name,Length,Width,Qty\nside,60,40,1");
    answer(&shop, "centimetres");
    assert_eq!(
        outcome_with(shop.put("in/list.csv", "Name,Length,Width,Qty\ntop,120,50,1"), "--answers answers"),
        "top=1"
    );
    assert_eq!(shop.report()["parts"][0]["area"], 600_000.0);
    let (absurd, _) = inspect(shop.put("in/list.csv", "Name,Length,Width,Qty\ntop,1200,500,1"), "answers");
    assert_eq!(absurd, "top=1!");
}

#[test]
fn an_answer_does_not_reach_a_list_with_other_figures() {
    let cuts = |rows: &str| format!("Name;Length;Width;Qty\n{rows}");
    for (stems, first, words, later, expected) in [
        ("a", "Part,Qty\na,2\na,2".into(), "once", "Part,Qty\na,50\na,50".into(), "a=100!"),
        ("", cuts("a;72;56;2"), "centimetres", cuts("a;596;140;2"), "a=2!"),
        ("", cuts("a;1.200;500;2"), "mean 1200", cuts("a;720;4.125;2"), "a=2!"),
        ("", cuts("a;1.200;500;2"), "mean 1200", cuts("a;720;2.100;2"), "a=2"),
    ] {
        let shop = listed(stems, first);
        answer(&shop, words);
        assert!(!inspect(&shop, "answers").0.ends_with('!'), "{words}");
        assert_eq!(inspect(shop.put("in/list.csv", &later), "answers").0, expected, "{later}");
    }
    let shop = listed("", cuts("a;600;400;2"));
    answer(shop.put("in/more.csv", cuts("a;600;400;3")), "Cut list.csv");
    assert_eq!(inspect(&shop, "answers").0, "a=2");
    assert_eq!(inspect(shop.put("in/more.csv", cuts("a;600;400;9")), "answers").0, "a=2 a=9!");
}

#[test]
fn rows_that_may_be_no_parts_are_asked_about() {
    let cuts = |rows: &str| format!("Name,Length,Width,Qty\n{rows}");
    for (stems, list, expected) in [
        ("", "Name,Length,Width,Qty,Material\na,500,300,2,ASA\nb,400,300,1,ASA".into(), "*a=2 b=1 [ASA]!|b=1 [ASA]!"),
        ("a|b", "Part,Qty,Notes\na,1,\nb,4,turned".into(), "*a=1 b=4|a=1"),
        ("rib", "Part,Qty\nrib,2\n\nSummary\nName,Qty\nrib,2".into(), "*rib=2|rib=4"),
        ("", cuts("a,720,560,2\n\nSummary\nTotal,,,2\nDrawers\nfront,400,150,3"), "*a=2|a=2 front=3"),
        ("", cuts("Rack\nside,1800,400,2\nBack board,1800,800,1"), "*side=2 Back board=1|"),
        ("", "Name,Size,Qty\nbox,300 x 200 x 100,1".into(), "*box=1 [100 mm]|"),
        ("", "Name,Size,Qty\nstrip,600 x 15 x 18,1".into(), "*strip=1 [15 mm]|"),
        ("", "Name,Length,Width,Height,Qty\na,720,18,560,2".into(), "*a=2|"),
    ] {
        assert_choices(&listed(stems, list), expected);
    }
}

#[test]
fn a_text_or_initials_that_may_be_no_count_are_asked_about() {
    for (note, expected) in [("X3", "*a=1|a=3"), ("Fit 8 pcs PEM nuts", "*a=1|a=8"), ("QTY 4 WELD STUDS", "*a=1|a=4")] {
        assert_choices(Shop::new().put("in/a.dxf", plates(&[80.0], &[note])), expected);
    }
    let engraved = plates(&[80.0], &["QTY 3"]).replace("TEXT\n8\n0\n10\n0\n20\n-12", "TEXT\n8\nENGRAVE\n10\n9\n20\n12");
    assert_choices(Shop::new().put("in/a.dxf", engraved), "*a=3|a=1");
    assert_eq!(inspect(Shop::new().put("in/lug.dxf", plates(&[80.0], &["Lug, steel, qty 4"])), "").0, "lug=4");
    assert_choices(&drawings("Station 4 KS"), "*Station 4 KS=4|Station 4 KS=1");
}

#[test]
fn a_row_that_was_not_cut_is_cut_once_it_has_a_drawing() {
    let shop = listed("a", "Part,Qty\na,2\nlid,3");
    answer(&shop, "not cut");
    assert_eq!(outcome_with(shop.put("in/list.csv", "Part,Qty\nlid,6\na,4"), "--answers answers"), "a=4");
    shop.put("in/lid.dxf", plates(&[80.0], &[]));
    assert_eq!(outcome_with(&shop, "--answers answers"), outcome(&shop));
    assert_eq!(shop.placed(), "a.dxf=4 lid.dxf=6");
}
