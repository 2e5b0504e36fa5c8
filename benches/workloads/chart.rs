//! The ratios as bars on a logarithmic scale, in SVG.

const LEFT: f64 = 150.0;
/// The width of a factor of two, and the ratio at the left edge.
const OCTAVE: f64 = 70.0;
const LEAST: f64 = 1.0 / 32.0;
const ROW: usize = 28;
const SERIES: [(&str, &str); 2] = [("native", "#1f6fb2"), ("evaluator", "#e08a1e")];

fn x(ratio: f64) -> f64 {
    LEFT + OCTAVE * (ratio / LEAST).log2().max(0.0)
}

/// Each row has a name, and the ratios of the native engine and of the evaluator.
pub fn svg(rows: &[(&str, [f64; 2])]) -> String {
    let bottom = 40 + ROW * rows.len();
    let mut parts = vec![format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"740\" height=\"{}\" \
         font-family=\"sans-serif\" font-size=\"12\">\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>",
        bottom + 30
    )];
    parts.push(format!(
        r#"<text x="{LEFT}" y="20">Our time divided by ACL2's. Shorter is faster.</text>"#
    ));
    for (index, (name, colour)) in SERIES.iter().enumerate() {
        parts.push(format!(
            r#"<text x="{}" y="20" fill="{colour}">■ {name}</text>"#,
            480 + 80 * index
        ));
    }
    for ratio in [0.0625, 0.125, 0.25, 0.5, 1.0, 2.0, 4.0] {
        let x = x(ratio);
        let colour = if ratio == 1.0 { "black" } else { "#ddd" };
        parts.push(format!(r#"<path d="M{x} 32V{bottom}" stroke="{colour}"/>"#));
        parts.push(format!(
            r#"<text x="{x}" y="{}" text-anchor="middle">{ratio}</text>"#,
            bottom + 16
        ));
    }
    for (row, (name, ratios)) in rows.iter().enumerate() {
        let top = 40 + ROW * row;
        parts.push(format!(
            r#"<text x="{}" y="{}" text-anchor="end">{name}</text>"#,
            LEFT - 8.0,
            top + 14
        ));
        for (index, (ratio, (_, colour))) in ratios.iter().zip(SERIES).enumerate() {
            let y = top + 10 * index;
            let width = x(*ratio) - LEFT;
            parts.push(format!(
                r#"<rect x="{LEFT}" y="{y}" width="{width:.0}" height="9" fill="{colour}"/>"#
            ));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}
