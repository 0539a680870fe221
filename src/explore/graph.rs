//! An execution as an SVG picture: a column for each domain, and a row for each step.
//!
//! A row has one box, so an edge runs along its source's row, down a lane in the gutter beside its
//! target, and into the target. It never crosses a box.

use crate::sources::Sources;
use vantage_explorer::{Action, Step, Trace};

/// Lengths are in pixels. The font is monospaced.
const CHARACTER: f64 = 7.3;
const BOX_HEIGHT: f64 = 42.0;
const ROW: f64 = 54.0;
const LANE: f64 = 10.0;
const MARGIN: f64 = 20.0;
const TOP: f64 = 108.0;
const MAX_CHARACTERS: usize = 56;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ReadsFrom,
    HappensBefore,
    Timestamp,
    Race,
}

impl Kind {
    const ALL: [Kind; 4] = [Kind::ReadsFrom, Kind::HappensBefore, Kind::Timestamp, Kind::Race];

    /// Its name, its colour and its dashes, so that colour alone never tells two apart.
    fn style(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Kind::ReadsFrom => ("reads-from", "#1f6fd0", "7 3"),
            Kind::HappensBefore => ("happens-before", "#1a7f37", "none"),
            Kind::Timestamp => ("timestamp-order", "#8250df", "8 3 2 3"),
            Kind::Race => ("race", "#cf222e", "2 3"),
        }
    }

    /// Edges of different kinds meet a box at different heights.
    fn height(self) -> f64 {
        8.0 + 9.0 * self as u8 as f64
    }

    fn line(self, path: &str) -> String {
        let (name, colour, dashes) = self.style();
        let start = if self == Kind::Race {
            format!(r#" marker-start="url(#{name})""#)
        } else {
            String::new()
        };
        format!(
            r#"<path class="{name}" d="{path}" fill="none" stroke="{colour}" stroke-width="1.6" stroke-dasharray="{dashes}" marker-end="url(#{name})"{start}/>"#
        )
    }
}

struct Edge {
    kind: Kind,
    from: usize,
    to: usize,
    /// Gutter `n` is on the left of column `n`.
    gutter: usize,
    lane: usize,
}

struct Layout<'a> {
    steps: &'a [Step],
    /// The domain of each column.
    domains: Vec<usize>,
    edges: Vec<Edge>,
    /// The left side of each column, and then the width of the picture.
    lefts: Vec<f64>,
    box_width: f64,
}

