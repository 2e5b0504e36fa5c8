//! Seeded calls of `fmt-to-comment-window` and its kin, made to come near the margins often.

use acl2::Value;
use acl2_runtime::internals::{Form, Packages, Reader, Version};
use fastrand::Rng;

pub const FUNCTIONS: [&str; 4] = [
    "fmt-to-comment-window",
    "fmt-to-comment-window!",
    "fmt-to-comment-window+",
    "fmt-to-comment-window!+",
];
const HEADS: &str = "case case-match defabsstobj defaxiom defchoose defcong defconst defmacro
    defstobj defthm defthmd defun defun-inline defun-sk defund encapsulate if lambda lambda$ let
    let* mutual-recursion mv-let table cond hide quote implies define";
const ATOMS: &str = r#"nil t a x quote hide :k :guard :evisceration-mark 0 1 -7 255 1/3 -22/7
    #c(1 2) #c(-1/2 300) 123456789012345678901234567890 #\a #\Space #\Newline #\Rubout "" "a\"b\\"
    || |a b| |.| face add1 1+ |1E5| |A\|B| acl2-pc::x acl2-pc::|y| acl2-user::some-name"#;
const EMPTY_MESSAGES: &str = r#""" ("") ("~s0" (#\0 . "")) ("~@0~#1~[~/a~]" (#\0 "") (#\1 . 0))"#;

fn read(text: &str) -> Value {
    let text = format!("({text})");
    let place = Reader::new(text.as_bytes()).read(&mut &Packages::default()).unwrap().unwrap();
    place.cell.car().clone()
}

pub struct Calls {
    rng: Rng,
    version: Version,
    /// The bindings of the message that is being made.
    bindings: Vec<Value>,
    /// Parts of recent objects, for tuples to replace.
    parts: Vec<Value>,
    heads: Value,
    atoms: Value,
}

impl Calls {
    pub fn new(seed: u64, version: Version) -> Self {
        let rng = Rng::with_seed(seed);
        let heads = read(HEADS);
        let atoms = read(ATOMS);
        Self { rng, version, bindings: Vec::new(), parts: Vec::new(), heads, atoms }
    }

    /// A function's name and its arguments.
    pub fn call(&mut self) -> Value {
        self.parts.clear();
        let function = self.one_of(&read(&FUNCTIONS.join(" ")));
        let message = self.message(2);
        let column = if self.rng.bool() { 0 } else { self.rng.u8(..90) };
        let tuple = if self.one_in(4) { self.tuple() } else { Value::NIL };
        let bases = read("2 8 10 16 16 (16) (10 . t) (2) (8 . 1)");
        let base = if self.one_in(5) { self.one_of(&bases) } else { Value::NIL };
        let [text, alist] = [message.car(), message.cdr()].map(Value::clone);
        Value::list([function, text, alist, column.into(), tuple, base])
    }

    /// A text, its bindings, a column, an evisceration tuple, and an alist of print controls.
    pub fn controlled_call(&mut self) -> [Value; 5] {
        let call = self.call();
        let hard = if self.rng.bool() { self.rng.u16(77..200) } else { self.rng.u16(1..78) };
        let soft = if self.one_in(8) { self.rng.u16(1..200) } else { self.rng.u16(1..=hard) };
        // See `word` for why.
        let keeps_package = self.version == Version::V8_5 && call.to_string().contains("~S");
        let packages = r#""ACL2" "ACL2" "ACL2-PC" "ACL2-USER" "KEYWORD""#;
        let mut choose = |choices| self.one_of(&read(choices));
        let values = [
            hard.into(),
            soft.into(),
            choose("40 40 1 10 25 70 300"),
            choose("10 10 10 2 8 16"),
            choose("nil nil t"),
            choose(":upcase :downcase"),
            choose("t t t nil"),
            choose("nil nil t"),
            choose(if keeps_package { r#""ACL2""# } else { packages }),
        ];
        let names = read(
            "fmt-hard-right-margin fmt-soft-right-margin ppr-flat-right-margin print-base
             print-radix print-case print-escape write-for-read current-package",
        );
        let controls =
            names.iter().zip(values).map(|(name, value)| Value::cons(name, value)).collect();
        let [text, alist, column, tuple] = [1, 2, 3, 4].map(|place| call.nth(place).clone());
        [text, alist, column, tuple, controls]
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.rng.u32(..n) == 0
    }

    fn one_of(&mut self, list: &Value) -> Value {
        list.nth(self.rng.usize(..list.iter().count())).clone()
    }

    fn byte_of(&mut self, bytes: &[u8]) -> u8 {
        bytes[self.rng.usize(..bytes.len())]
    }

    fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.usize(..=most)).map(|_| make(self)).collect()
    }

