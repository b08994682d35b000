//! The asymptotic bounds as curves, with real codes as points.

use anyhow::Result;
use plotters::prelude::*;
use sumrank_tables::Curve;
use sumrank_tables::internal::decodable_codes;

const CURVE_COLOURS: [RGBColor; 3] = [BLACK, RGBColor(0, 114, 178), RGBColor(160, 160, 160)];

/// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const POINT_COLOURS: [RGBColor; 5] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

/// The figure, as SVG.
pub(crate) fn draw() -> Result<String> {
    let mut svg = String::new();
    draw_on(&SVGBackend::with_string(&mut svg, (860, 580)).into_drawing_area())?;
    Ok(svg)
}

fn draw_on(area: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Result<()> {
    let end = Curve::MAX_RELATIVE_DISTANCE;
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(area)
        .caption(
            "Codes that we decode, and rates that long codes are known to reach",
            ("sans-serif", 22),
        )
        .margin(20)
        .x_label_area_size(50)
        .y_label_area_size(60)
        .build_cartesian_2d(0.0..end, 0.0..1.0)?;
    chart
        .configure_mesh()
        .x_desc("relative distance d / 2ℓ")
        .y_desc("rate, bits / 4ℓ")
        .x_labels(6)
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 16))
        .draw()?;
    for (&curve, colour) in Curve::ALL.iter().zip(CURVE_COLOURS) {
        let distances = (0..=30).map(|step| end * (f64::from(step) / 30.0).powf(1.5));
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(
                distances.filter_map(|x| Some((x, curve.rate(x)?))),
                style,
            ))?
            .label(format!("{curve}: existence bound"))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    for (series, colour) in decodable_codes()?.into_iter().zip(POINT_COLOURS) {
        let places = series.points.iter().map(|&(_, place)| place).filter(|&(x, _)| x <= end);
        let style =
            if series.family == "BCH-type" { colour.filled() } else { colour.stroke_width(2) };
        chart
            .draw_series(places.map(|place| Circle::new(place, 4, style)))?
            .label(format!("{}, ℓ = {}: codes that we decode", series.family, series.length))
            .legend(move |(x, y)| Circle::new((x + 10, y), 4, style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 16))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    Ok(area.present()?)
}
