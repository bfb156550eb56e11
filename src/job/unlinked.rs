//! What stands in for `link.rs` on a system without Unix sockets.

use std::path::Path;
use std::sync::Arc;

use crate::plan::Progress;

pub(super) struct Link;

impl Link {
    pub fn open(_: Arc<Progress>) -> Link {
        Link
    }

    pub fn path(&self) -> &Path {
        Path::new("")
    }

    pub fn rounds(&self) -> Option<usize> {
        None
    }

    pub fn effort(&self) -> usize {
        0
    }

    pub fn take_crash(&self) -> Option<String> {
        None
    }
}
