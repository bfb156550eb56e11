//! Tests through the public API and the program. One binary keeps linking quick.

mod algorithms;
mod answers;
mod batch;
mod blame;
mod calls;
mod commands;
#[cfg(unix)]
mod crashes;
mod docs;
mod editing;
mod engine;
mod figures;
mod files;
mod fold;
mod frames;
mod habits;
#[cfg(unix)]
mod keeping;
#[cfg(unix)]
mod lab;
mod lists;
mod mangled;
mod measures;
mod plain;
#[cfg(unix)]
mod planners;
mod planning;
mod poses;
mod primitives;
#[cfg(unix)]
mod pty;
#[cfg(unix)]
mod recovery;
mod refusals;
mod saving;
mod seeing;
mod settle;
mod solve;
mod support;
#[cfg(unix)]
mod terminal;
mod variables;
#[cfg(unix)]
mod writing;
mod yaml;
