//! Seeded trees of books, each loaded by ACL2, as source and by the exporter.
//!
//! ACL2 certifies a whole tree and gives the answer. Then some of the certificates are taken away,
//! which must not change ours. `$TREES` is the number of trees.

use std::{env, fs};

use acl2_runtime::internals::Version;
use fastrand::Rng;

use crate::scene::{Scene, answers, question};

const DIRECTORIES: [&str; 3] = ["a", "b", "a/c"];
const BOOK_COUNT: usize = 4;
/// Of the keyword `:shared`, which is named with `add-include-book-dir!`.
const SHARED: &str = "b";

struct Book {
    name: String,
    directory: &'static str,
    /// What it is certified after.
    portcullis: String,
    /// Whether a `.acl2` file has that.
    has_script: bool,
    has_make_event: bool,
}

impl Book {
    fn path(&self) -> String {
        format!("{}/{}", self.directory, self.name)
    }
}

struct Tree {
    scene: Scene,
    random: Rng,
    /// Each may include those before it.
    books: Vec<Book>,
    /// Whether a book has `add-include-book-dir!`, which ACL2 refuses under `local`.
    has_shared: bool,
}

/// The way from one of the directories to another.
fn way(from: &str, to: &str) -> String {
    "../".repeat(from.split('/').count()) + to
}

impl Tree {
    fn new(seed: u64) -> Self {
        let mut scene = Scene::new();
        scene.version = Version::ALL[seed as usize % Version::ALL.len()];
        let choices = (0..10).map(|number| format!("(defn is-{number} () {number})"));
        let choices: String = choices.collect();
        scene.book("base", &format!("(defstub pick () t) {choices} (defattach pick is-0)"));
        let mut tree =
            Self { scene, random: Rng::with_seed(seed), books: Vec::new(), has_shared: false };
        for number in 0..BOOK_COUNT {
            tree.add_book(number);
        }
        tree
    }

    /// If ACL2 does not, a link is another book, which has no certificate.
    fn follows_links(&self) -> bool {
        self.scene.version.dialect().follows_links
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn directory(&mut self) -> &'static str {
        DIRECTORIES[self.random.usize(..DIRECTORIES.len())]
    }

    fn attachment(&mut self) -> String {
        let event = format!("(defattach pick is-{})", self.random.u32(1..10));
        if self.random.bool() { format!("(local {event})") } else { event }
    }

    fn add_book(&mut self, number: usize) {
        let name = format!("book{number}");
        let directory = self.directory();
        let base = format!("(include-book \"{}\")\n", way(directory, "base"));
        let mut portcullis = String::new();
        let mut events = base.clone();
        let mut parts = vec![number.to_string()];

        if self.one_in(3) {
            portcullis += &(base + &self.attachment());
        }
        if self.one_in(3) {
            let package = format!("(defpkg \"P{number}\" '(car))");
            self.scene.write(&format!("{directory}/{name}-package.lsp"), &package);
            portcullis += &format!("(ld \"{name}-package.lsp\")");
            parts.push(format!("(eq 'p{number}::car 'car)"));
        }
        let lib = self.directory();
        let naming = format!("(add-include-book-dir :lib \"{}\")\n", way(directory, lib));
        if self.random.bool() {
            portcullis += &naming;
        } else {
            events += &naming;
        }
        for earlier in 0..number {
            if self.one_in(3) {
                continue;
            }
            let include = self.inclusion(earlier, directory, lib);
            self.has_shared |= include.contains(":shared");
            if self.one_in(3) && !self.has_shared {
                events += &format!("(local {include})\n");
            } else {
                events += &include;
                parts.push(format!("(value{earlier})"));
            }
        }
        if self.one_in(3) {
            events += &self.attachment();
        }
        let has_make_event = self.one_in(3);
        if has_make_event {
            events += &self.make_event(number, &mut portcullis);
            parts.push(format!("(made{number})"));
        }
        events += &format!("(defn value{number} () (list {}))", parts.join(" "));
        events += &format!("(defn run{number} () (cons (pick) (value{number})))");

        // Whoever looks in the wrong directory finds one of these.
        for other in DIRECTORIES {
            self.scene.book(&format!("{other}/{name}"), &format!("(defn value{number} () :decoy)"));
        }
        let has_script = !portcullis.is_empty() && !self.one_in(3);
        let book = Book { name, directory, portcullis, has_script, has_make_event };
        self.scene.book(&book.path(), &events);
        if has_script {
            let opening = if self.one_in(3) { "(value :q) (lp)" } else { "" };
            let ending = format!("(certify-book \"{}\" ? nil)", book.name);
            let script = format!("{opening} {} {ending}", book.portcullis);
            self.scene.write(&format!("{}.acl2", book.path()), &script);
        }
        for other in DIRECTORIES {
            let target = way(other, &format!("{}.lisp", book.path()));
            self.scene.link(&format!("{other}/link{number}.lisp"), target);
        }
        self.scene.link(&format!("beside{number}"), directory);
        self.books.push(book);
    }

