//! Tests of the `sumrank` command, run as a user would run it.

mod any_field;
mod bad_input;
mod export;
mod info;
#[cfg(unix)]
mod output_files;
mod own_codes;
mod pipelines;
mod saved_text;
mod shapes;
mod support;
#[cfg(target_os = "linux")]
mod terminal;
