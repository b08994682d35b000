//! Runs as the curves of a figure.

use anyhow::Result;
use sumrank::Code;
use sumrank::simulation::Tally;

use super::code_name::{code_size, shortened};
use super::{ChannelKind, Results};
use crate::plots::error_rates::{self, Estimate, Panel, Series};

#[derive(Default)]
pub(crate) struct Figure(Vec<Entry>);

struct Entry {
    channel: ChannelKind,
    /// The file, which tells apart two runs that have one label.
    source: String,
    title: String,
    series: Series,
}

impl Figure {
    /// Without the code, whose SPEC a file may have cut short, the legend gives only its length.
    pub(crate) fn add(&mut self, results: &Results, code: Option<&Code>, source: &str) {
        let experiment = &results.experiment;
        let kind = experiment.code.kind();
        let mut label = format!("ℓ = {}", experiment.code.blocks.length());
        if let Some(kind) = &kind {
            label = format!("{kind}, {label}");
        }
        if let Some(code) = code {
            label += &format!(", {}, distance {}", code_size(code), code.distance());
        }
        if !["two-step", "auto"].contains(&&*experiment.decoder) {
            label += &format!(", {}", experiment.decoder);
        }
        if experiment.loss > 0.0 {
            label += &format!(", loss {}", experiment.loss);
        }
        let specs = Vec::from_iter(experiment.code.components.iter().map(|spec| shortened(spec)));
        let estimate = |(x, tally): (f64, Tally)| Estimate {
            x,
            rate: tally.rate(),
            interval: tally.interval(),
        };
        let mut estimates: Vec<_> = results.rows().map(estimate).collect();
        estimates.sort_by(|a, b| a.x.total_cmp(&b.x));
        self.0.push(Entry {
            channel: experiment.channel,
            source: source.to_owned(),
            title: kind.unwrap_or_else(|| format!("SR({})", specs.join("; "))),
            series: Series { label, estimates, is_joined: true },
        });
    }

    /// A panel for each kind of channel, since their points are not of one kind.
    pub(crate) fn draw(mut self) -> Result<String> {
        let labels: Vec<_> = self.0.iter().map(|entry| entry.series.label.clone()).collect();
        for Entry { series, source, .. } in &mut self.0 {
            if labels.iter().filter(|label| **label == series.label).count() > 1 {
                series.label += &format!(" ({source})");
            }
        }
        let mut panels: Vec<Panel> = Vec::new();
        for Entry { channel, title, series, .. } in self.0 {
            let x_label = x_label(channel).to_owned();
            let unit = if channel == ChannelKind::Packets { "generation" } else { "word" };
            match panels.iter_mut().find(|panel| panel.x_label == x_label) {
                Some(panel) => {
                    let (initial, rest) = unit.split_at(1);
                    panel.title = format!(
                        "{}{rest} error rates on the {channel} channel",
                        initial.to_uppercase()
                    );
                    panel.simulated.push(series);
                }
                None => panels.push(Panel {
                    title,
                    x_label,
                    unit,
                    curves: Vec::new(),
                    simulated: vec![series],
                }),
            }
        }
        error_rates::draw(&panels)
    }
}

fn x_label(channel: ChannelKind) -> &'static str {
    match channel {
        ChannelKind::Weight => "sum-rank weight of the error",
        ChannelKind::Rank => "probability that a block has a rank-one error",
        ChannelKind::Network => "probability that a shot gets an injected packet",
        ChannelKind::Bits => "probability that a bit is flipped",
        ChannelKind::Symbols => "probability that an entry is replaced",
        ChannelKind::Packets => "probability that a packet is forged",
    }
}