    /// One of the ways to include an earlier book, from a book in `directory` with `:lib` as `lib`.
    fn inclusion(&mut self, earlier: usize, directory: &str, lib: &str) -> String {
        let choice = self.random.u32(..6);
        let book = &self.books[earlier];
        let from = |place: &str| {
            if place == book.directory { book.name.clone() } else { way(place, &book.path()) }
        };
        match choice {
            0 if self.follows_links() => format!("(include-book \"link{earlier}\")"),
            1 => format!(
                "(include-book \"{}\")",
                way(directory, &format!("beside{earlier}/{}", book.name))
            ),
            2 | 3 => format!("(include-book \"{}\" :dir :lib)", from(lib)),
            4 => format!(
                "(progn (add-include-book-dir! :shared \"{}\") (include-book \"{}\" :dir :shared))",
                way(directory, SHARED),
                from(SHARED)
            ),
            _ => format!("(include-book \"{}\")", from(directory)),
        }
    }

    /// Events that define a function by what a table has, which a local event may have set.
    fn make_event(&mut self, number: usize, portcullis: &mut String) -> String {
        let setting = format!("(local (table settings :size {}))", self.random.u32(..100));
        let event = format!(
            "(make-event `(defn made{number} () \
             ',(cdr (assoc :size (table-alist 'settings (w state))))))"
        );
        match self.random.u32(..4) {
            0 => event,
            1 => format!("(encapsulate () {setting} {event})"),
            2 => {
                *portcullis += &setting;
                event
            }
            _ => setting + &event,
        }
    }

    /// Certifies every book, and gives ACL2's value for `form` after including `top`.
    fn ask_acl2(&mut self, top: &str, form: &str) -> String {
        let mut input =
            format!("(assign book-hash-alistp {})", if self.one_in(3) { "nil" } else { "t" });
        input += "(certify-book \"base\" ? nil) (ubt! 1)\n";
        for book in &self.books {
            let directory = self.scene.path(book.directory);
            input += &format!("(set-cbd {directory:?}) {}", book.portcullis);
            input += &format!("(certify-book {:?} ? nil) (ubt! 1)\n", book.name);
        }
        input += &format!("(include-book {:?} :uncertified-okp nil)", self.scene.path(top));
        let printed = self.scene.type_in(&(input + &question(form)));
        if let Some(start) = printed.find("ACL2 Error") {
            panic!("{:.1000}", &printed[start..]);
        }
        answers(&printed).remove(0)
    }

    /// Removes some certificates, and tells whether that leaves a `make-event` without its
    /// expansion.
    fn uncertify(&mut self) -> bool {
        let mut needs_acl2 = false;
        for book in &self.books {
            if self.random.bool() {
                continue;
            }
            let file = |extension| self.scene.path(&format!("{}.{extension}", book.path()));
            fs::remove_file(file("cert")).unwrap();
            if book.has_script || book.portcullis.is_empty() {
                fs::remove_file(file("port")).unwrap();
            }
            needs_acl2 |= book.has_make_event;
        }
        needs_acl2
    }
}

/// What is wrong with our answers for one tree.
fn disagreements(seed: u64) -> Vec<String> {
    let mut tree = Tree::new(seed);
    let last = BOOK_COUNT - 1;
    let is_linked = tree.follows_links() && tree.random.bool();
    let top = if is_linked { format!("b/link{last}") } else { tree.books[last].path() };
    let form = format!("(run{last})");
    let expected = tree.ask_acl2(&top, &form);
    let mut outcomes = vec![("certified source", tree.scene.source(&top, &form))];
    let needs_acl2 = !tree.one_in(4) && tree.uncertify();
    match tree.scene.source(&top, &form) {
        Err(error) if needs_acl2 && error.contains("MAKE-EVENT needs the prover's world") => {}
        outcome => outcomes.push(("source", outcome)),
    }
    outcomes.push(("export", tree.scene.exported(&top, &form)));
    outcomes.retain(|(_, outcome)| outcome.as_ref() != Ok(&expected));
    let describe = |(how, outcome)| format!("tree {seed}, {how}: {outcome:?}, not {expected}");
    outcomes.into_iter().map(describe).collect()
}

#[test]
#[ignore = "needs ACL2"]
fn trees_of_books_load_as_in_acl2() {
    let count = env::var("TREES").map_or(24, |count| count.parse().unwrap());
    let wrong: Vec<_> = (0..count).flat_map(disagreements).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
