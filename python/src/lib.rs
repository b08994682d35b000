//! The native module of the Python package.
//!
//! It sees only flat buffers of bytes, which the Python side has checked, converted and allocated.
//! `sumrank/_native.pyi` states its interface.

#![cfg(feature = "extension")]

mod blocks;
mod buffers;
mod code;
mod command;
mod component;
mod decoder;
mod errors;
mod hints;
mod interleaved;
mod list;
mod own_stages;
mod packets;
mod plug_in;
mod reed_solomon;
mod shape;
mod simulation;
mod storage;
mod tables;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        blocks::Blocks,
        code::Code,
        command::run_command,
        component::Component,
        decoder::Decoder,
        errors::DecodeError,
        interleaved::InterleavedDecoder,
        list::ListDecoder,
        packets::{Receiver, Relay, Sender, transfer},
        plug_in::check_conformance,
        reed_solomon::ReedSolomon,
        shape::{Shape, conway_polynomial},
        simulation::{interval, simulate, transmit},
        storage::{Codec, Plan, join, split},
        tables::{bounds, design, table},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