pub fn draw(sources: &Sources, title: &str, trace: &Trace) -> String {
    let caption = |(position, step): (usize, &Step)| {
        let code = sources[step.span.file].text[sources.range(step.span)]
            .split_whitespace()
            .collect::<Vec<_>>();
        let stale = match (step.stale, step.reads_from) {
            (false, _) => "",
            (true, Some(_)) => " (stale)",
            (true, None) => " (stale: initial)",
        };
        [
            format!("{}. {}{stale}", trace.number(position), step.text),
            format!("line {}: {}", sources.start(step.span).line, code.join(" ")),
        ]
        .map(|text| shortened(&text))
    };
    let captions: Vec<_> = trace.steps.iter().enumerate().map(caption).collect();
    let widest = captions.iter().flatten().map(|text| text.chars().count()).max().unwrap_or(0);
    let layout = Layout::new(trace, widest.max(12) as f64 * CHARACTER + 20.0);
    let title_width = 2.0 * MARGIN + title.chars().count() as f64 * CHARACTER * 1.25;
    let width = layout.lefts[layout.domains.len()].max(title_width).max(680.0);
    let height = TOP + ROW * trace.steps.len() as f64 + MARGIN;

    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="12">"#
        ),
        format!("<title>{}</title>", escaped(title)),
        r#"<rect width="100%" height="100%" fill="white"/>"#.to_owned(),
        text(MARGIN, 28.0, r#"font-size="15" font-weight="bold""#, title),
    ];
    lines.extend(layout.legend());
    lines.extend(layout.columns());
    lines.extend(layout.edges.iter().map(|edge| layout.edge(edge)));
    for (position, [action, code]) in captions.iter().enumerate() {
        let is_racing = trace.races_with(position).is_some();
        let (fill, stroke) = match &trace.steps[position] {
            step if is_racing || step.action == Action::Fault => ("#ffebe9", "#cf222e"),
            step if step.stale => ("#fff8c5", "#9a6700"),
            _ => ("#f6f8fa", "#8c959f"),
        };
        let (x, y, width) = (layout.left(position), top(position), layout.box_width);
        lines.push(format!(r#"<rect x="{x:.1}" y="{y}" width="{width:.1}" height="{BOX_HEIGHT}" rx="5" fill="{fill}" stroke="{stroke}"/>"#));
        lines.push(text(x + 10.0, y + 17.0, r#"font-weight="bold""#, action));
        lines.push(text(x + 10.0, y + 33.0, r##"fill="#57606a""##, code));
    }
    lines.join("\n") + "\n</svg>\n"
}

impl<'a> Layout<'a> {
    fn new(trace: &'a Trace, box_width: f64) -> Self {
        let mut layout = Layout {
            steps: &trace.steps,
            domains: trace.domains(),
            edges: Vec::new(),
            lefts: Vec::new(),
            box_width,
        };
        for (position, step) in trace.steps.iter().enumerate() {
            step.after.iter().for_each(|&from| layout.add(Kind::HappensBefore, from, position));
            step.reads_from
                .into_iter()
                .for_each(|from| layout.add(Kind::ReadsFrom, from, position));
            step.ordered_before
                .into_iter()
                .for_each(|to| layout.add(Kind::Timestamp, position, to));
        }
        trace.race.into_iter().for_each(|(from, to)| layout.add(Kind::Race, from, to));
        let mut x = 0.0;
        for gutter in 0..=layout.domains.len() {
            let lanes = layout
                .edges
                .iter()
                .filter(|edge| edge.gutter == gutter)
                .map(|edge| edge.lane + 1)
                .max();
            x += 2.0 * MARGIN + LANE * lanes.unwrap_or(0) as f64;
            layout.lefts.push(x);
            x += box_width;
        }
        layout
    }

    fn column(&self, position: usize) -> usize {
        self.domains.partition_point(|&domain| domain < self.steps[position].domain)
    }

    fn left(&self, position: usize) -> f64 {
        self.lefts[self.column(position)]
    }

    /// The edge gets the first lane that is free along its rows.
    fn add(&mut self, kind: Kind, from: usize, to: usize) {
        let gutter = self.column(to) + usize::from(self.column(from) > self.column(to));
        let overlaps = |other: &&Edge| {
            other.gutter == gutter
                && other.from.min(other.to) <= from.max(to)
                && from.min(to) <= other.from.max(other.to)
        };
        let taken: Vec<_> = self.edges.iter().filter(overlaps).map(|other| other.lane).collect();
        let lane = (0..).find(|lane| !taken.contains(lane)).unwrap_or_default();
        self.edges.push(Edge { kind, from, to, gutter, lane });
    }

    fn edge(&self, edge: &Edge) -> String {
        let lane = self.lefts[edge.gutter] - MARGIN - LANE * (edge.lane as f64 + 0.5);
        let [(x1, y1), (x2, y2)] = [edge.from, edge.to].map(|position| {
            let side = if self.left(position) < lane { self.box_width } else { 0.0 };
            (self.left(position) + side, top(position) + edge.kind.height())
        });
        edge.kind.line(&format!("M{x1:.1} {y1} H{lane:.1} V{y2} H{x2:.1}"))
    }

    /// Each domain's heading, and its program order, which is part of happens-before.
    fn columns(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (&domain, &left) in self.domains.iter().zip(&self.lefts) {
            let middle = left + self.box_width / 2.0;
            lines.push(text(
                middle,
                TOP - 14.0,
                r#"text-anchor="middle" font-weight="bold""#,
                &format!("domain {domain}"),
            ));
            let own: Vec<_> = (0..self.steps.len())
                .filter(|&position| self.steps[position].domain == domain)
                .collect();
            let order = |pair: &[usize]| {
                format!("M{middle:.1} {} V{}", top(pair[0]) + BOX_HEIGHT, top(pair[1]))
            };
            lines.extend(own.windows(2).map(|pair| Kind::HappensBefore.line(&order(pair))));
        }
        lines
    }

    fn legend(&self) -> Vec<String> {
        let is_shown = |kind: &Kind| {
            *kind == Kind::HappensBefore || self.edges.iter().any(|edge| edge.kind == *kind)
        };
        let entry = |(index, kind): (usize, Kind)| {
            let (x, (name, colour, _)) = (MARGIN + 165.0 * index as f64, kind.style());
            [
                format!(
                    r#"<marker id="{name}" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="5" markerHeight="5" orient="auto-start-reverse"><path d="M0 0 L10 5 L0 10 z" fill="{colour}"/></marker>"#
                ),
                kind.line(&format!("M{x} 52 h36")),
                text(x + 42.0, 56.0, "", name),
            ]
        };
        Kind::ALL.into_iter().filter(is_shown).enumerate().flat_map(entry).collect()
    }
}

fn top(position: usize) -> f64 {
    TOP + ROW * position as f64
}

fn text(x: f64, y: f64, attributes: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y}" {attributes}>{}</text>"#, escaped(content))
}

fn shortened(text: &str) -> String {
    match text.chars().count() > MAX_CHARACTERS {
        true => text.chars().take(MAX_CHARACTERS - 3).chain("...".chars()).collect(),
        false => text.to_owned(),
    }
}

/// Whatever a program contains stays text. XML has no way to write most control characters.
fn escaped(text: &str) -> String {
    let allowed = |c: char| {
        if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { c }
    };
    text.chars()
        .map(allowed)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
