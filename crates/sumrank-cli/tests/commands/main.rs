//! Tests of the `sumrank` command, run as a user would run it.

mod bad_input;
mod export;
mod info;
mod pipelines;
mod saved_text;
mod support;