    fn name(&mut self) -> Vec<u8> {
        match self.rng.u8(..20) {
            0 => self.several(2, |this| this.rng.u8(..)),
            1 | 2 => self.several(4, |this| this.byte_of(b"019AFG+-./^_")),
            3 => self.several(90, |this| this.byte_of(b"KLMNOPQRSTUVW-_")),
            _ => self.several(14, |this| this.byte_of(b"KLMNOPQRSTUVW-")),
        }
    }

    fn prose(&mut self) -> Vec<u8> {
        match self.rng.u8(..8) {
            0 => self.several(90, |this| this.byte_of(b"abcdefghijklmnopqrstuvwxyz_")),
            1 => self.several(6, |this| this.byte_of(b"  \t\n\r-.\"\\")),
            _ => self.several(40, |this| this.byte_of(b"abcdefghijklm    -_,")),
        }
    }

    fn symbol(&mut self, package: &str) -> Value {
        Packages::default().intern(package, &self.name()).into()
    }

    fn atom(&mut self) -> Value {
        match self.rng.u8(..20) {
            0..8 => self.one_of(&self.atoms.clone()),
            8..11 => self.symbol("KEYWORD"),
            11 => self.symbol("ACL2-PC"),
            12 => Value::string(self.prose()),
            13 => (self.rng.i64(..) >> self.rng.u8(..64)).into(),
            14 => Value::character(self.rng.u8(..)),
            _ => self.symbol("ACL2"),
        }
    }

    /// An object of about `size` atoms.
    fn object(&mut self, size: usize) -> Value {
        let object = match self.rng.u8(..12) {
            _ if size <= 1 => self.atom(),
            0 => self.object(size - 1).quoted(),
            1 => Value::cons(self.object(size / 2), self.object(size / 2)),
            2..6 => Value::cons(self.one_of(&self.heads.clone()), self.list(size - 1)),
            6..9 => Value::cons(self.symbol("ACL2"), self.list(size - 1)),
            _ => self.list(size),
        };
        self.parts.push(object.clone());
        object
    }

    fn list(&mut self, mut size: usize) -> Value {
        let mut elements = Vec::new();
        while size > 0 {
            let share = if self.rng.bool() { 1 } else { self.rng.usize(1..=size) };
            elements.push(self.object(share));
            size -= share;
        }
        let tail = if self.one_in(12) { self.atom() } else { Value::NIL };
        elements.iter().rfold(tail, |rest, element| Value::cons(element, rest))
    }

    fn any_object(&mut self) -> Value {
        let size = [2, 8, 25, 70][self.rng.usize(..4)];
        let size = self.rng.usize(..=size);
        let mut object = self.object(size);
        // Enough nesting to run out of room.
        for _ in 0..if self.one_in(15) { self.rng.u8(..85) } else { 0 } {
            let head = if self.rng.bool() { self.one_of(&self.heads.clone()) } else { self.atom() };
            let mut elements = self.several(2, Self::atom);
            elements.insert(self.rng.usize(..=elements.len()), object);
            object = Value::cons(head, elements);
        }
        object
    }

    fn tuple(&mut self) -> Value {
        let replacements = self.several(3, |this| {
            let part = this.rng.choice(&this.parts).cloned().unwrap_or_default();
            let part = if this.one_in(3) { part.cdr() } else { &part };
            let text = if this.rng.bool() { b"<part>".into() } else { this.prose() };
            let others = read("nil other (an other)");
            Value::cons(
                part,
                if this.one_in(4) { this.one_of(&others) } else { Value::string(text) },
            )
        });
        let limits = read("nil nil nil -1 0 1 2 3 4 5 7");
        let hidden = self.several(2, |this| this.one_of(&this.heads.clone()));
        Value::list([
            replacements.into(),
            self.one_of(&limits),
            self.one_of(&limits),
            hidden.into(),
        ])
    }

