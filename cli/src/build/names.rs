//! The names that C, SystemVerilog and Python keep for themselves, and names that clash.

use std::collections::HashMap;

use anyhow::{Result, bail};

/// The keywords of C and C++, and the names that their common headers define.
const C: &str = "
    alignas alignof and and_eq asm assert auto bitand bitor bool break case catch char char16_t
    char32_t char8_t class co_await co_return co_yield compl complex concept const const_cast
    consteval constexpr constinit continue decltype default delete do double dynamic_cast else enum
    errno explicit export extern false float for friend goto i386 if imaginary inline int int16_t
    int32_t int64_t int8_t linux long mutable namespace new noexcept noreturn not not_eq nullptr
    offsetof operator or or_eq private protected ptrdiff_t public register reinterpret_cast requires
    restrict return short signed size_t sizeof static static_assert static_cast stderr stdin stdout
    struct switch template this thread_local throw true try typedef typeid typename typeof
    typeof_unqual uint16_t uint32_t uint64_t uint8_t union unix unsigned using virtual void volatile
    wchar_t while xor xor_eq";

const SYSTEM_VERILOG: &str = "
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic
    before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle
    checker class clocking cmos config const constraint context continue cover covergroup coverpoint
    cross deassign default defparam design disable dist do edge else end endcase endchecker endclass
    endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
    endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event
    eventually expect export extends extern final first_match for force foreach forever fork
    forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins
    implements implies import incdir include initial inout input inside instance int integer
    interconnect interface intersect join join_any join_none large let liblist library local
    localparam logic longint macromodule mailbox matches medium modport module nand negedge nettype
    new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter
    pmos posedge primitive priority process program property protected pull0 pull1 pulldown pullup
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randomize randsequence rcmos real
    realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1
    s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint
    shortreal showcancelled signed small soft solve specify specparam static std string strong strong0
    strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this
    throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg
    type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored
    virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor";

const PYTHON: &str = "
    False None True and as assert async await break class continue def del elif else except finally
    for from global if import in is lambda nonlocal not or pass raise return try while with yield";

fn is_among(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

/// Whether C, C++ or SystemVerilog keeps this name. One header serves them all.
pub fn is_kept_by_c(name: &str) -> bool {
    is_among(C, name) || is_among(SYSTEM_VERILOG, name)
}

pub fn is_python_keyword(name: &str) -> bool {
    is_among(PYTHON, name)
}

/// Whether it is a letter, and then letters, digits and underscores.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
}

/// `name`, with `x` before it if it starts with no letter, and with `_` after it while it is kept.
pub fn usable(name: String, is_kept: impl Fn(&str) -> bool) -> String {
    let mut name = if is_identifier(&name) { name } else { format!("x{name}") };
    while is_kept(&name) {
        name.push('_');
    }
    name
}

/// Names for the parameters of one function, or for the members of one class.
pub fn distinct(
    wanted: impl Iterator<Item = String>,
    is_kept: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for name in wanted {
        let name = usable(name, |name| is_kept(name) || names.iter().any(|taken| taken == name));
        names.push(name);
    }
    names
}

/// The names that a library or a package has, each with what it stands for.
#[derive(Default)]
pub struct Namespace(HashMap<String, String>);

impl Namespace {
    /// Fails if something else has this name.
    pub fn claim(&mut self, name: &str, owner: impl ToString) -> Result<()> {
        let owner = owner.to_string();
        if let Some(earlier) = self.0.insert(name.into(), owner.clone()) {
            bail!(
                "{earlier} and {owner} would both be `{name}`\n\
                 help: `--rename ACL2-NAME other_name` chooses another name"
            );
        }
        Ok(())
    }
}
