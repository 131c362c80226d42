//! What people bring from other languages that code lacks, and what to write instead. Each hint
//! keeps the meaning that the original has on x86, or says what the reader must decide.

use super::{
    super::ast::Name,
    cursor::Cursor,
    lexer::{KEYWORDS, Kind, Token},
};
use crate::syntax::{Diagnostic, nearest};

pub const FUNCTIONS: &str = "the functions are cas(x, old, new), which gives whether it succeeded, \
    xchg(x, v) and faa(x, n), which give the old value, min(a, b) and max(a, b)";
pub const NO_FUNCTIONS: &str = "write its statements where it is called, \
    with locals for its arguments and `goto` for `return`";
pub const CHOICE: &str = "a choice is written `either { … } or { … }`";
pub const SWAP: &str = "to swap the shared `x` and the local `r`, write `r = xchg(x, r)`";
pub const OLD_VALUE: &str = "to get the old value in `found`, write \
    `do { fence; found = x } while found == old && !cas(x, old, new)`";
pub const EXPECTED: &str = "in C and C++, a failure must also store what it found in `expected`, which `cas` does not: \
    write `do { fence; found = x } while found == expected && !cas(x, expected, new)`, \
    and then `ok = found == expected; expected = found`. A weak one may also fail at will, with `either`";
pub const PAIRS: &str = "with locals for what is shared, the pair comparison `(a, i) < (b, j)` is \
    `a < b || (a == b && i < j)`; for `<=` end with `i <= j`, for `>` and `>=` swap the pairs, \
    and `==` is `a == b && i == j`";
const FENCE: &str = "write `fence`";
const NO_FENCE: &str = "this is no fence under TSO, where a later read may still overtake a write: \
    write `skip`. Under pso, nothing orders only the writes";
const ORDERED_STORE: &str =
    "a sequentially consistent store is a write and then `fence`, or `xchg(x, v)`";
const PLAIN_STORE: &str = "under TSO this is a plain write, as in `x = v`";
const IDLE: &str = "if it only prints or passes time, write `skip`";
const ATOMIC_TYPE: &str = "declare it with `var`, \
    and write it only with `xchg(x, v)`, `faa(x, n)` and `cas(x, old, new)`";

/// Patterns, and the help for a word that fits one. The first row that fits is taken. A pattern is
/// a [`plain`] word, in which `*` at either end stands for any letters. What follows a space in it
/// must occur in the arguments, where `weak` stands for each of [`WEAK_ORDERS`]. Those of a method
/// start with `.(`.
type Table = &'static [(&'static [&'static str], &'static str)];

const WEAK_ORDERS: [&str; 5] = ["relaxed", "release", "acquire", "acqrel", "consume"];

