//! Draws a profile as a flame graph: each function is a bar as wide as its time, on top of its
//! caller's. The picture has no script, and a bar's tooltip has its full name and its time.

use std::collections::BTreeMap;
use std::time::Duration;

use acl2_runtime::Symbol;

use super::{milliseconds, percentage, printable};

const WIDTH: f64 = 1200.0;
const MARGIN: f64 = 10.0;
const ROW_HEIGHT: usize = 17;
const HEADING_HEIGHT: usize = 36;
const LETTER_WIDTH: f64 = 6.7;
/// A narrower bar is left out, with all that is above it.
const LEAST_WIDTH: f64 = 1.0;

/// A function at one place in the tree of calls.
#[derive(Default)]
struct CallTree {
    time: Duration,
    callees: BTreeMap<String, CallTree>,
}

struct Bar<'t> {
    name: &'t str,
    time: Duration,
    left: f64,
    width: f64,
    /// 0 for the bar at the bottom.
    level: usize,
}

pub fn draw(title: &str, stacks: &BTreeMap<Vec<Symbol>, Duration>) -> String {
    let tree = call_tree(stacks);
    let bars = lay_out(&tree);
    let levels = bars.iter().map(|bar| bar.level + 1).max().unwrap_or(1);
    let height = HEADING_HEIGHT + (levels + 1) * ROW_HEIGHT;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" \
         font-size=\"11\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"{MARGIN}\" y=\"22\" font-size=\"14\">{}</text>\n",
        escape(&shorten(title, 130))
    );
    for bar in &bars {
        let Bar { name, left, width, .. } = *bar;
        let top = HEADING_HEIGHT + (levels - 1 - bar.level) * ROW_HEIGHT;
        svg += &format!(
            "<g><title>{}: {:.1} ms, {:.1}%</title>\
             <rect x=\"{left:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{ROW_HEIGHT}\" \
             fill=\"{}\" stroke=\"white\" stroke-width=\"0.6\"/>",
            escape(name),
            milliseconds(bar.time),
            percentage(bar.time, tree.time),
            colour(name),
        );
        if let Some(label) = label(name, width) {
            svg += &format!(
                "<text x=\"{:.1}\" y=\"{}\">{}</text>",
                left + 3.0,
                top + 12,
                escape(&label)
            );
        }
        svg += "</g>\n";
    }
    svg + "</svg>\n"
}

fn call_tree(stacks: &BTreeMap<Vec<Symbol>, Duration>) -> CallTree {
    // A tree is dropped by recursion, and no picture could show more.
    const MOST_LEVELS: usize = 400;
    let mut root = CallTree::default();
    for (stack, &time) in stacks {
        root.time += time;
        let mut node = &mut root;
        for function in stack.iter().take(MOST_LEVELS) {
            node = node.callees.entry(function.to_string()).or_default();
            node.time += time;
        }
    }
    root
}

fn lay_out(root: &CallTree) -> Vec<Bar<'_>> {
    let full_width = WIDTH - 2.0 * MARGIN;
    let whole = Bar { name: "all", time: root.time, left: MARGIN, width: full_width, level: 0 };
    let mut bars = Vec::new();
    let mut waiting = vec![(whole, root)];
    while let Some((bar, node)) = waiting.pop() {
        let mut left = bar.left;
        for (name, callee) in &node.callees {
            let width = full_width * percentage(callee.time, root.time) / 100.0;
            if width >= LEAST_WIDTH {
                let level = bar.level + 1;
                waiting.push((Bar { name, time: callee.time, left, width, level }, callee));
            }
            left += width;
        }
        bars.push(bar);
    }
    bars
}

/// As much of a name as fits in a bar. Its package is the first thing to go.
fn label(name: &str, width: f64) -> Option<String> {
    let room = ((width - 4.0) / LETTER_WIDTH) as usize;
    if room < 4 {
        return None;
    }
    let is_too_long = name.chars().count() > room;
    let bare = name.split_once("::").filter(|_| is_too_long).map_or(name, |(_, bare)| bare);
    Some(shorten(bare, room))
}

fn shorten(text: &str, room: usize) -> String {
    if text.chars().count() <= room {
        return text.into();
    }
    text.chars().take(room - 1).chain(['…']).collect()
}

/// A warm colour, which is the same wherever the function appears.
fn colour(name: &str) -> String {
    let hash =
        name.bytes().fold(0_u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    format!("#f5{:02x}{:02x}", 150 + hash % 75, 90 + hash / 75 % 50)
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
