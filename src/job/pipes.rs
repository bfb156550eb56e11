//! A planner's standard input, output and error. Each has a thread, so that none can block it.

use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::group::Pipe;

pub(super) const MAX_OUTPUT_BYTES: usize = 256 << 20;

/// How much of the end of its standard error is kept.
const LOG_BYTES: usize = 1 << 16;

/// How soon a thread notices that the planner has ended.
const POLL: Duration = Duration::from_millis(10);

/// The planner's ends.
pub(super) struct Ends {
    pub input: PipeReader,
    pub output: PipeWriter,
    pub log: PipeWriter,
}

pub(super) struct Pipes {
    output: JoinHandle<Vec<u8>>,
    log: JoinHandle<Vec<u8>>,
    /// Tells the threads that all it wrote is in the pipes. Others may keep them open for long.
    has_ended: Arc<AtomicBool>,
    has_printed: Arc<AtomicBool>,
}

impl Pipes {
    pub fn open(request: Vec<u8>) -> io::Result<(Pipes, Ends)> {
        let (input, mut our_input) = io::pipe()?;
        let (our_output, output) = io::pipe()?;
        let (our_log, log) = io::pipe()?;
        // A planner need not read its request, so a closed pipe is no failure.
        thread::spawn(move || our_input.write_all(&request));
        let (has_ended, has_printed) = (Arc::default(), Arc::<AtomicBool>::default());
        let is_seen = has_printed.clone();
        let pipes = Pipes {
            output: drain(our_output, &has_ended, move |bytes| {
                is_seen.store(!bytes.is_empty(), Relaxed);
                bytes.len() <= MAX_OUTPUT_BYTES
            }),
            log: drain(our_log, &has_ended, |bytes| {
                bytes.drain(..bytes.len().saturating_sub(LOG_BYTES));
                true
            }),
            has_ended,
            has_printed,
        };
        Ok((pipes, Ends { input, output, log }))
    }

    /// Whether anything has come on its standard output.
    pub fn has_printed(&self) -> bool {
        self.has_printed.load(Relaxed)
    }

    /// The output of a planner that has ended, and the end of its standard error.
    pub fn close(self) -> (Vec<u8>, String) {
        self.has_ended.store(true, Relaxed);
        let log = String::from_utf8_lossy(&self.log.join().unwrap_or_default()).into_owned();
        (self.output.join().unwrap_or_default(), log)
    }
}

/// Reads a pipe to its end, or to what is in it once the planner has ended. `keep` says whether to go on.
fn drain(
    mut pipe: impl Pipe,
    has_ended: &Arc<AtomicBool>,
    keep: impl Fn(&mut Vec<u8>) -> bool + Send + 'static,
) -> JoinHandle<Vec<u8>> {
    let has_ended = has_ended.clone();
    thread::spawn(move || {
        let (mut bytes, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
        while keep(&mut bytes) {
            if has_ended.load(Relaxed) {
                let waiting = pipe.waiting();
                let _ = pipe.take(waiting).read_to_end(&mut bytes);
                break;
            }
            if !pipe.is_ready_within(POLL) {
                continue;
            }
            match pipe.read(&mut chunk) {
                Ok(length @ 1..) => bytes.extend(&chunk[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                _ => break,
            }
        }
        bytes
    })
}