/// For an unknown function, method or statement.
#[rustfmt::skip]
const CALLS: Table = &[
    (&["asm* mfence", "asm* lock;add$0", "asm* lock;addl$0", "asm* lock;addq$0", "asm* lock;orl$0", "asm* lock;orq$0"], FENCE),
    (&["asm* \"\":", "asm* \"\")", "asm* sfence", "asm* lfence", "asm* pause", "asm* nop"], NO_FENCE),
    (&["asm", "asmvolatile"], "assembly is not read here: `mfence` is `fence`, and a locked instruction is `cas`, `xchg` or `faa`"),
    (&["*trycmpxchg*"], EXPECTED),
    (&["*cmpxchg*", "*valcompareandswap", "compareandexchange*", "interlockedcompareexchange*",
        "compareexchange* ordering::", "compareexchange .("], OLD_VALUE),
    (&["*compareexchange*"], EXPECTED),
    (&["*signalfence", "sfence", "lfence", "*mmsfence", "*mmlfence", "*32sfence", "*32lfence", "*wmb", "*rmb",
        "barrier", "*compiler*", "*readbarrier", "*writebarrier", "*fence weak", "releasefence", "acquirefence",
        "*storefence", "loadfence", "loadloadfence", "smpmbbefore*", "smpmbafter*"], NO_FENCE),
    (&["mf", "mb", "virtmb", "*mfence", "fullfence", "*memorybarrier", "*fence seqcst"], FENCE),
    (&["*barrierwait"], "count the arrivals with `faa`, and `await` the last"),
    (&["*fence*", "*barrier*", "membar*", "sync", "lwsync", "dmb"],
        "write `fence` only if this keeps a later read from overtaking a write; anything weaker is no fence under TSO"),
    (&["atomicstore"], ORDERED_STORE),
    (&["*store* weak", "*flagclear* weak", "*storerelease", "writeonce", "atomicset", "atomicsetrelease", "atomicinit", "lazyset",
        "setrelease", "setopaque", "setplain", "synclockrelease", "*spinunlock*", "wr"], PLAIN_STORE),
    (&["*storemb", "setmb", "*store* seqcst", "store .(", "storeint*", "storeuint*", "set .(", "setvolatile", "atomicflagclear*"], ORDERED_STORE),
    (&["*store*", "set", "write", "accessonce"], "a plain write is `x = v`, and a sequentially consistent one is `xchg(x, v)`"),
    (&["smpcondload*"], "spin on the variable with `while`"),
    (&["*load*", "readonce", "atomicread*", "rd", "read", "get", "getacquire", "getvolatile"], "a shared variable is read as `x`"),
    (&["*fetch*", "*xadd*", "*increment*", "*decrement*", "getandadd", "addandget", "addint*", "adduint*",
        "atomicadd*", "atomicsub*", "atomicinc*", "atomicdec*"],
        "`faa(x, n)` adds n and gives the old value, so the new one is `faa(x, n) + n`; for any other change, retry a `cas`"),
    (&["*xchg*", "*exchange*", "*swap*", "*andset*", "testset", "cas"], FUNCTIONS),
    (&["wait", "semwait", "down", "p", "signal", "semsignal", "sempost", "up", "v"],
        "`await c` only waits; a semaphore is taken with `do { r = s } while r == 0 || !cas(s, r, r - 1)`, and given with `faa(s, 1)`"),
    (&["*lock", "*mutex*", "acquire", "release", "enter*", "leave*", "exitcritical*", "synchronized"],
        "write out the lock: a mutex is taken with `await cas(m, 0, 1)`, and freed with `xchg(m, 0)`"),
    (&["atomic", "atomically", "dstep", "locked"], "the only atomic steps are cas(x, old, new), xchg(x, v) and faa(x, n)"),
    (&["waituntil", "when"], "write `await`"),
    (&["*assume"], "`await c` reaches the same targets, though it waits where this would drop the run"),
    (&["until"], "this ends a loop whose body is in braces: `repeat { … } until c`"),
    (&["*nondet*", "rand*", "*random*", "choose*", "select", "with"], CHOICE),
    (&["*print*", "*sleep*", "*yield*", "*pause", "cpurelax", "onspinwait"], IDLE),
    (&["switch", "match", "case"],
        "read the value into a local, and write `if … { … } else if … { … }`, without `break` and with all that a case falls through to"),
    (&["range"], "`range(a, b)` is written `a..<b`, since `a..b` includes both ends"),
];

/// For a name that is not declared.
#[rustfmt::skip]
const NAMES: Table = &[
    (&["null", "nullptr", "nil"], "there are no pointers: declare it as a `const` that is 0, as in `const NULL = 0`, and number the nodes from 1"),
    (&["self", "pid", "tid", "threadid"], "copies know their index, as `i` in `process P(i in 0..1)`"),
];

/// `word` in small letters, and without underscores and spaces.
pub fn plain(word: &str) -> String {
    word.to_ascii_lowercase().replace(|c: char| c == '_' || c.is_whitespace(), "")
}

fn look_up(table: Table, word: &str, arguments: &str) -> Option<&'static str> {
    let [word, arguments] = [word, arguments].map(plain);
    let fits = |pattern: &&str| {
        let (pattern, argument) = pattern.split_once(' ').unwrap_or((pattern, ""));
        let stem = pattern.trim_matches('*');
        let has_word = match (pattern.starts_with('*'), pattern.ends_with('*')) {
            (true, true) => word.contains(stem),
            (true, false) => word.ends_with(stem),
            (false, true) => word.starts_with(stem),
            (false, false) => word == stem,
        };
        // The order is the last argument, and an earlier one may be a variable such as `released`.
        let last = arguments.trim_end_matches(')');
        has_word
            && match argument {
                "weak" => WEAK_ORDERS.iter().any(|order| last.ends_with(order)),
                _ => arguments.contains(argument),
            }
    };
    table.iter().find(|(patterns, _)| patterns.iter().any(fits)).map(|row| row.1)
}

pub fn for_name(name: &str) -> Option<&'static str> {
    look_up(NAMES, name, "")
}

/// The help for a word that opens or closes a block elsewhere.
pub fn closing_word(word: &str) -> Option<&'static str> {
    let words = ["begin", "end", "od", "fi", "done", "endif", "endwhile", "endfor"];
    words.contains(&word).then_some("a body is one statement, or several in braces")
}

/// The message and the help for a word that begins nothing outside a process.
pub fn outside_process(word: &str) -> Option<(&'static str, &'static str)> {
    Some(match plain(word).as_str() {
        "local" | "threadlocal" => (
            "a local is declared in its process",
            "move it there, or write `var` for a shared variable",
        ),
        "void" | "inline" | "function" | "procedure" | "def" | "fn" | "macro" => {
            ("a function cannot be declared", NO_FUNCTIONS)
        }
        "enum" => ("there are no enumerations", "write `const A = 0, B = 1`"),
        "mtype" => {
            ("there are no enumerations", "write `const A = 1, B = 2`, since 0 is none of them")
        }
        "struct" | "typedef" => {
            ("there are no types of your own", "declare a variable or an array for each field")
        }
        "assert" => (
            "an `assert` stands in a process",
            "to check a final value, let one more process `await` a flag from each of the others",
        ),
        word if word == "std" || word.starts_with("atomic") => {
            ("an atomic type is not read: every variable is a plain one", ATOMIC_TYPE)
        }
        _ => return None,
    })
}

