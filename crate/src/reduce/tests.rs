use super::{
    contents::{ChannelPlace, channel_after},
    *,
};
use crate::{game::Machine, program::Semantics, testing::program};

/// The channel system that runs through these operations to its final state.
fn word(operations: &str) -> String {
    let operations: Vec<_> = operations.split(' ').collect();
    let edges = operations.iter().enumerate().map(|(i, op)| format!("s{i} -> s{} : {op}\n", i + 1));
    format!("init s0\nfinal s{}\n{}", operations.len(), edges.collect::<String>())
}

fn text(source: &str, construction: Construction) -> String {
    reduce(source, construction).into_result().unwrap().to_string()
}

#[test]
fn the_repair_only_adds_ways_out_of_the_receives() {
    let system = word("!a !b ?b");
    let printed = text(&system, Construction::PcsUpdateAsPrinted);
    let repaired = text(&system, Construction::PcsUpdate);
    assert_eq!(repaired.replace("  h1_e3 -> stuck : rd(x_rd, a)\n", ""), printed);
    assert_ne!(repaired, printed);
}

#[test]
fn a_system_with_more_edges_than_a_program_has_processes_is_refused_at_that_edge() {
    let system = word(&["skip"; 300].join(" "));
    let error = reduce(&system, Construction::PcsProcess).into_result().unwrap_err();
    assert_eq!(error.message, "the program has more than 250 processes, which is the limit");
    assert_eq!(error.line_and_column(&system).0, 2 + 249);
}

/// Where each message is after this play of the construction as printed.
fn places(system: &str, play: &str) -> Vec<ChannelPlace> {
    let construction = Construction::PcsUpdateAsPrinted;
    let program = program(&text(system, construction));
    let (moves, error) = Machine::free(&program, Semantics::Store).parse_play(play);
    assert_eq!(error, None);
    let channel = channel_after(system, construction, &moves).unwrap();
    channel.messages.iter().map(|message| message.place).collect()
}

#[test]
fn a_message_is_followed_from_the_buffer_to_its_end() {
    use ChannelPlace::*;
    let sent = "
        Proc1: s0 -> h1_e1 : wr(x_wr, a); Proc1: h1_e1 -> s1 : wr(y, 1)
        Proc1: s1 -> h1_e2 : wr(x_wr, b); Proc1: h1_e2 -> s2 : wr(y, 1)
        Proc1: s2 -> h1_e3 : skip";
    let rotated = format!(
        "{sent}; update Proc1; Proc2: q1 -> q_a : rd(x_wr, a); Proc2: q_a -> q3 : wr(x_rd, a)
        Proc2: q3 -> q4 : wr(x_wr, bot); update Proc2 2"
    );
    let received = format!("{rotated}; Proc1: h1_e3 -> h2_e3 : rd(x_rd, a)");
    let cleared = format!(
        "{rotated}; Proc2: q4 -> q5 : mf; Proc2: q5 -> q6 : rd(y, 0); update Proc1
        Proc2: q6 -> q7 : rd(y, 1); Proc2: q7 -> q8 : wr(y, 0); update Proc2; Proc2: q8 -> q9 : mf
        Proc2: q9 -> q10 : rd(x_wr, bot); Proc2: q10 -> q11 : wr(x_rd, bot); update Proc2"
    );
    let system = word("!a !b ?a");
    assert_eq!(places(&system, sent), [Buffer, Buffer]);
    assert_eq!(places(&system, &format!("{sent}; update Proc1")), [Memory, Buffer]);
    assert_eq!(places(&system, &format!("{sent}; update Proc1 3")), [Lost, Memory]);
    assert_eq!(places(&system, &rotated), [Rotating, Buffer]);
    assert_eq!(places(&system, &received), [Received, Buffer]);
    assert_eq!(places(&system, &cleared), [Lost, Buffer]);
}