    /// A string with its bindings.
    fn message(&mut self, depth: u8) -> Value {
        let outer = std::mem::take(&mut self.bindings);
        let text = Value::string(self.text(depth));
        Value::cons(text, std::mem::replace(&mut self.bindings, outer))
    }

    fn text(&mut self, depth: u8) -> Vec<u8> {
        let piece = |this: &mut Self| match this.rng.u16(..400) {
            0 => [&b"~"[..], b"~z0", b"~x?", b"~#0", b"~]", b"~/"][this.rng.usize(..6)].into(),
            1..100 => this.prose(),
            100..150 => vec![b'~', this.byte_of(b"%|~ --\n")],
            _ => {
                let mark = this.one_in(3).then(|| this.byte_of(b".,:;?!)]} "));
                [this.directive(depth), Vec::from_iter(mark)].concat()
            }
        };
        self.several(2 + 2 * usize::from(depth), piece).concat()
    }

    /// A new variable with this value.
    fn bind(&mut self, value: Value) -> u8 {
        // Neither a tilde, nor the `*` and the `?` that have other uses here.
        let variable = 0x80 + (self.bindings.len() % 0x80) as u8;
        self.bindings.push(Value::cons(Value::character(variable), value));
        variable
    }

    fn directive(&mut self, depth: u8) -> Vec<u8> {
        let letters = b"@@@@###*xxxxyyXYpqPQfFsssS&vnNtc_";
        let letter = self.byte_of(if depth > 0 { letters } else { &letters[8..] });
        let is_wrong = self.one_in(150) && letter != b'S';
        let wrong = read(r#"nil -1 78 #\a (a . b) (1 . -1) ("a" b) ("" 1) ("" "" "" "" 1) 1/2"#);
        let value = if is_wrong { self.one_of(&wrong) } else { self.value_for(letter, depth) };
        let mut directive = vec![b'~', letter, self.bind(value)];
        if b"XYPQ".contains(&letter) {
            let tuple = if self.one_in(40) { self.one_of(&wrong) } else { self.tuple() };
            directive.push(self.bind(tuple));
        } else if letter == b'#' {
            let count = if self.one_in(20) { 2 } else { 3 };
            let cases: Vec<_> = (0..count).map(|_| self.text(depth - 1)).collect();
            directive.extend([&b"~["[..], &cases.join(&b"~/"[..]), b"~]"].concat());
        }
        directive
    }

    fn value_for(&mut self, letter: u8, depth: u8) -> Value {
        match letter {
            b'@' if self.one_in(3) => self.one_of(&read(EMPTY_MESSAGES)),
            b'@' if self.one_in(3) => Value::string(self.text(depth - 1)),
            b'@' => self.message(depth - 1),
            b'#' => self.one_of(&read("0 1 2 nil (a) (a . b) (a b) a -1")),
            b'*' => {
                let mut texts = [b"" as &[u8], b"~x*", b"~y*", b"~f*"].map(Vec::from);
                for text in &mut texts {
                    text.extend(self.text(0));
                }
                let list = self.several(4, Self::any_object);
                Value::list(texts.map(Value::string).into_iter().chain([list.into()]))
            }
            b'&' | b'v' => self.several(5, Self::any_object).into(),
            b's' | b'S' => self.word(letter),
            b'n' | b'N' => {
                let number = if self.rng.bool() { self.rng.i8(-14..24) } else { self.rng.i8(..) };
                if self.rng.bool() { number.into() } else { Value::list([number]) }
            }
            b't' => self.rng.u8(..78).into(),
            b'_' => self.rng.u8(..100).into(),
            b'c' => Value::cons(self.rng.i32(..) >> self.rng.u8(..32), self.rng.u8(..30)),
            _ => self.any_object(),
        }
    }

    fn word(&mut self, letter: u8) -> Value {
        let word = if self.one_in(3) { Value::string(self.prose()) } else { self.atom() };
        // After a symbol with a package, `~S` of 8.5 prints stray bytes of its memory.
        let is_undefined = self.version == Version::V8_5
            && letter == b'S'
            && word.as_symbol().is_some_and(|symbol| symbol.package().starts_with("ACL2-"));
        let is_character = matches!(word.view(), acl2::View::Character(_));
        if is_undefined || is_character { self.word(letter) } else { word }
    }
}
