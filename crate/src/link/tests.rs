use fastrand::Rng;

use super::*;

fn random_text(rng: &mut Rng) -> String {
    let pieces = ["q1 -> q2", "\n", "\r\n", "\"", "\\", "⊥", "𝔸", "\0", "</script>", "#", "%", " "];
    (0..rng.usize(..30)).map(|_| pieces[rng.usize(..pieces.len())]).collect()
}

fn random_captions(rng: &mut Rng) -> Vec<Caption> {
    (0..rng.u32(..3)).map(|step| Caption { step, text: random_text(rng) }).collect()
}

fn random_branches(rng: &mut Rng) -> Vec<Branch> {
    let branch = |rng: &mut Rng| Branch { play: random_text(rng), captions: random_captions(rng) };
    (0..rng.u32(..2)).map(|_| branch(rng)).collect()
}

fn random_stage(rng: &mut Rng) -> StagePlay {
    StagePlay {
        play: random_text(rng),
        position: rng.u32(..),
        captions: random_captions(rng),
        branches: random_branches(rng),
    }
}

fn random_link(rng: &mut Rng) -> Link {
    let maybe = |rng: &mut Rng| rng.bool().then(|| random_text(rng));
    Link {
        program: random_text(rng),
        title: maybe(rng),
        settings: crate::Settings::games().nth(rng.usize(..24)).map(Game::from),
        view: maybe(rng),
        play: maybe(rng),
        position: rng.bool().then(|| rng.u32(..)),
        captions: random_captions(rng),
        branches: random_branches(rng),
        stages: (0..rng.u32(..2)).map(|_| (random_text(rng), random_stage(rng))).collect(),
        options: (0..rng.u32(..3)).map(|_| (random_text(rng), random_text(rng))).collect(),
    }
}

fn samples(count: u64) -> impl Iterator<Item = (Link, String)> {
    (0..count).map(|seed| {
        let link = random_link(&mut Rng::with_seed(seed));
        let fragment = link.to_fragment().unwrap();
        (link, fragment)
    })
}

fn of_json(json: &str) -> Result<Link, LinkError> {
    Link::from_address(&format!("v1={}", packed::pack(json.as_bytes())))
}

#[test]
fn a_link_gives_back_what_was_put_in() {
    for (link, fragment) in samples(500) {
        assert!(fragment.bytes().all(|b| b.is_ascii_alphanumeric() || b"=-_".contains(&b)));
        for before in ["", "#", "file:///a%20b/tso-games.html?x=1#"] {
            assert_eq!(Link::from_address(&format!("{before}{fragment}")).as_ref(), Ok(&link));
        }
    }
}

#[test]
fn every_cut_is_reported_as_one() {
    for (_, fragment) in samples(20) {
        for length in "v1".len()..fragment.len() {
            assert_eq!(Link::from_address(&fragment[..length]), Err(LinkError::Truncated));
        }
    }
}

#[test]
fn an_altered_link_never_opens_something_else() {
    let mut rng = Rng::with_seed(0);
    for (link, fragment) in samples(2_000) {
        let mut altered = fragment.clone();
        let at = rng.usize(..fragment.len());
        altered.replace_range(at..=at, &rng.char('\0'..='\u{ff}').to_string());
        assert!(Link::from_address(&altered).ok().is_none_or(|opened| opened == link));
    }
}

#[test]
fn what_a_mail_does_to_a_link_is_passed_over() {
    for (link, fragment) in samples(20) {
        let (head, tail) = fragment.split_at(12);
        for mailed in [
            format!("{head}\r\n {tail}"),
            format!("{head}%0A{tail}"),
            format!("{fragment})."),
            format!("{fragment}&utm_source=mail"),
            fragment.replace('=', "%3D"),
        ] {
            assert_eq!(Link::from_address(&mailed).as_ref(), Ok(&link), "{mailed}");
        }
    }
}

#[test]
fn a_later_version_is_refused_but_a_new_field_is_not() {
    assert_eq!(Link::from_address("#v2=anything"), Err(LinkError::Later { version: 2 }));
    assert_eq!(of_json(r#"{"program":"p","later":[1]}"#), Ok(Link::new("p")));
}

#[test]
fn other_contents_are_refused() {
    for json in ["", "{}", r#"{"program":1}"#, &"[".repeat(100_000)] {
        assert_eq!(of_json(json), Err(LinkError::Damaged));
    }
    for address in ["", "#top", "#v0=", "https://example.org/"] {
        assert_eq!(Link::from_address(address), Err(LinkError::Foreign));
    }
}

#[test]
fn the_size_limit_is_the_same_for_writing_and_reading() {
    let room = MAX_BYTES - r#"{"program":""}"#.len();
    let largest = Link::new("x".repeat(room));
    assert!(Link::from_address(&largest.to_fragment().unwrap()) == Ok(largest));
    assert_eq!(Link::new("x".repeat(room + 1)).to_fragment(), Err(LinkError::TooLarge));
    assert_eq!(of_json(&" ".repeat(MAX_BYTES + 1)), Err(LinkError::TooLarge));
    let plain = format!("program={}", "x".repeat(MAX_BYTES + 1));
    assert_eq!(Link::from_address(&plain), Err(LinkError::TooLarge));
}

#[test]
fn a_plain_link_is_read_however_it_was_encoded() {
    for text in [
        "var%20x%20%3D%20%E2%8A%A5%0A%23%20a%2Bb%20%26",
        "var%20x%20=%20⊥%0D%0A#%20a+b%20&",
        "var+x+%3D+%E2%8A%A5%0A%23+a%2Bb+%26",
    ] {
        for before in ["program=", "index.html#program="] {
            let opened = Link::from_address(&format!("{before}{text}"));
            assert_eq!(opened, Ok(Link::new("var x = ⊥\n# a+b &")));
        }
    }
    for cut in ["var%", "var%2", "var%E2%8A"] {
        assert_eq!(Link::from_address(&format!("program={cut}")), Err(LinkError::Truncated));
    }
    assert_eq!(Link::from_address("program=var%ZZx"), Err(LinkError::Damaged));
}
