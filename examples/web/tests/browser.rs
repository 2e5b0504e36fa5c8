//! Types into the page in headless Chromium. It needs `chromedriver`, and ACL2 for the export.

use std::io::{self, BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

/// A process that ends with the test.
struct Running(Child);

impl Running {
    /// Also gives what follows `prefix` in the first line of its output that has it.
    fn start(command: &mut Command, prefix: &str) -> (Self, String) {
        let child = command.stdout(Stdio::piped()).spawn();
        let mut process = Self(child.unwrap_or_else(|error| panic!("{command:?}: {error}")));
        let mut output = BufReader::new(process.0.stdout.take().unwrap());
        let rest =
            (&mut output).lines().find_map(|line| Some(line.ok()?.split_once(prefix)?.1.into()));
        thread::spawn(move || io::copy(&mut output, &mut io::sink()));
        (process, rest.expect("the process has started"))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        _ = (self.0.kill(), self.0.wait());
    }
}

/// A session of WebDriver.
struct Browser {
    session: String,
    _driver: Running,
}

fn post(url: &str, body: Value) -> Value {
    let request = ureq::post(url).config().proxy(None).http_status_as_error(false).build();
    let mut response = request.send_json(body).unwrap();
    let mut answer: Value = response.body_mut().read_json().unwrap();
    assert!(response.status().is_success(), "{url}: {answer}");
    answer["value"].take()
}

impl Browser {
    fn open(page: &str) -> Self {
        let (driver, port) =
            Running::start(Command::new("chromedriver").arg("--port=0"), "successfully on port ");
        let mut flags = vec![
            "headless",
            "disable-gpu",
            "disable-quic",
            "disable-background-networking",
            "disable-component-update",
        ];
        // Chromium refuses to start as root with its sandbox.
        let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
        flags.extend(is_root.then_some("no-sandbox"));
        let options = json!({ "alwaysMatch": { "goog:chromeOptions": { "args": flags } } });
        let sessions = format!("http://127.0.0.1:{}/session", port.trim_end_matches('.'));
        let created = post(&sessions, json!({ "capabilities": options }));
        let session = format!("{sessions}/{}", created["sessionId"].as_str().unwrap());
        let browser = Self { session, _driver: driver };
        browser.send("url", json!({ "url": page }));
        browser
    }

    fn send(&self, command: &str, body: Value) -> Value {
        post(&format!("{}/{command}", self.session), body)
    }

    fn evaluate(&self, expression: &str) -> Value {
        self.send("execute/sync", json!({ "script": format!("return {expression}"), "args": [] }))
    }

    fn texts(&self, selector: &str) -> Value {
        self.evaluate(&format!(
            "[...document.querySelectorAll('{selector}')].map(it => it.textContent)"
        ))
    }

    fn act(&self, selector: &str, action: &str, body: Value) {
        let found = self.send("element", json!({ "using": "css selector", "value": selector }));
        let id = found.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.send(&format!("element/{id}/{action}"), body);
    }

    fn type_in(&self, text: &str) {
        self.act("#grammar", "clear", json!({}));
        self.act("#grammar", "value", json!({ "text": text }));
    }

    fn paste(&self, text: &str) {
        self.evaluate(&format!(
            "grammar.value = {}, grammar.dispatchEvent(new Event('input'))",
            json!(text)
        ));
    }

    /// Waits up to a minute for an element whose text starts like this.
    fn expect(&self, selector: &str, start: &str) {
        let is_there = |_| {
            thread::sleep(Duration::from_millis(100));
            let texts = self.texts(selector);
            texts.as_array().unwrap().iter().any(|text| text.as_str().unwrap().starts_with(start))
        };
        assert!((0..600).any(is_there), "{selector} has {}", self.texts(selector));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = ureq::delete(&self.session).config().proxy(None).build().call();
    }
}

#[test]
fn a_visitor_sees_the_tree_or_the_refusal() {
    let mut serve = Command::new(env!("CARGO_BIN_EXE_serve"));
    serve.env("CARGO_ACL2_CACHE_SIZE", "0");
    let (_server, address) = Running::start(serve.env("PORT", "0"), "http://");
    let browser = Browser::open(&format!("http://{address}"));
    browser.expect("#status", "Accepted");

    // In RFC 5234 a rulelist has rules, and a rule has these four parts.
    browser.type_in("a = b\nb = %x30");
    assert_eq!(browser.texts("#tree span"), json!(["rulelist", "rule", "rule"]));
    assert_eq!(browser.texts("#tree code"), json!(["a = b↵b = %x30↵", "a = b↵", "b = %x30↵"]));
    browser.act("#tree details details summary", "click", json!({}));
    browser.expect("#tree span", "c-nl");
    let parts = browser.texts("#tree details details details span");
    assert_eq!(parts, json!(["rulename", "defined-as", "elements", "c-nl"]));

    for refused in ["a = = b", "a = \"é\"", "<b>bold</b>"] {
        browser.type_in(refused);
        browser.expect("#status", "Refused");
        assert_eq!(browser.texts("#tree *"), json!([]));
    }

    // To ABNF this is prose.
    let markup = "a = <img src=x onerror=\"window.wasRun=true\">";
    browser.type_in(markup);
    browser.expect("#tree code", markup);
    assert_eq!(browser.evaluate("[document.images.length, 'wasRun' in window]"), json!([0, false]));

    browser.paste(&format!("a = {}b{}", "(".repeat(5000), ")".repeat(5000)));
    browser.expect("#status", "No answer");
    let status = browser.texts("#status").to_string();
    assert!(status.contains("budget") || status.contains("nested"), "{status}");
    browser.type_in("a = b");
    browser.expect("#status", "Accepted");
}
