//! Word error rates against the noise, on a logarithmic scale.

use std::ops::{Range, RangeInclusive};

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

const PANEL_SIZE: (u32, u32) = (680, 460);

/// Okabe and Ito's palette for colour-blind readers, without its yellow.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    BLACK,
];

/// Curves are drawn down to this rate.
const LOWEST_CURVE: f64 = 1e-10;

/// One chart.
pub(crate) struct Panel {
    pub(crate) title: String,
    pub(crate) x_label: String,
    /// What is sent, and may be lost: a word or a generation.
    pub(crate) unit: &'static str,
    /// From theory, each with its label.
    pub(crate) curves: Vec<(String, Vec<(f64, f64)>)>,
    pub(crate) simulated: Vec<Series>,
}

/// The points of one simulation, from left to right.
pub(crate) struct Series {
    /// An empty one is left out of the legend.
    pub(crate) label: String,
    pub(crate) estimates: Vec<Estimate>,
    /// Points that lie on a curve from theory need no line of their own.
    pub(crate) is_joined: bool,
}

/// A simulated rate, with its confidence interval.
pub(crate) struct Estimate {
    pub(crate) x: f64,
    pub(crate) rate: f64,
    pub(crate) interval: RangeInclusive<f64>,
}

/// The panels side by side, as SVG.
pub(crate) fn draw(panels: &[Panel]) -> Result<String> {
    let mut svg = String::new();
    let size = (PANEL_SIZE.0 * panels.len() as u32, PANEL_SIZE.1);
    let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
    page.fill(&WHITE)?;
    for (panel, area) in panels.iter().zip(page.split_evenly((1, panels.len()))) {
        panel.draw(&area)?;
    }
    page.present()?;
    drop(page);
    Ok(svg)
}

impl Estimate {
    /// Where no word was lost, all that is known is the top of the interval.
    fn lowest_mark(&self) -> f64 {
        if self.rate > 0.0 { *self.interval.start() } else { *self.interval.end() }
    }
}

impl Panel {
    fn draw(&self, area: &DrawingArea<SVGBackend, Shift>) -> Result<()> {
        let (x_range, y_range) = self.ranges();
        let y_label = if self.curves.is_empty() {
            format!("simulated {} error rate, with 95% intervals", self.unit)
        } else {
            format!("{} error rate", self.unit)
        };
        let mut chart = ChartBuilder::on(area)
            .caption(&self.title, ("sans-serif", 18))
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(60)
            .build_cartesian_2d(x_range, y_range.log_scale())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.12))
            .label_style(("sans-serif", 15))
            .x_desc(&self.x_label)
            .y_desc(y_label)
            .x_label_formatter(&|&x| (x as f32).to_string())
            .y_label_formatter(&|y| format!("{y:.0e}"))
            .y_labels(12)
            .draw()?;

        for ((label, points), colour) in self.curves.iter().zip(COLOURS.into_iter().cycle()) {
            let (shown, style) = (points.iter().filter(is_shown).copied(), colour.stroke_width(2));
            chart
                .draw_series(LineSeries::new(shown, style))?
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }

        let arrow = |style: ShapeStyle| Polygon::new([(-5, 0), (5, 0), (0, 8)], style);
        for (series, colour) in self.simulated.iter().zip(COLOURS.into_iter().cycle()) {
            let (seen, unseen): (Vec<_>, Vec<_>) =
                series.estimates.iter().partition(|e| e.rate > 0.0);
            let (fill, line) = (colour.filled(), colour.stroke_width(2));
            if series.is_joined {
                chart.draw_series(LineSeries::new(seen.iter().map(|e| (e.x, e.rate)), line))?;
            }
            let bar = |e: &Estimate| {
                ErrorBar::new_vertical(e.x, *e.interval.start(), e.rate, *e.interval.end(), fill, 8)
            };
            let bars = chart.draw_series(seen.into_iter().map(bar))?;
            if !series.label.is_empty() {
                bars.label(&series.label).legend(move |(x, y)| Circle::new((x + 10, y), 4, fill));
            }
            let mark = |e: &Estimate| EmptyElement::at((e.x, e.lowest_mark())) + arrow(fill);
            chart.draw_series(unseen.into_iter().map(mark))?;
        }
        if self.estimates().any(|estimate| estimate.rate == 0.0) {
            let grey = BLACK.mix(0.5).filled();
            chart
                .draw_series(std::iter::empty::<Circle<(f64, f64), i32>>())?
                .label(format!("no {} lost: the top of the 95% interval", self.unit))
                .legend(move |(x, y)| EmptyElement::at((x + 10, y - 4)) + arrow(grey));
        }
        Ok(chart
            .configure_series_labels()
            .position(SeriesLabelPosition::LowerRight)
            .label_font(("sans-serif", 15))
            .background_style(WHITE.mix(0.85))
            .border_style(BLACK.mix(0.3))
            .draw()?)
    }

    fn estimates(&self) -> impl Iterator<Item = &Estimate> {
        self.simulated.iter().flat_map(|series| &series.estimates)
    }

    /// Ranges that hold everything, with a margin.
    fn ranges(&self) -> (Range<f64>, Range<f64>) {
        let curves = self.curves.iter().flat_map(|(_, points)| points).filter(is_shown).copied();
        let marks = self.estimates().map(|estimate| (estimate.x, estimate.lowest_mark()));
        let (mut left, mut right, mut bottom) = (f64::MAX, 0.0_f64, 0.1_f64);
        for (x, y) in curves.chain(marks) {
            (left, right, bottom) = (left.min(x), right.max(x), bottom.min(y));
        }
        let margin = 0.04 * (right - left).max(right / 10.0).max(1e-9);
        ((left - margin).max(0.0)..right + margin, bottom / 3.0..1.5)
    }
}

fn is_shown(point: &&(f64, f64)) -> bool {
    point.1 >= LOWEST_CURVE
}
