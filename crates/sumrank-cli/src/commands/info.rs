//! `sumrank info`.

use anyhow::Result;
use serde_json::{Value, json};
use sumrank::{AdditiveCode, Code, CodeSpec, Component, Family, SymbolCode, SymbolComponent};

use crate::code_args::CodeArgs;
use crate::files::OutputArgs;
use crate::{Machine, Status};

/// Show a code's dimension, distance and components
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sumrank info -l 255 -d 33\n  sumrank info -l 31 --c1 qr,length=30 --c2 bch:8,length=31 --json\n  sumrank info --block 8 -l 255 -d 33"
)]
pub(crate) struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    code: CodeArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.output.open()?;
        let code = self.code.build(machine)?;
        let text = if self.json { format!("{:#}\n", as_json(&code)) } else { as_text(&code) };
        output.save(text).map(|()| Status::Success)
    }
}

/// What is shown of a component, over F4 or any other field.
pub(super) struct Summary {
    pub(super) spec: String,
    bits: usize,
    distance: Option<usize>,
    is_distance_stated: bool,
}

pub(super) fn components(code: &Code) -> Vec<Summary> {
    let quaternary = |component: &Component| Summary {
        spec: component.to_string(),
        bits: component.bits(),
        distance: component.distance(),
        is_distance_stated: component.distance_is_stated(),
    };
    let general = |component: &SymbolComponent| Summary {
        spec: component.spec().map(ToString::to_string).unwrap_or_default(),
        bits: component.dimension() * component.field().bits() as usize,
        distance: component.distance(),
        is_distance_stated: component.distance_is_stated(),
    };
    match code.as_binary() {
        Some(code) => [code.c1(), code.c2()].map(quaternary).into(),
        None => code.symbol_components().iter().map(general).collect(),
    }
}

pub(super) fn family(code: &Code) -> Family {
    code.spec().map(CodeSpec::family).unwrap_or_default()
}

pub(super) fn as_json(code: &Code) -> Value {
    let component = |component: &Summary| {
        json!({
            "spec": component.spec,
            "bits": component.bits,
            "distance": component.distance,
            "distance_stated": component.is_distance_stated,
        })
    };
    let components = Vec::from_iter(components(code).iter().map(component));
    let mut json = json!({
        "length": code.length(),
        "bits": code.bits(),
        "distance": code.distance(),
        "radius": code.radius(),
        "singleton_bits": code.singleton_bits(),
        "backend": code.backend().to_string(),
    });
    if code.as_binary().is_some() {
        (json["c1"], json["c2"]) = (components[0].clone(), components[1].clone());
    }
    json["block"] = json!([code.shape().rows(), code.shape().columns()]);
    json["q"] = code.shape().q().into();
    json["family"] = family(code).name().into();
    json["components"] = components.into();
    json["arguments"] = code.spec().map(CodeSpec::arguments).into();
    json
}

pub(super) fn as_text(code: &Code) -> String {
    let (shape, mut text) = (code.shape(), String::new());
    let mut row = |key: &str, value: &dyn std::fmt::Display| text += &format!("{key:<16}{value}\n");
    if code.as_binary().is_none() {
        row("family", &family(code));
        row("block", &shape);
        row("q", &shape.q());
    }
    let rate = code.bits() as f64 / (code.length() * shape.columns() * shape.symbol_bits()) as f64;
    row("length", &code.length());
    row("bits", &format!("{}  (rate {rate:.3})", code.bits()));
    row("distance", &code.distance());
    row("radius", &code.radius());
    row("singleton_bits", &code.singleton_bits());
    row("backend", &code.backend());
    for (number, Summary { spec, bits, distance, is_distance_stated }) in
        (1..).zip(components(code))
    {
        let distance = distance.map_or_else(|| "infinite".to_owned(), |d| d.to_string());
        let stated = if is_distance_stated { ", stated and not proved" } else { "" };
        row(&format!("c{number}"), &format!("{spec}  ({bits} bits, distance {distance}{stated})"));
    }
    text
}
