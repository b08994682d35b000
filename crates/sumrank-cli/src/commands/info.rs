//! `sumrank info`.

use anyhow::Result;
use serde_json::{Value, json};
use sumrank::{
    AdditiveCode, Code, CodeSpec, Component, Family, Shape, SymbolCode, SymbolComponent,
};

use crate::code_args::QueryArgs;
use crate::{Machine, Status};

/// Show a code's dimension, distance and components
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sumrank info -l 255 -d 33\n  sumrank info -l 31 --c1 qr,length=30 --c2 bch:8,length=31 --json\n  sumrank info --block 8 -l 255 -d 33\n  sumrank info --family lrs -q 5 --blocks 3x3,3x2,3x1 -d 4"
)]
pub(crate) struct Args {
    #[command(flatten)]
    query: QueryArgs,
}

impl Args {
    pub(super) fn run(self, machine: Machine) -> Result<Status> {
        let output = self.query.output.open()?;
        let code = self.query.code.build(machine)?;
        let text = if self.query.json { format!("{:#}\n", as_json(&code)) } else { as_text(&code) };
        output.save(text).map(|()| Status::Success)
    }
}

/// What is shown of a component, over F4 or any other field.
pub(super) struct Summary {
    pub(super) spec: String,
    bits: usize,
    /// Over its own field, where that is odd.
    dimension: Option<usize>,
    distance: Option<usize>,
    is_distance_stated: bool,
}

pub(super) fn components(code: &Code) -> Vec<Summary> {
    let quaternary = |component: &Component| Summary {
        spec: component.to_string(),
        bits: component.bits(),
        dimension: None,
        distance: component.distance(),
        is_distance_stated: component.distance_is_stated(),
    };
    let general = |component: &SymbolComponent| Summary {
        spec: component.spec().map(ToString::to_string).unwrap_or_default(),
        bits: code.shape().bits_of(component.dimension() * component.field().prime_degree()),
        dimension: is_odd(code).then(|| component.dimension()),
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

pub(super) fn is_odd(code: &Code) -> bool {
    code.shape().characteristic() != 2
}

fn interleave(code: &Code) -> usize {
    code.spec().map_or(1, CodeSpec::interleave)
}

fn size(shape: Shape) -> Value {
    json!([shape.rows(), shape.columns()])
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
    json["block"] = size(code.shape());
    if !code.blocks().are_equal() {
        json["blocks"] = code.blocks().shapes().map(size).collect();
    }
    json["q"] = code.shape().q().into();
    json["family"] = family(code).name().into();
    json["components"] = components.into();
    json["arguments"] = code.spec().map(CodeSpec::arguments).into();
    json["dimension"] = code.dimension().into();
    json["reach"] = code.reach().into();
    json
}

pub(super) fn as_text(code: &Code) -> String {
    let (shape, mut text) = (code.shape(), String::new());
    let mut row = |key: &str, value: &dyn std::fmt::Display| text += &format!("{key:<16}{value}\n");
    let rate = format!("(rate {:.3})", code.dimension() as f64 / code.blocks().entries() as f64);
    if is_odd(code) {
        row("dimension", &format!("{}  {rate}", code.dimension()));
    }
    if code.as_binary().is_none() {
        row("family", &family(code));
        match code.blocks().are_equal() {
            true => row("block", &shape),
            false => row("blocks", code.blocks()),
        }
        row("q", &shape.q());
    }
    if interleave(code) > 1 {
        row("interleave", &interleave(code));
    }
    row("length", &code.length());
    if is_odd(code) {
        row("bits", &code.bits());
    } else {
        row("bits", &format!("{}  {rate}", code.bits()));
        if shape.q() > 2 {
            row("dimension", &code.dimension());
        }
    }
    let is_stated =
        family(code) == Family::Matrix && code.spec().and_then(CodeSpec::distance).is_some();
    row("distance", &format!("{}{}", code.distance(), if is_stated { "  (stated)" } else { "" }));
    row("radius", &code.radius());
    if interleave(code) > 1 {
        row("reach", &code.reach());
    }
    row("singleton_bits", &code.singleton_bits());
    row("backend", &code.backend());
    for (number, Summary { spec, bits, dimension, distance, is_distance_stated }) in
        (1..).zip(components(code))
    {
        let distance = distance.map_or_else(|| "infinite".to_owned(), |d| d.to_string());
        let stated = if is_distance_stated { ", stated and not proved" } else { "" };
        let size = dimension.map_or_else(|| format!("{bits} bits"), |k| format!("dimension {k}"));
        row(&format!("c{number}"), &format!("{spec}  ({size}, distance {distance}{stated})"));
    }
    text
}