impl Cursor<'_> {
    /// What to write for `name`, which begins a call or a statement that code lacks.
    pub fn hint(&self, name: &Name) -> Option<String> {
        let mut depth = 0;
        let mut end = name.span.end;
        for token in Token::at(self.text, end).onwards(self.text).take(100) {
            if depth == 0 && (token.starts_line || token.is(";", self.text)) {
                break;
            }
            end = token.span.end;
            match token.kind {
                Kind::Sign("(" | "{") => depth += 1,
                Kind::Sign(")" | "}") if depth <= 1 => break,
                Kind::Sign(")" | "}") => depth -= 1,
                _ => {}
            }
        }
        let dot = if self.text[..name.span.start].ends_with('.') { "." } else { "" };
        let arguments = [dot, &self.text[name.span.end..end]].concat();
        look_up(CALLS, &name.text, &arguments).map(str::to_owned)
    }

    pub fn unknown_function(&self, name: &Name) -> Diagnostic {
        let word = plain(&name.text);
        let help = self.hint(name).unwrap_or_else(|| {
            if word.contains("critical") || word.contains("section") || word == "cs" {
                format!("mark the place with a label, as in `{}: skip`", name.text)
            } else {
                FUNCTIONS.to_owned()
            }
        });
        Diagnostic::error(name.span.clone(), format!("unknown function `{}`", name.text))
            .with_help(help)
    }

    /// Refuses `.name(` or `::name(`, if that is next.
    pub fn refuse_method(&self) -> Result<(), Diagnostic> {
        let is_path = self.text[self.next.span.start..].starts_with("::");
        if !is_path && !self.sees(".") {
            return Ok(());
        }
        let method = Token::at(self.text, self.next.span.end + usize::from(is_path));
        let open = self.after(&method);
        if !open.is("(", self.text) || open.starts_line {
            return Ok(());
        }
        let error = self.unknown_function(&method.name(self.text));
        Err(if is_path {
            error
        } else {
            Diagnostic { message: "there are no methods".into(), ..error }
        })
    }

    /// Why a line that starts with `name` is not an assignment either.
    pub fn no_statement(&self, name: &Name) -> Diagnostic {
        let unknown =
            Diagnostic::error(name.span.clone(), format!("unknown statement `{}`", name.text));
        let automaton = "an automaton stands without braces, under a line such as `process P`";
        let hint = self.hint(name).filter(|_| !self.declared.contains(&name.text));
        match name.text.to_ascii_lowercase().as_str() {
            _ if self.sees("==") => self
                .error("`==` compares, and its result is not used")
                .with_help("assign with `=`, or wait with `await`"),
            _ if self.text[self.next.span.start..].starts_with("<-") => {
                self.expected("`=`").with_help("assign with `=`, `:=` or `←`")
            }
            _ if self.declared.contains(&name.text)
                && self.text[name.span.end..].starts_with("->") =>
            {
                self.error("there are no pointers or records")
                    .with_help("declare an array for each field, as in `next[node]`")
            }
            _ if self.declared.contains(&name.text)
                && self.sees_any(&["->", ";", "!=", "<", ">"]).is_some() =>
            {
                self.expected("`=`")
                    .with_help("a condition that is to block, as in Promela, is written `await c`")
            }
            _ if self.sees("->") => {
                self.error("a transition cannot stand in code").with_help(automaton)
            }
            "init" => unknown.with_help(automaton),
            "target" => unknown
                .with_help("a target stands outside the braces, as in `target P0.cs & P1.cs`"),
            _ if hint.is_some() => Diagnostic { help: hint, ..unknown },
            word if self.next.starts_line && closing_word(word).is_some() => {
                Diagnostic { help: closing_word(word).map(str::to_owned), ..unknown }
            }
            word => match meant_keyword(word) {
                Some(keyword) => unknown.with_help(format!("did you mean `{keyword}`?")),
                None => self.expected("`=`").with_help(format!(
                    "assign with `{0} = …`, or make a label with `{0}:`",
                    name.text
                )),
            },
        }
    }
}

/// The keyword that `word` is a slip or another language's word for.
pub fn meant_keyword(word: &str) -> Option<&'static str> {
    match word.to_ascii_lowercase().as_str() {
        "nop" | "pass" => Some("skip"),
        "elif" | "elsif" | "elseif" => Some("else if"),
        "forever" => Some("loop"),
        "let" => Some("local"),
        word => nearest(word, KEYWORDS).filter(|keyword| {
            (4..12).contains(&word.len()) && strsim::osa_distance(word, keyword) <= 1
        }),
    }
}
